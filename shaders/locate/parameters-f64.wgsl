// Parameters from the host, as f64 bits.

@group(0) @binding(3) var<storage, read> parameters: array<Double>;

fn load_parameter(search: Search, index: u32) -> Double {
  return parameters[index];
}
