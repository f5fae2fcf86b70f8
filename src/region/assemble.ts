// From runs along the input's Bézier curves back to one spline, with the knots that the input had where it was smooth.
import { ownBasis } from '../core/basis.js';
import { splineOn } from '../core/rebuild.js';
import type { Spline } from '../core/spline.js';
import { Bezier } from '../geometry/bezier.js';
import { Piece, piecesOf } from '../geometry/piece.js';
import { CORNER } from '../geometry/smooth-runs.js';
import { SplineBuilder } from '../geometry/spline-builder.js';
import { clamp, trim } from '../refine/cut.js';
import { reverse } from '../refine/reparametrise.js';
import { gapBetween, lineBetween } from './contour.js';
import type { Frame } from './frame.js';
import { curveAlong, type Run } from './overlay/boundary.js';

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
      if (!isLine(a) || !isLine(b) || !isStraight([...a.points, b.points[2], b.points[3]], frame)) return undefined;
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

/** A boundary never doubles back, so it is enough that the points lie on the line through the first and the last. */
function isStraight(points: readonly number[], { rounding }: Frame): boolean {
  const dx = points[points.length - 2] - points[0];
  const dy = points[points.length - 1] - points[1];
  const allowed = rounding * Math.sqrt(dx * dx + dy * dy);
  for (let at = 2; at < points.length - 2; at += 2)
    if (!(Math.abs((points[at] - points[0]) * dy - (points[at + 1] - points[1]) * dx) < allowed)) return false;
  return true;
}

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

function curveOf(run: Run, frame: Frame): Bezier {
  const { start, end } = run;
  const curve = curveAlong(run);
  if (isStraight(curve.points, frame)) return lineBetween(start, end);
  const { points } = curve;
  for (let axis = 0; axis < 2; axis++) {
    points[axis] = start[axis];
    points[points.length - 2 + axis] = end[axis];
  }
  return new Bezier(points, curve.isPolynomial ? undefined : curve.weights, 2);
}

function concatenate(parts: readonly Part[]): Spline {
  const builder = new SplineBuilder(parts);
  builder.moveTo(parts[0].points);
  for (const part of parts) {
    if (part instanceof Bezier) builder.followBezier(part);
    else builder.follow(part, false, [...part.points.subarray(-2)]);
  }
  return builder.finish();
}
