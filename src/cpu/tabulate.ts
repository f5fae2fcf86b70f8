import { type Basis, checkBasis } from '../core/basis.js';
import { allocate, checkResult } from '../core/check.js';
import { DeboorError } from '../core/errors.js';
import { warnOfMisspeltKeys } from '../core/fields.js';
import { Grid } from '../core/grid.js';
import { checkSamples, type Samples, type Sampling, sampleCount } from '../core/samples.js';
import { basisSettings, type Settings, type TabulateOptions } from '../core/settings.js';
import { firstFunction, shiftRow, windowShift } from '../core/window.js';
import { basisValues, cubicBasisRun } from './basis-kernels.js';
import { Cursor } from './cursor.js';
import { LocalPolygon } from './local-polygon.js';
import { gridRuns, type RunSource, samplesPerSpan } from './runs.js';

/** At sample i, basis function `first[i] + j` has the value `values[i * (degree + 1) + j]`. All others are zero. */
export interface Tabulation<Values = Float64Array> {
  first: Uint32Array;
  values: Values;
}

const SAMPLES_WORTH_A_RUN = 16;

/** The degree + 1 basis functions that can be non-zero at each sample, or their derivatives. Returns `out` if given. */
export function tabulate(basis: Basis, samples: Samples, options?: TabulateOptions & { out?: Tabulation }): Tabulation {
  warnOfMisspeltKeys(options, ['derivative', 'outside', 'out']);
  checkBasis(basis);
  const settings = basisSettings(basis, options);
  const sampling = checkSamples(samples, basis, settings.outside);
  const count = sampleCount(sampling);
  const length = count * (basis.degree + 1);
  const table = options?.out ?? { values: allocate(Float64Array, length), first: allocate(Uint32Array, count) };
  const { first, values } = table;
  if (
    !(
      first instanceof Uint32Array &&
      values instanceof Float64Array &&
      first.length >= count &&
      values.length >= length
    )
  ) {
    throw new DeboorError(
      'INVALID_OPTION',
      `out must be { first: Uint32Array(${count}), values: Float64Array(${length}) }, or longer.`,
    );
  }
  const overlaps = !(sampling instanceof Grid) && sampling.buffer === values.buffer;
  tabulateRange(basis, overlaps ? sampling.slice() : sampling, settings, 0, count, table);
  return table;
}

/** Writes samples `begin` up to `end` at the start of `out`. A sample's values don't depend on the range. */
function tabulateRange(
  basis: Basis,
  sampling: Sampling,
  { derivative, outside }: Settings,
  begin: number,
  end: number,
  out: Tabulation,
): void {
  const width = basis.degree + 1;
  const cursor = new Cursor(basis, outside);
  const suitsCubicKernel = basis.degree === 3 && derivative === 0 && outside !== 'zero';
  if (suitsCubicKernel && sampling instanceof Grid && samplesPerSpan(sampling, basis) >= SAMPLES_WORTH_A_RUN) {
    tabulateCubicRuns(basis, gridRuns(sampling, cursor), begin, end, out);
  } else {
    for (let i = 0; i < end - begin; i++) {
      cursor.moveToSample(sampling, begin + i);
      out.first[i] = firstFunction(basis, cursor.span);
      basisValues(basis, cursor, derivative, out.values, i * width);
      const shift = windowShift(basis, cursor.span);
      if (shift !== 0) shiftRow(out.values.subarray(i * width, (i + 1) * width), shift);
    }
  }
  if (derivative > 0 || outside === 'extend') checkResult(out.values, width, (end - begin) * width, begin);
}

function tabulateCubicRuns(basis: Basis, runs: RunSource, begin: number, end: number, out: Tabulation): void {
  const polygon = new LocalPolygon(basis, 4);
  const coefficients = new Float64Array(16);
  for (let sample = begin; sample < end; ) {
    const run = runs.around(sample, sample > begin);
    const stop = Math.min(run.last + 1, end);
    polygon.loadBasis(run.span);
    polygon.writeBernstein(coefficients, 0);
    out.first.fill(run.span - 3, sample - begin, stop - begin);
    cubicBasisRun(coefficients, run, sample, stop, out.values, 4 * (sample - begin));
    sample = stop;
  }
}
