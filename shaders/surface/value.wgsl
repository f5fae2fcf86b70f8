// Writes the highest partial derivative, which for orders of 0 is the point.

fn store_sample(at: u32, u_sample: u32, v_sample: u32) {
  _ = &v_values;
  for (var axis = 0; axis < WIDTH; axis++) {
    output[at + u32(axis)] = partials[U_ORDERS - 1][V_ORDERS - 1][axis];
  }
}
