import type { Basis } from '../core/basis.js';
import { NO_SPAN } from '../core/domain.js';
import type { Cursor } from './cursor.js';
import type { Run } from './runs.js';

/** The Cox–de Boor recurrence at the cursor. Its last `derivative` levels differentiate rather than blend. */
export function basisValues(
  basis: Basis,
  { span, u, v }: Pick<Cursor, 'span' | 'u' | 'v'>,
  derivative: number,
  out: Float64Array,
  at: number,
): void {
  const { degree, knots } = basis;
  if (span === NO_SPAN || derivative > degree) {
    out.fill(0, at, at + degree + 1);
    return;
  }
  const start = knots[span];
  const end = knots[span + 1];
  out[at] = 1;
  for (let level = 1; level <= degree; level++) {
    let carried = 0;
    for (let j = 0; j < level; j++) {
      const low = knots[Math.max(span + 1 + j - level, 0)];
      const high = knots[Math.min(span + 1 + j, knots.length - 1)];
      const value = out[at + j];
      if (level > degree - derivative) {
        const slope = (level * value) / (high - low);
        out[at + j] = carried - slope;
        carried = slope;
      } else {
        const share = (end - start) / (high - low);
        out[at + j] = carried + value * ((high - end) / (high - low) + v * share);
        carried = value * ((start - low) / (high - low) + u * share);
      }
    }
    out[at + level] = carried;
  }
}

/** Samples `begin` up to `end` of a run, from the Bernstein coefficients `c`, which keep every value non-negative. */
export function cubicBasisRun(
  c: Float64Array,
  run: Run,
  begin: number,
  end: number,
  out: Float64Array,
  at: number,
): void {
  // The outer two functions vanish to second order at one end of the span, which leaves each a single coefficient.
  const first = c[0];
  const last = c[15];
  const a0 = c[1];
  const a1 = c[5];
  const a2 = c[9];
  const a3 = c[13];
  const b0 = c[2];
  const b1 = c[6];
  const b2 = c[10];
  const b3 = c[14];
  const { firstU, firstV, lastU, lastV } = run;
  const steps = run.last - run.first || 1;
  for (let i = begin - run.first, stop = end - run.first; i < stop; i++, at += 4) {
    const done = i / steps;
    const u = (1 - done) * firstU + done * lastU;
    const v = (1 - done) * firstV + done * lastV;
    const uu = u * u;
    const vv = v * v;
    out[at] = first * v * vv;
    out[at + 1] = vv * (a0 * v + a1 * u) + uu * (a2 * v + a3 * u);
    out[at + 2] = vv * (b0 * v + b1 * u) + uu * (b2 * v + b3 * u);
    out[at + 3] = last * u * uu;
  }
}
