import type { Bezier } from '../geometry/bezier.js';
import { gentleSegments, type Segment } from '../geometry/intersection/segment.js';
import type { BoxIndex } from '../numeric/box-index.js';
import { indexOf, Ray } from './winding.js';

const MAX_DEPTH = 60;

/** Sequences of curves, indexed for questions about points. */
export class Outline {
  private readonly segments: Segment[] = [];
  /** Where the segment after each starts, which is its own end but for rounding. */
  private readonly nextStarts: number[][] = [];
  private readonly index: BoxIndex;

  constructor(
    contours: readonly (readonly Bezier[])[],
    private readonly rounding: number,
  ) {
    for (const contour of contours) {
      const own = contour.flatMap((curve) => gentleSegments(curve, rounding, rounding));
      for (const [i, segment] of own.entries()) {
        this.segments.push(segment);
        this.nextStarts.push(own[(i + 1) % own.length].curve.start);
      }
    }
    this.index = indexOf(this.segments);
  }

  /** For closed contours. */
  winding(point: readonly number[]): number {
    const ray = new Ray(point, this.index);
    let winding = 0;
    for (const i of ray.candidates(8 * this.rounding))
      winding += ray.crossings(this.segments[i].curve.start, this.segments[i], this.nextStarts[i]);
    return winding;
  }

  /** True if a curve comes within `reach`, and false if none comes within `reach + slack`. */
  isNear(point: readonly number[], reach: number, slack: number): boolean {
    const comesNear = (segment: Segment, depth: number): boolean => {
      const toChord = segment.distanceToChord(point);
      if (toChord - segment.bulge > reach) return false;
      if (toChord + segment.bulge <= reach + slack || depth === MAX_DEPTH) return true;
      return comesNear(segment.between(0, 0.5), depth + 1) || comesNear(segment.between(0.5, 1), depth + 1);
    };
    const [x, y] = point;
    return this.index.near(x, y, x, y, reach).some((i) => comesNear(this.segments[i], 0));
  }
}
