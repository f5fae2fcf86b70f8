// The entry of every kernel that evaluates samples. The threads of a tile take its samples in turn, so that neighbours
// write neighbours. runs.wgsl or list.wgsl supplies `sample_tile`.

@group(0) @binding(1) var<storage, read> tiles: array<Tile>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let thread = thread_index(id, groups);
  if ((thread >> page.lane_bits) >= arrayLength(&tiles)) {
    return;
  }
  var tile = tiles[thread >> page.lane_bits];
  let lanes = 1u << page.lane_bits;
  tile.output -= page.output_start;
  tile.first += i32(thread & (lanes - 1));
  sample_tile(tile, lanes);
}
