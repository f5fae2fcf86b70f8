// The fastest path: a run of a plain curve of degree 3 or less, by Horner's rule with the coefficients in registers.
// Up to cubics the power basis magnifies rounding at most 27 times; each further degree would triple that.
import type { BernsteinTable } from './bernstein-table.js';
import type { Floats } from './block.js';
import type { Run } from './runs.js';
import { SAMPLES_PER_CALL, SAMPLES_WORTH_SIMD, Simd } from './simd.js';

/** Four power coefficients an axis, lowest first, for up to three axes at a time. The variable is a sample's index. */
const powers = /* @__PURE__ */ new Float64Array(12);

/** Far beyond the span, the large values would swamp the samples near it. */
export function suitsHorner({ degree, curve }: BernsteinTable, run: Run): boolean {
  return degree <= 3 && !curve.weights && Math.min(run.firstU, run.firstV, run.lastU, run.lastV) >= 0;
}

/** Writes samples `begin` up to `end` of a run into `out`, from index `at` on. */
export function hornerRun(
  table: BernsteinTable,
  offset: number,
  run: Run,
  begin: number,
  end: number,
  out: Floats,
  at: number,
): void {
  const { width } = table;
  const step = (run.lastU - run.firstU) / (run.last - run.first || 1);
  // Stretches count from the run's start, so a sample's value doesn't depend on `begin`.
  for (let base = begin - ((begin - run.first) % SAMPLES_PER_CALL); base < end; base += SAMPLES_PER_CALL) {
    const u = run.firstU + (base - run.first) * step;
    const from = Math.max(begin - base, 0) | 0;
    const to = Math.min(end - base, SAMPLES_PER_CALL) | 0;
    // Sample indices may pass 2^31, so they are doubles. Indices into `out` must not be.
    const target = (at + (base + from - begin) * width) | 0;
    if (width === 3) {
      for (let axis = 0; axis < 3; axis++) loadPowers(table, offset + axis, u, step, 4 * axis);
      // For f64 the copy out of WebAssembly's memory costs about what SIMD saves.
      const simd = out.BYTES_PER_ELEMENT === 4 && to - from >= SAMPLES_WORTH_SIMD ? Simd.get() : null;
      if (simd) simd.spaceCubic(powers, from, to, out, target);
      else threeAxes(from, to, out, target);
    } else {
      for (let axis = 0; axis < width; axis++) {
        loadPowers(table, offset + axis, u, step, 0);
        oneAxis(from, to, out, target + axis, width);
      }
    }
  }
}

/** The polynomial in i whose value is the curve's at u + i · step. */
function loadPowers(
  { data, degree, width }: BernsteinTable,
  offset: number,
  u: number,
  step: number,
  at: number,
): void {
  const c0 = data[offset];
  const c1 = degree > 0 ? data[offset + width] : 0;
  const c2 = degree > 1 ? data[offset + 2 * width] : 0;
  const linear = c1 - degree * c0;
  const quadratic = degree === 3 ? c2 - c1 - (c1 - 3 * c0) : degree === 2 ? c2 - c0 - (c1 - 2 * c0) : 0;
  const cubic = degree === 3 ? data[offset + 3 * width] - c0 - (c2 - c1) : 0;
  powers[at] = c0 + u * (linear + u * (quadratic + u * cubic));
  powers[at + 1] = (linear + u * (2 * quadratic + 3 * u * cubic)) * step;
  powers[at + 2] = (quadratic + 3 * u * cubic) * step * step;
  powers[at + 3] = cubic * step * step * step;
}

function threeAxes(from: number, to: number, out: Floats, at: number): void {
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
  for (let i = from; i < to; i++, at += 3) {
    out[at] = x0 + i * (x1 + i * (x2 + i * x3));
    out[at + 1] = y0 + i * (y1 + i * (y2 + i * y3));
    out[at + 2] = z0 + i * (z1 + i * (z2 + i * z3));
  }
}

function oneAxis(from: number, to: number, out: Floats, at: number, stride: number): void {
  const c0 = powers[0];
  const c1 = powers[1];
  const c2 = powers[2];
  const c3 = powers[3];
  for (let i = from; i < to; i++, at += stride) out[at] = c0 + i * (c1 + i * (c2 + i * c3));
}
