import type { Basis } from './basis.js';
import { Spline, type SplineInit } from './spline.js';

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

/** The spline on a basis, from one point for each function. Of a periodic basis's repeats, the first copy counts. */
export function splineOn(basis: Basis, points: Float64Array, dimension: number, weights?: Float64Array): Spline {
  const { degree, periodic, knots } = basis;
  const count = freePointCount(basis);
  return new Spline({
    degree,
    dimension,
    periodic,
    knots: periodic ? knots.subarray(degree, degree + count + 1) : knots,
    points: points.subarray(0, count * dimension),
    weights: weights?.subarray(0, count),
  });
}
