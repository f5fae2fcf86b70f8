import type { Spline } from '../core/spline.js';
import { roundingOf } from '../core/tolerance.js';
import { distance } from '../numeric/vector.js';
import { headingAt, type Stretch, stretchesOf } from './stretches.js';

/** A turn of more radians than this is a corner. Joints that were meant to be smooth are often this far out in files. */
export const CORNER = 1e-6;

/** The curve's stretches, grouped between its corners, cusps, jumps and halts. */
export function smoothRuns(spline: Spline): Stretch[][] {
  const rounding = 4 * roundingOf(spline);
  const corner = spline.degree === 1 ? 4 * Number.EPSILON : CORNER;
  const runs: Stretch[][] = [];
  let previous: Stretch | undefined;
  for (const stretch of stretchesOf(spline)) {
    const continues =
      previous?.piece.parameter(1) === stretch.piece.parameter(0) &&
      distance(previous.piece.end, stretch.piece.start) <= rounding &&
      distance(headingAt(previous, 1), headingAt(stretch, 0)) <= corner;
    if (continues) runs[runs.length - 1].push(stretch);
    else runs.push([stretch]);
    previous = stretch;
  }
  return runs;
}
