import { checkSpline, type Spline } from '../core/spline.js';
import { signChanges } from '../numeric/bernstein.js';
import { type Box, boxAround } from '../numeric/vector.js';
import { motionsOf } from './stretches.js';

/** The smallest axis-aligned box around the curve itself, to rounding. */
export function bounds(spline: Spline): Box {
  checkSpline(spline);
  const motions = motionsOf(spline);
  const { min, max } = boxAround(
    motions.flatMap(({ piece }) => [...piece.start, ...piece.end]),
    spline.dimension,
  );
  for (const { piece, hodograph } of motions) {
    const hull = piece.box();
    for (const [axis, slope] of hodograph.entries()) {
      if (hull.min[axis] >= min[axis] && hull.max[axis] <= max[axis]) continue;
      for (const u of signChanges(slope)) {
        const value = piece.at(u)[axis];
        min[axis] = Math.min(min[axis], value);
        max[axis] = Math.max(max[axis], value);
      }
    }
  }
  return { min, max };
}
