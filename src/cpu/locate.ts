// Each function fills the block with the spans and local coordinates of `count` samples, from sample `begin` on.
import { Grid } from '../core/grid.js';
import type { ParameterList, Sampling } from '../core/samples.js';
import { sumError } from '../numeric/rounding.js';
import { blockSpans, blockU, blockV } from './block.js';
import type { Cursor } from './cursor.js';

export function locateSamples(cursor: Cursor, sampling: Sampling, begin: number, count: number): void {
  if (sampling instanceof Grid) locateGrid(cursor, sampling, begin, count);
  else locateList(cursor, sampling, begin, count);
}

/** Only the samples within the grid's margin of a knot, or outside the domain, pay for the cursor's exact parameter. */
function locateGrid(cursor: Cursor, grid: Grid, begin: number, count: number): void {
  const { index } = cursor;
  const { knots, start, end } = index;
  const { from, stepHigh, stepLow, margin } = grid;
  let span = 0;
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < count; i++) {
    const travel = (begin + i) * stepHigh;
    const t = from + travel;
    const rest = sumError(from, travel, t) + (begin + i) * stepLow;
    if ((t >= high || t < low) && t >= start && t <= end) {
      span = index.find(t);
      low = knots[span];
      high = knots[span + 1];
    }
    const before = t - low + rest;
    const after = high - t - rest;
    if (before > margin && after > margin) {
      blockSpans[i] = span;
      blockU[i] = before / (high - low);
      blockV[i] = after / (high - low);
    } else {
      locateExactly(cursor, grid, begin + i, i);
    }
  }
}

function locateList(cursor: Cursor, list: ParameterList, begin: number, count: number): void {
  const { index } = cursor;
  const { knots, start, end } = index;
  for (let i = 0; i < count; i++) {
    const t = list[begin + i];
    if (t < start || t > end) {
      locateExactly(cursor, list, begin + i, i);
    } else {
      const span = index.find(t);
      const low = knots[span];
      const high = knots[span + 1];
      blockSpans[i] = span;
      blockU[i] = (t - low) / (high - low);
      blockV[i] = (high - t) / (high - low);
    }
  }
}

function locateExactly(cursor: Cursor, sampling: Sampling, sample: number, at: number): void {
  cursor.moveToSample(sampling, sample);
  blockSpans[at] = cursor.span;
  blockU[at] = cursor.u;
  blockV[at] = cursor.v;
}
