import { checkInteger } from '../core/check.js';
import { DeboorError } from '../core/errors.js';
import { splineOn } from '../core/rebuild.js';
import { checkSpline, Spline } from '../core/spline.js';
import { product, quotientSlope } from '../numeric/bernstein.js';
import { itemOf, scale, subtract } from '../numeric/vector.js';
import { assemble, toQuotients } from './algebra.js';
import { type Breakpoints, basisWith, breakpointsOf, checkResultDegree } from './breakpoints.js';
import { convert } from './conversion.js';
import { clamp } from './cut.js';

/** The derivative as a spline, clamped or periodic. Each order lowers a plain degree by 1, and doubles a rational one. */
export function derivative(spline: Spline, order = 1): Spline {
  checkSpline(spline);
  checkInteger(order, 'order', 0, Infinity, 'INVALID_ARGUMENT');
  if (order === 0) return spline;
  if (spline.degree === 0) return splineOn(spline.basis, new Float64Array(spline.points.length), spline.dimension);
  return derivative(spline.weights ? rationalDerivative(spline) : plainDerivative(spline), order - 1);
}

function roughened(spline: Spline): Breakpoints {
  const own = breakpointsOf(spline.basis);
  return { ...own, smoothness: own.smoothness.map((order) => Math.max(order - 1, -1)) };
}

/** The derivative on the spline's own knots, less the functions that a jump leaves with no support. */
function differenced({ degree, dimension, knots, points, basis }: Spline): Spline {
  const newKnots: number[] = [];
  const newPoints: number[] = [];
  for (let i = 1; i < knots.length - 1; i++) {
    const support = i < basis.size ? knots[i + degree] - knots[i] : undefined;
    if (support === 0) continue;
    newKnots.push(knots[i]);
    for (let at = i * dimension; support && at < (i + 1) * dimension; at++) {
      newPoints.push((degree * (points[at] - points[at - dimension])) / support);
    }
  }
  return new Spline({ degree: degree - 1, dimension, knots: newKnots, points: newPoints });
}

function plainDerivative(spline: Spline): Spline {
  return convert(differenced(spline), basisWith(spline.degree - 1, roughened(spline)));
}

/** (A′w − Aw′) / w², with A measured from a point of the curve so that a far origin cancels nothing. */
function rationalDerivative(spline: Spline): Spline {
  checkResultDegree(2 * spline.degree);
  const { degree, dimension, knots, points } = spline;
  const weights = spline.weights as Float64Array;
  const rows = [...weights].map((weight, i) => [
    ...scale(subtract(itemOf(points, dimension, i), itemOf(points, dimension, 0)), weight),
    weight,
  ]);
  const lifted = new Spline({ degree, knots, points: rows });
  const breakpoints = roughened(spline);
  const slopes = toQuotients(differenced(lifted), breakpoints);
  const spans = toQuotients(lifted, breakpoints).map(({ numerators }, span) => {
    const [w, slope] = [numerators[dimension], slopes[span].numerators];
    return {
      numerators: numerators
        .slice(0, dimension)
        .map((a, axis) => product(quotientSlope(a, slope[axis], w, slope[dimension]), [1, 1])),
      denominator: product(w, w),
    };
  });
  return assemble(spans, breakpoints);
}

/** The spline of one degree more that is zero at the domain's start and has this one as its derivative. */
export function antiderivative(spline: Spline): Spline {
  checkSpline(spline);
  if (spline.weights) {
    throw new DeboorError(
      'UNSUPPORTED',
      'The antiderivative of a rational spline is no spline; use integrate for its values.',
    );
  }
  checkResultDegree(spline.degree + 1);
  const { degree, dimension, knots, points, domain } = clamp(spline);
  const sums = new Float64Array(points.length + dimension);
  for (let at = 0; at < points.length; at++) {
    const i = Math.floor(at / dimension);
    sums[at + dimension] = sums[at] + (points[at] * (knots[i + degree + 1] - knots[i])) / (degree + 1);
  }
  return new Spline({ degree: degree + 1, dimension, knots: [domain[0], ...knots, domain[1]], points: sums });
}
