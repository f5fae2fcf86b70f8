// Turns an f32 parameter from the GPU into the f64 of the same value.

fn widen(t: f32) -> Double {
  let bits = bitcast<u32>(t);
  let size = bits & 0x7fffffff;
  // A subnormal has no leading one: shift its first bit into that place.
  let shift = select(0u, countLeadingZeros(size) - 8, size < 0x800000);
  let normal = size << shift;
  let high = (normal >> 3) + ((1023 - 127 - shift) << 20);
  return select(Double(normal << 29, high | (bits & 0x80000000u)), Double(), size == 0);
}

// Inside the domain the parameter is exact. Outside it is clamped, or wrapped in f32 if the curve wraps.
fn to_parameter(search: Search, t: f32) -> Double {
  let exact = widen(t);
  if (search.period == 0.0 || !(precedes(exact, search.start) || precedes(search.end, exact))) {
    return exact;
  }
  return widen(search.rounded_start + search.period * fract((t - search.rounded_start) / search.period));
}
