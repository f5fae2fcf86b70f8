import { memoise } from '../core/memo.js';
import type { Spline } from '../core/spline.js';
import { LocalPolygon } from '../cpu/local-polygon.js';
import { valueAt } from '../numeric/bernstein.js';
import { nextDouble } from '../numeric/rounding.js';
import { type Box, boxAround, sequence } from '../numeric/vector.js';

/** A stretch of one span as a Bézier curve. It lies in the convex hull of its points, which halving tightens fast. */
export class Piece {
  readonly spline: Spline;
  readonly span: number;
  /** Where the piece starts and ends in its span, from 0 to 1. */
  readonly from: number;
  readonly to: number;
  /** degree + 1 points, interleaved, with no weights multiplied in. */
  readonly points: number[];
  readonly weights: number[] | undefined;

  constructor(spline: Spline, span: number, from: number, to: number, points: number[], weights: number[] | undefined) {
    this.spline = spline;
    this.span = span;
    this.from = from;
    this.to = to;
    this.points = points;
    this.weights = weights;
  }

  /** The spline's parameter at `share` of the way through the piece. Exact at the span's ends. */
  parameter(share: number): number {
    const { knots } = this.spline;
    const u = share === 1 ? this.to : this.from + share * (this.to - this.from);
    const [low, high] = [knots[this.span], knots[this.span + 1]];
    return u === 1 ? high : Math.min(low + u * (high - low), high);
  }

  /** Like `parameter`, but one double short of a jump, so that the spline has this piece's value there. */
  ownParameter(share: number): number {
    const { knots, degree, domain } = this.spline;
    const t = this.parameter(share);
    const isJump = t === knots[this.span + 1] && t === knots[this.span + 1 + degree] && t < domain[1];
    return isJump ? nextDouble(t, -1) : t;
  }

  /** The inverse of `parameter`, clamped to the piece. */
  shareOf(t: number): number {
    if (t >= this.parameter(1)) return 1;
    if (t <= this.parameter(0)) return 0;
    const { knots } = this.spline;
    const u = (t - knots[this.span]) / (knots[this.span + 1] - knots[this.span]);
    return Math.min(Math.max((u - this.from) / (this.to - this.from), 0), 1);
  }

  get start(): number[] {
    return this.point(0);
  }

  get end(): number[] {
    return this.point(this.spline.degree);
  }

  point(index: number): number[] {
    const { dimension } = this.spline;
    return this.points.slice(index * dimension, (index + 1) * dimension);
  }

  /** De Casteljau's algorithm. */
  split(share = 0.5): [Piece, Piece] {
    const { spline, span, from, to } = this;
    const { degree, dimension } = spline;
    const right = this.points.slice();
    const rightWeights = this.weights?.slice();
    const left = this.points.slice();
    const leftWeights = this.weights?.slice();
    for (let level = 1; level <= degree; level++) {
      for (let j = 0; j <= degree - level; j++) {
        let pull = share;
        if (rightWeights) {
          rightWeights[j] = (1 - share) * rightWeights[j] + share * rightWeights[j + 1];
          pull = (share * rightWeights[j + 1]) / rightWeights[j];
        }
        for (let i = j * dimension; i < (j + 1) * dimension; i++) right[i] += pull * (right[i + dimension] - right[i]);
      }
      for (let axis = 0; axis < dimension; axis++) left[level * dimension + axis] = right[axis];
      if (leftWeights && rightWeights) leftWeights[level] = rightWeights[0];
    }
    const middle = from + share * (to - from);
    return [
      new Piece(spline, span, from, middle, left, leftWeights),
      new Piece(spline, span, middle, to, right, rightWeights),
    ];
  }

  /** The part between two shares. */
  between(from: number, to: number): Piece {
    const head = to < 1 ? this.split(to)[0] : this;
    return from > 0 ? head.split(from / to)[1] : head;
  }

  /** For each axis the polynomial w · (C − origin), where w is 1 unless the piece is rational. */
  numerators(origin?: readonly number[]): number[][] {
    const { points, weights } = this;
    const { degree, dimension } = this.spline;
    return sequence(dimension, (axis) =>
      sequence(degree + 1, (j) => (points[j * dimension + axis] - (origin?.[axis] ?? 0)) * (weights?.[j] ?? 1)),
    );
  }

  at(share: number): number[] {
    if (share === 0 || share === 1) return share ? this.end : this.start;
    const { start, weights } = this;
    const weight = weights ? valueAt(weights, share) : 1;
    return this.numerators(start).map((numerator, axis) => start[axis] + valueAt(numerator, share) / weight);
  }

  /** The box around the points. */
  box(): Box {
    return boxAround(this.points, this.spline.dimension);
  }

  /** A bound on |C″| over the piece, taken as [0, 1]. So n even chords stay within bend / (8 n²) of the curve. */
  bend(): number {
    const { points, weights } = this;
    const { degree, dimension } = this.spline;
    if (degree < 2) return 0;
    // The largest differences, of order 0, 1 and 2, of the weights and of the weighted points less the first point.
    const size = (order: number, width: number, value: (j: number, axis: number) => number): number => {
      let largest = 0;
      for (let j = 0; j <= degree - order; j++) {
        let squared = 0;
        for (let axis = 0; axis < width; axis++) {
          const first = order > 0 ? value(j + 1, axis) - value(j, axis) : value(j, axis);
          squared += (order > 1 ? value(j + 2, axis) - value(j + 1, axis) - first : first) ** 2;
        }
        largest = Math.max(largest, squared);
      }
      return Math.sqrt(largest) * (order > 0 ? degree : 1) * (order > 1 ? degree - 1 : 1);
    };
    const offset = (j: number, axis: number): number => points[j * dimension + axis] - points[axis];
    if (!weights) return size(2, dimension, offset);

    const weighted = (j: number, axis: number): number => weights[j] * offset(j, axis);
    const weight = (j: number): number => weights[j];
    const lightest = Math.min(...weights);
    const reach = size(0, dimension, offset);
    const speed = (size(1, dimension, weighted) + size(1, 1, weight) * reach) / lightest;
    return (size(2, dimension, weighted) + 2 * size(1, 1, weight) * speed + size(2, 1, weight) * reach) / lightest;
  }
}

/** One piece for each non-empty span of the domain. */
export const piecesOf: (spline: Spline) => readonly Piece[] = /* @__PURE__ */ memoise(cutIntoPieces);

function cutIntoPieces(spline: Spline): Piece[] {
  const { degree, dimension, knots, basis } = spline;
  const width = dimension + (spline.weights ? 1 : 0);
  const polygon = new LocalPolygon(basis, width);
  const bezier = new Float64Array(polygon.points.length);
  const pieces: Piece[] = [];
  for (let span = degree; span < basis.size; span++) {
    if (knots[span] === knots[span + 1]) continue;
    polygon.loadSpline(spline, span, undefined);
    polygon.writeBezier(bezier, 0);
    const points: number[] = [];
    const weights: number[] | undefined = spline.weights && [];
    for (let j = 0; j <= degree; j++) {
      const weight = weights ? bezier[j * width + dimension] : 1;
      for (let axis = 0; axis < dimension; axis++) points.push(bezier[j * width + axis] / weight);
      weights?.push(weight);
    }
    pieces.push(new Piece(spline, span, 0, 1, points, weights));
  }
  return pieces;
}
