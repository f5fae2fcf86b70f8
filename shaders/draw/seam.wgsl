// A thread a block. A closed curve has a spare vertex before its first and after its last. Here they take the places of
// the neighbours across the seam, so that it is drawn like any other joint.

@group(0) @binding(7) var<storage, read_write> vertices: array<array<vec4f, ROWS>>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= view.block_count || blocks[id.x].loop_length == 0) {
    return;
  }
  let end_block = id.x + blocks[id.x].loop_length;
  if (work[view.block_count + id.x] == HIDDEN || work[view.block_count + end_block - 1] == HIDDEN) {
    return;
  }
  let before = first_vertex(sums_before(id.x));
  let after = first_vertex(select(sums_before(end_block), sums[view.total], end_block == view.block_count)) - 1;
  let last = vertices[after - 1][0];
  if (any(abs(vertices[before + 1][0].xy - last.xy) > vec2f(SEAM_GAP * divisor_at(last.z)))) {
    return;
  }
  vertices[before][0] = vec4f(vertices[after - 2][0].xyz, GHOST_CHORD);
  vertices[after - 1][0].w = GHOST_CHORD;
  vertices[after][0] = vec4f(vertices[before + 2][0].xyz, NO_CHORD);
}
