import { Basis } from '../core/basis.js';
import { checkInteger } from '../core/check.js';
import { checkSpline, type Spline } from '../core/spline.js';
import { basisWith, breakpointsOf, checkResultDegree } from './breakpoints.js';
import { convert } from './conversion.js';

/** The same curve at a higher degree. Every knot repeats `by` more times, so the smoothness stays as it was. */
export function elevateDegree(spline: Spline, by = 1): Spline {
  checkSpline(spline);
  checkInteger(by, 'by', 0, Infinity, 'INVALID_ARGUMENT');
  return by === 0 ? spline : convert(spline, elevatedBasis(spline.basis, by));
}

function elevatedBasis(basis: Basis, by: number): Basis {
  const degree = basis.degree + by;
  checkResultDegree(degree);
  if (basis.periodic) return basisWith(degree, breakpointsOf(basis));
  const all: number[] = [];
  for (const [i, knot] of basis.knots.entries()) {
    for (let copies = knot === basis.knots[i + 1] ? 1 : by + 1; copies > 0; copies--) all.push(knot);
  }
  const [start, end] = basis.domain;
  return new Basis({ degree, knots: all.slice(all.lastIndexOf(start) - degree, all.indexOf(end) + degree + 1) });
}
