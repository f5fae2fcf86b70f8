// f64 arithmetic in integers, rounded to nearest even as the host's is, but with no limit on the exponent.
// Pairs of f32 would not do: WGSL lets a compiler reassociate their sums.

// (low word, high word)
alias U64 = vec2u;

// ±mantissa × 2^exponent. Unless it is zero the mantissa has bit 62 set, and its low 10 bits clear.
struct Soft {
  mantissa: U64,
  exponent: i32,
  sign: u32,
}

const ZERO_EXPONENT = -1000000;
const ZERO = Soft(U64(), ZERO_EXPONENT, 0);

fn add_64(a: U64, b: U64) -> U64 {
  let low = a.x + b.x;
  return U64(low, a.y + b.y + u32(low < a.x));
}

fn subtract_64(a: U64, b: U64) -> U64 {
  return U64(a.x - b.x, a.y - b.y - u32(a.x < b.x));
}

fn less_64(a: U64, b: U64) -> bool {
  return select((a.y < b.y), (a.x < b.x), a.y == b.y);
}

// Shifts take 0 to 63 places.
fn left_64(a: U64, places: u32) -> U64 {
  let n = places & 31;
  return select(U64(a.x << n, (a.y << n) | ((a.x >> 1) >> (31 - n))), U64(0, a.x << n), places > 31);
}

fn right_64(a: U64, places: u32) -> U64 {
  let n = places & 31;
  return select(U64((a.x >> n) | ((a.y << 1) << (31 - n)), a.y >> n), U64(a.y >> n, 0), places > 31);
}

fn leading_zeros_64(a: U64) -> u32 {
  return countLeadingZeros(select(a.y, a.x | 1, a.y == 0)) + select(0u, 32u, a.y == 0);
}

fn product_32(a: u32, b: u32) -> U64 {
  let inner = (a >> 16) * (b & 0xffff) + (((a & 0xffff) * (b & 0xffff)) >> 16);
  let outer = (a & 0xffff) * (b >> 16) + (inner & 0xffff);
  return U64(a * b, (a >> 16) * (b >> 16) + (inner >> 16) + (outer >> 16));
}

fn approximate_64(a: U64) -> f32 {
  return f32(a.y) * 0x1p32f + f32(a.x);
}

// Rounds to 53 bits. The lowest bit of `mantissa` must be set if anything below it was dropped.
fn rounded(mantissa: U64, exponent: i32, sign: u32) -> Soft {
  let zeros = leading_zeros_64(mantissa);
  let full = left_64(mantissa, zeros);
  let halved = right_64(full, 1) | U64(full.x & 1, 0);
  let sum = add_64(halved, U64(0x1ff + ((halved.x >> 10) & 1), 0));
  let carry = sum.y >> 31;
  let scale = select(exponent + 1 - i32(zeros) + i32(carry), ZERO_EXPONENT, sum.y == 0);
  return Soft(U64(sum.x & 0xfffffc00u, sum.y >> carry), scale, sign);
}

fn from_double(bits: Double) -> Soft {
  let biased = (bits.y >> 20) & 0x7ff;
  let mantissa = U64(bits.x, (bits.y & 0xfffff) | select(0u, 0x100000u, biased > 0));
  let shift = leading_zeros_64(mantissa) - 1;
  let exponent = select(i32(max(biased, 1)) - 1075 - i32(shift), ZERO_EXPONENT, all(mantissa == U64()));
  return Soft(left_64(mantissa, shift), exponent, bits.y & 0x80000000u);
}

// The bits of the nearest f32: infinity past its range, and zero below its normal numbers.
fn to_f32_bits(a: Soft) -> u32 {
  let high = a.mantissa.y | u32(a.mantissa.x != 0);
  let biased = a.exponent + 62 + 127;
  let size = (u32(clamp(biased, 1, 255) - 1) << 23) + ((high + 0x3f + ((high >> 7) & 1)) >> 7);
  return select(min(size, 0x7f800000u) | a.sign, 0u, biased < 1);
}

// a / b within a few f32 roundings, for a quotient from 0 to 2^126.
fn quotient_f32(a: Soft, b: Soft) -> f32 {
  let scale = bitcast<f32>(u32(clamp(a.exponent - b.exponent + 127, 0, 254)) << 23);
  return scale * (f32(a.mantissa.y) / f32(max(b.mantissa.y, 1)));
}

fn subtract(a: Soft, b: Soft) -> Soft {
  let swaps = select((a.exponent < b.exponent), less_64(a.mantissa, b.mantissa), a.exponent == b.exponent);
  let large = select(a.mantissa, b.mantissa, swaps);
  let small = select(b.mantissa, a.mantissa, swaps);
  let places = u32(min(abs(a.exponent - b.exponent), 63));
  var aligned = right_64(small, places);
  aligned.x |= u32(any(left_64(aligned, places) != small));
  let size = select(add_64(large, aligned), subtract_64(large, aligned), a.sign == b.sign);
  return rounded(size, max(a.exponent, b.exponent), select(a.sign, b.sign ^ 0x80000000u, swaps));
}

fn multiply(a: Soft, b: Soft) -> Soft {
  let low = product_32(a.mantissa.x, b.mantissa.x);
  let crossed = add_64(product_32(a.mantissa.x, b.mantissa.y), product_32(a.mantissa.y, b.mantissa.x));
  let middle = add_64(crossed, U64(low.y, 0));
  let high = add_64(product_32(a.mantissa.y, b.mantissa.y), U64(middle.y, 0));
  return rounded(high | U64(u32((middle.x | low.x) != 0), 0), a.exponent + b.exponent + 64, a.sign ^ b.sign);
}

// Long division, 14 bits a step. f32 guesses each digit, never too high, and the exact remainder carries the rest.
fn divide(a: Soft, b: Soft) -> Soft {
  let divisor = right_64(b.mantissa, 10);
  let scale = 0x1p14f / max(approximate_64(divisor), 1.0);
  var remainder = right_64(a.mantissa, 10);
  var quotient = U64();
  for (var step = 0; step < 4; step++) {
    let digit = u32(max(approximate_64(remainder) * scale - 0.5, 0.0));
    remainder = subtract_64(left_64(remainder, 14), product_32(digit, divisor.x) + U64(0, digit * divisor.y));
    quotient = add_64(left_64(quotient, 14), U64(digit, 0));
  }
  quotient = add_64(quotient, U64(u32(!less_64(remainder, divisor)), 0));
  quotient.x |= u32(any(remainder != U64()) & any(remainder != divisor));
  return rounded(quotient, a.exponent - b.exponent - 56, a.sign ^ b.sign);
}
