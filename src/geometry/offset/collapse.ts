// An arc, or nearly one, that is offset by its own radius shrinks to a tangle far smaller than the tolerance.
import { addScaled, boxAround, crossOf, distance, itemOf, sequence, subtract } from '../../numeric/vector.js';
import { type Corner, MAX_MOVE, NEGLIGIBLE } from './corner.js';
import type { Parallel } from './parallel.js';

/** A parallel has stalled when it moves less than this fraction of the way that the curve does. */
const STALLED = 0.1;
/** The farthest that the inside of a tangle lies from its point, in tolerances. */
const REACH = 0.9;
/** A path that is this much longer than the way between its ends is no mere piece of a slow, steady arc. */
const DETOUR = 1.25;
const STEPS = 16;

/**
 * For each parallel, the point that stands for it, if it belongs to a run of stalled ones that all lie within the
 * tolerance of one point. `corners[i]` follows `parallels[i]`; only on a closed curve does one follow the last.
 */
export function collapsedPoints(parallels: Parallel[], corners: Corner[], tolerance: number): (number[] | undefined)[] {
  const count = parallels.length;
  const paths = parallels.map((parallel) => (hasStalled(parallel) ? pathOf(parallel, tolerance) : []));
  const runsOn = (i: number): boolean => i < corners.length && Math.abs(corners[i].length) <= tolerance;
  const stalled = sequence(count, (i) => i).filter((i) => paths[i].length > 0);
  const pathAlong = (run: number[]): number[][] =>
    run.flatMap((i, place) => (place + 1 < run.length ? [...paths[i], corners[i].middle] : paths[i]));

  const points = sequence<number[] | undefined>(count, () => undefined);
  const collapse = (run: number[], fallback: number[]): boolean => {
    const [first, last, path] = [parallels[run[0]], parallels[run[run.length - 1]], pathAlong(run)];
    const holds = (point: number[]): boolean => standsFor(point, path, tolerance);
    // The ends of an open curve stay where they are. Elsewhere the miter leaves the neighbours on their tangents.
    const fixed: number[][] = [];
    if (corners.length < count && first === parallels[0]) fixed.push(first.start);
    if (corners.length < count && last === parallels[count - 1]) fixed.push(last.end);
    const point = fixed.every(holds) ? (fixed[0] ?? [miterOf(first, last), fallback].find(holds)) : undefined;
    for (const i of run) points[i] = point;
    return point !== undefined;
  };
  for (const run of runsOf(stalled, runsOn, count)) {
    const path = pathAlong(run);
    const { min, max } = boxAround(path.flat(), 2);
    if (collapse(run, addScaled(min, 0.5, subtract(max, min)))) continue;
    // Where a near-arc blends into its neighbours, only its inside is that small.
    const median = sequence(2, (axis) => Float64Array.from(path, (point) => point[axis]).sort()[path.length >> 1]);
    const near = run.filter((i) => standsFor(median, paths[i], tolerance));
    for (const inner of runsOf(near, runsOn, count)) if (wanders(pathAlong(inner))) collapse(inner, median);
  }
  return points;
}

/** Groups the indices that follow each other, round a ring of `count`, and are linked. */
function runsOf(indices: number[], linksOn: (index: number) => boolean, count: number): number[][] {
  const leadsTo = (i: number, next: number): boolean => (i + 1) % count === next && linksOn(i);
  const runs: number[][] = [];
  for (const [place, i] of indices.entries()) {
    if (place > 0 && leadsTo(indices[place - 1], i)) runs[runs.length - 1].push(i);
    else runs.push([i]);
  }
  if (runs.length > 1 && leadsTo(indices[indices.length - 1], indices[0]))
    runs[0] = (runs.pop() as number[]).concat(runs[0]);
  return runs;
}

function hasStalled(parallel: Parallel): boolean {
  const { piece } = parallel.stretch;
  const limit = STALLED * distance(piece.start, piece.end);
  return distance(parallel.start, parallel.end) < limit && distance(parallel.start, parallel.at(0.5)) < limit;
}

function pathOf(parallel: Parallel, tolerance: number): number[][] {
  const samples = parallel.sample(0, 1, STEPS, tolerance);
  return sequence(samples.length / 3, (j) => itemOf(samples, 3, j).slice(1));
}

/** The ends must be nearer than the rest, since the neighbours move to the point too, across any negligible gap. */
function standsFor(point: number[], path: number[][], tolerance: number): boolean {
  const reachAt = (i: number): number => (i === 0 || i === path.length - 1 ? MAX_MOVE - NEGLIGIBLE : REACH);
  return path.every((other, i) => distance(other, point) <= reachAt(i) * tolerance);
}

function wanders(path: number[][]): boolean {
  const length = path.reduce((sum, point, i) => sum + distance(point, path[Math.max(i - 1, 0)]), 0);
  return length > DETOUR * distance(path[0], path[path.length - 1]);
}

/** Where the tangents at the ends cross. Not finite if they are parallel. */
function miterOf({ start, startHeading }: Parallel, { end, endHeading }: Parallel): number[] {
  const along = crossOf(subtract(end, start), endHeading) / crossOf(startHeading, endHeading);
  return addScaled(start, along, startHeading);
}
