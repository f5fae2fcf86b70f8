// Writes points as flat floats. An array<vec3f> would pad each to 16 bytes.

@group(0) @binding(5) var<storage, read_write> output: array<f32>;

fn store_sample(at: u32, u: f32, v: f32) {
  let point = curve_point(u, v);
  for (var axis = 0; axis < WIDTH; axis++) {
    output[at + u32(axis)] = point[axis];
  }
}
