// De Boor's triangle run from the apex, which gives the basis functions. Inside a span every term is positive.

var<private> basis: array<f32, DEGREE + 1>;

// Splits `whole` in proportion to two distances. At high degree the larger part is what the smaller leaves over:
// repeated knots would otherwise repeat one rounding error at every level.
fn divide(whole: f32, distances: vec2f, reciprocal_of_sum: f32) -> vec2f {
  let parts = distances * (whole * reciprocal_of_sum);
  return select(parts, whole - parts.yx, vec2(DEGREE > 7) & vec2(parts.x > parts.y, parts.x <= parts.y));
}

// Fills basis[0..degree] with the B-splines of that degree, and returns the factor that makes them sum to 1.
// Near an end of a span each level rounds the same way. The factor takes out that drift, which matters above cubics.
fn cox_de_boor(degree: i32, u: f32, v: f32) -> f32 {
  basis[0] = 1.0;
  for (var level = 1; level < DEGREE + 1; level++) {
    if (level <= degree) {
      var carried = 0.0;
      for (var j = 0; j < level; j++) {
        let parts = divide(basis[j], vec2f(v + after[j], u + before[level - 1 - j]), reciprocal[level * (level - 1) / 2 + j]);
        basis[j] = carried + parts.x;
        carried = parts.y;
      }
      basis[level] = carried;
    }
  }
  if (DEGREE <= 3) {
    return 1.0;
  }
  var total = 0.0;
  for (var j = 0; j < DEGREE + 1; j++) {
    total += select(0.0, basis[j], j <= degree);
  }
  // Beyond the span the terms cancel, and their sum is no guide.
  return select(1.0 / total, 1.0, min(u, v) < 0.0);
}
