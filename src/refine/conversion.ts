import type { Basis } from '../core/basis.js';
import { allocate } from '../core/check.js';
import { freePointCount, splineOn } from '../core/rebuild.js';
import type { Spline } from '../core/spline.js';
import { firstFunction, shiftRow, windowShift } from '../core/window.js';

/** A sparse matrix: new coefficient i is Σⱼ values[i · width + j] · old coefficient (first[i] + j). */
export interface RefinementMatrix {
  readonly rows: number;
  readonly columns: number;
  /** The old degree + 1. */
  readonly width: number;
  readonly first: Uint32Array;
  readonly values: Float64Array;
}

/**
 * The matrix that takes a spline on `from` to the same spline on `to`, a basis that holds it over its own domain. It
 * may have more knots, a higher degree, or a smaller domain.
 *
 * A new coefficient is the blossom at the knots of its function. Taking the blossom of the span where that function
 * starts keeps every term non-negative, however close the knots.
 */
export function conversionMatrix(from: Basis, to: Basis): RefinementMatrix {
  const { degree, knots, size: columns } = from;
  const width = degree + 1;
  const first = allocate(Uint32Array, to.size);
  const values = allocate(Float64Array, to.size * width);
  const writeRow = to.degree === degree ? osloRow : elevatedRow;
  for (let i = 0, span = 0; i < to.size; i++) {
    while (span < knots.length - 2 && knots[span + 1] <= to.knots[i]) span++;
    writeRow(from, span, to, i, values, i * width);
    first[i] = firstFunction(from, span);
    if (first[i] !== span - degree) shiftRow(values.subarray(i * width, (i + 1) * width), windowShift(from, span));
  }
  const matrix = { rows: to.size, columns, width, first, values };
  if (to.periodic) repeatRows(matrix, to);
  return matrix;
}

/** One level of the Cox–de Boor recurrence at t, in place. A ratio that should be 0 or 1 is exactly that. */
function raise(knots: Float64Array, span: number, level: number, t: number, row: Float64Array, at: number): void {
  let carried = 0;
  for (let j = 0; j < level; j++) {
    const share = row[at + j];
    const low = knots[Math.max(span + 1 + j - level, 0)];
    const high = knots[Math.min(span + 1 + j, knots.length - 1)];
    row[at + j] = share === 0 ? carried : carried + share * ((high - t) / (high - low));
    carried = share === 0 ? 0 : share * ((t - low) / (high - low));
  }
  row[at + level] = carried;
}

/** The Oslo algorithm: the recurrence, with the next new knot at each level. */
function osloRow(
  { degree, knots }: Basis,
  span: number,
  to: Basis,
  index: number,
  row: Float64Array,
  at: number,
): void {
  row[at] = 1;
  for (let level = 1; level <= degree; level++) raise(knots, span, level, to.knots[index + level], row, at);
}

/** At a higher degree the blossom is the old one's mean over all subsets of the knots, built up a knot at a time. */
function elevatedRow(
  { degree, knots }: Basis,
  span: number,
  to: Basis,
  index: number,
  row: Float64Array,
  at: number,
): void {
  // Row `level` is the mean over the subsets of that size. The last row is scratch.
  const width = degree + 1;
  const scratch = width * width;
  const means = new Float64Array(scratch + width);
  means[0] = 1;
  for (let taken = 1; taken <= to.degree; taken++) {
    for (let level = Math.min(taken, degree); level >= Math.max(1, taken - to.degree + degree); level--) {
      means.copyWithin(scratch, (level - 1) * width, level * width);
      raise(knots, span, level, to.knots[index + taken], means, scratch);
      for (let j = 0; j <= level; j++)
        means[level * width + j] += (level / taken) * (means[scratch + j] - means[level * width + j]);
    }
  }
  row.set(means.subarray(degree * width, scratch), at);
}

/** Of a periodic function's copies, one that reaches into the domain gives the row for all, so they agree exactly. */
function repeatRows({ rows, width, first, values }: RefinementMatrix, basis: Basis): void {
  const count = freePointCount(basis);
  const copyRow = (source: number, target: number): void => {
    first[target] = first[source];
    values.copyWithin(target * width, source * width, (source + 1) * width);
  };
  for (let i = 0; basis.knots[i + basis.degree + 1] <= basis.domain[0]; i++) copyRow(i + count, i);
  for (let i = count; i < rows; i++) copyRow(i - count, i);
}

/** Points that a row merely copies come out bit for bit. */
export function applyMatrix(
  matrix: RefinementMatrix,
  { points, weights, dimension }: Pick<Spline, 'points' | 'weights' | 'dimension'>,
): { points: Float64Array; weights: Float64Array | undefined } {
  const { rows, width, first, values } = matrix;
  const newPoints = allocate(Float64Array, rows * dimension);
  const newWeights = weights && new Float64Array(rows);
  const shares = new Float64Array(width);
  for (let i = 0; i < rows; i++) {
    const start = first[i];
    let total = 0;
    for (let j = 0; j < width; j++) {
      shares[j] = weights ? values[i * width + j] * weights[start + j] : values[i * width + j];
      total += shares[j];
    }
    if (newWeights) {
      newWeights[i] = total;
      for (let j = 0; j < width; j++) shares[j] /= total;
    }
    for (let axis = 0; axis < dimension; axis++) {
      let sum = 0;
      for (let j = 0, at = start * dimension + axis; j < width; j++, at += dimension) sum += shares[j] * points[at];
      newPoints[i * dimension + axis] = sum;
    }
  }
  return { points: newPoints, weights: newWeights };
}

/** The same curve on a basis that holds it. */
export function convert(spline: Spline, to: Basis): Spline {
  const { points, weights } = applyMatrix(conversionMatrix(spline.basis, to), spline);
  return splineOn(to, points, spline.dimension, weights);
}
