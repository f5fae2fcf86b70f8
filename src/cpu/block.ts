import { Grid } from '../core/grid.js';
import type { ParameterList, Sampling } from '../core/samples.js';
import type { BernsteinTable } from './bernstein-table.js';
import type { Cursor } from './cursor.js';
import type { Run } from './runs.js';
import type { SpanIndex } from './span-index.js';

/** Small enough to stay in the first-level cache. */
export const BLOCK_SIZE = 512;

/**
 * Samples located and waiting for a kernel: where each one's coefficients start, and its local coordinates.
 * One block serves every call, since bulk calls are synchronous and run no code of the caller's.
 */
export const blockOffsets = /* @__PURE__ */ new Int32Array(BLOCK_SIZE);
export const blockU = /* @__PURE__ */ new Float64Array(BLOCK_SIZE);
export const blockV = /* @__PURE__ */ new Float64Array(BLOCK_SIZE);

export type Floats = Float64Array | Float32Array;

/** Fills the block with `count` samples of a run, from sample `begin` on. The run's own ends come out exact. */
export function fillBlockFromRun(run: Run, offset: number, begin: number, count: number): void {
  const { firstU, firstV, lastU, lastV } = run;
  const steps = run.last - run.first || 1;
  const skipped = begin - run.first;
  for (let i = 0; i < count; i++) {
    const done = (skipped + i) / steps;
    const left = (steps - skipped - i) / steps;
    blockOffsets[i] = offset;
    blockU[i] = left * firstU + done * lastU;
    blockV[i] = left * firstV + done * lastV;
  }
}

/** Fills the block with `count` samples from `begin` on, each located on its own. */
export function locateBlock(
  table: BernsteinTable,
  cursor: Cursor,
  sampling: Sampling,
  begin: number,
  count: number,
): void {
  const done =
    sampling instanceof Grid ? 0 : locateInside(table, cursor.index, sampling.subarray(begin, begin + count));
  for (let i = done; i < count; i++) {
    cursor.moveToSample(sampling, begin + i);
    blockOffsets[i] = table.offsetOf(cursor.span);
    blockU[i] = cursor.u;
    blockV[i] = cursor.v;
  }
}

/** What the cursor does, in a loop tight enough for the registers. It stops at the first parameter outside the domain. */
function locateInside(table: BernsteinTable, index: SpanIndex, parameters: ParameterList): number {
  const { knots, start, end, buckets, bucketsPerUnit } = index;
  const { offsets } = table;
  for (let i = 0; i < parameters.length; i++) {
    const t = parameters[i];
    if (t < start || t > end) return i;
    const bucket = ((t - start) * bucketsPerUnit) | 0;
    const span = buckets[bucket] === buckets[bucket + 1] ? buckets[bucket] : index.find(t);
    const low = knots[span];
    const high = knots[span + 1];
    blockOffsets[i] = offsets[span + 1] || table.offsetOf(span);
    blockU[i] = (t - low) / (high - low);
    blockV[i] = (high - t) / (high - low);
  }
  return parameters.length;
}
