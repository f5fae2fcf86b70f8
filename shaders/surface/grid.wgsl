// What both passes over a surface share. A table holds ORDERS tabulations, one after another, of rising derivative.

struct Grid {
  // Control points in each direction.
  u_size: u32,
  v_size: u32,
  // Samples in each direction.
  u_count: u32,
  v_count: u32,
  // The largest coordinate of the net, less the origin.
  reach: f32,
}

@group(0) @binding(0) var<uniform> grid: Grid;
@group(0) @binding(1) var<storage, read> v_values: array<f32>;

fn thread_index(id: vec3u, groups: vec3u) -> u32 {
  return id.y * groups.x * WORKGROUP_SIZE + id.x;
}

fn v_value(order: u32, sample: u32, k: u32) -> f32 {
  return v_values[(order * grid.v_count + sample) * (V_DEGREE + 1) + k];
}

// Neighbouring v samples are neighbours in memory.
fn column_index(order: u32, row: u32, sample: u32) -> u32 {
  return (order * grid.u_size + row) * grid.v_count + sample;
}
