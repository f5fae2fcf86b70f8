// The Cox–de Boor recurrence for a located block. Every factor is a ratio of non-negative lengths, so nothing cancels
// or overflows inside a span, and a clamped end gives exactly 1.
import type { Basis } from '../core/basis.js';
import { MAX_DEGREE } from '../core/check.js';
import { basisValues } from './basis-kernels.js';
import { BLOCK_SIZE, blockSpans, blockU, blockV } from './block.js';

/** For each sample of the block, the values of the degree + 1 basis functions that act on its span. */
export const blockRows = /* @__PURE__ */ new Float64Array(BLOCK_SIZE * (MAX_DEGREE + 1));

/** The block's spans must lie in the domain. */
export function fillRows(basis: Basis, count: number): void {
  const { degree, knots } = basis;
  if (degree === 3) cubicRows(knots, count);
  else if (degree === 1) linearRows(count);
  else anyRows(basis, count);
}

function linearRows(count: number): void {
  for (let i = 0; i < count; i++) {
    blockRows[i << 1] = blockV[i];
    blockRows[(i << 1) | 1] = blockU[i];
  }
}

/** Two levels of the triangle to a sweep, which halves the loads and stores. */
function anyRows(basis: Basis, count: number): void {
  const { degree, knots } = basis;
  const rows = blockRows;
  for (let i = 0, at = 0; i < count; i++, at += degree + 1) {
    const span = blockSpans[i];
    const start = knots[span];
    const end = knots[span + 1];
    const u = blockU[i];
    const v = blockV[i];
    // Reciprocals would round at a clamped end, and overflow on the narrowest spans.
    if (u === 0 ? knots[span - degree + 1] === start : v === 0 && knots[span + degree] === end) {
      for (let j = 0; j <= degree; j++) rows[at + j] = 0;
      rows[u === 0 ? at : at + degree] = 1;
      continue;
    }
    if (end - start < 1e-290) {
      basisValues(basis, { span, u, v }, 0, rows, at);
      continue;
    }
    const before = u * (end - start);
    const after = v * (end - start);
    const isOdd = (degree & 1) === 1;
    rows[at] = isOdd ? v : 1;
    if (isOdd) rows[at + 1] = u;
    for (let level = isOdd ? 2 : 1; level < degree; level += 2) {
      let outerLow = knots[span - level];
      let outerLeft = start - outerLow + before;
      let carried = 0;
      let outerCarried = 0;
      for (let j = 1; j <= level; j++) {
        const low = knots[(span + j - level) | 0];
        const high = knots[(span + j) | 0];
        const left = start - low + before;
        const right = high - end + after;
        const value = rows[(at + j - 1) | 0];
        const perSupport = 1 / (high - low);
        const perOuterSupport = 1 / (high - outerLow);
        const inner = carried + value * (right * perSupport);
        carried = value * (left * perSupport);
        rows[(at + j - 1) | 0] = outerCarried + inner * (right * perOuterSupport);
        outerCarried = inner * (outerLeft * perOuterSupport);
        outerLow = low;
        outerLeft = left;
      }
      const high = knots[span + level + 1];
      rows[at + level] = outerCarried + carried * ((high - end + after) / (high - start));
      rows[at + level + 1] = carried * (before / (high - start));
    }
  }
}

/** Written out, with the divisions done once a span. Each support is split into its parts before, in and after it. */
function cubicRows(knots: Float64Array, count: number): void {
  for (let i = 0; i < count; ) {
    const span = blockSpans[i];
    const k0 = knots[span - 2];
    const k1 = knots[span - 1];
    const start = knots[span];
    const end = knots[span + 1];
    const k4 = knots[span + 2];
    const k5 = knots[span + 3];
    const width = end - start;
    const aBefore = (start - k1) / (end - k1);
    const aIn = width / (end - k1);
    const bIn = width / (k4 - start);
    const bAfter = (k4 - end) / (k4 - start);
    const cBefore = (start - k0) / (end - k0);
    const cIn = width / (end - k0);
    const dBefore = (start - k1) / (k4 - k1);
    const dIn = width / (k4 - k1);
    const dAfter = (k4 - end) / (k4 - k1);
    const eIn = width / (k5 - start);
    const eAfter = (k5 - end) / (k5 - start);
    do {
      const u = blockU[i];
      const v = blockV[i];
      const n0 = v * (v * aIn);
      const n1 = v * (aBefore + u * aIn) + u * (bAfter + v * bIn);
      const n2 = u * (u * bIn);
      const at = i << 2;
      blockRows[at] = n0 * (v * cIn);
      blockRows[at | 1] = n0 * (cBefore + u * cIn) + n1 * (dAfter + v * dIn);
      blockRows[at | 2] = n1 * (dBefore + u * dIn) + n2 * (eAfter + v * eIn);
      blockRows[at | 3] = n2 * (u * eIn);
    } while (++i < count && blockSpans[i] === span);
  }
}
