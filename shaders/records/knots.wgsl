// Writes the part of a record that depends on the knots alone: what evaluate/knots.wgsl and tabulation.wgsl read.

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  if (!find_span(thread_index(id, groups))) {
    return;
  }
  let start = knot(0);
  let end = knot(1);
  let width = subtract(end, start);
  // The host supplies the rows of a span whose neighbours lie beyond f32's range, and starts the others with NONE.
  let given = piece.knot_rows + 4 * page.knot_rows * place;
  let is_given = piece.knot_rows != NONE && table[given] != NONE;
  for (var i = 0; i < 2 * page.degree - 2; i++) {
    let j = (i >> 1) + 1;
    let is_after = (i & 1) == 1;
    let distance = subtract(knot(select(0, 1 + j, is_after)), knot(select(-j, 1, is_after)));
    var bits = bitcast<u32>(quotient_f32(distance, width));
    if (is_given) {
      bits = table[given + u32(i)];
    }
    records[record + u32(i)] = bits;
  }

  if (TABULATES) {
    let at = record + 4 * page.knot_rows;
    let first = clamp(span - page.degree, 0, piece.size - page.degree - 1);
    records[at] = u32(first);
    records[at + 1] = bitcast<u32>(span - page.degree - first);
    for (var i = 0; i < select(0, 2 * page.degree, page.derivative > 0); i++) {
      let j = i >> 1;
      let distance = subtract(knot(select(-j, 1 + j, (i & 1) == 1)), start);
      records[at + u32(4 + 4 * j + (i & 1))] = to_f32_bits(distance) & 0x7fffffff;
    }
  }
}
