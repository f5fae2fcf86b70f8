import { Basis } from './basis.js';
import { type Outside, outsideDomain } from './domain.js';
import type { FlatCurves } from './flat-curves.js';
import { Grid } from './grid.js';
import { checkSamples, type Samples, type Sampling } from './samples.js';

/** Samples once checked against every curve of a set. */
export interface SetSamples {
  readonly sampling: Sampling;
  /** A grid's ends, if given. An absent one is each curve's own. */
  readonly from: number | undefined;
  readonly to: number | undefined;
}

const ANY_BASIS = /* @__PURE__ */ new Basis({ degree: 0, knots: [0, 1] });

/** Takes time for the samples plus the curves, not for their product. */
export function checkSetSamples(samples: Samples, curves: FlatCurves, outside: Outside | undefined): SetSamples {
  const sampling = checkSamples(samples, ANY_BASIS, 'extend');
  const isGrid = sampling instanceof Grid;
  const { from, to } = (isGrid ? samples : {}) as { from?: number; to?: number };
  if (!outside && !isGrid) checkInDomains(curves, sampling, (index) => `samples[${index}]`);
  if (!outside && from !== undefined) checkInDomains(curves, [from], () => 'samples.from');
  if (!outside && to !== undefined) checkInDomains(curves, [to], () => 'samples.to');
  return { sampling, from, to };
}

/** A periodic curve wraps, so it takes any parameter. */
function checkInDomains(curves: FlatCurves, parameters: ArrayLike<number>, nameOf: (index: number) => string): void {
  const { knots, knotStarts, degrees, pointCounts, periodic } = curves;
  let least = Infinity;
  let most = -Infinity;
  for (let i = 0; i < parameters.length; i++) {
    least = Math.min(least, parameters[i]);
    most = Math.max(most, parameters[i]);
  }
  for (let curve = 0; curve < curves.size; curve++) {
    const start = knots[knotStarts[curve] + degrees[curve]];
    const end = knots[knotStarts[curve] + pointCounts[curve]];
    if (periodic[curve] || (least >= start && most <= end)) continue;
    let index = 0;
    while (parameters[index] >= start && parameters[index] <= end) index++;
    throw outsideDomain(`For curve ${curve}, ${nameOf(index)}`, parameters[index], { domain: [start, end] });
  }
}
