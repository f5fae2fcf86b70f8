import { DeboorError } from '../../core/errors.js';
import type { FlatCurves } from '../../core/flat-curves.js';
import { NONE, ROW_WORDS } from './layout.js';
import type { SpanKnots } from './span-data.js';
import type { Spans } from './spans.js';
import type { Variant } from './variant.js';

/** The farthest knot, in span widths, that leaves f32 room to divide by it. */
const MAX_DISTANCE = 2 ** 90;
/** Beside a distance this many times larger, a smaller one is lost in f32 whatever the true factor. */
const NEGLIGIBLE = 2 ** 30;

/**
 * Makes the knot rows of spans whose neighbours lie too far away for f32, and starts the others' with NONE.
 * Returns where they are in the table, or NONE if the curve can have no such span.
 */
export function writeDistantKnotRows(
  spans: Spans,
  { knots, knotStarts, pointCounts }: FlatCurves,
  curve: number,
  { curveDegree, degree, knotRows }: Variant,
  around: SpanKnots,
): number {
  const offset = knotStarts[curve];
  const extent = knots[offset + pointCounts[curve] + curveDegree] - knots[offset];
  if (knotRows === 0 || extent / spans.narrowest <= MAX_DISTANCE) return NONE;
  const { table } = spans;
  const words = ROW_WORDS * knotRows;
  const at = table.add(words * spans.recordCount);
  table.ints.fill(NONE, at, table.length);
  spans.forEachUsed(knots, offset, (record) => {
    const rows = distantKnotRows(around.source, around.begin + around.stride * record + curveDegree - 1, degree);
    if (rows) table.floats.set(rows, at + words * record);
  });
  return at;
}

/** `knots[at]` is the span's start, and `degree` that of the kernel. */
function distantKnotRows(knots: Float64Array, at: number, degree: number): number[] | undefined {
  const start = knots[at];
  const end = knots[at + 1];
  if (Math.max(start - knots[at + 1 - degree], knots[at + degree] - end) / (end - start) <= MAX_DISTANCE)
    return undefined;

  const distances: number[] = [];
  for (let j = 1; j < degree; j++) distances.push(start - knots[at - j], knots[at + 1 + j] - end);
  const squeezed = squeeze(distances, end - start);
  if (squeezed.some((distance) => distance > MAX_DISTANCE)) {
    throw new DeboorError(
      'UNSUPPORTED',
      `The knots on both sides of [${start}, ${end}] are spaced on more scales than f32 holds; evaluate on the CPU.`,
    );
  }
  return squeezed;
}

/** Distances (before, after, before, …) in span widths, with every ratio that f32 can't tell from infinity shrunk. */
function squeeze(distances: readonly number[], width: number): number[] {
  // A distance meets only the width and the distances on the other side.
  const nearerSide = Math.max(width, Math.min(distances[distances.length - 2], distances[distances.length - 1]));
  const capped = distances.map((distance) => Math.min(distance, nearerSide * NEGLIGIBLE));
  const scaled = new Map<number, number>();
  let previous = width;
  let size = 1;
  for (const distance of capped.filter((value) => value > width).sort((a, b) => a - b)) {
    size *= Math.min(distance / previous, NEGLIGIBLE);
    scaled.set(distance, size);
    previous = distance;
  }
  return capped.map((distance) => scaled.get(distance) ?? distance / width);
}
