const gcd = (a, b) => {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
};
const bits = (value) => (value < 0n ? -value : value).toString(2).length;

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
    return this.plus(Fraction.of(other).times(-1));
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
    const size = this.top < 0n ? -this.top : this.top;
    const shift = 70 - bits(size) + bits(this.bottom);
    const top = shift > 0 ? size << BigInt(shift) : size;
    const bottom = shift > 0 ? this.bottom : this.bottom << BigInt(-shift);
    const sticky = top % bottom === 0n ? 0n : 1n;
    const half = shift >> 1;
    return Number((top / bottom) | sticky) * 2 ** -half * 2 ** (half - shift) * (this.top < 0n ? -1 : 1);
  }
}
