import { Basis } from '../core/basis.js';
import { checkDegree } from '../core/check.js';
import { DeboorError } from '../core/errors.js';
import { checkFields } from '../core/fields.js';
import { lastAtOrBelow } from '../core/knots.js';
import type { Points } from '../core/points.js';
import type { Spline } from '../core/spline.js';
import { checkTolerance, roundingOf } from '../core/tolerance.js';
import { evaluate } from '../cpu/evaluate.js';
import { boxAround, distance, itemOf, largestMagnitude } from '../numeric/vector.js';
import { wantsClosed } from './closure.js';
import { DATA_KEYS, type Data, type DataOptions, invalidParameters, readData } from './data.js';
import { Equations } from './equations.js';
import { knotsFor, periodicKnotsFor } from './interpolation-knots.js';
import { fixEnds } from './least-squares.js';
import { checkSiteCount, mergeRepeats, type Sites, sitesOf } from './sites.js';

/** A span is split only if its error is at least this fraction of the worst, since fixing the worst often fixes it too. */
const WORTH_SPLITTING = 0.25;

/**
 * A spline with few knots that passes within `tolerance` of every point at its parameter, and through both ends.
 * Its knots are a growing subset of the interpolant's, so every system is solvable and the search must end.
 */
export function approximate(points: Points, options: DataOptions & { tolerance: number; degree?: number }): Spline {
  checkFields(options, [...DATA_KEYS, 'tolerance', 'degree']);
  const periodic = wantsClosed(options);
  const data = readData(points, options, { allowsRepeats: true, closed: periodic });
  const sites = sitesOf(data);
  const degree = checkDegree(options.degree ?? (periodic ? 3 : Math.min(3, sites.groups.length - 1)));
  checkSiteCount(sites, data, periodic ? 2 : Math.max(degree + 1, 2), `degree ${degree}`);
  const tolerance = checkTolerance(options.tolerance, roundingOf(data));
  const targets = middlesOf(data, sites, tolerance);
  const candidates = (periodic ? periodicKnotsFor : knotsFor)(sites.parameters, degree);
  const isUsed = Array.from(candidates, (knot) => knot === candidates[0] || knot === candidates.at(-1));

  for (;;) {
    const used = [...candidates.keys()].filter((i) => isUsed[i]);
    const spline = fitOn(new Basis({ degree, knots: used.map((i) => candidates[i]), periodic }), targets);
    const errors = errorsBySpan(spline, data);
    const worst = largestMagnitude(errors);
    if (worst <= tolerance) return spline;
    if (used.length === candidates.length) {
      throw new DeboorError(
        'TOLERANCE_TOO_SMALL',
        `tolerance is ${tolerance}, but even the interpolant is ${worst} off, by rounding.`,
      );
    }
    for (const [span, error] of errors.entries()) {
      const at = periodic ? span - degree : span;
      if (error > tolerance && error >= WORTH_SPLITTING * worst) useNearest(isUsed, (used[at] + used[at + 1]) >> 1);
    }
  }
}

/** Points that share a parameter are replaced by the middle of their box, which must be near enough to them all. */
function middlesOf(data: Data, sites: Sites, tolerance: number): Data {
  if (sites.groups.length === data.count) return data;
  const { points, dimension, parameters } = data;
  const middles = mergeRepeats(data, sites, (values) => {
    const { min, max } = boxAround(values, 1);
    return min[0] + (max[0] - min[0]) / 2;
  });
  for (const [site, group] of sites.groups.entries()) {
    for (const i of group) {
      const gap = distance(itemOf(points, dimension, i), itemOf(middles.points, dimension, site));
      if (gap <= tolerance) continue;
      throw invalidParameters(
        `points[${i}] is ${gap} from the middle of the ${group.length} points at the parameter ${parameters[i]}; ` +
          'raise the tolerance, or use smooth.',
      );
    }
  }
  return middles;
}

function fitOn(basis: Basis, { points, dimension, parameters, count }: Data): Spline {
  const factors = fixEnds(new Float64Array(parameters.length).fill(1));
  const hasIdleSeam = basis.periodic && basis.degree % 2 === 0;
  const equations = new Equations(basis, dimension, basis.degree + (hasIdleSeam ? 2 : 1));
  for (let i = 0; i < count; i++) equations.add(parameters[i], itemOf(points, dimension, i), factors[i]);
  if (hasIdleSeam) equations.addIdleSeam();
  return equations.solve();
}

function errorsBySpan(spline: Spline, { points, dimension, parameters, count }: Data): Float64Array {
  const { knots, degree, size } = spline.basis;
  const fitted = evaluate(spline, parameters);
  const errors = new Float64Array(size);
  for (let i = 0; i < count; i++) {
    const span = lastAtOrBelow(knots, parameters[i], degree, size - 1);
    errors[span] = Math.max(errors[span], distance(itemOf(fitted, dimension, i), itemOf(points, dimension, i)));
  }
  return errors;
}

function useNearest(isUsed: boolean[], index: number): void {
  for (let reach = 0; reach < isUsed.length; reach++) {
    const free = [index + reach, index - reach].find((other) => isUsed[other] === false);
    if (free === undefined) continue;
    isUsed[free] = true;
    return;
  }
}
