// Parameters in the caller's own buffer, as f32.

@group(0) @binding(3) var<storage, read> parameters: array<f32>;

fn load_parameter(search: Search, index: u32) -> Double {
  return to_parameter(search, parameters[index]);
}
