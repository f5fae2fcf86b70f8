const abs = (value) => (value < 0n ? -value : value);
const bits = (value) => abs(value).toString(2).length;

/**
 * Lehmer's: Euclid runs on the leading bits, in doubles, and its steps are then applied at once. They make a matrix of
 * determinant ±1, which keeps the divisor even where a quotient was wrong.
 */
function gcd(a, b) {
  [a, b] = [abs(a), abs(b)];
  // Sums and products of doubles are over a power of two.
  if (a !== 0n && b !== 0n && (b & (b - 1n)) === 0n) return (a | b) & -(a | b);
  while (b !== 0n) {
    [a, b] = [b, a % b];
    if (b < 1n << 64n) continue;
    const shift = BigInt(4 * a.toString(16).length - 52);
    let [x, y, p, q, r, s] = [Number(a >> shift), Number(b >> shift), 1, 0, 0, 1];
    while (y > 2 ** 28) {
      const quotient = Math.floor(x / y);
      [x, y, p, q, r, s] = [y, x - quotient * y, r, s, p - quotient * r, q - quotient * s];
    }
    [a, b] = [abs(BigInt(p) * a + BigInt(q) * b), abs(BigInt(r) * a + BigInt(s) * b)];
  }
  return a;
}

/** An exact rational number. */
export class Fraction {
  constructor(top, bottom = 1n) {
    const common = gcd(top, bottom) * (bottom < 0n ? -1n : 1n);
    this.top = top / common;
    this.bottom = bottom / common;
  }

  static of(value) {
    if (value instanceof Fraction) return value;
    let doublings = 0n;
    for (; !Number.isInteger(value); doublings++) value *= 2;
    return new Fraction(BigInt(value), 1n << doublings);
  }

  plus(other) {
    const { top, bottom } = Fraction.of(other);
    return new Fraction(this.top * bottom + top * this.bottom, this.bottom * bottom);
  }

  minus(other) {
    const { top, bottom } = Fraction.of(other);
    return new Fraction(this.top * bottom - top * this.bottom, this.bottom * bottom);
  }

  times(other) {
    const { top, bottom } = Fraction.of(other);
    return new Fraction(this.top * top, this.bottom * bottom);
  }

  over(other) {
    const { top, bottom } = Fraction.of(other);
    return new Fraction(this.top * bottom, this.bottom * top);
  }

  power(exponent) {
    return new Fraction(this.top ** BigInt(exponent), this.bottom ** BigInt(exponent));
  }

  /** The nearest double, ties to even, for results in the normal range. */
  toNumber() {
    const size = abs(this.top);
    const shift = 70 - bits(size) + bits(this.bottom);
    const top = shift > 0 ? size << BigInt(shift) : size;
    const bottom = shift > 0 ? this.bottom : this.bottom << BigInt(-shift);
    const sticky = top % bottom === 0n ? 0n : 1n;
    const half = shift >> 1;
    return Number((top / bottom) | sticky) * 2 ** -half * 2 ** (half - shift) * (this.top < 0n ? -1 : 1);
  }
}
