// A thread a ring: carries the reference normal of the ring before to this one, with no twist.

// The least rotation from one tangent to another. Where they are opposite, the normal stays.
fn carry(normal: vec3f, start: vec3f, end: vec3f) -> vec3f {
  let halfway = start + end;
  let squared = dot(halfway, halfway);
  return select(normal - 2.0 * dot(normal, halfway) / max(squared, 1e-6) * halfway, normal, squared < 1e-6);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let ring = thread_index(id, groups);
  if (ring == 0 || ring >= tube.rings) {
    return;
  }
  let leg = leg_to(ring);
  let normal = rings[ring - 1].reference;
  let start = rings[ring - 1].tangent;
  let middle = tangent_at(leg, f32(ring - leg.ring) - 0.5);
  let end = rings[ring].tangent;
  // Two half steps have a quarter of the error of a whole one. Taking that out leaves an error of fourth order.
  let fine = carry(carry(normal, start, middle), middle, end);
  let carried = select(fine, fine - 0.25 * carry(normal, start, end), dot(start, end) > 0.0);
  let chord = distance(rings[ring - 1].centre, rings[ring].centre);
  rings[ring].step = Step(turn_to(ring, carried), select(chord, 0.0, leg.is_gap == 1));
}
