// De Boor's algorithm, an axis at a time: each level replaces neighbouring points by their blend.
// Its rounding grows with the degree, so it serves plain curves of low degree and curve-sum.wgsl the others.
// After the knots a record has the control points less the origin, one a row. For a derivative they are the
// derivative's own points, differenced in f64.

// The first level is linear in u, so it is worked out once a span: its points at u = 0, and their slopes.
var<private> starts: array<vec4f, DEGREE + 1>;
var<private> slopes: array<vec4f, DEGREE + 1>;

fn load_span(record: u32) {
  load_knots(record);
  for (var axis = 0; axis < WIDTH; axis++) {
    for (var j = 0; j < DEGREE + 1; j++) {
      starts[j][axis] = bitcast<f32>(records[record + u32(KNOT_ROWS + j)][axis]);
    }
    for (var j = 0; j < DEGREE; j++) {
      let leg = starts[j + 1][axis] - starts[j][axis];
      let rate = reciprocal[DEGREE * (DEGREE - 1) / 2 + j];
      slopes[j][axis] = rate * leg;
      starts[j][axis] += (before[DEGREE - 1 - j] * rate) * leg;
    }
  }
}

fn curve_point(u: f32, v: f32) -> vec4f {
  var point = vec4f();
  for (var axis = 0; axis < WIDTH; axis++) {
    var row: array<f32, DEGREE + 1>;
    for (var j = 0; j < DEGREE + 1; j++) {
      row[j] = starts[j][axis] + u * slopes[j][axis];
    }
    for (var done = 1; done < DEGREE; done++) {
      for (var j = 0; j < DEGREE - done; j++) {
        let level = DEGREE - done;
        let ratio = (u + before[level - 1 - j]) * reciprocal[level * (level - 1) / 2 + j];
        row[j] += select(ratio, u, level == 1) * (row[j + 1] - row[j]);
      }
    }
    point[axis] = row[0];
  }
  return point;
}
