import type { CurveData } from './blocks.js';
import type { Affine } from './view.js';

/** Deeper than this a piece is narrower than f64 can place it. */
const MAX_DEPTH = 60;
/** Only a view finer than f64 can resolve asks for more halvings of one span. */
const MAX_SPLITS = 4096;

/**
 * A piece of a span as a Bézier curve, mapped into some space. Its halves are kept and filled again, so that walking
 * any number of spans allocates nothing.
 */
export class Bezier {
  degree = 0;
  isRational = false;
  /** Where the piece starts and ends in its span, from 0 to 1. */
  from = 0;
  to = 1;
  /** x, y and z less `base`, and the weight, which is not multiplied in. */
  readonly points = new Float64Array(4 * 32);
  /** One of the span's control points. Measured from it, a small span keeps its digits anywhere. */
  readonly base: Float64Array;
  /** Around the points, with `base` added. */
  readonly box = new Float64Array(6);
  private readonly root: Bezier;
  private readonly depth: number;
  private halves: [Bezier, Bezier] | undefined;
  private splits = 0;

  constructor(parent?: Bezier) {
    this.root = parent?.root ?? this;
    this.base = parent?.base ?? new Float64Array(3);
    this.depth = parent ? parent.depth + 1 : 0;
  }

  get canSplit(): boolean {
    return this.depth < MAX_DEPTH && this.root.splits < MAX_SPLITS;
  }

  /** Loads a whole span. False if it is empty. */
  load(curve: CurveData, span: number, matrix: Affine): boolean {
    const { degree, knots } = curve;
    const knot = curve.knotStart + span;
    const start = knots[knot];
    const end = knots[knot + 1];
    if (start === end) return false;
    this.degree = degree;
    this.isRational = curve.weights !== undefined;
    this.splits = 0;
    this.loadPoints(curve, span - degree, matrix);
    for (let level = 1; level < degree; level++) {
      for (let j = 0; j < degree - level; j++) {
        const low = knots[knot - degree + level + j];
        const high = knots[knot + 1 + j];
        this.blend(j, j, (high - start) / (high - low), (start - low) / (high - low));
      }
    }
    for (let level = 1; level < degree; level++) {
      for (let j = degree; j > level; j--) {
        const high = knots[knot + 1 + j - level];
        this.blend(j, j - 1, (high - end) / (high - start), (end - start) / (high - start));
      }
    }
    this.measure();
    return true;
  }

  /** De Casteljau's algorithm. Unequal end weights move the cut, so that each half has a like part of the shape. */
  split(): [Bezier, Bezier] {
    const { degree, points, from, to } = this;
    this.halves ??= [new Bezier(this), new Bezier(this)];
    this.root.splits++;
    const [left, right] = this.halves;
    const skew = this.isRational ? (points[3] / points[4 * degree + 3]) ** (1 / degree) : 1;
    const u = skew / (1 + skew);
    left.degree = right.degree = degree;
    left.isRational = right.isRational = this.isRational;
    left.from = from;
    left.to = right.from = from + u * (to - from);
    right.to = to;
    for (let i = 0; i < 4 * degree + 4; i++) right.points[i] = points[i];
    for (let level = 0; level <= degree; level++) {
      for (let i = 0; i < 4; i++) left.points[4 * level + i] = right.points[i];
      for (let j = 0; j < degree - level; j++) right.blend(j, j, 1 / (1 + skew), u);
    }
    left.measure();
    right.measure();
    return this.halves;
  }

  /** Writes the point at u, from 0 to 1 along the piece. The ends are exact. */
  writePoint(u: number, target: Float64Array, at: number): void {
    const { degree, points, base } = this;
    let x = 0;
    let y = 0;
    let z = 0;
    let total = 0;
    for (let j = 0, factor = 1; j <= degree; factor *= (u * (degree - j)) / (j + 1), j++) {
      const weight = factor * points[4 * j + 3];
      x = x * (1 - u) + weight * points[4 * j];
      y = y * (1 - u) + weight * points[4 * j + 1];
      z = z * (1 - u) + weight * points[4 * j + 2];
      total = total * (1 - u) + weight;
    }
    target[at] = base[0] + x / total;
    target[at + 1] = base[1] + y / total;
    target[at + 2] = base[2] + z / total;
  }

  /** n even chords stay within bend / (8 n²) of the piece. With weights this is Zheng and Sederberg's bound. */
  bend(): number {
    const { degree, points: p } = this;
    let reach = 0;
    let lightest = p[3];
    for (let at = 4; this.isRational && at <= 4 * degree; at += 4) {
      reach = Math.max(reach, length(p[at] - p[0], p[at + 1] - p[1], p[at + 2] - p[2]));
      lightest = Math.min(lightest, p[at + 3]);
    }
    let largest = 0;
    for (let at = 4; at < 4 * degree; at += 4) {
      const a = p[at - 1] / lightest;
      const b = (2 * p[at + 3]) / lightest;
      const c = p[at + 7] / lightest;
      const x = a * (p[at - 4] - p[0]) - b * (p[at] - p[0]) + c * (p[at + 4] - p[0]);
      const y = a * (p[at - 3] - p[1]) - b * (p[at + 1] - p[1]) + c * (p[at + 5] - p[1]);
      const z = a * (p[at - 2] - p[2]) - b * (p[at + 2] - p[2]) + c * (p[at + 6] - p[2]);
      largest = Math.max(largest, length(x, y, z) + reach * Math.abs(a - b + c));
    }
    return Number.isNaN(largest) ? Infinity : degree * (degree - 1) * largest;
  }

  /** Whether the piece is within `tolerance` of its one chord. */
  isFlat(tolerance: number): boolean {
    const { points: p } = this;
    // Without weights, the inner control points together never pull harder than this.
    const pull = this.isRational ? 1 : 1 - 2 / (1 << Math.min(this.degree, 30));
    const last = 4 * this.degree;
    const dx = p[last] - p[0];
    const dy = p[last + 1] - p[1];
    const dz = p[last + 2] - p[2];
    for (let at = 4; at < last; at += 4) {
      const x = p[at] - p[0];
      const y = p[at + 1] - p[1];
      const z = p[at + 2] - p[2];
      const along = Math.min(Math.max((x * dx + y * dy + z * dz) / (dx * dx + dy * dy + dz * dz) || 0, 0), 1);
      if (pull * length(x - along * dx, y - along * dy, z - along * dz) > tolerance) return false;
    }
    return true;
  }

  private loadPoints(curve: CurveData, first: number, m: Affine): void {
    const { degree, dimension, points: source, weights, weightStart } = curve;
    const { points, base } = this;
    const start = curve.pointStart + first * dimension;
    const x0 = source[start];
    const y0 = source[start + 1];
    const z0 = dimension > 2 ? source[start + 2] : 0;
    for (let row = 0; row < 3; row++)
      base[row] = m[4 * row] * x0 + m[4 * row + 1] * y0 + m[4 * row + 2] * z0 + m[4 * row + 3];
    let heaviest = 0;
    for (let j = 0; weights && j <= degree; j++) heaviest = Math.max(heaviest, weights[weightStart + first + j]);
    for (let j = 0, at = start; j <= degree; j++, at += dimension) {
      const x = source[at] - x0;
      const y = source[at + 1] - y0;
      const z = dimension > 2 ? source[at + 2] - z0 : 0;
      points[4 * j] = m[0] * x + m[1] * y + m[2] * z;
      points[4 * j + 1] = m[4] * x + m[5] * y + m[6] * z;
      points[4 * j + 2] = m[8] * x + m[9] * y + m[10] * z;
      points[4 * j + 3] = weights ? weights[weightStart + first + j] / heaviest : 1;
    }
  }

  /** Sets point `target` to v parts of point `source` and u parts of the next. */
  private blend(target: number, source: number, v: number, u: number): void {
    const { points } = this;
    const at = 4 * source;
    if (this.isRational) {
      const weight = v * points[at + 3] + u * points[at + 7];
      v = (v * points[at + 3]) / weight;
      u = (u * points[at + 7]) / weight;
      points[4 * target + 3] = weight;
    }
    points[4 * target] = v * points[at] + u * points[at + 4];
    points[4 * target + 1] = v * points[at + 1] + u * points[at + 5];
    points[4 * target + 2] = v * points[at + 2] + u * points[at + 6];
  }

  private measure(): void {
    const { points, base, box } = this;
    for (let axis = 0; axis < 3; axis++) {
      let least = points[axis];
      let most = least;
      for (let at = 4 + axis; at < 4 * this.degree + 4; at += 4) {
        if (points[at] < least) least = points[at];
        if (points[at] > most) most = points[at];
      }
      box[axis] = base[axis] + least;
      box[axis + 3] = base[axis] + most;
    }
  }
}

function length(x: number, y: number, z: number): number {
  return Math.sqrt(x * x + y * y + z * z);
}
