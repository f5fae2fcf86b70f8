import { allocate, checkSize } from '../core/check.js';
import { DeboorError, show } from '../core/errors.js';
import { warnOfMisspeltKeys } from '../core/fields.js';
import { Grid } from '../core/grid.js';
import { checkSamples, type Samples, type Sampling, sampleCount } from '../core/samples.js';
import { checkSetSamples } from '../core/set-samples.js';
import { type EvaluateOptions, setSettings, splineSettings } from '../core/settings.js';
import { checkSpline, type Spline } from '../core/spline.js';
import { SplineSet } from '../core/spline-set.js';
import type { Floats } from './block.js';
import { evaluateRange } from './evaluate-curve.js';
import { evaluateSet } from './evaluate-set.js';

const OPTION_KEYS = ['derivative', 'outside', 'origin', 'out'] as const;

/**
 * A spline's points or derivatives at many parameters, interleaved: x0 y0 z0 x1 … A set's come curve after curve.
 * Returns `out` if given, which may be longer than needed.
 */
export function evaluate<Out extends Floats = Float64Array<ArrayBuffer>>(
  spline: Spline | SplineSet,
  samples: Samples,
  options?: EvaluateOptions & { out?: Out },
): Out {
  warnOfMisspeltKeys(options, OPTION_KEYS);
  if (spline instanceof SplineSet) {
    const settings = setSettings(spline, options);
    const checked = checkSetSamples(samples, spline.curves, settings.outside);
    const out = outputFor(options?.out, spline.size * sampleCount(checked.sampling) * spline.dimension);
    evaluateSet(spline.curves, { ...checked, sampling: apartFrom(out, checked.sampling) }, settings, out);
    return out as Out;
  }
  checkSpline(spline);
  const settings = splineSettings(spline, options);
  const sampling = checkSamples(samples, spline.basis, settings.outside);
  const count = sampleCount(sampling);
  const out = outputFor(options?.out, count * spline.dimension);
  evaluateRange(spline, options?.out ? apartFrom(out, sampling) : sampling, settings, 0, count, out);
  return out as Out;
}

function outputFor(given: unknown, length: number): Floats {
  return given === undefined ? allocate(Float64Array, length) : checkOut(given, length);
}

function apartFrom(out: Floats, sampling: Sampling): Sampling {
  return !(sampling instanceof Grid) && sampling.buffer === out.buffer ? sampling.slice() : sampling;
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
