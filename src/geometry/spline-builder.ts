import { ownBasis } from '../core/basis.js';
import { mapPoints, splineOn } from '../core/rebuild.js';
import type { Spline } from '../core/spline.js';
import { roundingOf } from '../core/tolerance.js';
import { distance } from '../numeric/vector.js';
import { elevateDegree } from '../refine/elevate.js';
import type { Bezier } from './bezier.js';
import { piecesOf } from './piece.js';

/** Shifting knots rounds them. That would show in the shape of a span this narrow for its parameter. */
const NARROW_SPAN = 1e-5;
/** Each part's weights are scaled to meet the last one's, which must not compound beyond this. */
const MAX_WEIGHT_DRIFT = 1e6;

export function inDimension(spline: Spline, dimension: number): Spline {
  return spline.dimension === dimension ? spline : mapPoints(spline, ([x, y]) => [x, y, 0]);
}

/** Appends clamped curves to a spline of their highest degree and dimension, with a unit of parameter for each span. */
export class SplineBuilder {
  readonly dimension: number = 2;
  parameter = 0;
  private readonly degree: number = 1;
  private readonly isRational: boolean = false;
  private readonly knots: number[] = [];
  private readonly points: number[] = [];
  private readonly weights: number[] = [];

  constructor(curves: readonly (Spline | Bezier)[]) {
    for (const { degree, dimension, weights } of curves) {
      this.degree = Math.max(this.degree, degree);
      this.dimension = Math.max(this.dimension, dimension);
      this.isRational ||= weights !== undefined;
    }
  }

  moveTo(point: ArrayLike<number>): void {
    this.knots.push(this.parameter);
    for (let axis = 0; axis < this.dimension; axis++) this.points.push(point[axis] ?? 0);
    this.weights.push(this.weights.at(-1) ?? 1);
  }

  lineTo(end: ArrayLike<number>): void {
    const { degree, dimension, points, weights } = this;
    const start = points.length - dimension;
    for (let j = 1; j <= degree; j++) {
      for (let axis = 0; axis < dimension; axis++) {
        const from = points[start + axis];
        points.push(j === degree ? end[axis] : from + ((end[axis] - from) * j) / degree);
      }
      weights.push(weights[weights.length - 1]);
      this.knots.push(this.parameter);
    }
    this.parameter++;
  }

  /** Goes along a curve, with its ends moved to the present point and to `end`. */
  follow(spline: Spline, reversed: boolean, end: number[]): void {
    if (spline.basis.size === 2) {
      this.lineTo(end);
      return;
    }
    const { degree, dimension } = this;
    const lifted = inDimension(spline, dimension);
    const moved = lifted.points.slice();
    const last = moved.length - dimension;
    moved.set(this.points.slice(-dimension), reversed ? last : 0);
    moved.set(end.slice(0, dimension), reversed ? 0 : last);
    const part = elevateDegree(splineOn(lifted.basis, moved, dimension, lifted.weights), degree - spline.degree);
    if (!this.appendWhole(part, reversed)) this.appendSpans(part, reversed);
    for (let axis = 0; axis < dimension; axis++) this.points[this.points.length - dimension + axis] = end[axis];
  }

  /** Its shape depends on no knot. Multiplying weight j by rʲ keeps the shape too, and levels the end weights. */
  followBezier(curve: Bezier): void {
    const { degree } = this;
    const { points, weights } = curve.elevated(degree);
    const level = this.weights[this.weights.length - 1];
    for (let j = 1; j <= degree; j++) {
      this.knots.push(this.parameter);
      this.addPoint(
        points,
        j,
        weights ? level * (weights[j] / weights[0] / (weights[degree] / weights[0]) ** (j / degree)) : level,
      );
    }
    this.parameter++;
  }

  finish(): Spline {
    const { degree, dimension, knots, points, weights } = this;
    for (let i = 0; i <= degree; i++) knots.push(this.parameter);
    const basis = ownBasis(degree, new Float64Array(knots));
    return splineOn(
      basis,
      new Float64Array(points),
      dimension,
      this.isRational ? new Float64Array(weights) : undefined,
    );
  }

  /** Keeps the curve's knots and the ratios of its weights, unless that would cost accuracy. */
  private appendWhole({ knots, domain, points, weights, basis }: Spline, reversed: boolean): boolean {
    const length = domain[1] - domain[0];
    let [spans, narrowest] = [0, length];
    for (let i = this.degree; i < basis.size; i++) {
      if (knots[i] === knots[i + 1]) continue;
      spans++;
      narrowest = Math.min(narrowest, knots[i + 1] - knots[i]);
    }
    if (spans > 1 && (narrowest / length) * spans < NARROW_SPAN * (this.parameter + 1)) return false;
    const weightAt = (i: number): number => weights?.[reversed ? basis.size - 1 - i : i] ?? 1;
    const factor = this.weights[this.weights.length - 1] / weightAt(0);
    if (Math.abs(Math.log(factor * weightAt(basis.size - 1))) > Math.log(MAX_WEIGHT_DRIFT)) return false;
    for (let i = 1; i < basis.size; i++) {
      const passed = reversed ? domain[1] - knots[knots.length - 1 - i] : knots[i] - domain[0];
      this.knots.push(this.parameter + (passed * spans) / length);
      this.addPoint(points, reversed ? basis.size - 1 - i : i, factor * weightAt(i));
    }
    this.parameter += spans;
    return true;
  }

  private appendSpans(spline: Spline, reversed: boolean): void {
    const [pieces, rounding] = [piecesOf(spline), 4 * roundingOf(spline)];
    for (const piece of reversed ? pieces.map((own) => own.reversed()).reverse() : pieces) {
      if (distance(piece.start, this.points.slice(-this.dimension)) > rounding) this.moveTo(piece.start);
      this.followBezier(piece);
    }
  }

  private addPoint(points: ArrayLike<number>, index: number, weight: number): void {
    for (let axis = 0; axis < this.dimension; axis++) this.points.push(points[index * this.dimension + axis]);
    this.weights.push(weight);
  }
}
