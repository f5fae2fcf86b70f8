// For samples that the host has cut into runs. A thread loads a span once for all its samples there.

// A run is its first sample, its record, u at its first sample, the step, and v at its last unless RUN_WORDS is 4.
// It ends where the next one starts. u and v are each built up from their small end.

@group(0) @binding(2) var<storage, read> table: array<i32>;

fn sample_tile(tile: Tile, lanes: u32) {
  let leap = lanes * bitcast<u32>(tile.stride);
  var sample = tile.first;
  for (var run = 0u; sample < tile.end; run++) {
    // No run is empty, so the sample's is among the next `lanes`.
    var high = min(run + lanes - 1, tile.extra);
    while (run < high) {
      let middle = (run + high + 1) >> 1;
      let is_before = sample < table[tile.table + RUN_WORDS * middle];
      high = select(high, middle - 1, is_before);
      run = select(middle, run, is_before);
    }
    let at = tile.table + RUN_WORDS * run;
    let first = table[at];
    let last = table[at + RUN_WORDS] - 1;
    let first_u = bitcast<f32>(table[at + 2]);
    let step = bitcast<f32>(table[at + 3]);
    let last_v = bitcast<f32>(table[at + RUN_WORDS - 1]);
    load_span((tile.records + u32(table[at + 1])) * RECORD_ROWS);
    var place = tile.output + bitcast<u32>(sample * tile.stride);
    // Every pass takes a sample, so the loop ends whatever the table holds.
    for (let stop = clamp(last, sample, tile.end - 1); sample <= stop; sample += i32(lanes)) {
      let u = first_u + f32(sample - first) * step;
      let v = last_v + f32(last - sample) * step;
      store_sample(place, u, v);
      place += leap;
    }
  }
}
