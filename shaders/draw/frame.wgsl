// What the stages of drawing share. They run in this order: cull, tessellate to count, scan, tessellate to write, seam,
// insert.

struct View {
  // The rows of the map from the curves' coordinates, less the origin, to view space. See src/draw/view.ts.
  x: vec4f,
  y: vec4f,
  z: vec4f,
  origin_high: vec3f,
  near: f32,
  origin_low: vec3f,
  // How far a chord may lie from its curve where w is 1.
  tolerance: f32,
  half_size: vec2f,
  // w = w.x * z + w.y
  w: vec2f,
  parallax: f32,
  block_count: u32,
  // The most vertices that fit.
  capacity: u32,
  // Points before this index have no low part.
  low_from: u32,
  // Always 0, which the compiler cannot know.
  zero: u32,
  // Blocks that the host has tessellated, and their vertices.
  host_blocks: u32,
  host_vertices: u32,
  // Where `sums` holds the total.
  total: u32,
  // Where each level of `sums` starts.
  levels: vec4u,
  // Where each degree's list of visible blocks starts in `work`.
  lists: array<vec4u, 8>,
  margin: f32,
}

// A vertex is ROWS vectors, laid out as in src/draw/polylines.ts.
const STYLED = ROWS > 1;

@group(0) @binding(0) var<uniform> view: View;
// Which level to scan, or whether to write.
@group(0) @binding(1) var<uniform> step: u32;
// For each block the vertices that it must have (x), and those that it wants beyond them (y); then their prefix sums.
@group(0) @binding(2) var<storage, read_write> sums: array<vec2u>;

fn divisor_at(z: f32) -> f32 {
  return max(view.w.x * z + view.w.y, 1.0);
}

fn list_start(degree: u32) -> u32 {
  return view.lists[degree / 4][degree % 4];
}

// The sums over the blocks before this one.
fn sums_before(block: u32) -> vec2u {
  var sum = vec2u();
  var index = block;
  for (var level = 0; level < 4; level++) {
    sum += sums[view.levels[level] + index];
    index /= SCAN_WIDTH;
  }
  return sum;
}

// If the vertices don't all fit, each block keeps one in this many of those that it wants, and none is left out.
fn thinning(total: vec2u) -> u32 {
  let room = view.capacity - total.x;
  return select(0xffffffffu, max((total.y + room - 1) / room, 1), room > 0);
}

fn first_vertex(before: vec2u) -> u32 {
  return before.x + before.y / thinning(sums[view.total]);
}
