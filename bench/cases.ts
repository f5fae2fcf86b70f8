import { Spline } from 'deboor';

export const STANDARD_SAMPLES = 4_000_000;
export const DEGREES = [1, 2, 3, 5, 7, 11];
export const SAMPLE_COUNTS = [1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8];

/** Lehmer's generator: the same numbers in (0, 1) on every machine. */
export function randomNumbers(count: number, seed: number): Float64Array {
  let state = (seed * 2654435761) % 2147483647 || 1;
  return new Float64Array(count).map(() => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  });
}

/** A clamped 3D curve in the unit cube, on random knots in [0, 1]. With no arguments, the standard case. */
export function randomCurve({ degree = 3, points = 1000, rational = false, seed = 1 } = {}): Spline {
  const knots = new Float64Array(points + degree + 1).fill(1, points);
  knots.set(randomNumbers(points - degree - 1, seed).sort(), degree + 1);
  const weights = rational ? randomNumbers(points, seed + 1e5).map((value) => 0.5 + value) : undefined;
  return new Spline({ degree, knots, weights, dimension: 3, points: randomNumbers(3 * points, seed + 2e5) });
}

export function gridParameters(count: number): Float64Array {
  return new Float64Array(count).map((_, index) => index / (count - 1));
}

export function pointList({ points, dimension }: { points: Float64Array; dimension: number }): number[][] {
  return Array.from({ length: points.length / dimension }, (_, i) => [
    ...points.subarray(i * dimension, (i + 1) * dimension),
  ]);
}
