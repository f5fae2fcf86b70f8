import { NONE, RUN } from './layout.js';
import type { Words } from './lists.js';

/** Longer runs are cut, so that f32 counts their samples exactly. */
export const MAX_RUN = 2 ** 16;

/**
 * Which spans the samples of a piece fall in: its runs or its search table, as written to a table, and the spans that
 * need a record. It is refilled from piece to piece, so that nothing is allocated.
 */
export class Spans {
  /** The piece's samples. */
  begin = 0;
  end = 0;
  /** The word at which its runs or its search table start. */
  at = 0;
  /** 0 for a search table. */
  runCount = 0;
  recordCount = 0;
  /** The least and the greatest span that has a record. */
  low = 0;
  high = 0;
  /** The word at which the spans are listed, or NONE if record r is for span `low + r`. */
  listAt = NONE;
  /** The width of the narrowest span that holds a sample. */
  narrowest = Infinity;
  /** The sample after the last of the latest run. */
  runsEnd = 0;
  private isListed = false;
  private readonly listed: number[] = [];
  /** The record of each listed span. It is only needed once the samples have turned back. */
  private records: Map<number, number> | undefined;

  constructor(
    readonly table: Words,
    readonly runWords: number,
  ) {}

  /** Starts a piece that has a record for every span from `low` to `high`. */
  startRange(begin: number, end: number, low: number, high: number): void {
    this.begin = begin;
    this.end = end;
    this.at = this.table.length;
    this.runCount = 0;
    this.recordCount = high - low + 1;
    this.low = low;
    this.high = high;
    this.listAt = NONE;
    this.narrowest = Infinity;
    this.isListed = false;
  }

  /** Starts a piece that has a record for each span that a run names. */
  startList(begin: number, end: number): void {
    this.startRange(begin, end, 2 ** 30, -1);
    this.recordCount = 0;
    this.isListed = true;
    this.records = undefined;
  }

  /**
   * Adds samples `first` to `last`, which may reach past the piece. A long run is cut at the same samples whatever
   * the piece, so that no result depends on where a job is cut.
   */
  addRun(span: number, first: number, last: number, firstU: number, lastU: number, lastV: number): void {
    const { table, begin, end } = this;
    if (last < begin || first >= end) return;
    const record = this.isListed ? this.listRecord(span) : span - this.low;
    const step = last > first ? (lastU - firstU) / (last - first) : 0;
    let from = first < begin ? begin - ((begin - first) % MAX_RUN) : first;
    for (; from <= last && from < end; from += MAX_RUN) {
      const to = Math.min(from + MAX_RUN - 1, last);
      const at = table.add(this.runWords);
      table.ints[at + RUN.first] = from - begin;
      table.ints[at + RUN.record] = record;
      table.floats[at + RUN.firstU] = firstU + (from - first) * step;
      if (RUN.lastV < this.runWords) table.floats[at + RUN.lastV] = lastV + (last - to) * step;
      table.floats[at + RUN.step] = step;
      this.runsEnd = to + 1;
    }
  }

  /** Ends the runs with the sample after the last. */
  finishRuns(): void {
    const { table } = this;
    this.runCount = (table.length - this.at) / this.runWords;
    const at = table.add(1 + (this.isListed ? this.recordCount : 0));
    table.ints[at] = this.runsEnd - this.begin;
    if (!this.isListed) return;
    this.listAt = at + 1;
    for (let record = 0; record < this.recordCount; record++) table.ints[at + 1 + record] = this.listed[record];
  }

  spanOf(record: number): number {
    return this.listAt === NONE ? this.low + record : this.table.ints[this.listAt + record];
  }

  /** Visits each record that a sample may use, some more than once. `knots[offset]` is the curve's first knot. */
  forEachUsed(knots: Float64Array, offset: number, visit: (record: number) => void): void {
    for (let run = 0; run < this.runCount; run++) visit(this.table.ints[this.at + this.runWords * run + RUN.record]);
    for (let record = 0; this.runCount === 0 && record < this.recordCount; record++) {
      if (knots[offset + this.low + record] < knots[offset + this.low + record + 1]) visit(record);
    }
  }

  /** The record of a listed span, which is added if it is new. */
  listRecord(span: number): number {
    const { listed, recordCount } = this;
    if (recordCount > 0 && listed[recordCount - 1] === span) return recordCount - 1;
    if (span <= this.high) this.records ??= new Map(listed.slice(0, recordCount).map((each, record) => [each, record]));
    const known = this.records?.get(span);
    if (known !== undefined) return known;
    this.records?.set(span, recordCount);
    listed[recordCount] = span;
    this.low = Math.min(this.low, span);
    this.high = Math.max(this.high, span);
    return this.recordCount++;
  }
}
