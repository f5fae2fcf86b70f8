import { DeboorError } from '../../core/errors.js';

/** The farthest knot, in span widths, that leaves f32 room to divide by it. */
export const MAX_DISTANCE = 2 ** 90;
/** Beside a distance this many times larger, a smaller one is lost in f32 whatever the true factor. */
const NEGLIGIBLE = 2 ** 30;

/**
 * The knot rows of a span whose neighbours lie too far away for f32, or nothing if the GPU can make them.
 * `knots[at]` is the span's start, and `degree` that of the kernel.
 */
export function distantKnotRows(knots: Float64Array, at: number, degree: number): number[] | undefined {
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
