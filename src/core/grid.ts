import { productError, sumError } from '../numeric/rounding.js';

/** `count` evenly spaced parameters, both ends included. A grid of one sample is `from`. */
export class Grid {
  readonly count: number;
  from = 0.5;
  to = 0.5;
  /** The exact parameter less the double that `parameter` last returned. */
  residual = 0;
  /** The step in two parts. `stepHigh` is short enough that its product with any index is exact. */
  stepHigh = 0.5;
  stepLow = 0.5;
  /** Farther than this from a knot, the two parts give a sample's side of it, and its distance to full precision. */
  margin = 0.5;
  /** A power of two that keeps the exact products clear of overflow and underflow. */
  private scale = 1;

  constructor(count: number, from: number, to: number) {
    this.count = count;
    this.setEnds(from, to);
  }

  /** Lets one grid serve curve after curve. */
  setEnds(from: number, to: number): void {
    this.from = from;
    this.to = to;
    const size = Math.max(Math.abs(from), Math.abs(to));
    this.scale = size > 1e250 ? 2 ** -200 : size < 1e-250 ? 2 ** 200 : 1;

    const steps = Math.max(this.count - 1, 1);
    const range = to - from;
    const step = range / steps;
    const indexLimit = 2 * ((2 ** 31) >>> Math.clz32(steps));
    const spread = (indexLimit + 1) * step;
    this.stepHigh = spread - (spread - step);
    this.stepLow = (range - steps * this.stepHigh + sumError(to, -from, range)) / steps;
    const splits = this.scale === 1 && steps < 2 ** 32;
    this.margin = splits ? (Math.abs(range) * indexLimit + 4 * size) * 2 ** -51 : Infinity;
  }

  /** The double nearest from + (to − from) · index / (count − 1). The plain formula can miss it, and so its span. */
  parameter(index: number): number {
    const steps = this.count - 1;
    if (index === 0 || index === steps) {
      this.residual = 0;
      return index === 0 ? this.from : this.to;
    }
    const from = this.from * this.scale;
    const to = this.to * this.scale;
    const left = from * (steps - index);
    const right = to * index;
    const sum = left + right;
    const lost = productError(from, steps - index, left) + productError(to, index, right) + sumError(left, right, sum);
    const high = sum + lost;
    const low = sumError(sum, lost, high);

    const estimate = high / steps;
    const product = estimate * steps;
    const correction = (high - product - productError(estimate, steps, product) + low) / steps;
    const nearest = estimate + correction;
    this.residual = estimate - nearest + correction;
    if (this.scale === 1) return nearest;
    this.residual /= this.scale;
    return nearest / this.scale;
  }
}
