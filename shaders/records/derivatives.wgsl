// Differences a span's control points in f64, so that close points and narrow spans keep their digits.
// A plain curve's record gets the points of the derivative. A rational one's gets those of every order of its
// homogeneous form, measured from the heaviest point so that the least cancels.

const MAX_POINTS = 32;

fn coordinate(j: i32, axis: u32) -> Soft {
  let at = coordinate_index(j, axis);
  var bits: Double;
  if (F64_POINTS) {
    bits = Double(coordinates[2 * at], coordinates[2 * at + 1]);
  } else {
    bits = widen(coordinates[at]);
  }
  return from_double(select(Double(), bits, exists(j)));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  if (!find_span(thread_index(id, groups)) || !find_points()) {
    return;
  }
  let degree = page.curve_degree;
  var heaviest = 0;
  if (RATIONAL) {
    heaviest = heaviest_point();
  }
  var values: array<Soft, MAX_POINTS>;
  for (var axis = 0u; axis < page.width + u32(RATIONAL); axis++) {
    let is_weight = axis == page.width;
    for (var j = 0; j <= degree; j++) {
      var value = coordinate(j, axis);
      if (RATIONAL) {
        let scale = divide(from_double(weight(j)), from_double(weight(heaviest)));
        value = multiply(scale, subtract(value, coordinate(heaviest, axis)));
        if (is_weight) {
          value = scale;
        }
      }
      values[j] = value;
    }

    for (var order = 0; order <= min(page.derivative, degree); order++) {
      let level = degree - order;
      let factor = from_double(widen(bitcast<u32>(f32(level + 1))));
      let rows = page.knot_rows + select(0u, u32(order * (degree + 1)), RATIONAL);
      for (var j = 0; j <= level; j++) {
        if (order > 0) {
          let support = subtract(knot(1 + j), knot(j - level));
          values[j] = divide(multiply(factor, subtract(values[j + 1], values[j])), support);
        }
        if (RATIONAL || j <= page.degree) {
          let vanishes = !RATIONAL && page.derivative > degree;
          records[record + 4 * (rows + u32(j)) + select(axis, 3u, is_weight)] = select(to_f32_bits(values[j]), 0u, vanishes);
        }
      }
    }
  }
}
