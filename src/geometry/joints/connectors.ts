// What fillets and chamfers share, between two curves and at corners.

import { Spline } from '../../core/spline.js';
import { addScaled, crossOf, diagonal, distance, dot, scale, sequence } from '../../numeric/vector.js';
import { partAt, type Stretch } from '../stretches.js';
import { inconsistent } from './picks.js';
import { leftOf } from './rails.js';

/** A fillet, apart from its place: the direction that it starts in, and its sweep, positive anticlockwise. */
export interface Turn {
  readonly heading: number[];
  readonly radius: number;
  readonly sweep: number;
}

/** Past this many times the curves' size, the rounding of a centre hides their shape. */
export const MAX_RADIUS = 1e10;
/** A fillet turns by half a circle at most. Such a one is ill-conditioned, hence the allowance. */
const MAX_SWEEP = Math.PI + 1e-6;

/** The turn from one direction to another about a centre `offset` to the left, unless it is over a half or next to none. */
export function turnBetween(from: number[], to: number[], offset: number, tolerance: number): Turn | undefined {
  const [sense, radius] = [Math.sign(offset), Math.abs(offset)];
  const angle = Math.atan2(sense * crossOf(from, to), dot(from, to));
  const sweep = angle < 0 ? angle + 2 * Math.PI : angle;
  if (sweep > MAX_SWEEP || radius * sweep * sweep <= tolerance) return undefined;
  return { heading: from, radius, sweep: sense * sweep };
}

export function centerOf(start: number[], { heading, radius, sweep }: Turn): number[] {
  return addScaled(start, Math.sign(sweep) * radius, leftOf(heading));
}

/** The arc from `start`, which must come out at `end`. It is built without its centre, which may be far away. */
export function arcBetween(start: number[], end: number[], turn: Turn, tolerance: number): Spline {
  const { heading, radius, sweep } = turn;
  const spans = Math.ceil(Math.abs(sweep) / (Math.PI / 2) - 1e-6) || 1;
  const half = Math.abs(sweep) / (2 * spans);
  const points = [start];
  let offset = [0, 0];
  for (let leg = 1; leg <= 2 * spans; leg++) {
    const angle = (sweep * (leg >> 1)) / spans;
    const direction = addScaled(scale(heading, Math.cos(angle)), Math.sin(angle), leftOf(heading));
    offset = addScaled(offset, radius * Math.tan(half), direction);
    points.push(addScaled(start, 1, offset));
  }
  if (!(distance(points[2 * spans], end) <= Math.min(4 * tolerance, radius) + 1e-9 * radius * half))
    throw inconsistent('fillet', start);
  return new Spline({
    degree: 2,
    points: [...points.slice(0, -1), end],
    weights: points.map((_, i) => (i % 2 ? Math.cos(half) : 1)),
    knots: [0, ...sequence(2 * spans + 2, (i) => (i >> 1) / spans), 1],
  });
}

/** The end of a stretch if t is within the tolerance of it, so that a cut leaves no sliver. Otherwise t. */
export function snapped(stretches: readonly Stretch[], t: number, tolerance: number): number {
  const { piece } = stretches[partAt(stretches, t)];
  const share = piece.shareOf(t);
  const end = Math.round(share);
  const isNear = (u: number): boolean => distance(piece.at(u), piece.at(end)) <= tolerance;
  return isNear(share) && isNear((share + end) / 2) ? piece.parameter(end) : t;
}

/** About how far the curve moves from t to the next double. No cut can be placed more finely. */
export function grainAt(stretches: readonly Stretch[], t: number): number {
  const { piece } = stretches[partAt(stretches, t)];
  const speed = (piece.spline.degree * diagonal(piece.box())) / (piece.parameter(1) - piece.parameter(0));
  return 2 * Number.EPSILON * Math.abs(t) * speed || 0;
}

/** The largest size of four digits below `size` that fits, if all smaller ones do; 0 if none above `least` does. */
export function largestFitting(size: number, least: number, fits: (size: number) => boolean): number {
  const decimal = (digits: number, exponent: number): number => Number(`${digits}e${exponent}`);
  let exponent = Math.floor(Math.log10(size));
  for (; !fits(decimal(1, exponent)); exponent--) if (decimal(1, exponent) <= least) return 0;
  let [low, high] = [1000, 10000];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    const value = decimal(middle, exponent - 3);
    if (value < size && fits(value)) low = middle;
    else high = middle;
  }
  return decimal(low, exponent - 3);
}
