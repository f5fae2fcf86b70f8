import type { Basis } from '../core/basis.js';
import { lastAtOrBelow, lastBelow } from '../core/knots.js';

/** Finds spans with no table: in constant time for parameters that walk along the curve, else in logarithmic time. */
export class SpanSearch {
  knots: Float64Array;
  start = 0.5;
  end = 0.5;
  firstSpan = 0;
  lastSpan = 0;
  private latest = 0;

  constructor(basis: Basis) {
    this.knots = basis.knots;
    this.load(basis);
  }

  /** Turns to another basis. */
  load({ knots, degree, size }: Basis): void {
    this.knots = knots;
    this.start = knots[degree];
    this.end = knots[size];
    this.firstSpan = knots[degree + 1] > this.start ? degree : lastAtOrBelow(knots, this.start, degree, size - 1);
    this.lastSpan = knots[size - 1] < this.end ? size - 1 : lastBelow(knots, this.end, degree, size - 1);
    this.latest = this.firstSpan;
  }

  /** The span of a parameter inside the domain. */
  find(t: number): number {
    const { knots } = this;
    let low = this.latest;
    let high = this.lastSpan;
    if (t >= this.end) return high;
    if (t < knots[low]) {
      high = low - 1;
      low = t >= knots[high] ? high : this.firstSpan;
    } else if (t < knots[low + 1]) {
      return low;
    } else if (t < knots[++low + 1]) {
      high = low;
    }
    this.latest = lastAtOrBelow(knots, t, low, high);
    return this.latest;
  }
}
