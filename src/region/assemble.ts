// From runs along the input's Bézier curves back to one spline, with the knots that the input had where it was smooth.
import { ownBasis } from '../core/basis.js';
import { splineOn } from '../core/rebuild.js';
import type { Spline } from '../core/spline.js';
import type { Bezier } from '../geometry/bezier.js';
import { Piece, piecesOf } from '../geometry/piece.js';
import { nextDouble } from '../numeric/rounding.js';
import { farthestFromSegment } from '../numeric/vector.js';
import { clamp, trim } from '../refine/cut.js';
import { elevateDegree } from '../refine/elevate.js';
import { reverse } from '../refine/reparametrise.js';
import { gapBetween, lineBetween } from './contour.js';
import type { Frame } from './frame.js';
import type { Run } from './overlay/boundary.js';

/** A turn of more radians than this. */
const CORNER = 1e-6;

/** Clamped, and closed exactly if the runs are. A loop of the input that is whole keeps its parameters. */
export function assemble(runs: readonly Run[], frame: Frame): Spline {
  const isClosed = runs[0].start === runs[runs.length - 1].end;
  const joined = mergeNeighbours(runs, isClosed, (a, b) =>
    a.source === b.source && a.to === b.from && isForward(a) === isForward(b)
      ? { ...a, to: b.to, end: b.end }
      : undefined,
  );
  const whole = wholeLoop(joined, frame);
  if (whole) return frame.leave(whole);

  const smoothRuns = mergeNeighbours(
    joined.map((run) => [run]),
    isClosed,
    (a, b) => {
      if (!continuesSmoothly(a[a.length - 1], b[0])) return undefined;
      for (const run of b) a.push(run);
      return a;
    },
  );
  const parts = mergeNeighbours(
    smoothRuns.map((group) => (group.length > 1 ? spansOf(group) : curveOf(group[0], frame))),
    isClosed,
    (a, b) => {
      if (!isLine(a) || !isLine(b) || farthestFromSegment(a.end, a.start, b.end) > frame.rounding) return undefined;
      return lineBetween(a.start, b.end);
    },
  );
  return frame.leave(concatenate(isClosed ? fromCorner(parts) : parts));
}

/** A seam at a corner, if there is one, cuts no arc in two. */
function fromCorner(parts: readonly Part[]): Part[] {
  const first = parts.findIndex(({ points: after }, i) => {
    const { points: before } = parts.at(i - 1) as Part;
    const [x, y] = [after[0] - before[before.length - 4], after[1] - before[before.length - 3]];
    const [dx, dy] = [after[2] - after[0], after[3] - after[1]];
    return Math.abs(Math.atan2(x * dy - y * dx, x * dx + y * dy)) > CORNER;
  });
  return [...parts.slice(Math.max(first, 0)), ...parts.slice(0, Math.max(first, 0))];
}

/** One Bézier curve, or a clamped spline of several spans. */
type Part = Bezier | Spline;

const isForward = ({ from, to }: Run): boolean => from < to;
const isWhole = ({ from, to }: Run): boolean => Math.abs(to - from) === 1;
const isLine = (part: Part): part is Bezier => part.degree === 1;

function mergeNeighbours<Item>(
  items: readonly Item[],
  isClosed: boolean,
  merge: (a: Item, b: Item) => Item | undefined,
): Item[] {
  const merged = [items[0]];
  for (let i = 1; i < items.length; i++) {
    const both = merge(merged[merged.length - 1], items[i]);
    merged[merged.length - (both ? 1 : 0)] = both ?? items[i];
  }
  const across = isClosed && merged.length > 1 ? merge(merged[merged.length - 1], merged[0]) : undefined;
  return across ? [across, ...merged.slice(1, -1)] : merged;
}

function wholeLoop(runs: readonly Run[], { rounding }: Frame): Spline | undefined {
  const [{ source }] = runs;
  if (!(source instanceof Piece)) return undefined;
  const { spline } = source;
  const pieces = piecesOf(spline);
  if (pieces.length !== runs.length || runs[0].start !== runs[runs.length - 1].end) return undefined;
  const [first, step] = [pieces.indexOf(source), isForward(runs[0]) ? 1 : runs.length - 1];
  if (!runs.every((run, i) => isWhole(run) && run.source === pieces[(first + i * step) % runs.length]))
    return undefined;
  if (pieces.some((piece, i) => gapBetween(piece, pieces[(i + 1) % runs.length]) > rounding)) return undefined;
  const { knots, domain } = spline;
  const clamped = !spline.periodic && knots[0] === domain[0] && knots.at(-1) === domain[1] ? spline : clamp(spline);
  const loop = withEnds(clamped, clamped.points, clamped.points);
  return isForward(runs[0]) ? loop : reverse(loop);
}

function withEnds(spline: Spline, start: ArrayLike<number>, end: ArrayLike<number>): Spline {
  const last = spline.points.length - 2;
  if ([0, 1].every((axis) => spline.points[axis] === start[axis] && spline.points[last + axis] === end[axis]))
    return spline;
  const points = spline.points.slice();
  points.set([start[0], start[1]]);
  points.set([end[0], end[1]], last);
  return splineOn(spline.basis, points, 2, spline.weights);
}

/** Whether they are neighbouring spans of one spline, with a knot between them that is no corner. */
function continuesSmoothly(a: Run, b: Run): boolean {
  const [early, late] = isForward(a) ? [a.source, b.source] : [b.source, a.source];
  if (!(early instanceof Piece && late instanceof Piece) || early.spline !== late.spline) return false;
  const { knots, degree } = early.spline;
  const meet = isForward(a) ? a.to === 1 && b.from === 0 : a.to === 0 && b.from === 1;
  return meet && late.span - early.span < degree && knots[early.span + 1] === knots[late.span];
}

/** It copies the spans that it needs first, so that its time doesn't depend on the whole spline's size. */
function spansOf(runs: readonly Run[]): Spline {
  const [first, last] = [runs[0], runs[runs.length - 1]];
  const [early, late] = (isForward(first) ? [first.source, last.source] : [last.source, first.source]) as Piece[];
  const [from, to] = isForward(first) ? [first.from, last.to] : [last.to, first.from];
  const { degree, knots, points, weights } = early.spline;
  const [begin, end] = [early.span - degree, late.span + 1];
  const basis = ownBasis(degree, knots.slice(begin, end + degree + 1));
  const spans = splineOn(basis, points.slice(2 * begin, 2 * end), 2, weights?.slice(begin, end));
  const part = trim(spans, early.parameter(from), late.parameter(to));
  return withEnds(isForward(first) ? part : reverse(part), first.start, last.end);
}

function curveOf({ source, from, to, start, end }: Run, { rounding }: Frame): Bezier {
  const curve = from < to ? source.between(from, to) : source.between(to, from).reversed();
  if (farthestFromSegment(curve.points, curve.start, curve.end) <= rounding) return lineBetween(start, end);
  curve.points.splice(0, 2, start[0], start[1]);
  curve.points.splice(-2, 2, end[0], end[1]);
  return curve;
}

/** At the highest degree among them. Each part gets as much of the domain as it has spans. */
function concatenate(parts: readonly Part[]): Spline {
  const degree = parts.reduce((highest, part) => Math.max(highest, part.degree), 1);
  const knots = [0];
  const points = [parts[0].points[0], parts[0].points[1]];
  const weights = [1];
  let start = 0;
  for (const part of parts) {
    const raised = 'knots' in part ? elevateDegree(part, degree - part.degree) : part.elevated(degree);
    const count = raised.points.length / 2;
    const own = raised.weights?.some((weight, _, all) => weight !== all[0]) ? raised.weights : undefined;
    const factor = weights[weights.length - 1] / (own?.[0] ?? 1);
    // A geometric series in a Bézier curve's weights leaves its shape alone, and brings the last one back to 1.
    const ratio = own && count === degree + 1 ? (factor * own[degree]) ** (-1 / degree) : 1;
    for (let i = 1; i < count; i++) {
      points.push(raised.points[2 * i], raised.points[2 * i + 1]);
      weights.push(factor * (own?.[i] ?? 1) * ratio ** i);
    }
    for (let i = 0; i < degree; i++) knots.push(start);
    start = 'knots' in raised ? addInnerKnots(knots, raised, start) : start + 1;
  }
  for (let i = 0; i <= degree; i++) knots.push(start);
  const isRational = weights.some((weight) => weight !== 1);
  return splineOn(
    ownBasis(degree, Float64Array.from(knots)),
    Float64Array.from(points),
    2,
    isRational ? Float64Array.from(weights) : undefined,
  );
}

/** Returns where the part ends. Knots that were distinct stay so. */
function addInnerKnots(knots: number[], { knots: own, degree, basis, domain }: Spline, start: number): number {
  const width = new Set(own).size - 1;
  for (let i = degree + 1; i <= basis.size; i++) {
    const previous = knots[knots.length - 1];
    const scaled = start + width * ((own[i] - domain[0]) / (domain[1] - domain[0]));
    knots.push(own[i] === own[i - 1] ? previous : Math.max(scaled, nextDouble(previous, 1)));
  }
  return knots.pop() as number;
}
