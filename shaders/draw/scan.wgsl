// Prefix sums, a level at a time. A thread sums SCAN_WIDTH neighbours in place, and hands their total up a level.
// So each block's vertices follow those of the blocks before it, in whatever order the threads ran.

struct Draw {
  vertex_count: u32,
  instance_count: u32,
  first_vertex: u32,
  first_instance: u32,
  // For the host: all vertices as wanted, and the chords that blocks have beyond one each.
  wanted: u32,
  extra_chords: u32,
}

@group(0) @binding(3) var<storage, read_write> draw: Draw;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let next = select(view.levels[min(step + 1, 3)], view.total, step == 3);
  let first = view.levels[step] + id.x * SCAN_WIDTH;
  if (first >= next) {
    return;
  }
  var sum = vec2u();
  for (var at = first; at < min(first + SCAN_WIDTH, next); at++) {
    let own = sums[at];
    sums[at] = sum;
    sum += own;
  }
  sums[next + id.x] = sum;
  if (step == 3) {
    let written = sum.x + sum.y / thinning(sum);
    // A triangle for each vertex but the last.
    draw = Draw(3 * (max(written, 1) - 1), 1, 0, 0, sum.x + sum.y, written - sum.x);
  }
}
