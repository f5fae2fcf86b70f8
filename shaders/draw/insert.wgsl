// A thread a vertex of the host's. It goes where the scan left room for its block, so the drawing order holds.

@group(0) @binding(3) var<storage, read_write> vertices: array<array<vec4u, ROWS>>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let vertex = id.y * groups.x * WORKGROUP_SIZE + id.x;
  if (vertex >= view.host_vertices) {
    return;
  }
  let row = find_host_row(1, vertex);
  let place = first_vertex(sums_before(row.x)) + vertex - row.y;
  for (var i = 0u; i < ROWS; i++) {
    vertices[place][i] = host_rows[view.host_blocks + ROWS * vertex + i];
  }
}
