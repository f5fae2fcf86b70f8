import { allocate, checkResult, checkSize } from '../core/check.js';
import { DeboorError, show } from '../core/errors.js';
import { Grid } from '../core/grid.js';
import { checkSamples, type Samples, type Sampling, sampleCount } from '../core/samples.js';
import { type EvaluateOptions, type Settings, splineSettings } from '../core/settings.js';
import { checkSpline, type Spline } from '../core/spline.js';
import { BernsteinTable } from './bernstein-table.js';
import { BLOCK_SIZE, type Floats, fillBlockFromRun, locateBlock } from './block.js';
import { blockKernel } from './block-kernels.js';
import { Cursor } from './cursor.js';
import { hornerRun, suitsHorner } from './horner-run.js';
import { gridRuns, type Run, type RunSource, samplesPerSpan } from './runs.js';
import { isSpaceCubic, scatteredCubic } from './scattered-cubic.js';
import { SAMPLES_WORTH_SIMD, Simd } from './simd.js';

/** With fewer samples a span than this, locating each sample costs less than finding the runs. */
const SAMPLES_WORTH_A_RUN = 8;
const SAFE_IN_F32 = 1e37;

/**
 * A spline's points or derivatives at many parameters, interleaved: x0 y0 z0 x1 …
 * Returns `out` if given, which may be longer than needed.
 */
export function evaluate<Out extends Floats = Float64Array<ArrayBuffer>>(
  spline: Spline,
  samples: Samples,
  options?: EvaluateOptions & { out?: Out },
): Out {
  checkSpline(spline);
  const settings = splineSettings(spline, options);
  let sampling = checkSamples(samples, spline.basis, settings.outside);
  const count = sampleCount(sampling);
  const length = count * spline.dimension;
  const out = options?.out === undefined ? allocate(Float64Array, length) : checkOut(options.out, length);
  if (!(sampling instanceof Grid) && sampling.buffer === out.buffer) sampling = sampling.slice();
  evaluateRange(spline, sampling, settings, 0, count, out);
  return out as Out;
}

export function checkOut(out: unknown, length: number): Floats {
  if (!(out instanceof Float64Array || out instanceof Float32Array)) {
    throw new DeboorError('INVALID_OPTION', `out is ${show(out)}; pass a Float64Array or a Float32Array.`);
  }
  if (out.length < length) {
    throw new DeboorError('INVALID_OPTION', `out holds ${out.length} numbers; pass one that holds ${length}.`);
  }
  checkSize(out instanceof Float32Array ? Float32Array : Float64Array, length);
  return out;
}

/** Writes samples `begin` up to `end` at the start of `out`. A sample's value doesn't depend on the range. */
export function evaluateRange(
  spline: Spline,
  sampling: Sampling,
  settings: Settings,
  begin: number,
  end: number,
  out: Floats,
): void {
  const table = BernsteinTable.of(spline, settings);
  const cursor = new Cursor(spline.basis, settings.outside);
  if (sampling instanceof Grid && samplesPerSpan(sampling, spline.basis) >= SAMPLES_WORTH_A_RUN) {
    evaluateRuns(table, gridRuns(sampling, cursor), begin, end, out);
  } else if (!(sampling instanceof Grid) && !settings.outside && isSpaceCubic(table)) {
    for (let sample = begin; sample < end; ) {
      sample = scatteredCubic(table, cursor.index, sampling, sample, end, out, 3 * (sample - begin));
      table.clearIfFull();
      if (sample < end) table.offsetOf(cursor.index.find(sampling[sample]));
    }
  } else {
    evaluateEach(table, cursor, sampling, begin, end, out);
  }
  const mayOverflow = settings.outside === 'extend' || table.needsQuotientRule || table.largest > SAFE_IN_F32;
  if (mayOverflow) checkResult(out, spline.dimension, (end - begin) * spline.dimension, begin);
}

export function evaluateRuns(table: BernsteinTable, runs: RunSource, begin: number, end: number, out: Floats): void {
  for (let sample = begin; sample < end; ) {
    const run = runs.around(sample, sample > begin);
    const stop = Math.min(run.last + 1, end);
    evaluateRun(table, run, sample, stop, out, (sample - begin) * table.spline.dimension);
    sample = stop;
  }
}

function evaluateRun(table: BernsteinTable, run: Run, begin: number, end: number, out: Floats, at: number): void {
  table.clearIfFull();
  const offset = table.offsetOf(run.span);
  const { dimension } = table.spline;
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
    blockKernel(table)(table, count, out, at + (sample - begin) * table.spline.dimension);
  }
}

function evaluateEach(
  table: BernsteinTable,
  cursor: Cursor,
  sampling: Sampling,
  begin: number,
  end: number,
  out: Floats,
): void {
  for (let sample = begin; sample < end; sample += BLOCK_SIZE) {
    const count = Math.min(BLOCK_SIZE, end - sample);
    table.clearIfFull();
    locateBlock(table, cursor, sampling, sample, count);
    blockKernel(table)(table, count, out, ((sample - begin) * table.spline.dimension) | 0);
  }
}
