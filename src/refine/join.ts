import { DeboorError, show } from '../core/errors.js';
import { checkFields } from '../core/fields.js';
import { checkSameDimension, checkSpline, Spline } from '../core/spline.js';
import { checkTolerance, roundingOf, sizeOf } from '../core/tolerance.js';
import { nextDouble } from '../numeric/rounding.js';
import { distance } from '../numeric/vector.js';
import { clamp } from './cut.js';
import { elevateDegree } from './elevate.js';
import { withDomain } from './reparametrise.js';

/**
 * One curve that runs through all of these in turn, at their highest degree. Each keeps the length of its domain.
 * Each must start within `tolerance` of where the last ended, by default 1e-12 of their size, and is moved to there.
 */
export function join(splines: readonly Spline[], options: { tolerance?: number } = {}): Spline {
  if (!Array.isArray(splines) || splines.length === 0) {
    throw new DeboorError('INVALID_ARGUMENT', `splines is ${show(splines)}; pass an array of at least one Spline.`);
  }
  checkFields(options, ['tolerance']);
  for (const [index, spline] of splines.entries()) {
    checkSpline(spline, `splines[${index}]`);
    checkSameDimension(splines[0], spline);
  }
  const most = (measure: (spline: Spline) => number): number =>
    splines.reduce((top, spline) => Math.max(top, measure(spline)), 0);
  const tolerance = checkTolerance(options.tolerance, most(roundingOf), 1e-12 * most(sizeOf));
  const degree = most((spline) => spline.degree);
  const { dimension, domain } = splines[0];
  const knots = [domain[0]];
  const points: number[] = [];
  const weights: number[] = [];

  let start = domain[0];
  for (const [index, spline] of splines.entries()) {
    const part = startingAt(elevateDegree(clamp(spline), degree - spline.degree), start);
    const gap = index === 0 ? 0 : distance(points.slice(-dimension), part.points.subarray(0, dimension));
    if (gap > tolerance) {
      throw new DeboorError(
        'NOT_CONNECTED',
        `splines[${index}] starts ${gap} from the end of the one before; move it, reverse it or raise the tolerance.`,
      );
    }
    const shared = index === 0 ? 0 : 1;
    // Scaling all of a part's weights leaves its shape alone.
    const factor = (weights.at(-1) ?? part.weights?.[0] ?? 1) / (part.weights?.[0] ?? 1);
    for (let i = shared; i < part.basis.size; i++) weights.push((part.weights?.[i] ?? 1) * factor);
    for (const value of part.points.subarray(shared * dimension)) points.push(value);
    for (const knot of part.knots.subarray(1, part.basis.size)) knots.push(knot);
    start = part.domain[1];
  }
  for (let i = 0; i <= degree; i++) knots.push(start);
  return new Spline({
    degree,
    dimension,
    knots,
    points,
    weights: splines.some((spline) => spline.weights) ? weights : undefined,
  });
}

function startingAt(spline: Spline, start: number): Spline {
  const [from, to] = spline.domain;
  return from === start ? spline : withDomain(spline, start, Math.max(start + (to - from), nextDouble(start, 1)));
}
