// A thread a ring: its centre, its tangent and its reference normal.

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let ring = thread_index(id, groups);
  if (ring >= tube.rings) {
    return;
  }
  let leg = leg_to(ring);
  let along = f32(ring - leg.ring);
  let centre = sum_at(leg, leg.centre, leg.heading, along);
  let tangent = tangent_at(leg, along);
  let up = select(vec3f(1.0, 0.0, 0.0), vec3f(0.0, 0.0, 1.0), abs(tangent.z) < 0.9);
  rings[ring] = Ring(centre.xyz / centre.w, tangent, normalize(up - dot(up, tangent) * tangent), NO_STEP);
}
