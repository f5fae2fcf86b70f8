import { NO_SPAN, type Place, placeParameter, wrapError } from '../core/domain.js';
import { Grid } from '../core/grid.js';
import { referenceValue } from '../core/reference.js';
import type { Sampling } from '../core/samples.js';
import type { Settings } from '../core/settings.js';
import { Spline } from '../core/spline.js';
import { errorBound } from './error-bound.js';

export interface Verdict {
  /** Whether every sample is within `bound`. */
  ok: boolean;
  /** The largest distance from the reference; Infinity if a sample isn't finite. */
  maxError: number;
  bound: number;
  /** The sample with that distance; −1 if there are no samples. */
  worstIndex: number;
}

/** Holds results against the reference, which finds each sample's span and value on its own. */
export class Comparison {
  private readonly spline: Spline;
  private readonly sampling: Sampling;
  private readonly settings: Settings;
  private weightFunction: Spline | undefined;
  private maxError = 0;
  private worstIndex = -1;
  private magnification = 1;

  constructor(spline: Spline, sampling: Sampling, settings: Settings) {
    this.spline = spline;
    this.sampling = sampling instanceof Grid ? sampling : sampling.slice();
    this.settings = settings;
  }

  /** `values` holds the samples from `begin` on. */
  add(values: ArrayLike<number>, begin: number): void {
    const { dimension } = this.spline;
    for (let i = 0; i * dimension < values.length; i++) {
      const expected = this.expected(begin + i);
      let squared = 0;
      for (let axis = 0; axis < dimension; axis++) squared += (values[i * dimension + axis] - expected[axis]) ** 2;
      const error = Number.isNaN(squared) ? Infinity : Math.sqrt(squared);
      if (error > this.maxError || this.worstIndex < 0) {
        this.maxError = error;
        this.worstIndex = begin + i;
      }
    }
  }

  verdict(): Verdict {
    const { maxError, worstIndex } = this;
    const bound = errorBound(this.spline, this.settings) * this.magnification;
    return { ok: maxError <= bound && maxError < Infinity, maxError, bound, worstIndex };
  }

  private expected(sample: number): number[] {
    const { spline, sampling } = this;
    const { derivative, outside, origin } = this.settings;
    const t = sampling instanceof Grid ? sampling.parameter(sample) : sampling[sample];
    const place = placeParameter(spline.basis, t, outside);
    let nudge = sampling instanceof Grid ? sampling.residual : 0;
    const isOutside = t < spline.domain[0] || t > spline.domain[1];
    if (isOutside && outside === 'clamp') nudge = 0;
    if (isOutside && outside === 'wrap' && sampling instanceof Grid) nudge += wrapError(t, ...spline.domain);
    if (isOutside && outside === 'extend') {
      this.magnification = Math.max(this.magnification, this.magnificationAt(place));
    } else if (place.span !== NO_SPAN) {
      nudge = Math.min(Math.max(nudge, spline.knots[place.span] - place.t), spline.knots[place.span + 1] - place.t);
    }
    return referenceValue(spline, place, derivative, nudge, origin);
  }

  /** How much extending a span magnifies rounding: the most that its basis functions' sizes can sum to. */
  private magnificationAt({ t, span }: Place): number {
    const { knots, degree, weights } = this.spline;
    const growth =
      ((Math.abs(t - knots[span]) + Math.abs(t - knots[span + 1])) / (knots[span + 1] - knots[span])) ** degree;
    if (!weights) return growth;
    this.weightFunction ??= new Spline({ degree, knots, points: weights });
    const [weight] = referenceValue(this.weightFunction, { t, span }, 0);
    const lightest = Math.min(...weights.subarray(span - degree, span + 1));
    return (growth * Math.max(1, lightest / Math.abs(weight))) ** (this.settings.derivative + 2);
  }
}
