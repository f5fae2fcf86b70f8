import { DeboorError } from '../core/errors.js';
import type { LocalPolygon } from '../cpu/local-polygon.js';

/** The farthest knot, in span widths, that leaves f32 room to divide by it. */
const MAX_DISTANCE = 2 ** 90;
/** Beside a distance this many times larger, a smaller one is lost in f32 whatever the true factor. */
const NEGLIGIBLE = 2 ** 30;

/** Writes the knot rows that knots.wgsl reads, for a kernel of the given degree. */
export function writeLocalKnots(
  { basis, knots }: LocalPolygon,
  degree: number,
  target: Float32Array,
  at: number,
): void {
  const middle = basis.degree;
  const start = knots[middle - 1];
  const end = knots[middle];
  let farthest = 0;
  for (let j = 1; j < degree; j++) {
    const before = (start - knots[middle - 1 - j]) / (end - start);
    const after = (knots[middle + j] - end) / (end - start);
    target[at + 2 * j - 2] = before;
    target[at + 2 * j - 1] = after;
    farthest = Math.max(farthest, before, after);
  }
  if (farthest <= MAX_DISTANCE) return;

  const distances: number[] = [];
  for (let j = 1; j < degree; j++) distances.push(start - knots[middle - 1 - j], knots[middle + j] - end);
  const squeezed = squeeze(distances, end - start);
  if (squeezed.some((distance) => distance > MAX_DISTANCE)) {
    throw new DeboorError(
      'UNSUPPORTED',
      `The knots on both sides of [${start}, ${end}] are spaced on more scales than f32 holds; evaluate on the CPU.`,
    );
  }
  target.set(squeezed, at);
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
