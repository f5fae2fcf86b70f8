// A thread a curve: it writes the curve's control points where SplineLines reads them. The twin of `sway` in fields.ts.

struct Moment {
  time: f32,
  step: f32,
  // How far each step follows the flow and gravity, rather than the step before.
  pliancy: f32,
  gravity: f32,
}

@group(0) @binding(0) var<uniform> moment: Moment;
// For each curve its root, then the direction in which it starts.
@group(0) @binding(1) var<storage, read> roots: array<f32>;
@group(0) @binding(2) var<storage, read_write> points: array<f32>;

// An Arnold-Beltrami-Childress flow whose phase drifts.
fn flow(point: vec3f) -> vec3f {
  let phase = 2.2 * point + moment.time * vec3f(0.5, 0.35, 0.6);
  return sin(phase.zxy) + 0.8 * cos(phase.yzx);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let root = 6 * id.x;
  if (root >= arrayLength(&roots)) {
    return;
  }
  var point = vec3f(roots[root], roots[root + 1], roots[root + 2]);
  var heading = vec3f(roots[root + 3], roots[root + 4], roots[root + 5]);
  for (var j = 0u; j < POINTS; j++) {
    let at = 3 * (POINTS * id.x + j);
    points[at] = point.x;
    points[at + 1] = point.y;
    points[at + 2] = point.z;
    heading = normalize(heading + moment.pliancy * (flow(point) - vec3f(0.0, 0.0, moment.gravity)));
    point += moment.step * heading;
  }
}
