// What the textbook kernels share: a thread a sample, a binary search, and loops over private arrays.
// The constants above describe the case. Every curve has POINTS points and takes SAMPLES samples.

@group(0) @binding(0) var<storage, read> knots: array<f32>;
@group(0) @binding(1) var<storage, read> points: array<vec4f>;
@group(0) @binding(2) var<storage, read> parameters: array<f32>;
@group(0) @binding(3) var<storage, read_write> output: array<f32>;

fn thread_index(id: vec3u, groups: vec3u) -> u32 {
  _ = &knots;
  _ = &points;
  _ = &parameters;
  return id.y * groups.x * 64 + id.x;
}

fn parameter(sample: u32) -> f32 {
  if (SCATTERED) {
    return parameters[sample];
  }
  return f32(sample % SAMPLES) / f32(SAMPLES - 1);
}

fn find_span(first_knot: u32, count: u32, t: f32) -> u32 {
  var low = u32(DEGREE);
  var high = count;
  while (high - low > 1) {
    let middle = (low + high) / 2;
    if (t < knots[first_knot + middle]) {
      high = middle;
    } else {
      low = middle;
    }
  }
  return low;
}

fn basis_functions(knot: u32, t: f32) -> array<f32, DEGREE + 1> {
  var basis: array<f32, DEGREE + 1>;
  basis[0] = 1.0;
  for (var level = 1u; level <= DEGREE; level++) {
    var carried = 0.0;
    for (var j = 0u; j < level; j++) {
      let low = knots[knot + 1 + j - level];
      let high = knots[knot + 1 + j];
      let share = basis[j] / (high - low);
      basis[j] = carried + (high - t) * share;
      carried = (t - low) * share;
    }
    basis[level] = carried;
  }
  return basis;
}
