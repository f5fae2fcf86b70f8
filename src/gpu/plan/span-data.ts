// The knots and points that a piece's records are made from.
import { NO_SPAN } from '../../core/domain.js';
import type { FlatCurves } from '../../core/flat-curves.js';
import { NONE } from './layout.js';
import type { Spans } from './spans.js';

/** The 2 × degree knots around the span of record r start at `source[begin + r * stride]`. */
export interface SpanKnots {
  readonly source: Float64Array;
  readonly begin: number;
  readonly end: number;
  readonly stride: number;
}

/** Consecutive spans use the curve's own knots, and listed ones a copy each. */
export function knotsAround(spans: Spans, curves: FlatCurves, curve: number): SpanKnots {
  const { knots } = curves;
  const degree = curves.degrees[curve];
  const offset = curves.knotStarts[curve];
  if (spans.listAt === NONE) {
    return { source: knots, begin: offset + spans.low + 1 - degree, end: offset + spans.high + 1 + degree, stride: 1 };
  }
  const lastKnot = curves.pointCounts[curve] + degree;
  const stride = 2 * degree;
  const source = new Float64Array(stride * spans.recordCount);
  for (let record = 0; record < spans.recordCount; record++) {
    const span = spans.spanOf(record);
    // Past the ends of the knot vector its end knots repeat.
    for (let j = 0; j < stride; j++) {
      const nearest = Math.min(Math.max(span + 1 - degree + j, 0), lastKnot);
      source[stride * record + j] = span === NO_SPAN ? j : knots[offset + nearest];
    }
  }
  return { source, begin: 0, end: source.length, stride };
}

/** For each span, the degree + 1 items that act on it, out of a curve's `size` items of `width` numbers. */
export function gatherPoints(
  spans: Spans,
  degree: number,
  size: number,
  source: Float64Array,
  start: number,
  width: number,
): Float64Array {
  const gathered = new Float64Array(spans.recordCount * (degree + 1) * width);
  for (let record = 0, at = 0; record < spans.recordCount; record++) {
    for (let point = spans.spanOf(record) - degree, j = 0; j <= degree; j++) {
      const from = start + Math.min(Math.max(point + j, 0), size - 1) * width;
      for (let axis = 0; axis < width; axis++) gathered[at++] = source[from + axis];
    }
  }
  return gathered;
}
