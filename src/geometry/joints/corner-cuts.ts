// Where a fillet or a chamfer meets the two edges of a corner.

import type { Spline } from '../../core/spline.js';
import { roundingOf } from '../../core/tolerance.js';
import { crossOf, distance, dot, farthestFromSegment } from '../../numeric/vector.js';
import { arcLength, parameterAtLength } from '../length.js';
import { headingAt } from '../stretches.js';
import { grainAt, MAX_RADIUS, snapped, type Turn, turnBetween } from './connectors.js';
import { offsetCrossings, offsetLoops } from './offset-crossings.js';
import { enclose } from './rails.js';
import { movingStretches } from './tips.js';

export interface CornerCut {
  /** The parameter on the edge before the corner. */
  readonly from: number;
  /** The parameter on the edge after it. */
  readonly to: number;
  /** How far along the edges rounding may have put it. */
  readonly slack: number;
  readonly turn?: Turn;
}

/** 'sharp' stands for a cut too small to tell from the corner itself. */
export type Outcome = CornerCut | 'sharp' | undefined;

/** Within this angle of a full reversal, only the edges' curvature tells the inside of a corner. */
const CUSP = 1e-6;

/** For a closed curve with one corner, the two edges are the same. */
export function filletCut(before: Spline, after: Spline, radius: number, rounding: number): Outcome {
  const [arriving, leaving] = [movingStretches(before), movingStretches(after)];
  const [last, first] = [arriving[arriving.length - 1], leaving[0]];
  const [from, to] = [headingAt(last, 1), headingAt(first, 0)];
  const angle = Math.atan2(crossOf(from, to), dot(from, to));
  // Rounding would hide the arc's bulge, or its length.
  if (radius * angle * angle <= rounding / 4 || radius * Math.abs(angle) <= 16 * rounding) return 'sharp';
  const lengths = [lengthIfStraight(before, rounding), lengthIfStraight(after, rounding)];
  if (lengths[0] > 0 && lengths[1] > 0) {
    const tangent = Math.tan(Math.abs(angle) / 2);
    const shorter = Math.min(...lengths);
    const slack = rounding * (1 + (radius * (1 + tangent * tangent)) / shorter);
    const setback = radius * tangent;
    const cut = chamferCut(
      before,
      after,
      [setback, setback],
      rounding,
      Math.max(rounding, Math.min(slack, 1e-3 * shorter)),
    );
    return typeof cut === 'object' ? { ...cut, turn: { heading: from, radius, sweep: angle } } : cut;
  }

  const size = Math.min(arcLength(before), arcLength(after));
  if (radius > MAX_RADIUS * size) return undefined;
  const tolerance = rounding + 4 * roundingOf({ points: [radius], dimension: 1 });
  let [best, least]: [CornerCut | undefined, number] = [undefined, Infinity];
  for (const offset of Math.PI - Math.abs(angle) < CUSP ? [radius, -radius] : [Math.sign(angle) * radius]) {
    // Each edge counts from its own end, so that the corner is exact however shallow it is.
    const rails = enclose(arriving, offset, last.piece.end);
    const centers =
      before === after ? offsetLoops(rails) : offsetCrossings(rails, enclose(leaving, offset, first.piece.start));
    for (const [a, b] of centers) {
      const turn = turnBetween(a.heading, b.heading, offset, rounding / 64);
      const [t, u] = [a, b].map(({ rail, u }) => rail.stretch.piece.parameter(u));
      if (!turn || (before === after && t < u)) continue;
      const removed = arcLength(before, { from: t }) + arcLength(after, { to: u });
      if (removed >= least) continue;
      const most = Math.min(1e-9 * size, 1e-3 * radius * Math.abs(turn.sweep));
      const slack = Math.max(tolerance, Math.min(tolerance / Math.abs(Math.sin(turn.sweep)), most));
      [best, least] = [{ ...cutAt(before, after, t, u, slack), turn }, removed];
    }
  }
  return best;
}

export function chamferCut(
  before: Spline,
  after: Spline,
  distances: readonly number[],
  rounding: number,
  slack = rounding,
): Outcome {
  if (distances[0] + distances[1] <= 2 * rounding) return 'sharp';
  const [from, to] = [before, after].map((edge, side) => {
    const length = arcLength(edge);
    if (distances[side] > length + slack) return undefined;
    const along = Math.min(distances[side], length);
    return parameterAtLength(edge, side ? along : length - along);
  });
  return from === undefined || to === undefined ? undefined : cutAt(before, after, from, to, slack);
}

function cutAt(before: Spline, after: Spline, t: number, u: number, tolerance: number): CornerCut {
  const [arriving, leaving] = [movingStretches(before), movingStretches(after)];
  const slack = tolerance + grainAt(arriving, t) + grainAt(leaving, u);
  return { from: snapped(arriving, t, tolerance), to: snapped(leaving, u, tolerance), slack };
}

/** Otherwise 0. The edge is clamped, and never turns back. */
function lengthIfStraight({ points }: Spline, rounding: number): number {
  const [start, end] = [points.subarray(0, 2), points.subarray(-2)];
  return farthestFromSegment(points, start, end) <= rounding / 4 ? distance(start, end) : 0;
}
