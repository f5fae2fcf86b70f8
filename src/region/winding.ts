// Winding numbers, from the signed crossings of a ray that leaves a point along an axis.
import type { Segment } from '../geometry/intersection/segment.js';
import { BoxIndex } from '../numeric/box-index.js';

const MAX_DEPTH = 60;

export function indexOf(segments: readonly Segment[]): BoxIndex {
  const rectangles: number[] = [];
  for (const { curve } of segments) {
    const { points } = curve;
    let minX = Infinity;
    let minY = Infinity;
    let maxX = -Infinity;
    let maxY = -Infinity;
    for (let at = 0; at < points.length; at += 2) {
      minX = Math.min(minX, points[at]);
      maxX = Math.max(maxX, points[at]);
      minY = Math.min(minY, points[at + 1]);
      maxY = Math.max(maxY, points[at + 1]);
    }
    rectangles.push(minX, minY, maxX, maxY);
  }
  return new BoxIndex(rectangles);
}

export class Ray {
  /** It runs across the shorter side of the index's box, where it likely meets less. */
  private readonly axis: number;

  constructor(
    private readonly origin: readonly number[],
    private readonly index: BoxIndex,
  ) {
    const [minX, minY, maxX, maxY] = index.box;
    this.axis = maxX - minX <= maxY - minY ? 0 : 1;
  }

  /** The items whose boxes it passes within reach. */
  candidates(reach: number): number[] {
    const [x, y] = this.origin;
    return this.index.near(x, y, this.axis ? x : Infinity, this.axis ? Infinity : y, reach);
  }

  /** Of the path from one point, along the segment, to another. Paths that share their end points sum without a slip. */
  crossings(from: readonly number[], segment: Segment, to: readonly number[]): number {
    const { points } = segment.curve;
    return this.ofLine(from, 0, points, 0) + this.ofSegment(segment, 0) + this.ofLine(points, points.length - 2, to, 0);
  }

  /** A gentle segment is a graph over its chord, and winds as the chord does about any point that isn't between them. */
  private ofSegment(segment: Segment, depth: number): number {
    const { origin } = this;
    const { curve, axis, length, bulge, rounding } = segment;
    const ofChord = this.ofLine(curve.points, 0, curve.points, curve.points.length - 2);
    const left = [-axis[1], axis[0]];
    const along = segment.height(axis, origin);
    const across = segment.height(left, origin);
    if (along <= 0 || along >= length || Math.abs(across) >= bulge || depth === MAX_DEPTH) return ofChord;
    if (Math.abs(across) <= rounding)
      return this.ofSegment(segment.between(0, 0.5), depth + 1) + this.ofSegment(segment.between(0.5, 1), depth + 1);
    const bow = segment.height(left, curve.move(segment.shareAtHeight(axis, along), []));
    return bow / across > 1 ? ofChord - Math.sign(across) : ofChord;
  }

  /** Between the points at two offsets. */
  private ofLine(from: readonly number[], i: number, to: readonly number[], j: number): number {
    const { origin, axis } = this;
    const startsBelow = from[i + 1 - axis] <= origin[1 - axis];
    if (startsBelow === to[j + 1 - axis] <= origin[1 - axis]) return 0;
    const side = Math.sign(
      (to[j] - from[i]) * (origin[1] - from[i + 1]) - (to[j + 1] - from[i + 1]) * (origin[0] - from[i]),
    );
    const anticlockwise = startsBelow === (axis === 0) ? 1 : -1;
    return side === anticlockwise ? side : 0;
  }
}
