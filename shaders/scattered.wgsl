// The kernel for parameters in any order. A workgroup takes a slice of them, and each sample finds its own span.

struct Slice {
  search: u32,
  output: u32,
  parameter: u32,
  @size(20) count: u32,
}

@group(0) @binding(1) var<storage, read> slices: array<Slice>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let thread = id.y * groups.x * WORKGROUP_SIZE + id.x;
  if (thread / LANES >= arrayLength(&slices)) {
    return;
  }
  let slice = slices[thread / LANES];
  let search = load_search(slice.search);
  for (var i = thread % LANES; i < slice.count; i += LANES) {
    let place = locate(search, load_parameter(search, slice.parameter + i));
    load_span(place.record);
    store_sample(slice.output + i * STRIDE, place.u, place.v);
  }
}
