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
 * The rows of the matrix that takes a spline on `from` to the same spline on `to`, a basis that holds it over its own
 * domain. It may have more knots, a higher degree, or a smaller domain.
 *
 * A new coefficient is the blossom at the knots of its function. Taking the blossom of the span where that function
 * starts keeps every term non-negative, however close the knots.
 */
class Conversion {
  private span = 0;

  constructor(
    private readonly from: Basis,
    private readonly to: Basis,
  ) {}

  /** Writes degree + 1 entries, and returns the column of the first. Constant time when rows are asked for in order. */
  writeRow(index: number, row: Float64Array, at: number): number {
    const { from, to } = this;
    const { degree, knots } = from;
    const copy = to.periodic ? representative(to, index) : index;
    let span = knots[this.span] <= to.knots[copy] ? this.span : 0;
    while (span < knots.length - 2 && knots[span + 1] <= to.knots[copy]) span++;
    this.span = span;
    if (to.degree === degree) osloRow(from, span, to, copy, row, at);
    else elevatedRow(from, span, to, copy, row, at);
    const first = firstFunction(from, span);
    if (first !== span - degree) shiftRow(row.subarray(at, at + degree + 1), windowShift(from, span));
    return first;
  }
}

/** Of a periodic function's copies, the first that reaches into the domain stands for all, so that they agree exactly. */
export function representative(basis: Basis, index: number): number {
  const count = freePointCount(basis);
  const first = index % count;
  return basis.knots[first + basis.degree + 1] > basis.domain[0] ? first : first + count;
}

export function conversionMatrix(from: Basis, to: Basis): RefinementMatrix {
  const conversion = new Conversion(from, to);
  const width = from.degree + 1;
  const values = allocate(Float64Array, to.size * width);
  const first = allocate(Uint32Array, to.size);
  for (let i = 0; i < to.size; i++) first[i] = conversion.writeRow(i, values, i * width);
  return { rows: to.size, columns: from.size, width, first, values };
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

/** The same curve on a basis that holds it. Points that a row merely copies come out bit for bit. */
export function convert({ basis, points, weights, dimension }: Spline, to: Basis): Spline {
  const conversion = new Conversion(basis, to);
  const width = basis.degree + 1;
  const shares = new Float64Array(width);
  const newPoints = allocate(Float64Array, to.size * dimension);
  const newWeights = weights && new Float64Array(to.size);
  for (let i = 0; i < to.size; i++) {
    const first = conversion.writeRow(i, shares, 0);
    if (weights && newWeights) {
      for (let j = 0; j < width; j++) {
        shares[j] *= weights[first + j];
        newWeights[i] += shares[j];
      }
      for (let j = 0; j < width; j++) shares[j] /= newWeights[i];
    }
    for (let axis = 0; axis < dimension; axis++) {
      let sum = 0;
      for (let j = 0, at = first * dimension + axis; j < width; j++, at += dimension) sum += shares[j] * points[at];
      newPoints[i * dimension + axis] = sum;
    }
  }
  return splineOn(to, newPoints, dimension, newWeights);
}
