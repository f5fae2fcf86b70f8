import { boxAround, diagonal, largestMagnitude } from '../numeric/vector.js';
import { checkFinite } from './check.js';
import { DeboorError } from './errors.js';

interface Shape {
  readonly points: ArrayLike<number>;
  readonly dimension: number;
}

/** The diagonal of the box around the control points. */
export function sizeOf({ points, dimension }: Shape): number {
  return diagonal(boxAround(points, dimension));
}

/** The distance below which f64 can't tell two points of these shapes apart, once some arithmetic has been done. */
export function roundingOf(...shapes: Shape[]): number {
  return 8 * Number.EPSILON * Math.max(...shapes.map(({ points }) => largestMagnitude(points)));
}

/** Without a `fallback`, the tolerance must be given. */
export function checkTolerance(tolerance: unknown, rounding: number, fallback?: number): number {
  if (tolerance === undefined && fallback !== undefined) return Math.max(fallback, 4 * rounding, 1e-300);
  const value = checkFinite(tolerance, 'tolerance', 'INVALID_OPTION');
  if (value < 0) throw new DeboorError('INVALID_OPTION', `tolerance is ${value}; pass a positive number.`);
  if (value <= rounding) {
    throw new DeboorError(
      'TOLERANCE_TOO_SMALL',
      `tolerance is ${value}, which rounding alone exceeds here; pass more than ${rounding.toPrecision(2)}.`,
    );
  }
  return value;
}

/** For work that squares lengths. A size of 0 is a point, and passes. */
export function checkSquarable(size: number): number {
  if (size === 0 || (size >= 1e-151 && size <= 1e152)) return size;
  throw new DeboorError('OVERFLOW', `The curves are ${size} across, and f64 can't square that; rescale them.`);
}
