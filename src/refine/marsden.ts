import { type Basis, checkBasis } from '../core/basis.js';
import { checkDegree, checkFinite } from '../core/check.js';
import { checkFields } from '../core/fields.js';
import { copyPoints, invalidPoints, type Points } from '../core/points.js';
import { Spline } from '../core/spline.js';
import { binomials } from '../numeric/bernstein.js';
import { addScaled, itemOf, sequence } from '../numeric/vector.js';
import { basisWith } from './breakpoints.js';

/** Where each control point pulls hardest: the mean of its function's inner knots, or for degree 0 its span's middle. */
export function grevilleAbscissae(basis: Basis): Float64Array {
  checkBasis(basis);
  const { degree, knots, size } = basis;
  return new Float64Array(size).map((_, i) => {
    const inner = degree === 0 ? knots.subarray(i, i + 2) : knots.subarray(i + 1, i + degree + 1);
    return inner[0] + inner.reduce((sum, knot) => sum + (knot - inner[0]), 0) / inner.length;
  });
}

/** Marsden's identity: for k = 0 … degree, the coefficient of basis function `index` in (t − centre)^k. */
export function powerCoefficients(
  { degree, knots }: Pick<Basis, 'degree' | 'knots'>,
  index: number,
  centre: number,
): number[] {
  const sums = sequence(degree + 1, (k): number => (k === 0 ? 1 : 0));
  for (let taken = 1; taken <= degree; taken++) {
    for (let k = taken; k > 0; k--) sums[k] += (knots[index + taken] - centre) * sums[k - 1];
  }
  return sums.map((sum, k) => sum / binomials(degree)[k]);
}

/** The polynomial Σ coefficients[k] · (t − center)^k as a spline on a basis, or on the full knots of a periodic one. */
export function fromPolynomial(coefficients: Points, basis: Basis, options: { center?: number } = {}): Spline {
  checkBasis(basis);
  checkFields(options, ['center']);
  const centre = checkFinite(options.center ?? 0, 'center', 'INVALID_OPTION');
  const { coordinates, dimension } = copyPoints(coefficients, undefined, 'coefficients');
  const terms = sequence(coordinates.length / dimension, (k) => itemOf(coordinates, dimension, k));
  if (terms.length === 0 || terms.length > basis.degree + 1) {
    throw invalidPoints(
      `coefficients has ${terms.length} entries; degree ${basis.degree} takes 1 to ${basis.degree + 1}.`,
    );
  }
  const points = sequence(basis.size, (i) => {
    const powers = powerCoefficients(basis, i, centre);
    return terms.reduce((sum, term, k) => addScaled(sum, powers[k], term));
  });
  return new Spline({ degree: basis.degree, knots: basis.knots, points });
}

/** The B-spline on the knots 0, 1, …, degree + 1, over its whole support. */
export function cardinalBSpline(degree: number): Spline {
  const values = sequence(checkDegree(degree) + 2, (i) => i);
  const { knots, size } = basisWith(degree, { values, smoothness: values.map(() => degree - 1), periodic: false });
  return new Spline({ degree, knots, points: sequence(size, (i) => (i === degree ? 1 : 0)) });
}
