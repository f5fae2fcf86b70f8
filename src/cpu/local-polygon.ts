import type { Basis } from '../core/basis.js';
import { NO_SPAN } from '../core/domain.js';
import type { Curve } from './curve.js';

/** The knots and control points that act on one span, reloaded in place from span to span. */
export class LocalPolygon {
  readonly basis: Basis;
  /** Numbers a point. */
  readonly width: number;
  /** 2 · basis.degree knots, with the span in the middle. Past the ends of the knot vector its end knots repeat. */
  readonly knots: Float64Array;
  readonly points: Float64Array;
  /** Falls by one with each `differentiate`, and stops at 0. */
  degree: number;

  constructor(basis: Basis, width: number) {
    this.basis = basis;
    this.width = width;
    this.degree = basis.degree;
    this.knots = new Float64Array(2 * basis.degree);
    this.points = new Float64Array((basis.degree + 1) * width);
  }

  loadKnots(span: number): void {
    const { degree, knots } = this.basis;
    this.degree = degree;
    for (let j = 0; j < 2 * degree; j++) {
      this.knots[j] = span === NO_SPAN ? j : knots[Math.min(Math.max(span - degree + 1 + j, 0), knots.length - 1)];
    }
  }

  /**
   * Loads the points less `origin`. If rational they are homogeneous, with the weight last and the largest weight 1.
   * Over the outer knots the missing points are zero, with the end's weight.
   */
  loadSpline(spline: Curve, span: number, origin: ArrayLike<number> | undefined): void {
    const { degree, dimension, points, weights } = spline;
    const { width } = this;
    this.loadKnots(span);
    const unit = weights ? weights[heaviestPoint(spline, span)] : 1;
    for (let j = 0; j <= degree; j++) {
      const index = span - degree + j;
      const nearest = Math.min(Math.max(index, 0), this.basis.size - 1);
      const weight = weights ? weights[nearest] / unit : 1;
      for (let axis = 0; axis < dimension; axis++) {
        const coordinate = index === nearest ? points[index * dimension + axis] : 0;
        this.points[j * width + axis] = weight * (coordinate - (origin ? origin[axis] : 0));
      }
      if (weights) this.points[j * width + dimension] = weight;
    }
  }

  /** Loads the curve whose coordinates are the span's basis functions. */
  loadBasis(span: number): void {
    this.loadKnots(span);
    this.points.fill(0);
    for (let j = 0; j <= this.degree; j++) this.points[j * this.width + j] = 1;
  }

  differentiate(): void {
    const { degree, width, knots, points } = this;
    const middle = this.basis.degree;
    if (degree === 0) {
      points.fill(0);
      return;
    }
    for (let j = 0; j < degree; j++) {
      const support = knots[middle + j] - knots[middle - degree + j];
      for (let i = j * width; i < (j + 1) * width; i++)
        points[i] = (degree * (points[i + width] - points[i])) / support;
    }
    this.degree--;
  }

  differentiateTimes(order: number): void {
    for (let i = Math.min(order, this.degree + 1); i > 0; i--) this.differentiate();
  }

  /** Writes the cⱼ for which the span is Σ cⱼ uʲ v^(degree − j), and returns the offset after them. */
  writeBernstein(target: Float64Array, offset: number): number {
    const { degree, width } = this;
    this.writeBezier(target, offset);
    for (let j = 1, binomial = degree; j < degree; binomial = (binomial * (degree - j)) / (j + 1), j++) {
      for (let i = 0; i < width; i++) target[offset + j * width + i] *= binomial;
    }
    return offset + (degree + 1) * width;
  }

  /** Writes the span's Bézier points. Only convex combinations are formed. */
  writeBezier(target: Float64Array, offset: number): void {
    const { degree, width, knots, points } = this;
    const middle = this.basis.degree;
    const length = (degree + 1) * width;
    for (let i = 0; i < length; i++) target[offset + i] = points[i];
    for (let level = 1; level < degree; level++) {
      for (let j = 0; j < degree - level; j++) {
        const at = offset + j * width;
        this.blend(target, at, at, knots[middle - degree + level + j - 1], knots[middle - 1], knots[middle + j]);
      }
    }
    for (let level = 1; level < degree; level++) {
      for (let j = degree; j > level; j--) {
        const at = offset + j * width;
        this.blend(target, at, at - width, knots[middle - 1], knots[middle], knots[middle + j - level]);
      }
    }
  }

  private blend(points: Float64Array, target: number, source: number, low: number, t: number, high: number): void {
    const { width } = this;
    const before = (high - t) / (high - low);
    const after = (t - low) / (high - low);
    for (let i = 0; i < width; i++)
      points[target + i] = before * points[source + i] + after * points[source + width + i];
  }
}

function heaviestPoint({ degree, weights, basis }: Curve, span: number): number {
  let heaviest = Math.max(span - degree, 0);
  for (let i = heaviest + 1; weights && i <= Math.min(span, basis.size - 1); i++) {
    if (weights[i] > weights[heaviest]) heaviest = i;
  }
  return heaviest;
}

/** The point to measure a rational derivative from: the one that pulls hardest, so that the least cancels. */
export function derivativeOrigin(spline: Curve, span: number): Float64Array | undefined {
  if (span === NO_SPAN) return undefined;
  const at = heaviestPoint(spline, span) * spline.dimension;
  return spline.points.subarray(at, at + spline.dimension);
}
