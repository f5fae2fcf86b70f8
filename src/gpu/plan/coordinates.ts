import { allocate } from '../../core/check.js';
import { DeboorError } from '../../core/errors.js';
import { splineAt } from '../../core/flat-curves.js';
import { type FlatFloats, MODEST_POWER } from '../../core/flat-points.js';
import { isAllBelow } from '../../core/magnitude.js';
import type { Spline } from '../../core/spline.js';
import { derivativeOrigin, LocalPolygon } from '../../cpu/local-polygon.js';
import type { Job } from './job.js';
import type { Packet } from './packet.js';
import type { PieceVisitor } from './planner.js';

/** Leaves f32 room for the difference of two points. */
export const MAX_COORDINATE = 1e38;

/** Control points on their way to the GPU. */
export interface Coordinates {
  /** f64 for a derivative, unless they were given as f32. */
  readonly values: FlatFloats;
  /** The index of `values[0]` among all the curves' coordinates. */
  readonly start: number;
  /** Whether the origin has been taken from them. */
  readonly isShifted: boolean;
}

/** `points` must start with a whole point. f32 is sent as it is; f64 positions lose the origin before they are rounded. */
export function packCoordinates(
  points: FlatFloats,
  start: number,
  { derivative, origin }: Pick<Job, 'derivative' | 'origin'>,
): Coordinates {
  if (derivative > 0 || points instanceof Float32Array) return { values: points, start, isShifted: false };
  const values = allocate(Float32Array, points.length);
  if (origin) {
    for (let i = 0; i < points.length; i += origin.length) {
      for (let axis = 0; axis < origin.length; axis++) values[i + axis] = points[i + axis] - origin[axis];
    }
  } else {
    values.set(points);
  }
  return { values, start, isShifted: true };
}

/** The coordinates that some packets need. It throws if one of their records would overflow f32. */
export function coordinatesFor(
  job: Job,
  packets: readonly Packet[],
  revisit: (visit: PieceVisitor) => void,
): Coordinates | undefined {
  if (job.tabulates || packets.length === 0) return undefined;
  const begin = packets.reduce((least, { pointBegin }) => Math.min(least, pointBegin), Infinity);
  const end = packets.reduce((most, { pointEnd }) => Math.max(most, pointEnd), 0);
  const coordinates = packCoordinates((packets[0].gathered ?? job.curves.points).subarray(begin, end), begin, job);
  // The most, as a power of two, that differencing can magnify a point.
  const gain = packets.reduce((most, { variant: { curveDegree, derivative }, narrowest }) => {
    const order = Math.min(derivative, curveDegree);
    return order > 0 ? Math.max(most, Math.ceil(order * Math.log2((2 * curveDegree) / narrowest))) : most;
  }, 0);
  const isSafe =
    isAllBelow(coordinates.values, MODEST_POWER - gain) && (!job.origin || isAllBelow(job.origin, MODEST_POWER));
  if (!isSafe) revisit(recordChecker(job));
  return coordinates;
}

/** Makes each record in f64, to see whether it fits. Only data near the edge of f32's range comes this far. */
function recordChecker({ curves, derivative, origin }: Job): PieceVisitor {
  return ({ spans, variant }: Packet, curve: number): void => {
    const spline: Spline = splineAt(curves, curve);
    const isQuotient = variant.method === 'quotient';
    const polygon = new LocalPolygon(spline.basis, spline.dimension + Number(variant.rational));
    spans.forEachUsed(spline.knots, 0, (record) => {
      const span = spans.spanOf(record);
      polygon.loadSpline(spline, span, isQuotient ? derivativeOrigin(spline, span) : origin);
      if (!isQuotient) polygon.differentiateTimes(derivative);
      for (let order = 0; order <= (isQuotient ? Math.min(derivative, spline.degree) : 0); order++) {
        if (order > 0) polygon.differentiate();
        const values = polygon.points.subarray(0, (polygon.degree + 1) * polygon.width);
        const value = values.find((each) => !(Math.abs(each) <= MAX_COORDINATE));
        if (value === undefined) continue;
        throw new DeboorError(
          'OVERFLOW',
          `The span at knots[${span}] needs the value ${value}, too large for f32; rescale it or evaluate on the CPU.`,
        );
      }
    });
  };
}
