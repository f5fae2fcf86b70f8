import { memoise } from '../core/memo.js';
import type { Spline } from '../core/spline.js';
import { LocalPolygon } from '../cpu/local-polygon.js';
import { nextDouble } from '../numeric/rounding.js';
import { Bezier } from './bezier.js';

/** A stretch of one span as a Bézier curve. */
export class Piece extends Bezier {
  readonly spline: Spline;
  readonly span: number;
  /** Where the piece starts and ends in its span, from 0 to 1. */
  readonly from: number;
  readonly to: number;

  constructor(spline: Spline, span: number, from: number, to: number, points: number[], weights: number[] | undefined) {
    super(points, weights, spline.dimension);
    this.spline = spline;
    this.span = span;
    this.from = from;
    this.to = to;
  }

  /** The spline's parameter at `share` of the way through the piece. Exact at the span's ends. */
  parameter(share: number): number {
    const { knots } = this.spline;
    const u = this.placeInSpan(share);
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

  split(share = 0.5): [Piece, Piece] {
    return [this.between(0, share), this.between(share, 1)];
  }

  override between(from: number, to: number): Piece {
    const { points, weights } = super.between(from, to);
    return new Piece(this.spline, this.span, this.placeInSpan(from), this.placeInSpan(to), points, weights);
  }

  private placeInSpan(share: number): number {
    return share === 1 ? this.to : this.from + share * (this.to - this.from);
  }
}

/** One piece for each non-empty span of the domain. */
export const piecesOf: (spline: Spline) => readonly Piece[] = /* @__PURE__ */ memoise(cutIntoPieces);

function cutIntoPieces(spline: Spline): Piece[] {
  const { degree, dimension, knots, basis } = spline;
  const width = dimension + (spline.weights ? 1 : 0);
  // A span that is a Bézier curve already needs neither.
  let polygon: LocalPolygon | undefined;
  let bezier: Float64Array | undefined;
  const pieces: Piece[] = [];
  for (let span = degree; span < basis.size; span++) {
    if (knots[span] === knots[span + 1]) continue;
    const points: number[] = [];
    const weights: number[] | undefined = spline.weights && [];
    if (knots[span + 1 - degree] === knots[span] && knots[span + degree] === knots[span + 1]) {
      for (let j = span - degree; j <= span; j++) {
        for (let axis = 0; axis < dimension; axis++) points.push(spline.points[j * dimension + axis]);
        if (spline.weights) weights?.push(spline.weights[j]);
      }
    } else {
      polygon ??= new LocalPolygon(basis, width);
      bezier ??= new Float64Array(polygon.points.length);
      polygon.loadSpline(spline, span, undefined);
      polygon.writeBezier(bezier, 0);
      for (let j = 0; j <= degree; j++) {
        const weight = weights ? bezier[j * width + dimension] : 1;
        for (let axis = 0; axis < dimension; axis++) points.push(bezier[j * width + axis] / weight);
        weights?.push(weight);
      }
    }
    pieces.push(new Piece(spline, span, 0, 1, points, weights));
  }
  return pieces;
}
