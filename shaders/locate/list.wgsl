// For parameters in any order: each sample finds its own span.

@group(0) @binding(2) var<storage, read> table: array<vec4u>;

fn sample_tile(tile: Tile, lanes: u32) {
  let search = load_search(tile.table / 4);
  for (var sample = u32(tile.first); sample < u32(tile.end); sample += lanes) {
    let place = locate(search, load_parameter(search, tile.extra + sample));
    load_span((tile.records + place.record) * RECORD_ROWS);
    store_sample(tile.output + sample * u32(tile.stride), place.u, place.v);
  }
}
