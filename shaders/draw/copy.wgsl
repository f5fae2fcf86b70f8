// Copies points out of a caller's buffer that allows storage, but not copying.

@group(0) @binding(0) var<storage, read> source: array<u32>;
@group(0) @binding(1) var<storage, read_write> high: array<u32>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let at = id.y * groups.x * WORKGROUP_SIZE + id.x;
  if (at < arrayLength(&source)) {
    high[at] = source[at];
  }
}
