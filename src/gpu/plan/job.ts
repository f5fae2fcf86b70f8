import type { Basis } from '../../core/basis.js';
import { type Outside, wrap } from '../../core/domain.js';
import { curvesOnBasis, type FlatCurves, flattenSplines, NO_WEIGHTS } from '../../core/flat-curves.js';
import { Grid } from '../../core/grid.js';
import { weightRatio } from '../../core/points.js';
import type { Sampling } from '../../core/samples.js';
import type { Settings } from '../../core/settings.js';
import type { Spline } from '../../core/spline.js';
import { BufferRange } from './buffer-samples.js';
import type { Density } from './tiling.js';
import { checkGpuLimits, type Locator, makeVariant, type Quantity, type Variant } from './variant.js';

/** A copy of a list of parameters, so that the caller may reuse theirs at once. */
export class ParameterList {
  readonly values: Float64Array;
  readonly count: number;
  readonly least: number;
  readonly most: number;

  constructor(given: ArrayLike<number>) {
    const values = new Float64Array(given);
    let least = Infinity;
    let most = -Infinity;
    for (let i = 0; i < values.length; i++) {
      if (values[i] < least) least = values[i];
      if (values[i] > most) most = values[i];
    }
    this.values = values;
    this.count = values.length;
    this.least = least;
    this.most = most;
  }
}

/** One curve's samples, checked. */
export type CurveSamples = Grid | ParameterList | BufferRange;

/** Curves, their samples and what to compute there. It is checked, and touches no GPU. */
export interface Job extends Quantity {
  readonly curves: FlatCurves;
  /** Where it is absent a periodic curve wraps. */
  readonly outside: Outside | undefined;
  readonly origin: Float64Array | undefined;
  /** Neighbours that get the same object, and have the same knots, share their runs or their search table. */
  samplesOf(curve: number): CurveSamples;
  /** Whether the curves differ in nothing but their points and the values of their weights. */
  readonly isUniform: boolean;
  readonly density: Density;
  /** About how many spans hold a sample. */
  readonly spans: number;
  /** In a batch: the index of the job's first curve, and where its output starts. */
  readonly position?: { readonly curve: number; readonly output: number };
}

export function curveJob(spline: Spline, sampling: Sampling | BufferRange, settings: Settings): Job {
  checkGpuLimits(spline.dimension, spline.weights && weightRatio(spline.weights), settings.derivative);
  return singleJob(flattenSplines([spline]), sampling, settings, false);
}

export function basisJob(basis: Basis, sampling: Sampling, settings: Settings): Job {
  const curves = { ...curvesOnBasis(basis, new Float64Array(basis.size), 1, undefined), points: new Float64Array() };
  return singleJob(curves, sampling, settings, true);
}

function singleJob(curves: FlatCurves, given: Sampling | BufferRange, settings: Settings, tabulates: boolean): Job {
  const samples = given instanceof Grid || given instanceof BufferRange ? given : new ParameterList(given);
  const spans = spansCrossed(curves, 0, samples);
  return {
    ...settings,
    curves,
    tabulates,
    fades: settings.outside === 'zero',
    samplesOf: () => samples,
    isUniform: true,
    density: { perCurve: samples.count, perSpan: samples instanceof Grid ? samples.count / spans : 0 },
    spans: Math.min(spans, samples.count),
  };
}

export function domainStart({ knots, knotStarts, degrees }: FlatCurves, curve: number): number {
  return knots[knotStarts[curve] + degrees[curve]];
}

export function domainEnd({ knots, knotStarts, pointCounts }: FlatCurves, curve: number): number {
  return knots[knotStarts[curve] + pointCounts[curve]];
}

export function spanCount({ pointCounts, degrees }: FlatCurves, curve: number): number {
  return pointCounts[curve] - degrees[curve];
}

/** How many spans a grid would cross if the knots were even. Other samples may reach them all. */
export function spansCrossed(curves: FlatCurves, curve: number, samples: CurveSamples): number {
  const domain = domainEnd(curves, curve) - domainStart(curves, curve);
  const fraction = samples instanceof Grid ? Math.abs(samples.to - samples.from) / domain : 1;
  return Math.max(1, fraction * spanCount(curves, curve));
}

export function outsideOf({ outside, curves }: Pick<Job, 'outside' | 'curves'>, curve: number): Outside | undefined {
  return outside ?? (curves.periodic[curve] ? 'wrap' : undefined);
}

export function variantOf(job: Quantity & Pick<Job, 'curves'>, curve: number, locator: Locator): Variant {
  const { degrees, dimensions, weightStarts } = job.curves;
  return makeVariant(job, locator, degrees[curve], dimensions[curve], weightStarts[curve] !== NO_WEIGHTS);
}

/** Part of a list as the GPU takes it. It clamps f64 parameters, so those that wrap are wrapped here. */
export function parametersOf(job: Job, curve: number, list: ParameterList, begin: number, end: number): Float64Array {
  const values = end - begin === list.count ? list.values : list.values.subarray(begin, end);
  const low = domainStart(job.curves, curve);
  const high = domainEnd(job.curves, curve);
  if (outsideOf(job, curve) !== 'wrap' || (list.least >= low && list.most <= high)) return values;
  return values.map((t) => (t < low || t > high ? wrap(t, low, high) : t));
}
