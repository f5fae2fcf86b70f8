import type { BernsteinTable } from './bernstein-table.js';
import { BLOCK_SIZE, type Floats, fillBlockFromRun } from './block.js';
import { blockKernel } from './block-kernels.js';
import { hornerRun, suitsHorner } from './horner-run.js';
import type { Run, RunSource } from './runs.js';
import { SAMPLES_WORTH_SIMD, Simd } from './simd.js';

/** Writes samples `begin` up to `end` into `out`, from index `at` on, a run at a time. */
export function evaluateRuns(
  table: BernsteinTable,
  runs: RunSource,
  begin: number,
  end: number,
  out: Floats,
  at: number,
): void {
  for (let sample = begin; sample < end; ) {
    const run = runs.around(sample, sample > begin);
    const stop = Math.min(run.last + 1, end);
    evaluateRun(table, run, sample, stop, out, at + (sample - begin) * table.curve.dimension);
    sample = stop;
  }
}

function evaluateRun(table: BernsteinTable, run: Run, begin: number, end: number, out: Floats, at: number): void {
  table.clearIfFull();
  const offset = table.offsetOf(run.span);
  const { dimension } = table.curve;
  let sample = begin;
  if (suitsHorner(table, run)) {
    // Horner's rule rounds at u = 1, where a clamped curve should give its last point exactly.
    if (sample === run.first && run.firstV === 0) evaluateInBlocks(table, run, offset, sample, ++sample, out, at);
    const stop = Math.max(sample, run.lastV === 0 ? Math.min(end, run.last) : end);

    if (sample < stop) hornerRun(table, offset, run, sample, stop, out, at + (sample - begin) * dimension);
    sample = stop;
  }
  evaluateInBlocks(table, run, offset, sample, end, out, at + (sample - begin) * dimension);
}

function evaluateInBlocks(
  table: BernsteinTable,
  run: Run,
  offset: number,
  begin: number,
  end: number,
  out: Floats,
  at: number,
): void {
  const simd = end - begin >= SAMPLES_WORTH_SIMD && table.width <= 4 && !table.needsQuotientRule ? Simd.get() : null;
  if (simd) {
    simd.bernstein(table, offset, run, begin, end, out, at);
    return;
  }
  for (let sample = begin; sample < end; sample += BLOCK_SIZE) {
    const count = Math.min(BLOCK_SIZE, end - sample);
    fillBlockFromRun(run, offset, sample, count);
    blockKernel(table)(table, count, out, at + (sample - begin) * table.curve.dimension);
  }
}
