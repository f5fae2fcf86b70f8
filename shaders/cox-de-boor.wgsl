// De Boor's triangle run from the apex, which gives the basis functions. Inside a span every term is positive.

var<private> basis: array<f32, DEGREE + 1>;

// Fills basis[0..degree] with the B-splines of that degree, and returns the factor that makes them sum to 1.
// Near an end of a span each level rounds the same way. The factor takes that drift out, at any degree.
fn cox_de_boor(degree: i32, u: f32, v: f32) -> f32 {
  basis[0] = 1.0;
  for (var level = 1; level < DEGREE + 1; level++) {
    if (level <= degree) {
      var carried = 0.0;
      for (var j = 0; j < level; j++) {
        let share = basis[j] * reciprocal[level * (level - 1) / 2 + j];
        basis[j] = carried + (v + after[j]) * share;
        carried = (u + before[level - 1 - j]) * share;
      }
      basis[level] = carried;
    }
  }
  var total = 0.0;
  for (var j = 0; j < DEGREE + 1; j++) {
    total += select(0.0, basis[j], j <= degree);
  }
  // Beyond the span the terms cancel, and their sum is no guide.
  return select(1.0 / total, 1.0, min(u, v) < 0.0);
}
