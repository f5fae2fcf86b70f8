// De Boor's algorithm: each level replaces neighbouring points by their blend.
// Its rounding grows with the degree, so it serves plain curves of low degree and curve-sum.wgsl the others.

fn curve_point(u: f32, v: f32) -> vec4f {
  var row = points;
  for (var done = 0; done < DEGREE; done++) {
    for (var j = 0; j < DEGREE - done; j++) {
      let level = DEGREE - done;
      let share = (u + before[level - 1 - j]) * reciprocal[level * (level - 1) / 2 + j];
      row[j] += share * (row[j + 1] - row[j]);
    }
  }
  return row[0];
}
