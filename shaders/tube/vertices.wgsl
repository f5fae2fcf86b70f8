// A thread a vertex. The two sides of a seam are computed from the same numbers, so they meet exactly.

@group(0) @binding(2) var<storage, read_write> positions: array<f32>;
@group(0) @binding(3) var<storage, read_write> normals: array<f32>;
@group(0) @binding(4) var<storage, read_write> uvs: array<vec2f>;

const TAU = 6.283185307179586;

fn normal_of(ring: u32, turn: vec2f) -> vec3f {
  let total = compose(rings[ring].step.turn, turn);
  let reference = rings[ring].reference;
  return normalize(total.x * reference + total.y * cross(rings[ring].tangent, reference));
}

// The angle by which the last ring's normal is past the first one's. atan2 is not defined on its axes everywhere.
fn mismatch() -> f32 {
  let turn = turn_to(0, normal_of(tube.rings - 1, NO_STEP.turn));
  let safe = select(turn, vec2f(1e-10), abs(turn) < vec2f(1e-10));
  return atan2(safe.y, safe.x);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let vertex = thread_index(id, groups);
  let row = vertex / (tube.sides + 1);
  let side = vertex % (tube.sides + 1);
  if (row >= tube.rings) {
    return;
  }
  let last = tube.rings - 1;
  let total = max(rings[last].step.length, 1e-30);
  let ring = select(row, 0, tube.is_closed == 1 && row == last);
  var turns = f32(side % tube.sides) / f32(tube.sides);
  if (tube.is_closed == 1) {
    turns += mismatch() / TAU * rings[ring].step.length / total;
  }
  // The sine and cosine are accurate only within half a turn of zero.
  let angle = TAU * (round(turns) - turns);
  let normal = normal_of(ring, vec2f(cos(angle), sin(angle)));
  let position = rings[ring].centre + tube.radius * normal;
  for (var axis = 0u; axis < 3; axis++) {
    positions[3 * vertex + axis] = position[axis];
    normals[3 * vertex + axis] = normal[axis];
  }
  uvs[vertex] = vec2f(rings[row].step.length / total, f32(side) / f32(tube.sides));
}
