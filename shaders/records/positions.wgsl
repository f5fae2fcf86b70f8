// Writes a span's control points less the origin, one a row, from f32 coordinates.
// Rational points are homogeneous, with the weight in w and the largest weight 1.

fn origin(axis: u32) -> Soft {
  let pair = page.origin[axis >> 1];
  return from_double(select(pair.xy, pair.zw, (axis & 1) == 1));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  _ = &doubles;
  if (!find_span(thread_index(id, groups)) || !find_points()) {
    return;
  }
  var unit = ZERO;
  if (RATIONAL) {
    unit = from_double(weight(heaviest_point()));
  }
  for (var j = 0; j <= page.degree; j++) {
    let row = record + 4 * (page.knot_rows + u32(j));
    var scale = 1.0;
    if (RATIONAL) {
      scale = quotient_f32(from_double(weight(j)), unit);
      records[row + 3] = bitcast<u32>(scale);
    }
    for (var axis = 0u; axis < page.width; axis++) {
      var bits = select(0u, coordinates[coordinate_index(j, axis)], exists(j));
      // The host has taken the origin from f64 points before rounding them, but not from f32 ones or missing ones.
      if (SUBTRACTS || (FADES && !exists(j))) {
        bits = to_f32_bits(subtract(from_double(widen(bits)), origin(axis)));
      }
      records[row + axis] = select(bits, bitcast<u32>(scale * bitcast<f32>(bits)), RATIONAL);
    }
  }
}
