import { evaluate, type Spline } from 'deboor';
import { type Contender, checkAgreement } from './measure.js';
import { PEERS } from './peers.js';

/**
 * Every JavaScript peer on one curve, with its answers checked. Their cost is per sample, so one that would need more
 * than `budgetMs` for `count` samples is timed on fewer, of the same kind.
 */
export function peerContenders(
  spline: Spline,
  count: number,
  parametersOf: (count: number) => Float64Array,
  budgetMs: number,
): Contender[] {
  return Object.entries(PEERS).map(([name, prepare]) => {
    const sample = prepare(spline);
    for (let work = Math.min(count, 100); ; work = Math.min(count, 4 * work)) {
      const parameters = parametersOf(work);
      const out = new Float64Array(3 * work);
      const start = performance.now();
      sample(parameters, out);
      if (work < count && performance.now() - start < budgetMs / 4) continue;
      checkAgreement(name, out, evaluate(spline, parameters), 1e-9);
      return { name, work, run: () => sample(parameters, out) };
    }
  });
}
