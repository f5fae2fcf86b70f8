// A derivative of a rational curve C = A / w, by Leibniz's rule for A = w C.
// After the knots, a record has DEGREE + 1 rows for each derivative of (A, w), from the 0th to the last non-zero one.

const POLYGONS = min(DERIVATIVE, DEGREE) + 1;

var<private> polygons: u32;

fn load_span(record: u32) {
  load_knots(record);
  polygons = record + KNOT_ROWS;
}

fn homogeneous_derivative(order: i32, u: f32, v: f32) -> vec4f {
  let scale = cox_de_boor(DEGREE - order, u, v);
  var sum = vec4f();
  for (var j = 0; j <= DEGREE - order; j++) {
    sum += basis[j] * bitcast<vec4f>(records[polygons + u32(order * (DEGREE + 1) + j)]);
  }
  return sum * scale;
}

fn curve_point(u: f32, v: f32) -> vec4f {
  var weight: array<f32, POLYGONS>;
  var curve: array<vec3f, DERIVATIVE + 1>;
  for (var order = 0; order <= DERIVATIVE; order++) {
    var value = vec3f();
    if (order < POLYGONS) {
      let homogeneous = homogeneous_derivative(order, u, v);
      value = homogeneous.xyz;
      weight[order] = homogeneous.w;
    }
    var binomial = 1.0;
    for (var j = 1; j <= min(order, DEGREE); j++) {
      binomial = round(binomial * f32(order - j + 1) / f32(j));
      value -= binomial * weight[j] * curve[order - j];
    }
    curve[order] = value / weight[0];
  }
  return vec4f(curve[DERIVATIVE], 0.0);
}
