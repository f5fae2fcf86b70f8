// What the passes over a tube share. They run in the order rings, steps, scan, vertices.

struct Tube {
  legs: u32,
  rings: u32,
  sides: u32,
  is_closed: u32,
  radius: f32,
}

// The way from one ring to a later one. A turn about the tangent is a unit complex number, since products keep f32's
// accuracy, which WGSL's trigonometry need not.
struct Step {
  // From the later ring's reference normal to the earlier one's, carried there with no twist.
  turn: vec2f,
  length: f32,
}

struct Ring {
  centre: vec3f,
  tangent: vec3f,
  // A normal that depends on the tangent alone.
  reference: vec3f,
  // From the ring before; after the scan, from the first ring.
  step: Step,
}

const NO_STEP = Step(vec2f(1.0, 0.0), 0.0);

@group(0) @binding(0) var<uniform> tube: Tube;
@group(0) @binding(1) var<storage, read_write> rings: array<Ring>;

fn thread_index(id: vec3u, groups: vec3u) -> u32 {
  return id.y * groups.x * WORKGROUP_SIZE + id.x;
}

fn compose(a: vec2f, b: vec2f) -> vec2f {
  return vec2f(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x);
}

// The turn about a ring's tangent from its reference normal to another normal.
fn turn_to(ring: u32, normal: vec3f) -> vec2f {
  let reference = rings[ring].reference;
  let turn = vec2f(dot(normal, reference), dot(normal, cross(rings[ring].tangent, reference)));
  return select(NO_STEP.turn, normalize(turn), dot(turn, turn) > 1e-12);
}
