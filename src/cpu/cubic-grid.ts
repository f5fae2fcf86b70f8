// The commonest job with few samples a span: a plain cubic of up to three axes on a grid. One loop locates the
// samples, takes each span to the power basis in registers, and evaluates it by Horner's rule.
import type { Grid } from '../core/grid.js';
import { lastAtOrBelow } from '../core/knots.js';
import { sumError } from '../numeric/rounding.js';
import type { Floats } from './block.js';
import type { Cursor } from './cursor.js';
import type { Curve } from './curve.js';
import { SAMPLES_WORTH_SIMD, Simd, SPANS_PER_STRETCH } from './simd.js';

export function suitsCubicGrid({ degree, dimension, weights }: Curve): boolean {
  return degree === 3 && dimension <= 3 && !weights;
}

/** The second result of `cubicSpans`. */
const total = { squares: 0.5 };

/** Writes up to a block of samples into `out`, from index `at` on. Returns at least the sum of their squares, or NaN. */
export function cubicGrid(
  curve: Curve,
  cursor: Cursor,
  grid: Grid,
  origin: Float64Array | undefined,
  begin: number,
  count: number,
  out: Floats,
  at: number,
): number {
  const { points, dimension } = curve;
  const { knots } = cursor.index;
  const simd = count >= SAMPLES_WORTH_SIMD ? loadedSimd(curve, cursor, grid, origin, begin, count) : null;
  const values = simd ? simd.wide : out;
  total.squares = 0;
  for (let done = 0; done < count; ) {
    cursor.moveToSample(grid, begin + done);
    const { span, u, v } = cursor;
    const target = (simd ? 0 : at) + done * dimension;
    // Horner's rule would round at a clamped end, which should give its point exactly.
    if (u === 0 ? knots[span - 2] === knots[span] : v === 0 && knots[span + 3] === knots[span + 1]) {
      for (let axis = 0; axis < dimension; axis++) {
        const value = points[(u === 0 ? span - 3 : span) * dimension + axis] - (origin ? origin[axis] : 0);
        values[target + axis] = value;
        total.squares += value * value;
      }
      done++;
    } else if (simd) {
      done += simd.cubicSpans(curve, cursor, grid, begin + done, count - done, target);
    } else {
      done += cubicSpans(curve, cursor, grid, origin, begin + done, count - done, out, target);
    }
  }
  simd?.copyOut(count * dimension, out, at);
  return total.squares + (simd?.sumOfSquares() ?? 0);
}

/** Null unless the samples lie in the domain, and in few enough spans. */
function loadedSimd(
  curve: Curve,
  cursor: Cursor,
  grid: Grid,
  origin: Float64Array | undefined,
  begin: number,
  count: number,
): Simd | null {
  cursor.moveToSample(grid, begin + count - 1);
  const { span, lap } = cursor;
  cursor.moveToSample(grid, begin);
  const fits = lap === 0 && cursor.lap === 0 && Math.abs(span - cursor.span) < SPANS_PER_STRETCH;
  const simd = fits ? Simd.get() : null;
  simd?.loadStretch(curve, origin, Math.min(span, cursor.span), Math.max(span, cursor.span));
  return simd;
}

/**
 * Writes the cursor's sample, and those after it until one lies within the grid's margin of a knot or outside the
 * domain. Returns how many that is. It makes no calls, and `| 0` spares it the overflow checks.
 */
function cubicSpans(
  { points, dimension }: Curve,
  cursor: Cursor,
  { from, stepHigh, stepLow, margin }: Grid,
  origin: Float64Array | undefined,
  begin: number,
  count: number,
  out: Floats,
  at: number,
): number {
  const { knots, firstSpan, lastSpan } = cursor.index;
  // A missing axis repeats the one before it, and writes the same value to the same place.
  const y = dimension > 1 ? 1 : 0;
  const z = (dimension - 1) | 0;
  const originX = origin ? origin[0] : 0;
  const originY = origin ? origin[y] : 0;
  const originZ = origin ? origin[z] : 0;
  const direction = stepHigh < 0 ? -1 : 1;
  let span = cursor.span | 0;
  let done = 0;
  let squares = 0;
  while (done < count) {
    const start = knots[span];
    const end = knots[(span + 1) | 0];
    const width = end - start;
    const offset = from - start;
    const offsetLow = sumError(from, -start, offset);
    const farthest = width - margin;
    let before = offset + (begin + done) * stepHigh + (offsetLow + (begin + done) * stepLow);
    const isClear = before > margin && before < farthest;
    if (!isClear && done > 0) {
      const found = lastAtOrBelow(knots, from + (begin + done) * stepHigh, firstSpan, lastSpan);
      if (found === span) break;
      span = found;
      continue;
    }
    const perWidth = 1 / width;
    let u = isClear ? before * perWidth : cursor.u;

    const k0 = knots[(span - 2) | 0];
    const k1 = knots[(span - 1) | 0];
    const k4 = knots[(span + 2) | 0];
    const k5 = knots[(span + 3) | 0];
    const p0 = Math.imul(span - 3, dimension);
    const p1 = (p0 + dimension) | 0;
    const p2 = (p1 + dimension) | 0;
    const p3 = (p2 + dimension) | 0;
    // The span's share of each support. They scale differences of the points into derivatives by u.
    const left = width / (end - k0);
    const middle = width / (k4 - k1);
    const right = width / (k5 - start);
    const first = width / (end - k1);
    const last = width / (k4 - start);
    const lead = (start - k1) / (k4 - k1);

    let point = points[p1];
    let next = points[p2];
    let slope = (next - point) * middle;
    let bend = (slope - (point - points[p0]) * left) * first;
    const x0 = point - originX + ((next - point) * lead - (slope - bend));
    const x1 = 3 * (slope - bend);
    const x2 = 3 * bend;
    const x3 = ((points[p3] - next) * right - slope) * last - bend;

    point = points[(p1 + y) | 0];
    next = points[(p2 + y) | 0];
    slope = (next - point) * middle;
    bend = (slope - (point - points[(p0 + y) | 0]) * left) * first;
    const y0 = point - originY + ((next - point) * lead - (slope - bend));
    const y1 = 3 * (slope - bend);
    const y2 = 3 * bend;
    const y3 = ((points[(p3 + y) | 0] - next) * right - slope) * last - bend;

    point = points[(p1 + z) | 0];
    next = points[(p2 + z) | 0];
    slope = (next - point) * middle;
    bend = (slope - (point - points[(p0 + z) | 0]) * left) * first;
    const z0 = point - originZ + ((next - point) * lead - (slope - bend));
    const z1 = 3 * (slope - bend);
    const z2 = 3 * bend;
    const z3 = ((points[(p3 + z) | 0] - next) * right - slope) * last - bend;

    do {
      const valueX = x0 + u * (x1 + u * (x2 + u * x3));
      const valueY = y0 + u * (y1 + u * (y2 + u * y3));
      const valueZ = z0 + u * (z1 + u * (z2 + u * z3));
      out[at] = valueX;
      out[(at + y) | 0] = valueY;
      out[(at + z) | 0] = valueZ;
      squares += valueX * valueX + valueY * valueY + valueZ * valueZ;
      at = (at + dimension) | 0;
      done = (done + 1) | 0;
      before = offset + (begin + done) * stepHigh + (offsetLow + (begin + done) * stepLow);
      u = before * perWidth;
    } while (before > margin && before < farthest && done < count);
    span = Math.min(Math.max(span + direction, firstSpan), lastSpan);
  }
  total.squares += squares;
  return done;
}
