import { NO_SPAN } from '../../core/domain.js';
import type { FlatCurves } from '../../core/flat-curves.js';
import { Grid } from '../../core/grid.js';
import { memoise } from '../../core/memo.js';
import { Cursor } from '../../cpu/cursor.js';
import { SetReader } from '../../cpu/curve.js';
import { gridRuns, listRuns } from '../../cpu/runs.js';
import { SpanSearch } from '../../cpu/span-search.js';
import { findSpan, isSparse, writeGridRuns } from './grid-runs.js';
import { domainEnd, domainStart, type Job, outsideOf, type ParameterList, spanCount } from './job.js';
import type { Spans } from './spans.js';

const readerOf = /* @__PURE__ */ memoise((curves: FlatCurves) => new SetReader(curves));

/**
 * Cuts samples from `begin` on into runs, and returns where it stopped: at `end`, unless that needs over `mostRecords`.
 * A falling grid is cut as the rising one with the same samples, so its tiles must write backwards.
 */
export function writeRuns(
  spans: Spans,
  job: Job,
  curve: number,
  samples: Grid | ParameterList,
  begin: number,
  end: number,
  mostRecords: number,
): number {
  const { curves } = job;
  let size = Math.min(end - begin, mostRecords);
  if (!(samples instanceof Grid)) {
    writeCursorRuns(spans, job, curve, samples.values, begin, begin + size);
    return begin + size;
  }

  const { count, from } = samples;
  const to = count === 1 ? from : samples.to;
  const rising = from <= to && to === samples.to ? samples : new Grid(count, Math.min(from, to), Math.max(from, to));
  const isInside = rising.from >= domainStart(curves, curve) && rising.to <= domainEnd(curves, curve);
  if (isInside) size = end - begin;
  while (isInside && size > 1 && spanCount(curves, curve) > mostRecords) {
    const firstSpan = findSpan(curves, curve, samples.parameter(begin));
    const crossed = Math.abs(findSpan(curves, curve, samples.parameter(begin + size - 1)) - firstSpan) + 1;
    if ((isSparse(crossed, size) ? size : crossed) <= mostRecords) break;
    size = Math.ceil(size / 2);
  }
  const first = from > to ? count - begin - size : begin;
  if (isInside) writeGridRuns(spans, curves, curve, rising, first, first + size);
  else writeCursorRuns(spans, job, curve, rising, first, first + size);
  return begin + size;
}

/** For a rising grid that reaches outside the domain, and for a list, each of whose parameters is a run of its own. */
function writeCursorRuns(
  spans: Spans,
  job: Job,
  curve: number,
  samples: Grid | Float64Array,
  begin: number,
  end: number,
): void {
  const basis = job.curves.basis ?? readerOf(job.curves).read(curve).basis;
  const { knots } = basis;
  const cursor = new Cursor(basis, outsideOf(job, curve), new SpanSearch(basis));
  const runs = samples instanceof Grid ? gridRuns(samples, cursor) : listRuns(samples, cursor);
  spans.startList(begin, end);
  for (let sample = begin; sample < end; ) {
    const { span, first, last, firstU, lastU, lastV } = runs.around(sample, sample > begin);
    spans.addRun(span, first, last, firstU, lastU, lastV);
    if (span !== NO_SPAN) spans.narrowest = Math.min(spans.narrowest, knots[span + 1] - knots[span]);
    sample = last + 1;
  }
  spans.finishRuns();
}
