// Each kernel sums a curve's points, less the origin, under the first `count` rows of the block, into `out` from `at`
// on. It returns the sum of the results' squares, which shows whether any may have overflowed.
import { blockRows } from './basis-rows.js';
import { blockSpans, blockU, type Floats } from './block.js';
import type { Curve } from './curve.js';

/** The curve's points and weights start `skipped` points into their arrays. */
export function sumRows(
  curve: Curve,
  skipped: number,
  origin: Float64Array | undefined,
  count: number,
  out: Floats,
  at: number,
): number {
  const { degree, dimension, weights } = curve;
  if (degree === 3 && dimension === 3 && !weights) return spaceCubic(curve, skipped, origin, count, out, at);
  let squares = 0;
  for (let axis = 0; axis < dimension; axis += 3) squares += threeAxes(curve, axis, skipped, origin, count, out, at);
  return squares;
}

function spaceCubic(
  { points }: Curve,
  skipped: number,
  origin: Float64Array | undefined,
  count: number,
  out: Floats,
  at: number,
): number {
  const rows = blockRows;
  const originX = origin ? origin[0] : 0;
  const originY = origin ? origin[1] : 0;
  const originZ = origin ? origin[2] : 0;
  let squares = 0;
  for (let i = 0; i < count; ) {
    const span = blockSpans[i];
    const p = 3 * (skipped + span - 3);
    const x0 = points[p] - originX;
    const y0 = points[p + 1] - originY;
    const z0 = points[p + 2] - originZ;
    const x1 = points[p + 3] - originX;
    const y1 = points[p + 4] - originY;
    const z1 = points[p + 5] - originZ;
    const x2 = points[p + 6] - originX;
    const y2 = points[p + 7] - originY;
    const z2 = points[p + 8] - originZ;
    const x3 = points[p + 9] - originX;
    const y3 = points[p + 10] - originY;
    const z3 = points[p + 11] - originZ;
    do {
      const row = i << 2;
      const n0 = rows[row];
      const n1 = rows[row | 1];
      const n2 = rows[row | 2];
      const n3 = rows[row | 3];
      const x = n0 * x0 + n1 * x1 + (n2 * x2 + n3 * x3);
      const y = n0 * y0 + n1 * y1 + (n2 * y2 + n3 * y3);
      const z = n0 * z0 + n1 * z1 + (n2 * z2 + n3 * z3);
      out[at] = x;
      out[(at + 1) | 0] = y;
      out[(at + 2) | 0] = z;
      at = (at + 3) | 0;
      squares += x * x + y * y + z * z;
    } while (++i < count && blockSpans[i] === span);
  }
  return squares;
}

/** Up to three axes from `axis` on, held in registers. */
function threeAxes(
  { degree, dimension, points, weights }: Curve,
  axis: number,
  skipped: number,
  origin: Float64Array | undefined,
  count: number,
  out: Floats,
  at: number,
): number {
  const rows = blockRows;
  const hasY = axis + 1 < dimension;
  const hasZ = axis + 2 < dimension;
  const originX = origin ? origin[axis] : 0;
  const originY = origin && hasY ? origin[axis + 1] : 0;
  const originZ = origin && hasZ ? origin[axis + 2] : 0;
  let squares = 0;
  for (let i = 0, target = at + axis; i < count; i++, target = (target + dimension) | 0) {
    const first = (skipped + blockSpans[i] - degree) | 0;
    const row = Math.imul(i, degree + 1);
    let x = 0;
    let y = 0;
    let z = 0;
    // Weights count from that of the nearer end, which keeps a clamped end exact.
    let unit = weights ? weights[blockU[i] < 0.5 ? first : first + degree] : 1;
    for (let isRetry = false; ; isRetry = true) {
      let total = 0;
      for (
        let j = 0, p = (Math.imul(first, dimension) + axis) | 0;
        j <= degree;
        j = (j + 1) | 0, p = (p + dimension) | 0
      ) {
        const value = weights ? rows[(row + j) | 0] * (weights[(first + j) | 0] / unit) : rows[(row + j) | 0];
        total += value;
        x += value * (points[p] - originX);
        if (hasY) y += value * (points[(p + 1) | 0] - originY);
        if (hasZ) z += value * (points[(p + 2) | 0] - originZ);
      }
      if (!weights) break;
      x /= total;
      y /= total;
      z /= total;
      if (isRetry || (total > 1 / 128 && total < 128)) break;
      // The sums may have overflowed or underflowed. They can't with a total near 1.
      unit *= total;
      x = y = z = 0;
    }
    out[target] = x;
    if (hasY) out[(target + 1) | 0] = y;
    if (hasZ) out[(target + 2) | 0] = z;
    squares += x * x + y * y + z * z;
  }
  return squares;
}
