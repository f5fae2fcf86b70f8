// The grid kernel. The host cuts a grid into tiles that each lie in one span, so nothing is searched for.
// LANES threads share a tile: each loads the span once, then strides through it, so that neighbours write neighbours.

struct Tile {
  record: u32,
  // Where sample 0 goes. Samples are numbered by rising u.
  output: u32,
  // The samples to compute: the first in the low half, the one after the last in the high half.
  range: u32,
  // STRIDE, or -STRIDE if the grid runs backwards.
  stride: i32,
  // u at sample 0 and v at sample `last`: each is built up from its small end.
  u: f32,
  v: f32,
  step: f32,
  last: f32,
}

@group(0) @binding(1) var<storage, read> tiles: array<Tile>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let thread = id.y * groups.x * WORKGROUP_SIZE + id.x;
  if (thread / LANES >= arrayLength(&tiles)) {
    return;
  }
  let tile = tiles[thread / LANES];
  load_span(tile.record);
  let end = i32(tile.range >> 16);
  for (var i = i32((tile.range & 0xffff) + thread % LANES); i < end; i += LANES) {
    let u = tile.u + f32(i) * tile.step;
    let v = tile.v + (tile.last - f32(i)) * tile.step;
    store_sample(tile.output + bitcast<u32>(i * tile.stride), u, v);
  }
}
