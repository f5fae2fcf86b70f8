// What every kernel knows of its page. The host's side of these layouts is in src/gpu/plan/layout.ts.

// Samples of one curve that a few neighbouring threads share. An all-zero tile computes nothing.
struct Tile {
  // The first record of its piece.
  records: u32,
  // Where sample 0 of its piece goes, and how much further each later one does.
  output: u32,
  stride: i32,
  // Its samples, counted from the start of the piece.
  first: i32,
  end: i32,
  // The word of the table at which its first run starts, or its search table.
  table: u32,
  // How many more runs it reaches into, or where the parameters of its piece start.
  extra: u32,
}

struct Page {
  // 2^lane_bits threads share a tile.
  lane_bits: u32,
  // Where the bound part of the output starts.
  output_start: u32,
  // The records to make, and the pieces to look for them in.
  first_record: u32,
  record_count: u32,
  piece_count: u32,
  // A record's size, and how much of that is knots.
  record_rows: u32,
  knot_rows: u32,
  // The degree of the curves, and of what is evaluated: lower for a plain curve's derivative.
  curve_degree: i32,
  degree: i32,
  derivative: i32,
  width: u32,
  // The bound coordinates start at this index. They serve the spans whose points start within `window_size` of it.
  window_start: u32,
  window_size: u32,
  // Whether a curve's points start where `point_starts` says, and not where its piece does.
  has_point_starts: u32,
  // For a set on one basis: the tiles and the output of one curve.
  curve_tiles: u32,
  curve_output: u32,
  // Four f64.
  origin: array<vec4u, 2>,
}

@group(0) @binding(0) var<uniform> page: Page;

fn thread_index(id: vec3u, groups: vec3u) -> u32 {
  return id.y * groups.x * WORKGROUP_SIZE + id.x;
}
