import { type Bernstein, slopeOf, valueAt } from '../../numeric/bernstein.js';
import { largestMagnitude } from '../../numeric/vector.js';
import type { Stretch } from '../stretches.js';

/** The cosine of the most that the normal turns from one sample to the next. */
const SAMPLED_TURN = 0.99;
const MAX_DEPTH = 40;

/** The exact offset of one stretch, for the stretch's own parameter u from 0 to 1. */
export class Parallel {
  readonly start: number[];
  readonly end: number[];
  /** The unit tangents of the stretch at its ends. The offset runs against them where it has turned inside out. */
  readonly startHeading: number[];
  readonly endHeading: number[];
  private readonly numerators: readonly Bernstein[];
  private readonly heading: readonly Bernstein[];
  // What `moveTo` found: the point and the heading. Sampling allocates nothing.
  private x = 0.5;
  private y = 0.5;
  private cos = 0.5;
  private sin = 0.5;

  constructor(
    readonly stretch: Stretch,
    readonly distance: number,
  ) {
    const { piece, heading } = stretch;
    const size = Math.max(...heading.map(largestMagnitude));
    this.heading = heading.map((axis) => axis.map((value) => value / size));
    this.numerators = piece.numerators(piece.start);
    this.start = this.at(0);
    this.startHeading = [this.cos, this.sin];
    this.end = this.at(1);
    this.endHeading = [this.cos, this.sin];
  }

  at(u: number): number[] {
    this.moveTo(u);
    return [this.x, this.y];
  }

  velocity(u: number): number[] {
    const { heading, stretch } = this;
    const [x, y] = [valueAt(heading[0], u), valueAt(heading[1], u)];
    const squared = x * x + y * y;
    const turning = (x * valueAt(slopeOf(heading[1]), u) - y * valueAt(slopeOf(heading[0]), u)) / squared;
    const lag = (this.distance * turning) / Math.sqrt(squared);
    const weight = valueAt(stretch.weight, u) ** 2;
    return [valueAt(stretch.hodograph[0], u) / weight - lag * x, valueAt(stretch.hodograph[1], u) / weight - lag * y];
  }

  /**
   * Samples as u, x, y: at `steps` even steps from `from` to `to`, both included, and more where the normal swings
   * fast enough to hide detail that matters to the tolerance.
   */
  sample(from: number, to: number, steps: number, tolerance: number): number[] {
    const leastCosine = Math.min(SAMPLED_TURN, 1 - 0.5 * ((0.05 * tolerance) / this.distance) ** 2);
    this.moveTo(from);
    const samples = [from, this.x, this.y];
    const reach = (low: number, high: number, depth: number): void => {
      const { cos, sin } = this;
      this.moveTo(high);
      if (cos * this.cos + sin * this.sin >= leastCosine || depth === MAX_DEPTH) {
        samples.push(high, this.x, this.y);
        return;
      }
      this.moveTo(low);
      reach(low, (low + high) / 2, depth + 1);
      reach((low + high) / 2, high, depth + 1);
    };
    for (let i = 1; i <= steps; i++)
      reach(samples[samples.length - 3], i === steps ? to : from + ((to - from) * i) / steps, 0);
    return samples;
  }

  private moveTo(u: number): void {
    const { numerators, heading, distance } = this;
    const { points, weights } = this.stretch.piece;
    const dx = valueAt(heading[0], u);
    const dy = valueAt(heading[1], u);
    const length = Math.sqrt(dx * dx + dy * dy);
    const weight = weights ? valueAt(weights, u) : 1;
    const x = u === 1 ? points[points.length - 2] : points[0] + valueAt(numerators[0], u) / weight;
    const y = u === 1 ? points[points.length - 1] : points[1] + valueAt(numerators[1], u) / weight;
    this.cos = dx / length;
    this.sin = dy / length;
    this.x = x - distance * this.sin;
    this.y = y + distance * this.cos;
  }
}
