import { checkSameDimension, checkSpline, type Spline } from '../core/spline.js';
import { roundingOf } from '../core/tolerance.js';
import { boxAround, diagonal, distance } from '../numeric/vector.js';
import { basisWith, breakpointsOf, mergeBreakpoints } from './breakpoints.js';
import { convert } from './conversion.js';

/**
 * An upper bound on |a(t) − b(t)| over the whole of their common domain. It comes from their control points on common
 * knots, not from samples, and allows for its own rounding. Equal curves give a few units in the last place.
 */
export function verifySameShape(a: Spline, b: Spline): number {
  checkSpline(a, 'a');
  checkSpline(b, 'b');
  checkSameDimension(a, b);
  const { dimension } = a;
  const degree = Math.max(a.degree, b.degree);
  const common = basisWith(degree, {
    ...mergeBreakpoints(breakpointsOf(a.basis), breakpointsOf(b.basis)),
    periodic: false,
  });
  const [first, second] = [a, b].map((spline) => convert(spline, common));
  const pointsOf = ({ points }: Spline, begin: number, end: number): Float64Array =>
    points.subarray(begin * dimension, end * dimension);
  const gaps = new Float64Array(common.size).map((_, i) =>
    distance(pointsOf(first, i, i + 1), pointsOf(second, i, i + 1)),
  );
  const ratios = gaps.map((_, i) => (second.weights?.[i] ?? 1) / (first.weights?.[i] ?? 1));

  // On a span a − b = Σ Rᵢ · ((Pᵢ − Qᵢ) + (1 − c · ratioᵢ) (Qᵢ − b)) for any c, where the Rᵢ are convex weights.
  let bound = 0;
  for (let begin = 0, end = degree + 1; end <= common.size; begin++, end++) {
    if (common.knots[end - 1] === common.knots[end]) continue;
    const [least, most] = [Math.min(...ratios.subarray(begin, end)), Math.max(...ratios.subarray(begin, end))];
    const skew =
      most === least
        ? 0
        : ((most - least) / (most + least)) * diagonal(boxAround(pointsOf(second, begin, end), dimension));
    bound = Math.max(bound, Math.max(...gaps.subarray(begin, end)) + skew);
  }
  return bound + ((degree + 1) / 4) * Math.sqrt(dimension) * roundingOf(a, b);
}
