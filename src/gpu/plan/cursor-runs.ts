// Runs for what the other paths leave: a grid that reaches outside the domain, and a list that the host locates.

import { NO_SPAN, type Outside } from '../../core/domain.js';
import type { FlatCurves } from '../../core/flat-curves.js';
import { Grid } from '../../core/grid.js';
import { memoise } from '../../core/memo.js';
import { Cursor } from '../../cpu/cursor.js';
import { SetReader } from '../../cpu/curve.js';
import { gridRuns, listRuns } from '../../cpu/runs.js';
import { SpanSearch } from '../../cpu/span-search.js';
import type { Spans } from './spans.js';

const readerOf = /* @__PURE__ */ memoise((curves: FlatCurves) => new SetReader(curves));

/** A grid must be rising. Each parameter of a list is a run of its own. */
export function writeCursorRuns(
  spans: Spans,
  curves: FlatCurves,
  curve: number,
  outside: Outside | undefined,
  samples: Grid | Float64Array,
  begin: number,
  end: number,
): void {
  const basis = curves.basis ?? readerOf(curves).read(curve).basis;
  const { knots } = basis;
  const cursor = new Cursor(basis, outside, new SpanSearch(basis));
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
