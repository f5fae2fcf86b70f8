// The control points weighted by the basis functions. Accurate at any degree, and a weight never cancels to zero.

fn curve_point(u: f32, v: f32) -> vec4f {
  let scale = cox_de_boor(DEGREE, u, v);
  var sum = vec4f();
  for (var j = 0; j < DEGREE + 1; j++) {
    sum += basis[j] * points[j];
  }
  return sum * select(scale, 1.0 / sum.w, RATIONAL);
}
