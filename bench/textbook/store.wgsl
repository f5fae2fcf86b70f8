// The ceiling: it computes nothing, and stores three floats a sample in the pattern of the tiled kernel.
@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let thread = thread_index(id, groups);
  let end = min((thread / 32 + 1) * 4096, SAMPLES);
  for (var sample = thread / 32 * 4096 + thread % 32; sample < end; sample += 32) {
    output[3 * sample] = f32(sample);
    output[3 * sample + 1] = 1.0;
    output[3 * sample + 2] = 2.0;
  }
}
