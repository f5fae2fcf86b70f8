// A thread a block. Those that may show join the list for their degree, in any order: the scan fixes where they draw.

// For each degree the arguments of a dispatch, and then the length of its list.
@group(0) @binding(8) var<storage, read_write> dispatches: array<array<atomic<u32>, 4>, 32>;
@group(0) @binding(9) var<storage, read> inks: array<vec4f>;

// A block lies in the hull of its points, so it is hidden if they are all past one side of the view.
fn may_show(block: Block) -> bool {
  let sizes = sizes_of(block);
  var past_side = vec4(true);
  var is_behind = true;
  var is_finite = true;
  for (var index = 0u; index < sizes.x + sizes.z; index++) {
    let point = load_point(block, index);
    let place = to_view(point);
    let edge = view.half_size * (view.w.x * place.z + view.w.y) + view.margin;
    past_side &= vec4(place.xy > edge, place.xy < -edge);
    is_behind &= place.z < view.near;
    is_finite &= all((bitcast<vec3u>(point.high) & vec3u(0x7f800000)) != vec3u(0x7f800000));
  }
  return sizes.x > 0 && is_finite && !is_behind && !any(past_side);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= view.block_count) {
    return;
  }
  let host_row = find_host_row(0, id.x);
  let is_hosts = view.host_blocks > 0 && host_row.x == id.x;
  sums[id.x] = vec2u(select(0, host_row.z - host_row.y, is_hosts), 0);
  let block = blocks[id.x];
  let is_visible = !is_hosts && inks[block.curve].w > 0.0 && may_show(block);
  work[view.block_count + id.x] = select(HIDDEN, select(VISIBLE, VISIBLE_AND_CONTINUES, has_flag(block, CONTINUES)), is_visible);
  if (!is_visible) {
    return;
  }
  let degree = sizes_of(block).z;
  let place = atomicAdd(&dispatches[degree][3], 1);
  work[list_start(degree) + place] = id.x;
  if (place % WORKGROUP_SIZE == 0) {
    atomicAdd(&dispatches[degree][0], 1);
    atomicStore(&dispatches[degree][1], 1);
    atomicStore(&dispatches[degree][2], 1);
  }
}
