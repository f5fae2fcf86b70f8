// The fastest path: a run of a plain curve of degree 3 or less, by Horner's rule with the coefficients in registers.
// Up to cubics the power basis magnifies rounding at most 27 times; each further degree would triple that.
import type { BernsteinTable } from './bernstein-table.js';
import type { Floats } from './block.js';

/** Four power coefficients an axis, lowest first, for up to three axes at a time. */
const powers = /* @__PURE__ */ new Float64Array(12);

export function suitsHorner({ degree, spline }: BernsteinTable): boolean {
  return degree <= 3 && !spline.weights;
}

/** Writes the samples u = start + i · step, for i from `begin` up to `end`, into `out` from index `at` on. */
export function hornerRun(
  table: BernsteinTable,
  offset: number,
  start: number,
  step: number,
  begin: number,
  end: number,
  out: Floats,
  at: number,
): void {
  const { width } = table;
  if (width === 3) {
    for (let axis = 0; axis < 3; axis++) loadPowers(table, offset + axis, 4 * axis);
    threeAxes(start, step, begin, end, out, at);
    return;
  }
  for (let axis = 0; axis < width; axis++) {
    loadPowers(table, offset + axis, 0);
    oneAxis(start, step, begin, end, out, at + axis, width);
  }
}

function loadPowers({ data, degree, width }: BernsteinTable, offset: number, at: number): void {
  const c0 = data[offset];
  const c1 = degree > 0 ? data[offset + width] : 0;
  const c2 = degree > 1 ? data[offset + 2 * width] : 0;
  powers[at] = c0;
  powers[at + 1] = c1 - degree * c0;
  powers[at + 2] = degree === 3 ? c2 - c1 - (c1 - 3 * c0) : degree === 2 ? c2 - c0 - (c1 - 2 * c0) : 0;
  powers[at + 3] = degree === 3 ? data[offset + 3 * width] - c0 - (c2 - c1) : 0;
}

function threeAxes(start: number, step: number, begin: number, end: number, out: Floats, at: number): void {
  const x0 = powers[0];
  const x1 = powers[1];
  const x2 = powers[2];
  const x3 = powers[3];
  const y0 = powers[4];
  const y1 = powers[5];
  const y2 = powers[6];
  const y3 = powers[7];
  const z0 = powers[8];
  const z1 = powers[9];
  const z2 = powers[10];
  const z3 = powers[11];
  for (let i = begin; i < end; i++, at += 3) {
    const u = start + i * step;
    out[at] = x0 + u * (x1 + u * (x2 + u * x3));
    out[at + 1] = y0 + u * (y1 + u * (y2 + u * y3));
    out[at + 2] = z0 + u * (z1 + u * (z2 + u * z3));
  }
}

function oneAxis(
  start: number,
  step: number,
  begin: number,
  end: number,
  out: Floats,
  at: number,
  stride: number,
): void {
  const c0 = powers[0];
  const c1 = powers[1];
  const c2 = powers[2];
  const c3 = powers[3];
  for (let i = begin; i < end; i++, at += stride) {
    const u = start + i * step;
    out[at] = c0 + u * (c1 + u * (c2 + u * c3));
  }
}
