import type { Basis } from '../core/basis.js';
import type { Grid } from '../core/grid.js';
import type { ParameterList } from '../core/samples.js';
import type { Cursor } from './cursor.js';

/** Consecutive samples that lie evenly spaced in one span, with the local coordinates of the first and the last. */
export interface Run {
  span: number;
  first: number;
  last: number;
  firstU: number;
  firstV: number;
  lastU: number;
  lastV: number;
}

/** Samples seen as runs, one after another. */
export interface RunSource {
  readonly count: number;
  /**
   * The whole run that holds `sample`: the same for each of its samples, so results never depend on where a job is cut.
   * `startsHere` promises that the sample is the run's first, which saves a search.
   */
  around(sample: number, startsHere: boolean): Run;
}

/** Finds a run in constant time, unless the grid is finer than the doubles that it falls on. */
export function gridRuns(grid: Grid, cursor: Cursor): RunSource {
  return {
    count: grid.count,
    around(sample: number, startsHere: boolean): Run {
      const first = startsHere ? sample : farthestInRun(grid, cursor, sample, -1);
      cursor.moveToSample(grid, first);
      const { span, u: firstU, v: firstV } = cursor;
      const last = farthestInRun(grid, cursor, first, 1);
      cursor.moveToSample(grid, last);
      return { span, first, last, firstU, firstV, lastU: cursor.u, lastV: cursor.v };
    },
  };
}

/** Each parameter as a run of its own. */
export function listRuns(list: ParameterList, cursor: Cursor): RunSource {
  return {
    count: list.length,
    around(sample: number): Run {
      cursor.moveToSample(list, sample);
      const { span, u, v } = cursor;
      return { span, first: sample, last: sample, firstU: u, firstV: v, lastU: u, lastV: v };
    },
  };
}

function farthestInRun(grid: Grid, cursor: Cursor, sample: number, direction: 1 | -1): number {
  cursor.moveToSample(grid, sample);
  const { span, lap, held } = cursor;
  const { knots } = cursor.index;
  const step = (direction * (grid.to - grid.from)) / (grid.count - 1);
  const room = (step > 0 ? cursor.v : cursor.u) * (knots[span + 1] - knots[span]);

  // `inside` steps stay in the run and `outside` steps leave it. A guess and its neighbour usually settle both.
  let inside = 0;
  let outside = direction > 0 ? grid.count - sample : sample + 1;
  let probe = Math.floor(room / Math.abs(step)) || 0;
  for (let tries = 0; outside - inside > 1; tries++) {
    probe =
      tries < 2 ? Math.min(Math.max(probe, inside + 1), outside - 1) : inside + Math.floor((outside - inside) / 2);
    cursor.moveToSample(grid, sample + direction * probe);
    if (cursor.span === span && cursor.lap === lap && cursor.held === held) inside = probe;
    else outside = probe;
  }
  return sample + direction * inside;
}

/** How many samples a grid puts in the average span that it crosses. */
export function samplesPerSpan(grid: Grid, { knots, degree, size }: Basis): number {
  const share = Math.abs(grid.to - grid.from) / (knots[size] - knots[degree]);
  return grid.count / Math.max(1, share * (size - degree));
}
