// Lists with many samples a span, in any order: they repay a span index and a table of every span's coefficients.
import type { ParameterList } from '../core/samples.js';
import type { Settings } from '../core/settings.js';
import type { KeptTable } from './bernstein-table.js';
import { BLOCK_SIZE, blockOffsets, blockU, blockV, type Floats } from './block.js';
import { blockKernel } from './block-kernels.js';
import { Cursor } from './cursor.js';
import { SpanIndex } from './span-index.js';

/** Writes samples `begin` up to `end` at the start of `out`. */
export function evaluateLongList(
  table: KeptTable,
  list: ParameterList,
  { outside }: Settings,
  begin: number,
  end: number,
  out: Floats,
): void {
  const { basis, dimension, weights } = table.curve;
  const index = SpanIndex.of(basis);
  if (table.degree === 3 && dimension === 3 && !weights && !outside) {
    for (let sample = begin; sample < end; ) {
      sample = scatteredCubic(table, index, list, sample, end, out, 3 * (sample - begin));
      table.clearIfFull();
      if (sample < end) table.offsetOf(index.find(list[sample]));
    }
    return;
  }
  const cursor = new Cursor(basis, outside, index);
  for (let sample = begin; sample < end; sample += BLOCK_SIZE) {
    const parameters = list.subarray(sample, Math.min(sample + BLOCK_SIZE, end));
    table.clearIfFull();
    for (let i = locateInside(table, index, parameters); i < parameters.length; i++) {
      cursor.moveToSample(parameters, i);
      blockOffsets[i] = table.offsetOf(cursor.span);
      blockU[i] = cursor.u;
      blockV[i] = cursor.v;
    }
    blockKernel(table)(table, parameters.length, out, ((sample - begin) * dimension) | 0);
  }
}

/** What the cursor does, in a loop tight enough for the registers. It stops at the first parameter outside the domain. */
function locateInside(table: KeptTable, index: SpanIndex, parameters: ParameterList): number {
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

/**
 * The commonest list: a plain cubic in space, at parameters inside its domain. One loop with no calls locates and
 * evaluates them, and `| 0` spares it the overflow checks. It returns the first sample whose span the table lacks.
 */
function scatteredCubic(
  table: KeptTable,
  index: SpanIndex,
  list: ParameterList,
  begin: number,
  end: number,
  out: Floats,
  at: number,
): number {
  const { knots, start, buckets, bucketsPerUnit } = index;
  const { data, offsets } = table;
  for (let i = begin; i < end; i++, at = (at + 3) | 0) {
    const t = list[i];
    const bucket = ((t - start) * bucketsPerUnit) | 0;
    let span = buckets[bucket];
    for (let high = buckets[(bucket + 1) | 0]; span < high; ) {
      const middle = (span + high + 1) >> 1;
      if (knots[middle] <= t) span = middle;
      else high = middle - 1;
    }
    const u = (t - knots[span]) / (knots[(span + 1) | 0] - knots[span]);
    const c = offsets[(span + 1) | 0];
    if (c === 0) return i;
    const v = 1 - u;
    const b0 = v * v * v;
    const b1 = v * v * u;
    const b2 = u * u * v;
    const b3 = u * u * u;
    const x = b0 * data[c] + b1 * data[(c + 3) | 0] + (b2 * data[(c + 6) | 0] + b3 * data[(c + 9) | 0]);
    const y = b0 * data[(c + 1) | 0] + b1 * data[(c + 4) | 0] + (b2 * data[(c + 7) | 0] + b3 * data[(c + 10) | 0]);
    const z = b0 * data[(c + 2) | 0] + b1 * data[(c + 5) | 0] + (b2 * data[(c + 8) | 0] + b3 * data[(c + 11) | 0]);
    out[at] = x;
    out[(at + 1) | 0] = y;
    out[(at + 2) | 0] = z;
  }
  return end;
}
