import { Spline } from '../core/spline.js';
import { product } from '../numeric/bernstein.js';
import { addScaled, distance, norm, scale, sequence, subtract } from '../numeric/vector.js';

type Point = readonly number[];

interface Segment {
  readonly points: readonly Point[];
  readonly weights?: readonly number[];
}

const quarterTurn = ([x, y]: Point): Point => [-y, x];

/** Strings lines, Bézier curves and arcs into one exact spline, with a unit of parameter for each piece. */
export class PathBuilder {
  readonly start: Point;
  end: Point;
  private readonly segments: Segment[] = [];

  constructor(start: Point) {
    this.start = start;
    this.end = start;
  }

  /** A line, or a Bézier curve through further control points. One that goes nowhere is dropped. */
  curveTo(...points: Point[]): void {
    if (points.every((point) => point.every((value, axis) => value === this.end[axis]))) return;
    this.segments.push({ points: [this.end, ...points] });
    this.end = points[points.length - 1];
  }

  /**
   * An arc that turns through `sweep` radians. `across` turns a vector a quarter turn, as the ellipse sees it.
   * It needs no centre, so a nearly straight arc loses no digits.
   */
  arcTo(end: Point, sweep: number, across = quarterTurn): void {
    const half = scale(subtract(end, this.end), 0.5);
    const offChord = (angle: number): Point => addScaled(addScaled(this.end, 1, half), -Math.tan(angle), across(half));
    if (sweep === 0 || half.every((value) => value === 0)) {
      this.curveTo(end);
    } else if (Math.abs(sweep) > (Math.PI / 2) * (1 + 1e-9)) {
      this.arcTo(offChord(sweep / 4), sweep / 2, across);
      this.arcTo(end, sweep / 2, across);
    } else {
      this.segments.push({ points: [this.end, offChord(sweep / 2), end], weights: [1, Math.cos(sweep / 2), 1] });
      this.end = end;
    }
  }

  /** Draws a line back to the start, unless only rounding parts them, as relative coordinates leave it. */
  close(): void {
    const size = this.segments.reduce((most, { points }) => Math.max(most, norm(points[0])), 0);
    const last = this.segments.at(-1);
    if (last && distance(this.start, this.end) <= 1e-13 * size) {
      this.segments[this.segments.length - 1] = { ...last, points: [...last.points.slice(0, -1), this.start] };
      this.end = this.start;
    }
    this.curveTo(this.start);
  }

  /** Undefined if nothing was drawn. */
  finish(): Spline | undefined {
    const { segments } = this;
    if (segments.length === 0) return undefined;
    const degree = segments.reduce((most, { points }) => Math.max(most, points.length - 1), 1);
    const [points, weights, knots] = [[this.start], [1], [0]];
    for (const [index, segment] of segments.entries()) {
      const raised = elevate(segment, degree);
      for (let j = 1; j <= degree; j++) {
        points.push(raised.points[j]);
        weights.push(raised.weights?.[j] ?? 1);
        knots.push(index);
      }
    }
    for (let j = 0; j <= degree; j++) knots.push(segments.length);
    return new Spline({
      degree,
      points,
      knots,
      weights: segments.some((segment) => segment.weights) ? weights : undefined,
    });
  }
}

function elevate(segment: Segment, degree: number): Segment {
  const { points, weights = points.map(() => 1) } = segment;
  if (points.length === degree + 1) return segment;
  const one = sequence(degree + 2 - points.length, () => 1);
  const raisedWeights = product(weights, one);
  const axes = points[0].map((_, axis) =>
    product(
      points.map((point, j) => point[axis] * weights[j]),
      one,
    ),
  );
  return { points: raisedWeights.map((weight, j) => axes.map((axis) => axis[j] / weight)), weights: raisedWeights };
}
