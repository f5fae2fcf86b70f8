// The untrimmed offset, as contours whose winding number is positive exactly on the offset region.
import { Bezier } from '../../geometry/bezier.js';
import { gentleSegments, type Segment } from '../../geometry/intersection/segment.js';
import { addScaled, sequence } from '../../numeric/vector.js';
import { bridged, type Contour, gapBetween, lineBetween } from '../contour.js';
import { beside, headingOf, isStraight, type ParallelSettings, parallelOf } from './parallel.js';

export type Join = 'round' | 'miter' | 'bevel';
export type Cap = 'round' | 'butt' | 'square';

export interface OffsetSettings extends ParallelSettings {
  readonly join: Join;
  readonly miterLimit: number;
}

/** Within this sine of a half turn, a corner is a cusp, and rounding would decide which way it turns. */
const CUSP = 1e-6;

/** Whether a curve of a raw offset was fitted, rather than found exactly. */
export const isFitted = ({ degree }: Bezier): boolean => degree === 3;

const tangentOf = (segment: Segment, end: number): number[] =>
  isStraight(segment) ? segment.axis : headingOf(segment, end);

export class RawOffset {
  readonly contours: Contour[] = [];

  constructor(private readonly settings: OffsetSettings) {}

  /** The gentle segments of a path, less those too short to have a direction. */
  segmentsOf(path: readonly Bezier[]): Segment[] {
    const { rounding, snap } = this.settings.frame;
    return path.flatMap((curve) => gentleSegments(curve, rounding, snap / 4)).filter(({ length }) => length > snap / 4);
  }

  addContour(curves: readonly Bezier[]): void {
    this.contours.push(bridged(curves, this.settings.frame));
  }

  /** What a pen covers at one point: two caps, back to back. */
  addDot(point: readonly number[], cap: Cap): void {
    this.addContour([1, -1].flatMap((way) => this.cap(point, [way, 0], cap)));
  }

  /** The parallels of the segments, with a join between each two. */
  side(segments: readonly Segment[], isClosed: boolean): Bezier[] {
    const parallels = segments.map((segment) => parallelOf(segment, this.settings, this.contours));
    const joins = segments.slice(isClosed ? 0 : 1).map((_, i) => {
      const next = (i + 1) % segments.length;
      return this.weld(parallels[i], parallels[next]) ? [] : this.join(segments[i], segments[next], next === 0);
    });
    return parallels.flatMap((curves, i) => [...curves, ...(joins[i] ?? [])]);
  }

  /** From one side of a point to the other, around the front. */
  private cap(point: readonly number[], heading: readonly number[], cap: Cap): Bezier[] {
    const { distance } = this.settings;
    if (cap === 'round') return this.arc(point, heading, Math.sign(distance) * Math.PI);
    const [from, to] = [beside(point, heading, distance), beside(point, heading, -distance)];
    const ahead = (corner: number[]): number[] => addScaled(corner, Math.abs(distance), heading);
    return linesThrough(cap === 'butt' ? [from, to] : [from, ahead(from), ahead(to), to]);
  }

  capOf(last: Segment, cap: Cap): Bezier[] {
    return this.cap(last.curve.end, tangentOf(last, 1), cap);
  }

  /** Where a joint is smooth but for the data's rounding, a fitted curve gives way, which spares a tiny edge. */
  private weld(before: Bezier[], after: Bezier[]): boolean {
    const [a, b] = [before[before.length - 1], after[0]];
    const gap = gapBetween(a, b);
    if (gap <= this.settings.frame.snap / 4) return true;
    if (gap > this.settings.tolerance / 8 || !(isFitted(a) || isFitted(b))) return false;
    const [moved, at, target] = isFitted(a) ? [a, 6, b.start] : [b, 0, a.end];
    for (const axis of [0, 1]) {
      moved.points[(at ? 4 : 2) + axis] += target[axis] - moved.points[at + axis];
      moved.points[at + axis] = target[axis];
    }
    return true;
  }

  private join(before: Segment, after: Segment, isSeam: boolean): Bezier[] {
    const { distance, join, miterLimit, coversStrip } = this.settings;
    const corner = before.curve.end;
    const [p, q] = [tangentOf(before, 1), tangentOf(after, 0)];
    const [sine, cosine] = [p[0] * q[1] - p[1] * q[0], p[0] * q[0] + p[1] * q[1]];
    const [from, to] = [beside(corner, p, distance), beside(corner, q, distance)];
    // Going round a cusp adds at most a disc about it, which a round join covers anyway.
    const isCusp = cosine < 0 && Math.abs(sine) < CUSP;
    if (sine * distance < 0 && !isCusp) {
      // The chord takes a triangle off the cover, which both strips must hold. One corner of a loop must take none.
      const holds = (segment: Segment): boolean =>
        isStraight(segment) && cosine > 0 && segment.length >= -sine * distance;
      const takesChord = !coversStrip || (!isSeam && holds(before) && holds(after));
      return linesThrough(takesChord ? [from, to] : [from, corner, to]);
    }
    if (join === 'round') {
      const angle = Math.atan2(Math.sign(distance) * sine, cosine);
      return this.arc(corner, p, Math.sign(distance) * (angle < -1 ? angle + 2 * Math.PI : angle));
    }
    if (join === 'bevel' || isCusp || 2 > miterLimit ** 2 * (1 + cosine)) return linesThrough([from, to]);
    return linesThrough([from, beside(corner, addScaled(p, 1, q), distance / (1 + cosine)), to]);
  }

  /** About a point, from beside a heading, in arcs of at most a quarter turn. */
  private arc(centre: readonly number[], [dx, dy]: readonly number[], angle: number): Bezier[] {
    const count = Math.ceil(Math.abs(angle) / (Math.PI / 2) - 1e-6) || 1;
    const weight = Math.cos(angle / (2 * count));
    const point = (halves: number): number[] => {
      const [cosine, sine] = [Math.cos((angle * halves) / (2 * count)), Math.sin((angle * halves) / (2 * count))];
      const heading = [dx * cosine - dy * sine, dy * cosine + dx * sine];
      return beside(centre, heading, this.settings.distance / (halves % 2 ? weight : 1));
    };
    return sequence(count, (i) => {
      const points = point(2 * i);
      points.push(...point(2 * i + 1), ...point(2 * i + 2));
      return new Bezier(points, [1, weight, 1], 2);
    });
  }
}

function linesThrough(corners: readonly (readonly number[])[]): Bezier[] {
  return corners.slice(1).map((corner, i) => lineBetween(corners[i], corner));
}
