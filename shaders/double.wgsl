// WGSL has no f64, so one travels as its bits: (low word, high word).
alias Double = vec2u;

// The f64 with the value of the f32 that has these bits.
fn widen(bits: u32) -> Double {
  let size = bits & 0x7fffffff;
  // A subnormal has no leading one: shift its first bit into that place.
  let shift = select(0u, countLeadingZeros(size) - 8, size < 0x800000);
  let normal = size << shift;
  let high = (normal >> 3) + ((1023 - 127 - shift) << 20);
  return select(Double(normal << 29, high | (bits & 0x80000000u)), Double(), size == 0);
}
