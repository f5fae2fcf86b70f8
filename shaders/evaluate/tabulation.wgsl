// Writes the DEGREE + 1 basis functions of each sample, or their derivatives, and the index of the first.
// After the knots a record has the row (first, shift), then for a derivative the knot distances in real units.

@group(0) @binding(5) var<storage, read_write> output: array<f32>;
@group(0) @binding(6) var<storage, read_write> first_functions: array<u32>;

const BLENDED_LEVELS = max(DEGREE - DERIVATIVE, 0);

var<private> first_function: u32;
// Over the outer knots some of a span's functions don't exist, and the rest move this many places.
var<private> shift: i32;
// From the span's start to the j-th knot before it (x), and to the j-th knot after its end (y).
var<private> reach: array<vec2f, DEGREE + 1>;

fn load_span(record: u32) {
  load_knots(record);
  let row = records[record + KNOT_ROWS];
  first_function = row.x;
  shift = bitcast<i32>(row.y);
  if (DERIVATIVE > 0) {
    for (var j = 0; j < DEGREE; j++) {
      reach[j] = bitcast<vec2f>(records[record + u32(KNOT_ROWS + 1 + j)].xy);
    }
  }
}

fn store_sample(sample: u32, u: f32, v: f32) {
  let scale = select(cox_de_boor(BLENDED_LEVELS, u, v), 0.0, DERIVATIVE > DEGREE);
  for (var level = 1; level < DEGREE + 1; level++) {
    if (level > BLENDED_LEVELS && DERIVATIVE <= DEGREE) {
      var carried = 0.0;
      for (var j = 0; j < level; j++) {
        let slope = f32(level) * basis[j] / (reach[level - 1 - j].x + reach[j].y);
        basis[j] = carried - slope;
        carried = slope;
      }
      basis[level] = carried;
    }
  }

  first_functions[sample] = first_function;
  for (var j = 0; j < WIDTH; j++) {
    if (SHIFTS) {
      let place = j + shift;
      output[sample * WIDTH + u32(place + WIDTH) % WIDTH] = select(0.0, basis[j] * scale, place >= 0 && place < WIDTH);
    } else {
      output[sample * WIDTH + u32(j)] = basis[j] * scale;
    }
  }
}
