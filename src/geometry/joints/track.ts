import type { Spline } from '../../core/spline.js';
import { distance, farthestFromSegment } from '../../numeric/vector.js';
import { trim } from '../../refine/cut.js';
import { isClosed } from '../closed.js';
import { arcLength, parameterAtLength } from '../length.js';
import { type Stretch, stretchesOf } from '../stretches.js';
import { snapped } from './connectors.js';
import { continuationOf, continued, mirror } from './continuation.js';
import { extentOf, movingStretches } from './tips.js';

/** The side of a cut that stays: −1 for the lower parameters, 1 for the higher. */
export type Keep = -1 | 1;

/** A planar curve with its continuations, on one scale of parameters. A closed curve has none, and is never cut. */
export class Track {
  readonly stretches: readonly Stretch[];
  readonly length: number;
  readonly closed: boolean;
  /** The continuation of the start is mirrored. */
  private readonly beyond: { start: Spline; end: Spline } | undefined;

  constructor(
    readonly spline: Spline,
    reach: number,
    readonly tolerance: number,
  ) {
    const own = movingStretches(spline);
    this.length = arcLength(spline);
    this.closed = isClosed(spline);
    this.beyond = this.closed
      ? undefined
      : { start: continuationOf(mirror(spline), 'conic', reach), end: continuationOf(spline, 'conic', reach) };
    this.stretches = this.beyond
      ? [...stretchesOf(mirror(this.beyond.start)), ...own, ...stretchesOf(this.beyond.end)]
      : own;
  }

  /** The ends of the curve, if it is one straight line. */
  get line(): number[][] | undefined {
    const { spline } = this;
    const [start, end] = spline.domain.map((t) => spline.at(t));
    const isStraight = farthestFromSegment(spline.points, start, end) <= extentOf(spline).tolerance;
    return isStraight && this.length <= distance(start, end) * (1 + 1e-9) ? [start, end] : undefined;
  }

  at(t: number): number[] {
    const { spline, beyond } = this;
    if (beyond && t < spline.domain[0]) return beyond.start.at(-t);
    return beyond && t > spline.domain[1] ? beyond.end.at(t) : spline.at(t);
  }

  snap(t: number, tolerance = this.tolerance): number {
    return snapped(this.stretches, t, tolerance);
  }

  /** The length from the curve's start, negative before it. */
  lengthAt(t: number): number {
    const { spline, beyond } = this;
    if (beyond && t < spline.domain[0]) return -arcLength(beyond.start, { to: -t });
    return beyond && t > spline.domain[1]
      ? this.length + arcLength(beyond.end, { to: t })
      : arcLength(spline, { to: t });
  }

  /** Undefined past the end of a continuation. */
  parameterAt(length: number): number | undefined {
    const { spline, beyond } = this;
    if (!beyond) return parameterAtLength(spline, length - this.length * Math.floor(length / this.length));
    if (length >= 0 && length <= this.length) return parameterAtLength(spline, length);
    const [path, rest] = length < 0 ? [beyond.start, -length] : [beyond.end, length - this.length];
    return rest <= arcLength(path) ? Math.sign(length) * parameterAtLength(path, rest) : undefined;
  }

  /** How far one length lies past another. Round a closed curve it is the shorter way. */
  offset(from: number, to: number): number {
    return to - from - (this.closed ? this.length * Math.round((to - from) / this.length) : 0);
  }

  /** Whether a cut at t lies on or towards the curve's own part, as it must for a side to stay. */
  allows(t: number, keep: Keep): boolean {
    const [start, end] = this.spline.domain;
    return this.closed || (keep < 0 ? t >= start : t <= end);
  }

  /** The curve trimmed or extended to t. Undefined if nothing is left. */
  cut(t: number, keep: Keep): Spline | undefined {
    const { spline, beyond } = this;
    const [start, end] = spline.domain;
    if (!beyond) return spline;
    if (t > end) return continued(spline, beyond.end, t);
    if (t < start) return mirror(continued(mirror(spline), beyond.start, -t));
    const [from, to] = keep < 0 ? [start, t] : [t, end];
    return arcLength(spline, { from, to }) > 0 ? trim(spline, from, to) : undefined;
  }
}
