import { checkFields } from '../core/fields.js';
import { checkSpline, type Spline } from '../core/spline.js';
import { checkTolerance, roundingOf, sizeOf } from '../core/tolerance.js';
import { distance } from '../numeric/vector.js';

/** Whether the curve ends where it starts, by default within 1e-12 of its size. */
export function isClosed(spline: Spline, options: { tolerance?: number } = {}): boolean {
  checkSpline(spline);
  checkFields(options, ['tolerance']);
  const tolerance = checkTolerance(options.tolerance, roundingOf(spline), 1e-12 * sizeOf(spline));
  return distance(spline.at(spline.domain[0]), spline.at(spline.domain[1])) <= tolerance;
}
