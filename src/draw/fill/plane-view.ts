import { type Affine, compose, parallax, type View } from '../view.js';

/** A polygon is its corners' x and y in turn. */
export type Polygon = number[];

/**
 * What a view shows of the plane z = 0, measured from an origin in it. The point p shows (x(p), y(p)) / w(p) pixels from
 * the middle of the screen, where each of the three is a row [a, b, c] that stands for a p.x + b p.y + c.
 */
export class PlaneView {
  /** From the plane, less the origin, to view space. */
  readonly matrix: Affine;
  readonly x: readonly number[];
  readonly y: readonly number[];
  readonly w: readonly number[];
  /** No unit of length shows as more pixels on the screen, where w is 1. */
  readonly stretch: number;
  readonly halfWidth: number;
  readonly halfHeight: number;
  private readonly leastW: number;
  /** Rows that are negative only for what does not show. */
  private readonly sides: (readonly number[])[];

  /** It takes in `coverage` times the screen's width and height, and reaches as many times nearer to the eye. */
  constructor(
    view: View,
    readonly origin: readonly number[],
    coverage = 1,
  ) {
    const m = compose(view.matrix, [1, 0, 0, origin[0], 0, 1, 0, origin[1], 0, 0, 1, 0]);
    const w = view.isPerspective ? [m[8] / view.near, m[9] / view.near, m[11] / view.near] : [0, 0, 1];
    const [x, y] = [0, 4].map((row) => [m[row], m[row + 1], m[row + 3]]);
    [this.matrix, this.x, this.y, this.w] = [m, x, y, w];
    this.halfWidth = coverage * view.halfWidth;
    this.halfHeight = coverage * view.halfHeight;
    this.leastW = view.isPerspective ? 1 / coverage : 1;
    this.stretch = normOf(m[0], m[1], m[4], m[5]) + parallax(view) * Math.hypot(m[8], m[9]);
    this.sides = [1, -1].flatMap((sign) => [
      w.map((value, i) => this.halfWidth * value + sign * x[i]),
      w.map((value, i) => this.halfHeight * value + sign * y[i]),
    ]);
    if (view.isPerspective) this.sides.unshift([w[0], w[1], w[2] - this.leastW]);
  }

  /** The least w of what shows of a box. */
  nearest(left: number, bottom: number, right: number, top: number): number {
    const { w } = this;
    return Math.max(valueAt(w, w[0] > 0 ? left : right, w[1] > 0 ? bottom : top), this.leastW);
  }

  /** Whether a box lies wholly past one side of the view. */
  hides(left: number, bottom: number, right: number, top: number): boolean {
    for (const side of this.sides) {
      if (valueAt(side, side[0] > 0 ? right : left, side[1] > 0 ? top : bottom) < 0) return true;
    }
    return false;
  }

  shows(x: number, y: number): boolean {
    return !this.hides(x, y, x, y);
  }

  /** Sutherland and Hodgman's clipping, which keeps the winding number of every point that shows. */
  clip(polygon: Polygon): Polygon {
    return this.sides.reduce(clipBySide, polygon);
  }

  /** What shows of a box in the plane's own coordinates. */
  clipBox(box: readonly number[]): Polygon {
    const [left, bottom, right, top] = box.map((side, i) => side - this.origin[i % 2]);
    return left <= right ? this.clip([left, bottom, right, bottom, right, top, left, top]) : [];
  }

  /** The derivative of a point's place on the screen, times its w, by rows. */
  slopeAt(x: number, y: number): number[] {
    const w = valueAt(this.w, x, y);
    return [this.x, this.y].flatMap((row) => [0, 1].map((i) => row[i] - (this.w[i] * valueAt(row, x, y)) / w));
  }
}

export function valueAt(row: readonly number[], x: number, y: number): number {
  return row[0] * x + row[1] * y + row[2];
}

/** The most that a 2 × 2 matrix stretches any length. */
export function normOf(a: number, b: number, c: number, d: number): number {
  return (Math.hypot(a + d, b - c) + Math.hypot(a - d, b + c)) / 2;
}

function clipBySide(polygon: Polygon, side: readonly number[]): Polygon {
  let at = 0;
  while (at < polygon.length && valueAt(side, polygon[at], polygon[at + 1]) >= 0) at += 2;
  if (at === polygon.length) return polygon;
  const kept: Polygon = [];
  for (let to = 0, from = polygon.length - 2; to < polygon.length; from = to, to += 2) {
    const start = valueAt(side, polygon[from], polygon[from + 1]);
    const end = valueAt(side, polygon[to], polygon[to + 1]);
    if (start >= 0 !== end >= 0) {
      // Measured from the nearer end, the cut keeps its digits.
      const [near, far] = Math.abs(start) < Math.abs(end) ? [from, to] : [to, from];
      const along = Math.min(Math.abs(start), Math.abs(end)) / Math.abs(start - end);
      for (let axis = 0; axis < 2; axis++)
        kept.push(polygon[near + axis] + along * (polygon[far + axis] - polygon[near + axis]));
    }
    if (end >= 0) kept.push(polygon[to], polygon[to + 1]);
  }
  return kept;
}
