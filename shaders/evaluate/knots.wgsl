// The knots around one span, shifted and scaled so that the span is [0, 1]. f32 never sees a real knot.
// A sample is the pair (u, v): the fractions of the span before and after it. Both keep their digits when small.

@group(0) @binding(4) var<storage, read> records: array<vec4u>;

// A span's record starts with (before[1], after[1], before[2], after[2]), and so on.
const KNOT_ROWS = DEGREE / 2;

// How far the j-th knot before the span lies from its start, and the j-th after it from its end. Entry 0 is 0.
var<private> before: array<f32, DEGREE + 1>;
var<private> after: array<f32, DEGREE + 1>;
// One over the knot interval of each entry of the triangle, level by level.
var<private> reciprocal: array<f32, DEGREE * (DEGREE + 1) / 2 + 1>;

fn load_knots(record: u32) {
  for (var j = 1; j < DEGREE; j++) {
    let row = bitcast<vec4f>(records[record + u32((j - 1) / 2)]);
    before[j] = row[(j - 1) % 2 * 2];
    after[j] = row[(j - 1) % 2 * 2 + 1];
  }
  for (var level = 1; level < DEGREE + 1; level++) {
    for (var j = 0; j < level; j++) {
      reciprocal[level * (level - 1) / 2 + j] = 1.0 / (before[level - 1 - j] + after[j] + 1.0);
    }
  }
}
