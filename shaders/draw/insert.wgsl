// A thread a vertex of the host's. It goes where the scan left room for its block, so the drawing order holds.

@group(0) @binding(3) var<storage, read_write> vertices: array<vec4u>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let vertex = id.y * groups.x * WORKGROUP_SIZE + id.x;
  if (vertex >= view.host_vertices) {
    return;
  }
  let row = find_host_row(1, vertex);
  vertices[first_vertex(sums_before(row.x)) + vertex - row.y] = host_rows[view.host_blocks + vertex];
}
