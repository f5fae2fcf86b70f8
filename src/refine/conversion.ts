import type { Basis } from '../core/basis.js';
import { allocate } from '../core/check.js';
import { freePointCount, splineOn } from '../core/rebuild.js';
import type { Spline } from '../core/spline.js';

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
 * A new coefficient is the blossom at the knots of its function. At a higher degree that is the mean of the old blossom
 * over all subsets of those knots, built up a knot at a time. Starting from the span where the function starts keeps
 * every term non-negative, however close the knots. At equal degree this is the Oslo algorithm.
 */
export function conversionMatrix(from: Basis, to: Basis): RefinementMatrix {
  const { degree, knots, size: columns } = from;
  const width = degree + 1;
  const lastKnot = knots.length - 1;
  const first = allocate(Uint32Array, to.size);
  const values = allocate(Float64Array, to.size * width);
  // Row `level` holds the mean over the subsets of that size, of the knots taken so far.
  const means = new Float64Array(width * width);
  means[0] = 1;

  for (let i = 0, span = 0; i < to.size; i++) {
    while (span < lastKnot - 1 && knots[span + 1] <= to.knots[i]) span++;
    for (let taken = 1; taken <= to.degree; taken++) {
      const t = to.knots[i + taken];
      const lowest = Math.max(1, taken - (to.degree - degree));
      for (let level = Math.min(taken, degree); level >= lowest; level--) {
        const fresh = level / taken;
        const row = level * width;
        let carried = 0;
        for (let j = 0; j <= level; j++) {
          let value = carried;
          const share = j < level ? means[row - width + j] : 0;
          carried = 0;
          if (share !== 0) {
            const low = knots[Math.max(span + 1 + j - level, 0)];
            const high = knots[Math.min(span + 1 + j, lastKnot)];
            value += share * ((high - t) / (high - low));
            carried = share * ((t - low) / (high - low));
          }
          means[row + j] = level === taken ? value : means[row + j] + fresh * (value - means[row + j]);
        }
      }
    }
    // Over the outer knots some of the span's functions don't exist, and their entries are zero.
    const start = Math.min(Math.max(span - degree, 0), columns - width);
    first[i] = start;
    for (let j = 0; j < width; j++) {
      const source = j + start - (span - degree);
      if (source >= 0 && source < width) values[i * width + j] = means[degree * width + source];
    }
  }
  const matrix = { rows: to.size, columns, width, first, values };
  if (to.periodic) repeatRows(matrix, to);
  return matrix;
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
  for (let i = 0; i < rows; i++) {
    let total = 1;
    if (weights && newWeights) {
      total = 0;
      for (let j = 0; j < width; j++) total += values[i * width + j] * weights[first[i] + j];
      newWeights[i] = total;
    }
    for (let j = 0; j < width; j++) {
      const source = first[i] + j;
      const share = weights ? (values[i * width + j] * weights[source]) / total : values[i * width + j];
      if (share === 0) continue;
      for (let axis = 0; axis < dimension; axis++)
        newPoints[i * dimension + axis] += share * points[source * dimension + axis];
    }
  }
  return { points: newPoints, weights: newWeights };
}

/** The same curve on a basis that holds it. */
export function convert(spline: Spline, to: Basis): Spline {
  const { points, weights } = applyMatrix(conversionMatrix(spline.basis, to), spline);
  return splineOn(to, points, spline.dimension, weights);
}
