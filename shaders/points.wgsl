// The control points of one span, less the origin. If rational they are homogeneous, with the weight in w.
// For the derivative of a plain curve the host sends the derivative's own points, differenced in f64.

var<private> points: array<vec4f, DEGREE + 1>;

fn load_span(record: u32) {
  load_knots(record);
  for (var j = 0; j < DEGREE + 1; j++) {
    points[j] = bitcast<vec4f>(table[record + u32(KNOT_ROWS + j)]);
  }
}
