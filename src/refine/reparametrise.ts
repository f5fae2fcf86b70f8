import { ownBasis } from '../core/basis.js';
import { checkFinite } from '../core/check.js';
import { DeboorError } from '../core/errors.js';
import { initOf, splineOn } from '../core/rebuild.js';
import { checkSpline, Spline } from '../core/spline.js';
import { nextDouble } from '../numeric/rounding.js';

/** The same curve run backwards over the same domain. */
export function reverse(spline: Spline): Spline {
  checkSpline(spline);
  const { degree, dimension, knots, periodic, basis } = spline;
  const [start, end] = spline.domain;
  const given = periodic ? knots.subarray(degree, basis.size + 1) : knots;
  const points = new Float64Array(spline.points.length);
  for (let i = 0; i < basis.size; i++)
    for (let axis = 0; axis < dimension; axis++)
      points[i * dimension + axis] = spline.points[(basis.size - 1 - i) * dimension + axis];
  const mirrored = ownBasis(degree, mapKnots(given.toReversed(), [end, start], [start, end]), periodic);
  return splineOn(mirrored, points, dimension, spline.weights?.toReversed());
}

/** The same curve with its parameter shifted and scaled to run over [from, to]. */
export function withDomain(spline: Spline, from: number, to: number): Spline {
  checkSpline(spline);
  if (checkFinite(from, 'from', 'INVALID_ARGUMENT') >= checkFinite(to, 'to', 'INVALID_ARGUMENT')) {
    throw new DeboorError('INVALID_ARGUMENT', `from is ${from} and to is ${to}; from must be less.`);
  }
  const init = initOf(spline);
  return new Spline({ ...init, knots: mapKnots(init.knots, spline.domain, [from, to]) });
}

/** The affine map that takes one interval to another. Ends map exactly, and knots that were distinct stay so. */
function mapKnots(knots: Float64Array, [a, b]: readonly [number, number], [from, to]: [number, number]): Float64Array {
  const factor = (to - from) / (b - a);
  const mapped = knots.map((knot) =>
    Math.abs(knot - a) <= Math.abs(knot - b) ? from + (knot - a) * factor : to + (knot - b) * factor,
  );
  const separate = (first: number, stop: number, direction: 1 | -1): void => {
    for (let i = first + direction; i * direction < stop * direction; i += direction) {
      const previous = mapped[i - direction];
      if (knots[i] === knots[i - direction]) mapped[i] = previous;
      else if ((mapped[i] - previous) * direction <= 0) mapped[i] = nextDouble(previous, direction);
    }
  };
  const [start, end] = [knots.lastIndexOf(a), knots.indexOf(b)];
  separate(start, -1, -1);
  separate(start, end, 1);
  separate(end, start, -1);
  separate(end, knots.length, 1);
  if (mapped[start + 1] <= from) {
    throw new DeboorError('INVALID_ARGUMENT', `[${from}, ${to}] has too few doubles for the curve's knots; widen it.`);
  }
  return mapped;
}
