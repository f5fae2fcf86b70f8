import { checkResult, copyNumbers } from '../core/check.js';
import { checkInDomain, placeParameter } from '../core/domain.js';
import { DeboorError } from '../core/errors.js';
import { checkFields } from '../core/fields.js';
import { checkSpline, type Spline } from '../core/spline.js';
import { addScaled, itemOf, scale, sequence } from '../numeric/vector.js';

/** One row of de Boor's triangle. Point j lies `ratios[j]` of the way from point j of the row above to point j + 1. */
export interface TriangleLevel {
  points: number[][];
  /** Empty in the first row. For a rational curve they apply to the weighted points. */
  ratios: number[];
  weights?: number[];
}

/** De Boor's algorithm at t, as data to draw: from the degree + 1 control points from `first` on, to the curve's point. */
export function deBoorTriangle(spline: Spline, t: number): { first: number; levels: TriangleLevel[] } {
  checkSpline(spline);
  const { t: inside, span } = placeParameter(spline.basis, checkInDomain(t, 't', spline.basis), undefined);
  return { first: span - spline.degree, levels: triangle(spline, span, new Array(spline.degree).fill(inside)) };
}

/**
 * The polar form of one span's polynomial: symmetric, affine in each of its `degree` arguments, and the curve's point
 * where they are all equal. The span is the one that holds `at`, by default the arguments' mean.
 */
export function blossom(spline: Spline, parameters: ArrayLike<number>, options: { at?: number } = {}): number[] {
  checkSpline(spline);
  checkFields(options, ['at']);
  const { degree, basis } = spline;
  const values = [...copyNumbers(parameters, 'parameters', 'INVALID_ARGUMENT')].sort((a, b) => a - b);
  if (values.length !== degree) {
    throw new DeboorError('INVALID_ARGUMENT', `parameters has ${values.length} entries; pass ${degree}, the degree.`);
  }
  const mean = values.reduce((sum, value) => sum + (value - values[0]) / degree, values[0] ?? 0);
  const { span } = placeParameter(
    basis,
    options.at === undefined ? mean : checkInDomain(options.at, 'at', basis),
    'clamp',
  );
  const [point] = triangle(spline, span, values)[degree].points;
  checkResult(point, point.length);
  return point;
}

function triangle(
  { degree, dimension, knots, points, weights }: Spline,
  span: number,
  parameters: number[],
): TriangleLevel[] {
  const first = span - degree;
  let rowWeights = sequence(degree + 1, (j) => weights?.[first + j] ?? 1);
  let row = rowWeights.map((weight, j) => scale(itemOf(points, dimension, first + j), weight));
  const level = (ratios: number[]): TriangleLevel =>
    weights
      ? { points: row.map((point, j) => scale(point, 1 / rowWeights[j])), ratios, weights: rowWeights }
      : { points: row, ratios };
  const levels = [level([])];
  for (const [done, t] of parameters.entries()) {
    const ratios = sequence(degree - done, (j) => {
      const low = knots[first + done + 1 + j];
      return (t - low) / (knots[span + 1 + j] - low);
    });
    row = ratios.map((ratio, j) => addScaled(scale(row[j], 1 - ratio), ratio, row[j + 1]));
    rowWeights = ratios.map((ratio, j) => (1 - ratio) * rowWeights[j] + ratio * rowWeights[j + 1]);
    levels.push(level(ratios));
  }
  return levels;
}
