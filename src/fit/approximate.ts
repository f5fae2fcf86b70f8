import { Basis } from '../core/basis.js';
import { checkDegree } from '../core/check.js';
import { DeboorError } from '../core/errors.js';
import { checkFields } from '../core/fields.js';
import { lastAtOrBelow } from '../core/knots.js';
import type { Points } from '../core/points.js';
import type { Spline } from '../core/spline.js';
import { checkTolerance, roundingOf } from '../core/tolerance.js';
import { evaluate } from '../cpu/evaluate.js';
import { distance, itemOf, largestMagnitude } from '../numeric/vector.js';
import { checkCount, type DataOptions, readData } from './data.js';
import { knotsFor } from './interpolation-knots.js';
import { equationsFor, fixEnds } from './least-squares.js';

/** A span is split only if its miss is at least this share of the worst, since mending the worst often mends it too. */
const WORTH_SPLITTING = 0.25;

/**
 * A spline with few knots that passes within `tolerance` of every point at its parameter, and through both ends.
 * Its knots are a growing subset of the interpolant's, so every system is solvable and the search must end.
 */
export function approximate(points: Points, options: DataOptions & { tolerance: number; degree?: number }): Spline {
  checkFields(options, ['parameters', 'dimension', 'tolerance', 'degree']);
  const data = readData(points, options);
  const { parameters, dimension, count } = data;
  const degree = checkDegree(options.degree ?? Math.min(3, count - 1));
  checkCount(count, Math.max(degree + 1, 2), `degree ${degree}`);
  const tolerance = checkTolerance(options.tolerance, roundingOf(data));
  const candidates = knotsFor(parameters, degree);
  const isUsed = Array.from(candidates, (_, i) => i <= degree || i >= count);
  const factors = fixEnds(new Float64Array(count).fill(1));

  for (;;) {
    const used = [...candidates.keys()].filter((i) => isUsed[i]);
    const basis = new Basis({ degree, knots: used.map((i) => candidates[i]) });
    const spline = equationsFor(basis, data, factors).solve();
    const fitted = evaluate(spline, parameters);
    const misses = new Float64Array(basis.size);
    for (let i = 0; i < count; i++) {
      const span = lastAtOrBelow(basis.knots, parameters[i], degree, basis.size - 1);
      misses[span] = Math.max(misses[span], distance(itemOf(fitted, dimension, i), itemOf(data.points, dimension, i)));
    }
    const worst = largestMagnitude(misses);
    if (worst <= tolerance) return spline;
    if (basis.size === count) {
      throw new DeboorError(
        'TOLERANCE_TOO_SMALL',
        `tolerance is ${tolerance}, but even the interpolant is ${worst} off, by rounding.`,
      );
    }
    for (const [span, miss] of misses.entries()) {
      if (miss > tolerance && miss >= WORTH_SPLITTING * worst) useNearest(isUsed, (used[span] + used[span + 1]) >> 1);
    }
  }
}

function useNearest(isUsed: boolean[], index: number): void {
  for (let reach = 0; reach < isUsed.length; reach++) {
    const free = [index + reach, index - reach].find((other) => isUsed[other] === false);
    if (free === undefined) continue;
    isUsed[free] = true;
    return;
  }
}
