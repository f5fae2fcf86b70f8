// A square net with the same knots each way, on a square grid.
@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let sample = thread_index(id, groups);
  if (sample >= SAMPLES * SAMPLES) {
    return;
  }
  let u = parameter(sample / SAMPLES);
  let v = parameter(sample % SAMPLES);
  let u_span = find_span(0, POINTS, u);
  let v_span = find_span(0, POINTS, v);
  var u_basis = basis_functions(u_span, u);
  var v_basis = basis_functions(v_span, v);
  var sum = vec3f();
  for (var i = 0u; i <= DEGREE; i++) {
    for (var j = 0u; j <= DEGREE; j++) {
      sum += u_basis[i] * v_basis[j] * points[(u_span - DEGREE + i) * POINTS + v_span - DEGREE + j].xyz;
    }
  }
  output[3 * sample] = sum.x;
  output[3 * sample + 1] = sum.y;
  output[3 * sample + 2] = sum.z;
}
