import type { Basis } from '../core/basis.js';
import { checkFields } from '../core/fields.js';
import { lastAtOrBelow, lastBelow } from '../core/knots.js';
import type { Points } from '../core/points.js';
import type { Spline } from '../core/spline.js';
import { itemOf } from '../numeric/vector.js';
import { DATA_KEYS, type Data, type DataOptions, readWeights } from './data.js';
import { undetermined } from './equations.js';
import { equationsFor, firstUncovered, readDataOn } from './least-squares.js';
import { fromCoefficients, localBasis } from './quasi.js';

/**
 * A quasi-interpolant of given data: each control point comes from a least-squares fit over its own degree + 1 spans.
 * At the ends the window moves inwards, and where it holds too few points it widens.
 */
export function localLeastSquares(
  points: Points,
  basis: Basis,
  options: DataOptions & { weights?: ArrayLike<number> } = {},
): Spline {
  checkFields(options, [...DATA_KEYS, 'weights']);
  const data = readDataOn(points, basis, options);
  const factors = readWeights(options.weights, data);
  const { degree, size } = basis;
  return fromCoefficients(basis, (index) => {
    const centred = Math.max(Math.min(index, size - 1 - degree), degree);
    for (let margin = 0; ; margin = 2 * margin + 1) {
      const [first, last] = [Math.max(centred - margin, degree), Math.min(centred + degree + margin, size - 1)];
      const point = coefficientFrom(basis, index, first, last, data, factors);
      if (point) return point;
      if (first === degree && last === size - 1) throw undetermined(basis, index);
    }
  });
}

function coefficientFrom(
  basis: Basis,
  index: number,
  from: number,
  to: number,
  data: Data,
  factors: Float64Array,
): number[] | undefined {
  const { knots, degree, domain } = basis;
  const { parameters, dimension, count } = data;
  const [start, stop] = [knots[from], knots[to + 1]];
  if (start === stop) return undefined;
  const [first, last] = [lastAtOrBelow(knots, start, from, to), lastBelow(knots, stop, from, to)];
  const below = (t: number): number => (parameters[0] < t ? lastBelow(parameters, t, 0, count - 1) + 1 : 0);
  const endsAtJump = stop < domain[1] && knots[last + 1 + degree] === stop;
  const [begin, end] = [
    below(start),
    endsAtJump || stop < parameters[0] ? below(stop) : lastAtOrBelow(parameters, stop, 0, count - 1) + 1,
  ];
  const window = {
    dimension,
    count: end - begin,
    parameters: parameters.subarray(begin, end),
    points: data.points.subarray(begin * dimension, end * dimension),
  };
  const local = localBasis(basis, first, last);
  if (firstUncovered(local, window, factors.subarray(begin)) >= 0) return undefined;
  const spline = equationsFor(local, window, factors.subarray(begin, end)).trySolve();
  return spline && itemOf(spline.points, dimension, Math.min(Math.max(index - first + degree, 0), local.size - 1));
}
