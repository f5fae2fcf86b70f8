import { addScaled, distance, sequence } from '../../numeric/vector.js';
import { primitiveOf } from '../primitive.js';
import type { Arc } from './arcs.js';
import { collapsedPoints } from './collapse.js';
import { type Corner, cornerBetween, MAX_MOVE, NEGLIGIBLE } from './corner.js';
import { isNearlyCubic } from './hermite.js';
import type { Parallel } from './parallel.js';

interface Extent {
  /** The exact ends. */
  readonly start: number[];
  end: number[];
  /** Where it meets its neighbours, within half the tolerance of the exact ends. */
  from: number[];
  to: number[];
  /** The curve's parameters at the ends of each parallel. A corner has only a width. */
  readonly intervals: [number, number][];
}

/** A piece of the offset that is approximated by itself. A 'point' is one that has shrunk to within the tolerance. */
export type Part = Extent & (({ kind: 'arc' } & Arc) | { kind: 'curve' | 'line' | 'point'; parallels: Parallel[] });

/** The parts in order, each from the point where the last one ends. `rounding` is that of the curve's points. */
export function partsOf(parallels: Parallel[], closed: boolean, tolerance: number, rounding: number): Part[] {
  const corners = sequence(parallels.length - (closed ? 0 : 1), (i) =>
    cornerBetween(parallels[i], parallels[(i + 1) % parallels.length]),
  );
  const collapsed = collapsedPoints(parallels, corners, tolerance);
  const singles = parallels.map((parallel, i) => partOf(parallel, collapsed[i], tolerance, rounding));
  if (!closed) [singles[0].from, singles[singles.length - 1].to] = [singles[0].start, singles[singles.length - 1].end];

  const parts = [singles[0]];
  for (const [i, corner] of corners.entries()) {
    const j = (i + 1) % parallels.length;
    const [last, next] = [parts[parts.length - 1], singles[j]];
    const meeting = meetingPoint(corner, collapsed[i], collapsed[j], tolerance);
    if (meeting && j > 0 && last.kind !== 'arc' && next.kind === last.kind && runsOn(next.kind, corner, tolerance)) {
      last.parallels.push(parallels[j]);
      last.intervals.push(next.intervals[0]);
      [last.end, last.to] = [next.end, next.to];
      continue;
    }
    if (meeting) last.to = next.from = meeting;
    else parts.push(roundJoin(corner, parallels[i], last.to, next.from));
    if (j > 0) parts.push(next);
  }
  return parts;
}

function partOf(parallel: Parallel, point: number[] | undefined, tolerance: number, rounding: number): Part {
  const { start, end, startHeading, endHeading } = parallel;
  const { piece } = parallel.stretch;
  const intervals: [number, number][] = [[piece.parameter(0), piece.parameter(1)]];
  const extent = { start, end, from: point ?? start, to: point ?? end, intervals };
  if (point) return { ...extent, kind: 'point', parallels: [parallel] };
  const shape = primitiveOf(piece, rounding);
  if (shape?.kind === 'line' && distance(startHeading, endHeading) < 1e-9)
    return { ...extent, kind: 'line', parallels: [parallel] };
  if (shape?.kind === 'arc' && !isNearlyCubic(parallel, 0.8 * tolerance)) {
    const { sweep, radius } = shape;
    const length = radius * Math.abs(sweep) - parallel.distance * sweep;
    // On a tiny arc rounding can turn the heading, which a long offset magnifies.
    const [cos, sin] = [Math.cos(sweep / 2), Math.sin(sweep / 2)];
    const chord = [cos * startHeading[0] - sin * startHeading[1], sin * startHeading[0] + cos * startHeading[1]];
    if (distance(addScaled(start, (2 * sin * length) / sweep, chord), end) <= 0.05 * tolerance)
      return { ...extent, kind: 'arc', heading: startHeading, sweep, length };
  }
  return { ...extent, kind: 'curve', parallels: [parallel] };
}

/** Whether two parts of one kind, which meet, can be approximated as one. */
function runsOn(kind: Part['kind'], corner: Corner, tolerance: number): boolean {
  if (kind === 'point') return true;
  return Math.abs(corner.length) <= NEGLIGIBLE * tolerance && (kind === 'curve' || Math.abs(corner.sweep) < 1e-14);
}

/** The point that can stand for a corner, if one does. Either side may have collapsed to a point already. */
function meetingPoint(
  corner: Corner,
  before: number[] | undefined,
  after: number[] | undefined,
  tolerance: number,
): number[] | undefined {
  if (before && after) return before === after ? before : undefined;
  const point = before ?? after ?? corner.miter;
  const isNear = (other: number[]): boolean => distance(point, other) <= MAX_MOVE * tolerance;
  if (isNear(corner.start) && isNear(corner.end) && isNear(corner.middle)) return point;
  return Math.abs(corner.length) <= NEGLIGIBLE * tolerance ? (before ?? after ?? corner.end) : undefined;
}

function roundJoin(corner: Corner, before: Parallel, from: number[], to: number[]): Part {
  const { piece } = before.stretch;
  const intervals: [number, number][] = [[0, (piece.parameter(1) - piece.parameter(0)) / 4]];
  return { ...corner, kind: 'arc', from, to, intervals };
}
