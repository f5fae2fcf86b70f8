import type { Basis } from '../core/basis.js';
import { sequence } from '../numeric/vector.js';
import { breakpointsOf } from '../refine/breakpoints.js';

/** At least `segments` steps over the domain, the same number in each span, so that every knot is a sample. */
export function spanSamples(basis: Basis, segments: number): number[] {
  const { values } = breakpointsOf(basis);
  const steps = Math.ceil(segments / (values.length - 1));
  const starts = values
    .slice(0, -1)
    .flatMap((from, span) => sequence(steps, (i) => from + ((values[span + 1] - from) * i) / steps));
  return [...starts, basis.domain[1]];
}
