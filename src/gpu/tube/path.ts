import { DeboorError } from '../../core/errors.js';
import type { Spline } from '../../core/spline.js';
import { roundingOf } from '../../core/tolerance.js';
import { isClosed } from '../../geometry/closed.js';
import { coefficientsOf, headingAt, type Stretch, stretchesOf } from '../../geometry/stretches.js';
import { binomials } from '../../numeric/bernstein.js';
import {
  addScaled,
  type Box,
  boxAround,
  cross,
  distance,
  largestMagnitude,
  norm,
  reject,
  sequence,
  unit,
} from '../../numeric/vector.js';

/** A thread of the scan then loops under 9,000 times. */
export const MAX_RINGS = 2 ** 18;
/** A turn of fewer radians than this at a knot gets no joint. */
const CORNER = 1e-3;
const [LEAST_SEGMENTS, SEGMENTS_A_STRETCH] = [128, 8];

/**
 * A part of a tube's centre line, cut into even segments: a stretch of the curve, a round joint that turns on the
 * spot, or a gap across a jump. Its polynomials are Σ cⱼ uʲ (1 − u)^(n − j), with four numbers to each cⱼ.
 */
export interface Leg {
  readonly segments: number;
  readonly isGap: boolean;
  /** Homogeneous. */
  readonly centre: number[];
  /** Along the tangent, of any length. */
  readonly heading: number[];
}

/** All that the host works out for a tube. It takes time for each span, and none for a ring or a vertex. */
export interface TubePath {
  readonly legs: Leg[];
  /** One more than the legs have segments. */
  readonly rings: number;
  /** The rings that are not joined to the next. */
  readonly gaps: number[];
  readonly isClosed: boolean;
  /** It holds the centre line. */
  readonly box: Box;
}

/** `spline` is 3D. A joint turns by no more at each ring than the tube does from one of its `sides` to the next. */
export function tubePath(spline: Spline, segments: number | undefined, sides: number): TubePath {
  const stretches = stretchesOf(spline);
  if (stretches.length === 0)
    throw new DeboorError('DEGENERATE', 'The spline never moves, so it has no tube; part its points.');
  const closed = isClosed(spline);
  // A closed tube may twist, and one long twisted segment would have a waist.
  const usual = spline.degree === 1 && !closed ? 1 : Math.max(LEAST_SEGMENTS / stretches.length, SEGMENTS_A_STRETCH);
  const each = Math.ceil(segments === undefined ? usual : segments / stretches.length);
  const rounding = 1024 * roundingOf(spline);

  const legs = stretches.flatMap((stretch, index) => {
    const { points, weights } = stretch.piece;
    const own = leg(each, points, weights, coefficientsOf(stretch.heading));
    const next = stretches[index + 1] ?? (closed ? stretches[0] : undefined);
    const isGap = index + 1 < stretches.length && distance(stretch.piece.end, next.piece.start) > rounding;
    return next ? [own, ...joint(stretch, next, sides, isGap)] : [own];
  });
  const gaps: number[] = [];
  let rings = 1;
  for (const { segments, isGap } of legs) {
    if (isGap) gaps.push(rings - 1);
    rings += segments;
  }
  const hull = stretches.flatMap(({ piece }) => piece.points);
  return { legs, rings, gaps, isClosed: closed, box: boxAround(hull, 3) };
}

/** A normal that depends on the tangent alone. It is the one that `frames` starts from. */
export function referenceNormal(tangent: number[]): number[] {
  return unit(reject(Math.abs(tangent[2]) < 0.9 ? [0, 0, 1] : [1, 0, 0], tangent));
}

/** The least rotation from one stretch's heading to the next one's. At a cusp it is about the reference normal. */
function joint(before: Stretch, after: Stretch, sides: number, isGap: boolean): Leg[] {
  const [from, to] = [headingAt(before, 1), headingAt(after, 0)];
  const sum = addScaled(from, 1, to);
  const angle = 2 * Math.atan2(distance(from, to), norm(sum));
  if (angle < CORNER && !isGap) return [];
  const halfway = norm(sum) < 1e-7 ? cross(referenceNormal(from), from) : unit(sum);
  const segments = isGap ? 1 : Math.ceil((angle * sides) / (2 * Math.PI) - 1e-6);
  return [{ ...leg(segments, after.piece.start, undefined, [from, halfway, to]), isGap }];
}

function leg(segments: number, points: number[], weights: number[] | undefined, headings: number[][]): Leg {
  const degree = points.length / 3 - 1;
  const heaviest = weights ? Math.max(...weights) : 1;
  const longest = Math.max(...headings.map(largestMagnitude));
  const centre = sequence(4 * (degree + 1), (at) => {
    const [j, axis] = [at >> 2, at & 3];
    return binomials(degree)[j] * ((weights?.[j] ?? 1) / heaviest) * (axis < 3 ? points[3 * j + axis] : 1);
  });
  const heading = sequence(
    4 * headings.length,
    (at) => binomials(headings.length - 1)[at >> 2] * ((headings[at >> 2][at & 3] ?? 0) / longest),
  );
  return { segments, isGap: false, centre, heading };
}
