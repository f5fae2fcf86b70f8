import { isList } from '../../core/check.js';
import { DeboorError } from '../../core/errors.js';
import { basisAt, type FlatCurves, NO_WEIGHTS, splineAt } from '../../core/flat-curves.js';
import { Grid } from '../../core/grid.js';
import { checkSamples, type Samples } from '../../core/samples.js';
import { type EvaluateOptions, type Settings, splineSettings } from '../../core/settings.js';
import type { Spline } from '../../core/spline.js';
import type { Context } from '../device/context.js';
import {
  BufferRange,
  type BufferSamples,
  checkBufferSamples,
  checkOutsideOnGpu,
  isBufferSamples,
} from './buffer-samples.js';
import {
  type CurveSamples,
  domainEnd,
  domainStart,
  type Job,
  outsideOf,
  ParameterList,
  spanCount,
  spansCrossed,
  variantOf,
} from './job.js';
import { ROW_WORDS } from './layout.js';
import { aboutCurve } from './planner.js';
import { checkGpuLimits, MAX_WEIGHT_RATIO, variantId } from './variant.js';

/** The same samples for every curve, or a function that gives each its own. A grid defaults to each curve's domain. */
export type BatchSamples = Samples | BufferSamples | ((spline: Spline, index: number) => Samples | BufferSamples);

/** WebGPU doesn't tell how much memory a device has. Records past this many of its largest buffers are refused. */
const MAX_RECORD_BUFFERS = 16;

export function checkOutputSize({ device }: Context, floats: number): void {
  const { maxBufferSize } = device.limits;
  if (4 * floats <= maxBufferSize) return;
  throw new DeboorError(
    'TOO_LARGE',
    `The batch needs ${4 * floats} bytes, and a buffer on this device holds ${maxBufferSize}; ` +
      'split it into several batches, or use gpu.evaluate.',
  );
}

/** The job of a batch or of an update to one, and where each curve's output starts, counted from the first's. */
export function batchJob(
  context: Context,
  curves: FlatCurves,
  splines: readonly Spline[] | undefined,
  samples: BatchSamples,
  options: EvaluateOptions,
  position: NonNullable<Job['position']>,
): { job: Job; offsets: number[] } {
  const { size, degrees, dimensions, weightStarts } = curves;
  const splineOf = (curve: number): Spline => splines?.[curve] ?? splineAt(curves, curve);
  const isUniform = curves.basis !== undefined && typeof samples !== 'function';
  const rules = { curves, outside: options?.outside };
  const samplesOf =
    typeof samples === 'function'
      ? ownSamples(context, rules, splineOf, (spline, curve) => samples(spline, position.curve + curve))
      : sharedSamples(context, rules, samples);
  let settings: Settings = { derivative: 0, outside: undefined, origin: undefined };
  const recordBytes: number[] = [];
  const total = { floats: 0, samples: 0, gridSamples: 0, gridSpans: 0, spans: 0, recordBytes: 0 };
  // Curves that are all alike are checked and counted by the first.
  const times = isUniform ? size : 1;
  let curve = 0;
  try {
    for (; curve < size; curve += times) {
      const rational = weightStarts[curve] !== NO_WEIGHTS;
      const kind = variantId('runs', degrees[curve], dimensions[curve], rational);
      if (recordBytes[kind] === undefined) {
        settings = splineSettings(splineOf(curve), options);
        checkGpuLimits(dimensions[curve], rational ? 1 : undefined, settings.derivative);
        const { recordRows } = variantOf({ ...settings, curves, tabulates: false, fades: false }, curve, 'runs');
        recordBytes[kind] = 4 * ROW_WORDS * recordRows;
      }
      const own = samplesOf(curve);
      const crossed = spansCrossed(curves, curve, own);
      const spans = Math.min(crossed, own.count);
      total.floats += times * own.count * dimensions[curve];
      total.samples += times * own.count;
      total.spans += times * spans;
      total.recordBytes += times * recordBytes[kind] * (own instanceof BufferRange ? spanCount(curves, curve) : spans);
      if (own instanceof Grid) {
        total.gridSamples += own.count;
        total.gridSpans += crossed;
      }
    }
  } catch (error) {
    throw aboutCurve({ position }, curve, error);
  }
  checkOutputSize(context, total.floats);
  checkRecordSize(context, total.recordBytes);
  checkWeights(curves, position);

  const offsets = new Array<number>(size + 1);
  offsets[0] = 0;
  const count = typeof samples === 'function' || size === 0 ? undefined : samplesOf(0).count;
  for (let i = 0; i < size; i++) offsets[i + 1] = offsets[i] + (count ?? samplesOf(i).count) * dimensions[i];
  const density = { perCurve: total.samples / size, perSpan: total.gridSamples / total.gridSpans };
  const quantity = { tabulates: false, derivative: settings.derivative, fades: rules.outside === 'zero' };
  const { origin } = settings;
  return {
    job: { ...rules, ...quantity, origin, samplesOf, isUniform, density, spans: total.spans, position },
    offsets,
  };
}

type Rules = Pick<Job, 'curves' | 'outside'>;

function checked(
  context: Context,
  rules: Rules,
  curve: number,
  samples: Samples | BufferSamples,
  spline?: Spline,
): CurveSamples {
  const outside = outsideOf(rules, curve);
  if (isBufferSamples(samples)) {
    const range = checkBufferSamples(samples, context.tuning.pageBytes);
    checkOutsideOnGpu(outside);
    return range;
  }
  const sampling = checkSamples(samples, spline?.basis ?? basisAt(rules.curves, curve), outside);
  return sampling instanceof Grid ? sampling : new ParameterList(sampling);
}

/** Asks once for each curve's samples. */
function ownSamples(
  context: Context,
  rules: Rules,
  splineOf: (curve: number) => Spline,
  ask: (spline: Spline, curve: number) => Samples | BufferSamples,
): Job['samplesOf'] {
  const known: CurveSamples[] = [];
  return (curve: number): CurveSamples => {
    if (known[curve]) return known[curve];
    const spline = splineOf(curve);
    const own = checked(context, rules, curve, ask(spline, curve), spline);
    const previous = known[curve - 1];
    known[curve] = own instanceof Grid && isGrid(previous, own.count, own.from, own.to) ? previous : own;
    return known[curve];
  };
}

/** Checks the samples in full for the first curve. For the others only the domain can differ. */
function sharedSamples(context: Context, rules: Rules, samples: Samples | BufferSamples): Job['samplesOf'] {
  const { curves } = rules;
  const { from, to } = (isList(samples) ? {} : (samples ?? {})) as { from?: number; to?: number };
  let latest: CurveSamples | undefined;
  return (curve: number): CurveSamples => {
    latest ??= checked(context, rules, curve, samples);
    if (latest instanceof BufferRange) return latest;
    const start = domainStart(curves, curve);
    const end = domainEnd(curves, curve);
    const { count } = latest;
    if (latest instanceof Grid && !isGrid(latest, count, from ?? start, to ?? end)) {
      latest = new Grid(count, from ?? start, to ?? end);
    }
    const least = latest instanceof Grid ? Math.min(latest.from, latest.to) : latest.least;
    const most = latest instanceof Grid ? Math.max(latest.from, latest.to) : latest.most;
    if ((least < start || most > end) && !outsideOf(rules, curve)) checked(context, rules, curve, samples);
    return latest;
  };
}

function isGrid(samples: CurveSamples | undefined, count: number, from: number, to: number): boolean {
  return samples instanceof Grid && samples.count === count && samples.from === from && samples.to === to;
}

function checkRecordSize({ device }: Context, bytes: number): void {
  const most = MAX_RECORD_BUFFERS * device.limits.maxBufferSize;
  if (bytes <= most) return;
  const [needed, allowed] = [bytes, most].map((size) => (size / 2 ** 30).toFixed(1));
  throw new DeboorError(
    'TOO_LARGE',
    `The curves' spans need ${needed} GiB on the GPU, and a batch may take ${allowed}; upload fewer at a time.`,
  );
}

function checkWeights({ size, weights, weightStarts, pointCounts }: FlatCurves, position: Job['position']): void {
  for (let curve = 0; weights.length > 0 && curve < size; curve++) {
    const start = weightStarts[curve];
    if (start === NO_WEIGHTS) continue;
    let least = Infinity;
    let most = 0;
    for (let at = start; at < start + pointCounts[curve]; at++) {
      least = Math.min(least, weights[at]);
      most = Math.max(most, weights[at]);
    }
    if (most / least <= MAX_WEIGHT_RATIO) continue;
    try {
      checkGpuLimits(1, most / least);
    } catch (error) {
      throw aboutCurve({ position }, curve, error);
    }
  }
}
