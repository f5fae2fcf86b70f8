import { DeboorError } from '../core/errors.js';
import { mapPoints } from '../core/rebuild.js';
import { checkSpline, type Spline } from '../core/spline.js';
import { roundingOf } from '../core/tolerance.js';
import { checkDimension } from './differential.js';

/** The curve in two dimensions. One in three must lie in the plane z = 0, within the tolerance or else rounding. */
export function planar(spline: Spline, name: string, tolerance = 0): Spline {
  checkSpline(spline, name);
  if (spline.dimension === 2) return spline;
  checkDimension(spline, [2, 3], name);
  const allowed = Math.max(tolerance, roundingOf(spline));
  return mapPoints(spline, ([x, y, z], index) => {
    if (Math.abs(z) <= allowed) return [x, y];
    throw new DeboorError(
      'NOT_PLANAR',
      `Point ${index} of ${name} is at z = ${z}, off the plane z = 0; project the curve with transform.`,
    );
  });
}
