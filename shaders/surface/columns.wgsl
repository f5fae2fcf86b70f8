// The first pass contracts along v. For each v sample it leaves the control points of the curve that runs along u there.

@group(0) @binding(2) var<storage, read> v_first: array<u32>;
// The points less the origin. For the quotient rule they are homogeneous, with the weight in w.
@group(0) @binding(3) var<storage, read> net: array<vec4f>;
@group(0) @binding(4) var<storage, read_write> columns: array<vec4f>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let thread = thread_index(id, groups);
  let sample = thread % grid.v_count;
  let row = thread / grid.v_count;
  if (row >= grid.u_size) {
    return;
  }
  let first = row * grid.v_size + v_first[sample];
  for (var order = 0; order < V_ORDERS; order++) {
    var sum = vec4f();
    var total = 0.0;
    for (var k = 0; k < V_DEGREE + 1; k++) {
      let value = v_value(u32(order), sample, u32(k));
      sum += value * net[first + u32(k)];
      total += value;
    }
    columns[column_index(u32(order), row, sample)] = select(sum, sum / total, NORMALISES);
  }
}
