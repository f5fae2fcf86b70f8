// The kernel for parameters in any order. The threads of a tile take its samples in turn, and each finds its own span.

@group(0) @binding(1) var<storage, read> tiles: array<Tile>;
@group(0) @binding(2) var<storage, read> table: array<vec4u>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let thread = thread_index(id, groups);
  if ((thread >> page.lane_bits) >= arrayLength(&tiles)) {
    return;
  }
  let tile = tiles[thread >> page.lane_bits];
  let lanes = 1u << page.lane_bits;
  let output_start = tile.output - page.output_start;
  let search = load_search(tile.table / 4);
  for (var sample = u32(tile.first) + (thread & (lanes - 1)); sample < u32(tile.end); sample += lanes) {
    let place = locate(search, load_parameter(search, tile.extra + sample));
    load_span((tile.records + place.record) * RECORD_ROWS);
    store_sample(output_start + sample * u32(tile.stride), place.u, place.v);
  }
}
