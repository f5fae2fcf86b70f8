import type { Basis } from './basis.js';
import { firstNonFinite } from './check.js';
import { DeboorError } from './errors.js';
import { copyWeights } from './points.js';
import { OwnParts, Spline, type SplineInit } from './spline.js';

/** How many points a spline has before a periodic one repeats them. */
export function freePointCount({ size, degree, periodic }: Basis): number {
  return size - (periodic ? degree : 0);
}

export interface OwnInit extends SplineInit {
  points: Float64Array;
  knots: Float64Array;
  weights: Float64Array | undefined;
  dimension: number;
  periodic: boolean;
}

/** The constructor's argument that gives this spline again. The arrays are copies, free to change. */
export function initOf(spline: Spline): OwnInit {
  const { degree, dimension, periodic, knots } = spline;
  const count = freePointCount(spline.basis);
  return {
    degree,
    dimension,
    periodic,
    knots: periodic ? knots.slice(degree, degree + count + 1) : knots.slice(),
    points: spline.points.slice(0, count * dimension),
    weights: spline.weights?.slice(0, count),
  };
}

/** The same knots and weights, with each point passed through `map`. */
export function mapPoints(spline: Spline, map: (point: number[], index: number) => ArrayLike<number>): Spline {
  const init = initOf(spline);
  const { dimension } = spline;
  const points: ArrayLike<number>[] = [];
  for (let at = 0; at < init.points.length; at += dimension) {
    const point: number[] = [];
    for (let axis = 0; axis < dimension; axis++) point.push(init.points[at + axis]);
    points.push(map(point, at / dimension));
  }
  return new Spline({ ...init, points, dimension: undefined });
}

/**
 * The spline on a basis, from one point for each function. Of a periodic basis's repeats, the first copy counts.
 * It keeps the arrays rather than copy them, so the caller must be done with them.
 */
export function splineOn(basis: Basis, points: Float64Array, dimension: number, weights?: Float64Array): Spline {
  const count = freePointCount(basis);
  if (firstNonFinite(points) >= 0)
    throw new DeboorError('OVERFLOW', 'The new control points overflow f64; rescale the data.');
  return new Spline(
    new OwnParts(
      basis,
      points.subarray(0, count * dimension),
      dimension,
      weights && copyWeights(weights.subarray(0, count), count),
    ),
  );
}
