import { Spline } from '../../core/spline.js';
import type { DxfRecord } from './records.js';

/** The stored points, weights and knots decide. Flags and counts are only hints, and are often wrong. */
export function readSpline(record: DxfRecord): Spline | undefined {
  const spatial = record.points(10);
  if (spatial.length === 0) return undefined;
  const points = spatial.every(([, , z]) => z === 0) ? spatial.map(([x, y]) => [x, y]) : spatial;
  const degree = record.number(71, 3);
  const knots = record.numbers(40);
  const weights = record.numbers(41);
  return new Spline({
    degree,
    points,
    knots: knots.length > 0 ? knots : undefined,
    weights: weights.some((weight) => weight !== 1) ? weights : undefined,
    periodic: degree > 0 && knots.length === points.length + 1,
  });
}
