import { checkFinite } from '../core/check.js';
import { DeboorError } from '../core/errors.js';
import { checkFields } from '../core/fields.js';
import { checkSpline, type Spline } from '../core/spline.js';
import { checkTolerance, roundingOf } from '../core/tolerance.js';
import { distance as distanceBetween, sequence } from '../numeric/vector.js';
import { isClosed } from './closed.js';
import { checkDimension, tangent } from './differential.js';
import { arcCubics } from './offset/arcs.js';
import { bezier, type Cubic, CubicChain, moveEnds, stretchTo } from './offset/cubic.js';
import { fitCells } from './offset/fit.js';
import { hermiteCells } from './offset/hermite.js';
import { Parallel } from './offset/parallel.js';
import { type Part, partsOf } from './offset/parts.js';
import { stretchesOf } from './stretches.js';

/** The fraction of the tolerance that the checked points may use. The rest is for what lies between them. */
const MARGIN = 0.9;
/** An end moves by at most half the tolerance, unless it closes a gap in the curve itself. */
const LEAST_BUDGET = 0.4;

/**
 * The planar curve `distance` to the left, or to the right if negative, as a cubic spline. It goes round corners on
 * arcs, and is not trimmed: on the inside of a tight bend or a corner it makes a loop. Without corners it keeps the
 * curve's parameters, but on a circular arc only at the arc's knots.
 */
export function offset(spline: Spline, distance: number, options: { tolerance: number }): Spline {
  checkSpline(spline);
  checkFields(options, ['tolerance']);
  checkDimension(spline, [2], 'An offset');
  checkFinite(distance, 'distance', 'INVALID_ARGUMENT');
  const tolerance = checkTolerance(options.tolerance, 4 * roundingOf(spline, { points: [distance], dimension: 1 }));
  const rounding = 4 * roundingOf(spline);
  // It refuses a curve that never moves.
  tangent(spline, spline.domain[0]);

  const stretches = stretchesOf(spline);
  for (let i = 1; i < stretches.length; i++) {
    const { piece } = stretches[i];
    if (distanceBetween(stretches[i - 1].piece.end, piece.start) <= rounding) continue;
    throw new DeboorError(
      'NOT_CONNECTED',
      `The curve jumps at ${piece.parameter(0)}; split it there and offset each part.`,
    );
  }

  const parallels = stretches.map((stretch) => new Parallel(stretch, distance));
  const chain = new CubicChain(spline.domain[0], Math.min(rounding, 0.01 * tolerance));
  for (const part of partsOf(parallels, isClosed(spline), tolerance, rounding)) {
    for (const cubic of cubicsOf(part, chain.end, tolerance)) chain.append(cubic);
  }
  return chain.toSpline();
}

/** The part from the parameter `start` on, between the points where it meets its neighbours. */
function cubicsOf(part: Part, start: number, tolerance: number): Cubic[] {
  const { from, to } = part;
  const moved = Math.max(distanceBetween(from, part.start), distanceBetween(to, part.end));
  const budget = Math.max(MARGIN * tolerance - moved, LEAST_BUDGET * tolerance);
  const breakpoints = [start];
  for (const [low, high] of part.intervals) {
    const last = breakpoints[breakpoints.length - 1];
    breakpoints.push(last === low ? high : last + (high - low));
  }
  const end = breakpoints[breakpoints.length - 1];

  if (part.kind === 'point') {
    const chord = sequence(4, (j) =>
      from.map((value, axis) => (j < 3 ? value + (j / 3) * (to[axis] - value) : to[axis])),
    );
    return [bezier(start, end, chord.flat())];
  }
  if (part.kind === 'arc') return moveEnds(arcCubics(part, start, end, budget), from, to);
  const cubics = fitCells(hermiteCells(part.parallels, breakpoints, budget), budget);
  return part.kind === 'line' ? stretchTo(cubics, from, to) : moveEnds(cubics, from, to);
}
