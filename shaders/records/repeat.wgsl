// For a set on one basis the host plans one curve. This copies its piece and its tiles to the others, a tile a thread.

@group(0) @binding(1) var<storage, read_write> pieces: array<Piece>;
@group(0) @binding(2) var<storage, read_write> tiles: array<Tile>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let thread = thread_index(id, groups);
  let copy = thread / page.curve_tiles;
  if (copy == 0 || copy >= page.piece_count) {
    return;
  }
  var piece = pieces[0];
  var tile = tiles[thread % page.curve_tiles];
  tile.records += copy * piece.record_count;
  tile.output += copy * page.curve_output;
  tiles[thread] = tile;
  if (thread % page.curve_tiles == 0) {
    piece.first_record += copy * piece.record_count;
    piece.curve += copy;
    piece.points += copy * u32(piece.size) * page.width;
    piece.weights += copy * u32(piece.size);
    pieces[copy] = piece;
  }
}
