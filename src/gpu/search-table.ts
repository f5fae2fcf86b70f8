import { DeboorError } from '../core/errors.js';
import { bucketTable, SpanIndex } from '../cpu/span-index.js';
import type { Tuning } from './job.js';
import { ROW_BYTES, Rows } from './rows.js';
import type { Subject } from './subjects.js';

const HEAD_ROWS = 3;
const ROWS_PER_SPAN = 2;
/** Buckets are a power of two wide, so a span gets between half this many and this many. */
const BUCKETS_PER_SPAN = 16;

/** An upper bound on the size of `searchTable`. */
function searchTableBytes({ basis, recordRows }: Subject): number {
  const spans = basis.size - basis.degree;
  return ROW_BYTES * (HEAD_ROWS + 2 + spans * (ROWS_PER_SPAN + BUCKETS_PER_SPAN / 4 + recordRows));
}

/** Whether the search table fits in one binding, with room for a slot to grow. */
export function isSearchable(subject: Subject, { partBytes }: Tuning): boolean {
  return searchTableBytes(subject) <= 3 * partBytes;
}

export function checkSearchable(subject: Subject, tuning: Tuning): void {
  if (isSearchable(subject, tuning)) return;
  throw new DeboorError('TOO_LARGE', `A curve of ${subject.basis.size} points overflows a binding; split the curve.`);
}

/** Every span of a subject, laid out as locate.wgsl reads it. `wraps` applies to f32 parameters alone. */
export function searchTable(subject: Subject, wraps: boolean): Uint32Array<ArrayBuffer> {
  const index = SpanIndex.of(subject.basis);
  const { knots, start, end, firstSpan, lastSpan } = index;
  const spans = lastSpan - firstSpan + 1;
  const rows = new Rows(searchTableBytes(subject) / ROW_BYTES);
  const doubles = new Float64Array(rows.words.buffer);
  const { words, floats } = rows;

  const bucketExponent = Math.ceil(Math.log2(end - start) - Math.log2(BUCKETS_PER_SPAN * spans));
  const firstBucket = fixedPoint(start, bucketExponent);
  const buckets = bucketTable(index, (t) => (fixedPoint(t, bucketExponent) - firstBucket) >>> 0);
  rows.add(HEAD_ROWS);
  const bucketsAt = rows.add(Math.ceil(buckets.length / 4));
  const spansAt = rows.add(ROWS_PER_SPAN * spans);
  doubles.set([start, end]);
  floats.set([start, wraps ? end - start : 0], 8);
  words.set([bucketExponent, firstBucket, bucketsAt / 4, spansAt / 4], 4);
  for (let i = 0; i < buckets.length; i++)
    words[bucketsAt + i] = 2 * (buckets[i] - firstSpan) + (buckets[i + 1] > buckets[i] ? 1 : 0);

  for (let span = firstSpan, at = spansAt; span <= lastSpan; span++, at += 4 * ROWS_PER_SPAN) {
    doubles[at / 2 + 2] = knots[span];
    if (knots[span] === knots[span + 1]) continue;
    // The span is then between 2^30 and 2^31 units long.
    const exponent = Math.ceil(Math.log2(knots[span + 1] - knots[span])) - 31;
    words[at] = fixedPoint(knots[span], exponent);
    words[at + 1] = fixedPoint(knots[span + 1], exponent) - words[at];
    floats[at + 6] = 1 / words[at + 1];
    words[at + 2] = exponent;
    words[at + 3] = subject.addRecord(span, rows);
  }
  return rows.finish();
}

/** The twin of `fixed_point` in locate.wgsl. It scales in two steps because 2^−exponent alone can overflow. */
function fixedPoint(t: number, exponent: number): number {
  const half = exponent >> 1;
  return Math.trunc(t * 2 ** -half * 2 ** (half - exponent)) >>> 0;
}
