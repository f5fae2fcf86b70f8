// Writes the point and the unit normal. At a collapsed edge one tangent is lost in rounding, and the mixed partial
// gives the direction in which it grows from there.

@group(0) @binding(6) var<storage, read_write> normals: array<f32>;

// A tangent this short, beside the terms that it is summed from, is mostly rounding.
const LOST = 4e-6;

// Scaled before it is squared, so that no size of surface overflows. Zero stays zero.
fn direction(vector: vec3f) -> vec3f {
  let largest = max(max(abs(vector.x), abs(vector.y)), abs(vector.z));
  return select(vec3f(), normalize(vector / largest), largest > 1e-36);
}

fn store_sample(at: u32, u_sample: u32, v_sample: u32) {
  var slopes = vec2f();
  for (var k = 0; k < U_DEGREE + 1; k++) {
    slopes.x += abs(u_value(1, u_sample, u32(k)));
  }
  for (var k = 0; k < V_DEGREE + 1; k++) {
    slopes.y += abs(v_value(1, v_sample, u32(k)));
  }
  // Which direction leads into the surface: at the start of a domain the first basis function is the larger.
  let inwards_u = select(-1.0, 1.0, u_value(0, u_sample, 0) >= u_value(0, u_sample, U_DEGREE));
  let inwards_v = select(-1.0, 1.0, v_value(0, v_sample, 0) >= v_value(0, v_sample, V_DEGREE));
  let mixed = partials[1][1].xyz;
  let along_u = select(partials[1][0].xyz, inwards_v * mixed, length(partials[1][0].xyz / (slopes.x * grid.reach)) < LOST);
  let along_v = select(partials[0][1].xyz, inwards_u * mixed, length(partials[0][1].xyz / (slopes.y * grid.reach)) < LOST);
  let normal = direction(cross(direction(along_u), direction(along_v)));
  let unit = select(normal, vec3f(0.0, 0.0, 1.0), all(normal == vec3f()));
  for (var axis = 0; axis < WIDTH; axis++) {
    output[at + u32(axis)] = partials[0][0][axis];
    normals[at + u32(axis)] = unit[axis];
  }
}
