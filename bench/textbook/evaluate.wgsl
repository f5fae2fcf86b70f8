@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let sample = thread_index(id, groups);
  if (sample >= CURVES * SAMPLES) {
    return;
  }
  let curve = sample / SAMPLES;
  let first_knot = curve * (POINTS + DEGREE + 1);
  let t = parameter(sample);
  let span = find_span(first_knot, POINTS, t);
  var row: array<vec3f, DEGREE + 1>;
  for (var j = 0u; j <= DEGREE; j++) {
    row[j] = points[curve * POINTS + span - DEGREE + j].xyz;
  }
  for (var level = 1u; level <= DEGREE; level++) {
    for (var j = u32(DEGREE); j >= level; j--) {
      let low = knots[first_knot + span - DEGREE + j];
      let high = knots[first_knot + span + 1 + j - level];
      row[j] = mix(row[j - 1], row[j], (t - low) / (high - low));
    }
  }
  output[3 * sample] = row[DEGREE].x;
  output[3 * sample + 1] = row[DEGREE].y;
  output[3 * sample + 2] = row[DEGREE].z;
}
