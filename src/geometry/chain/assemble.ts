import { ownBasis } from '../../core/basis.js';
import { mapPoints, splineOn } from '../../core/rebuild.js';
import type { Spline } from '../../core/spline.js';
import { roundingOf } from '../../core/tolerance.js';
import { addScaled, distance, dot, itemOf, norm, reject, subtract, unit } from '../../numeric/vector.js';
import { toBeziers } from '../../refine/cut.js';
import { elevateDegree } from '../../refine/elevate.js';
import type { Network, Path } from './network.js';

/** An input's place in a result. */
export interface ChainSource {
  index: number;
  reversed: boolean;
  /** The result's parameters between which it lies. */
  from: number;
  to: number;
}

export interface ChainGap {
  /** The inputs before and after it. */
  inputs: [number, number];
  /** Where the first of them ended. */
  point: number[];
  width: number;
  /** Whether a straight segment was put in. Otherwise the end of a line was moved. */
  bridged: boolean;
}

export interface Assembly {
  readonly spline: Spline;
  readonly sources: ChainSource[];
  readonly gaps: ChainGap[];
}

/** Shifting knots rounds them. That would show in the shape of a span this narrow for its parameter. */
const NARROW_SPAN = 1e-5;
/** Each part's weights are scaled to meet the last one's, which must not compound beyond this. */
const MAX_WEIGHT_DRIFT = 1e6;

export function inDimension(spline: Spline, dimension: number): Spline {
  return spline.dimension === dimension ? spline : mapPoints(spline, ([x, y]) => [x, y, 0]);
}

/** One spline along a path, with a unit of parameter for each span. An edge that needs no change is given back as it is. */
export function assemble(network: Network, path: Path, closed: boolean): Assembly {
  const { input, index } = network.edgeAt(path[0]);
  if (path.length === 1) {
    const gap = network.gap(path[0], path[0] ^ 1);
    if (!closed || gap === 0 || (input.periodic && gap <= network.roundingAt(path[0], path[0]))) {
      const [from, to] = input.domain;
      return { spline: input, sources: [{ index, reversed: false, from, to }], gaps: [] };
    }
  }
  const splines = path.map((end) => network.edgeAt(end).spline);
  const builder = new Builder(splines);
  const { dimension } = builder;
  const gaps: ChainGap[] = [];
  // Where each edge is to start and end. At a bridge the two sides differ.
  const starts = path.map((end) => itemOf(network.points, 3, end));
  const ends = path.map((end) => itemOf(network.points, 3, end ^ 1));
  const bridges = new Set<number>();
  for (let i = 0; i < path.length - (closed ? 0 : 1); i++) {
    const next = (i + 1) % path.length;
    const [before, after] = [path[i] ^ 1, path[next]];
    const width = network.gap(before, after);
    if (width === 0) continue;
    const isRounding = width <= network.roundingAt(before, after);
    const meeting = isRounding ? (splines[i].degree === 1 ? starts[next] : ends[i]) : meetingOf(network, before, after);
    if (!isRounding) {
      const inputs: [number, number] = [network.edgeAt(before).index, network.edgeAt(after).index];
      gaps.push({ inputs, point: ends[i].slice(0, dimension), width, bridged: !meeting });
    }
    if (meeting) ends[i] = starts[next] = meeting;
    else bridges.add(i);
  }

  builder.moveTo(starts[0]);
  const sources = path.map((end, i): ChainSource => {
    const [from, reversed] = [builder.parameter, network.isReversed(end)];
    builder.follow(splines[i], reversed, ends[i]);
    const to = builder.parameter;
    if (bridges.has(i)) builder.lineTo(starts[(i + 1) % path.length]);
    return { index: network.edgeAt(end).index, reversed, from, to };
  });
  return { spline: builder.finish(), sources, gaps };
}

/** Only a straight end may move, and by a third of its segment at most. Two meet where their lines cross, if that is near. */
function meetingOf(network: Network, a: number, b: number): number[] | undefined {
  const [pointA, pointB] = [a, b].map((end) => itemOf(network.points, 3, end));
  const [playA, playB] = [a, b].map((end) => {
    const { degree, points, dimension, basis } = network.edgeAt(end).spline;
    const first = network.isReversed(end) ? basis.size - 2 : 0;
    return degree === 1 ? distance(itemOf(points, dimension, first), itemOf(points, dimension, first + 1)) / 3 : 0;
  });
  const gap = network.gap(a, b);
  if (playA > 0 && playB > 0) {
    const along = unit(network.legAt(a));
    const across = reject(along, unit(network.legAt(b)));
    const crossing = addScaled(pointA, dot(subtract(pointB, pointA), across) / dot(across, across), along);
    const isNear = (point: number[], play: number): boolean =>
      norm(subtract(crossing, point)) <= Math.min(play, network.tolerance);
    if (isNear(pointA, playA) && isNear(pointB, playB)) return crossing;
  }
  if (gap > Math.max(playA, playB)) return undefined;
  return playA > playB ? pointB : pointA;
}

/** Appends clamped curves to a spline of their highest degree and dimension. */
class Builder {
  readonly dimension: number = 2;
  parameter = 0;
  private readonly degree: number = 1;
  private readonly isRational: boolean = false;
  private readonly knots: number[] = [];
  private readonly points: number[] = [];
  private readonly weights: number[] = [];

  constructor(splines: readonly Spline[]) {
    for (const { degree, dimension, weights } of splines) {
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

  finish(): Spline {
    const { degree, dimension, knots, points, weights } = this;
    for (let i = 0; i <= degree; i++) knots.push(this.parameter);
    const basis = ownBasis(degree, Float64Array.from(knots));
    return splineOn(
      basis,
      Float64Array.from(points),
      dimension,
      this.isRational ? Float64Array.from(weights) : undefined,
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

  /** As Bézier curves, whose shape depends on no knot. Multiplying weight j by rʲ keeps it too, and levels their ends. */
  private appendSpans(spline: Spline, reversed: boolean): void {
    const { degree, dimension } = this;
    const [beziers, rounding] = [toBeziers(spline), 4 * roundingOf(spline)];
    const place = (j: number): number => (reversed ? degree - j : j);
    const level = this.weights[this.weights.length - 1];
    for (const { points, weights } of reversed ? beziers.reverse() : beziers) {
      const start = itemOf(points, dimension, place(0));
      if (distance(start, this.points.slice(-dimension)) > rounding) this.moveTo(start);
      const ratioAt = (j: number): number => (weights ? weights[place(j)] / weights[place(0)] : 1);
      for (let j = 1; j <= degree; j++) {
        this.knots.push(this.parameter);
        this.addPoint(points, place(j), level * (ratioAt(j) / ratioAt(degree) ** (j / degree)));
      }
      this.parameter++;
    }
  }

  private addPoint(points: Float64Array, index: number, weight: number): void {
    for (let axis = 0; axis < this.dimension; axis++) this.points.push(points[index * this.dimension + axis]);
    this.weights.push(weight);
  }
}
