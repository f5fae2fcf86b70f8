// Cuts a rising grid inside a curve's domain into runs, straight from the flat knots.
// A knot's position is its distance from the grid's start, in steps. Plain f64 gives it to four roundings, which
// settles the run unless a sample lies very near the knot. Then the grid's exact parameters do, as on the CPU.
import type { FlatCurves } from '../../core/flat-curves.js';
import type { Grid } from '../../core/grid.js';
import { lastAtOrBelow, lastBelow } from '../../core/knots.js';
import { MAX_RUN, type Spans } from './spans.js';

/** The relative error of a position. */
const POSITION_ERROR = 2 ** -51;
/** A sample this far from a knot, relative to the knot's position, has u or v to 20 bits however small they are. */
const CLEARANCE = 2 ** 20 * POSITION_ERROR;
/** A span this wide, relative to its position, has u and v to 2^−28. */
const LEAST_WIDTH = 2 ** 28 * POSITION_ERROR;

/** The index among the flat knots of the span of a parameter in the domain. */
export function findSpan({ knots, knotStarts, degrees, pointCounts }: FlatCurves, curve: number, t: number): number {
  const low = knotStarts[curve] + degrees[curve];
  const high = knotStarts[curve] + pointCounts[curve] - 1;
  return t < knots[high + 1] ? lastAtOrBelow(knots, t, low, high) : lastBelow(knots, t, low, high);
}

/** Whether so few spans hold a sample that listing them beats making a record for each. */
export function isSparse(spans: number, samples: number): boolean {
  return spans > 2 * samples + 16;
}

export function writeGridRuns(
  spans: Spans,
  curves: FlatCurves,
  curve: number,
  grid: Grid,
  begin: number,
  end: number,
): void {
  const { knots } = curves;
  const { from, to, count } = grid;
  const offset = curves.knotStarts[curve];
  const domainEnd = knots[offset + curves.pointCounts[curve]];
  const firstSpan = findSpan(curves, curve, grid.parameter(begin));
  const lastSpan = findSpan(curves, curve, grid.parameter(end - 1));
  const skips = isSparse(lastSpan - firstSpan + 1, end - begin);
  if (skips) spans.startList(begin, end);
  else spans.startRange(begin, end, firstSpan - offset, lastSpan - offset);

  const rate = (count - 1) / (to - from);
  // How far rounding a parameter to a double moves it, in steps.
  const blur = rate > 1e-280 && rate < 1e280 ? Math.max(-from, to) * Number.EPSILON * rate : Infinity;
  let span = firstSpan;
  let first = firstSampleFrom(grid, knots[span], rate, blur);
  while (first < end) {
    const record = skips ? spans.listRecord(span - offset) : span - firstSpan;
    const reached = writeClearRuns(spans, knots, span, skips ? span : lastSpan, record, grid, domainEnd, rate, blur);
    if (reached > span) {
      span = reached;
      first = spans.runsEnd;
    } else {
      const low = knots[span];
      const high = knots[span + 1];
      const next = high === domainEnd ? count : firstSampleFrom(grid, high, rate, blur);
      if (next > first) {
        spans.narrowest = Math.min(spans.narrowest, high - low);
        addExactRun(spans, grid, span - offset, low, high, first, next - 1);
      }
      span++;
      first = next;
    }
    if (skips && first < end) span = findSpan(curves, curve, grid.parameter(first));
  }
  spans.finishRuns();
}

/**
 * Writes runs from `firstSpan` on, for as long as plain f64 settles them, and returns the span where it stopped.
 * Nearly all the host's time for a long curve is spent here, so its loop calls nothing that isn't inlined.
 */
function writeClearRuns(
  spans: Spans,
  knots: Float64Array,
  firstSpan: number,
  lastSpan: number,
  firstRecord: number,
  { from, to, count }: Grid,
  domainEnd: number,
  rate: number,
  blur: number,
): number {
  let low = knots[firstSpan];
  let position = (low - from) * rate;
  if (!(low === from ? blur < Infinity : position > 0 && isClear(position, Math.ceil(position), blur)))
    return firstSpan;
  const { table, begin, runWords } = spans;
  table.reserve(runWords * (lastSpan - firstSpan + 1));
  const { ints, floats } = table;
  const leastWidth = LEAST_WIDTH;
  const longest = MAX_RUN;
  let { narrowest } = spans;
  let at = table.length | 0;
  let first = Math.ceil(position);
  let span = firstSpan | 0;
  for (; span <= lastSpan; span = (span + 1) | 0) {
    const high = knots[(span + 1) | 0];
    let nextPosition = (high - from) * rate;
    let next = Math.ceil(nextPosition);
    if (high >= to) {
      if (high !== to || high !== domainEnd) break;
      nextPosition = count - 1;
      next = count;
    } else if (!isClear(nextPosition, next, blur)) {
      break;
    }
    if (next > first) {
      const width = (high - low) * rate;
      if (width <= nextPosition * leastWidth || next - first > longest) break;
      if (high - low < narrowest) narrowest = high - low;
      const step = 1 / width;
      // The words of a run, in the order of RUN.
      ints[at] = first - begin;
      ints[(at + 1) | 0] = firstRecord + span - firstSpan;
      floats[(at + 2) | 0] = (first - position) * step;
      floats[(at + 3) | 0] = step;
      if (runWords > 4) floats[(at + 4) | 0] = (nextPosition - (next - 1)) * step;
      at = (at + runWords) | 0;
    }
    low = high;
    position = nextPosition;
    first = next;
  }
  table.length = at;
  spans.narrowest = narrowest;
  spans.runsEnd = first;
  return span;
}

/** Whether a knot lies well away from the sample after it, and from the one before that. */
function isClear(position: number, sample: number, blur: number): boolean {
  return Math.abs(sample - position - 0.5) < 0.5 - (position * CLEARANCE + blur);
}

/** The first sample whose double is at least `knot`; the grid's count if there is none. */
function firstSampleFrom(grid: Grid, knot: number, rate: number, blur: number): number {
  if (knot <= grid.from) return 0;
  if (knot > grid.to) return grid.count;
  const position = (knot - grid.from) * rate;
  const error = 2 * position * POSITION_ERROR + blur;
  const isKnown = error < Infinity;
  let low = isKnown ? Math.max(Math.ceil(position - error), 0) : 0;
  let high = isKnown ? Math.min(Math.ceil(position + error), grid.count - 1) : grid.count - 1;
  while (low < high) {
    const middle = low + Math.floor((high - low) / 2);
    if (grid.parameter(middle) < knot) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A sample whose double is the span's start may lie just before it. It is held at the start, in a run of its own. */
function addExactRun(
  spans: Spans,
  grid: Grid,
  span: number,
  low: number,
  high: number,
  first: number,
  last: number,
): void {
  let start = first;
  let before = distanceFrom(grid, first, low);
  if (before < 0) {
    let inside = last + 1;
    for (start++; start < inside; ) {
      const middle = start === first + 1 ? start : start + Math.floor((inside - start) / 2);
      if (distanceFrom(grid, middle, low) < 0) start = middle + 1;
      else inside = middle;
    }
    spans.addRun(span, first, start - 1, 0, 0, 1);
    if (start > last) return;
    before = distanceFrom(grid, start, low);
  }
  const t = grid.parameter(last);
  const { residual } = grid;
  const width = high - low;
  spans.addRun(span, start, last, before / width, (t - low + residual) / width, (high - t - residual) / width);
}

function distanceFrom(grid: Grid, sample: number, knot: number): number {
  return grid.parameter(sample) - knot + grid.residual;
}
