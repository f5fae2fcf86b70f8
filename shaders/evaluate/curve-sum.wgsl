// The control points weighted by the basis functions. Accurate at any degree, and a weight never cancels to zero.
// The record is as in curve-triangle.wgsl. Rational points are homogeneous, with the weight in w.

var<private> points: array<vec4f, DEGREE + 1>;

fn load_span(record: u32) {
  load_knots(record);
  for (var j = 0; j < DEGREE + 1; j++) {
    points[j] = bitcast<vec4f>(records[record + u32(KNOT_ROWS + j)]);
  }
}

fn curve_point(u: f32, v: f32) -> vec4f {
  let scale = cox_de_boor(DEGREE, u, v);
  var sum = vec4f();
  for (var j = 0; j < DEGREE + 1; j++) {
    sum += basis[j] * points[j];
  }
  return sum * select(scale, 1.0 / sum.w, RATIONAL);
}
