// The values, then after them each sample's first function.
@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let sample = thread_index(id, groups);
  if (sample >= SAMPLES) {
    return;
  }
  let t = parameter(sample);
  let span = find_span(0, POINTS, t);
  var basis = basis_functions(span, t);
  for (var j = 0u; j <= DEGREE; j++) {
    output[(DEGREE + 1) * sample + j] = basis[j];
  }
  output[(DEGREE + 1) * SAMPLES + sample] = f32(span - DEGREE);
}
