// Blocks that the host has tessellated in f64, since f32 would not place them well enough in this view.

// First a row for each, in order: (block, its first vertex, the one after its last). Then the vertices.
@group(0) @binding(7) var<storage, read> host_rows: array<vec4u>;

// The last row whose entry in that column is at most `value`, or the first.
fn find_host_row(column: u32, value: u32) -> vec4u {
  var first = 0u;
  var end = view.host_blocks;
  while (first + 1 < end) {
    let middle = (first + end) / 2;
    if (host_rows[middle][column] <= value) {
      first = middle;
    } else {
      end = middle;
    }
  }
  return host_rows[first];
}
