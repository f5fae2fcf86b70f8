import { DeboorError } from '../../core/errors.js';
import type { FlatCurves } from '../../core/flat-curves.js';
import type { Tuning } from '../device/tuning.js';
import { findSpan } from './grid-runs.js';
import { domainEnd, domainStart } from './job.js';
import { ROW_WORDS } from './layout.js';
import type { Spans } from './spans.js';
import type { Variant } from './variant.js';

const HEAD_WORDS = 3 * ROW_WORDS;
/** The word of the head that holds the table's own size, in rows. */
export const SEARCH_ROWS_WORD = 10;
const SPAN_WORDS = 2 * ROW_WORDS;
/** Buckets are a power of two wide, so a span gets between half this many and this many. */
const BUCKETS_PER_SPAN = 16;

const double = /* @__PURE__ */ new Float64Array(1);
const doubleWords = /* @__PURE__ */ new Int32Array(double.buffer);

/** An upper bound on the size of a search table and the records of its spans. */
export function searchBytes(spans: number, { recordRows }: Variant): number {
  return 4 * (HEAD_WORDS + 2 * ROW_WORDS + spans * (SPAN_WORDS + BUCKETS_PER_SPAN + ROW_WORDS * recordRows));
}

/** Whether they fit in a page, with room for an update to grow. */
export function isSearchable(spans: number, variant: Variant, { pageBytes }: Tuning): boolean {
  return searchBytes(spans, variant) <= 0.75 * pageBytes;
}

export function checkSearchable(spans: number, variant: Variant, tuning: Tuning): void {
  if (isSearchable(spans, variant, tuning)) return;
  const points = spans + variant.curveDegree;
  throw new DeboorError('TOO_LARGE', `A curve of ${points} points overflows a binding; split the curve.`);
}

/** Every span of a curve, laid out as search.wgsl reads it. `wraps` applies to f32 parameters alone. */
export function writeSearchTable(spans: Spans, curves: FlatCurves, curve: number, wraps: boolean): void {
  const { knots } = curves;
  const { table } = spans;
  const start = domainStart(curves, curve);
  const end = domainEnd(curves, curve);
  const firstSpan = findSpan(curves, curve, start);
  const lastSpan = findSpan(curves, curve, end);
  const count = lastSpan - firstSpan + 1;
  const bucketExponent = Math.ceil(Math.log2(end - start) - Math.log2(BUCKETS_PER_SPAN * count));
  const firstBucket = fixedPoint(start, bucketExponent);
  const lastBucket = (fixedPoint(end, bucketExponent) - firstBucket) | 0;
  const bucketWords = ROW_WORDS * Math.ceil((lastBucket + 2) / ROW_WORDS);

  spans.startRange(0, 0, firstSpan - curves.knotStarts[curve], lastSpan - curves.knotStarts[curve]);
  const head = table.add(HEAD_WORDS + bucketWords + SPAN_WORDS * count);
  const buckets = head + HEAD_WORDS;
  const { ints, floats } = table;
  writeDouble(ints, head, start);
  writeDouble(ints, head + 2, end);
  ints[head + 4] = bucketExponent;
  ints[head + 5] = firstBucket;
  ints[head + 6] = HEAD_WORDS / ROW_WORDS;
  ints[head + 7] = (HEAD_WORDS + bucketWords) / ROW_WORDS;
  floats[head + 8] = start;
  floats[head + 9] = wraps ? end - start : 0;
  ints[head + SEARCH_ROWS_WORD] = (table.length - head) / ROW_WORDS;

  // A bucket names the last span that starts in an earlier one, and whether another starts inside it.
  let bucket = 0;
  for (let record = 0, at = buckets + bucketWords; record < count; record++, at += SPAN_WORDS) {
    const low = knots[firstSpan + record];
    const high = knots[firstSpan + record + 1];
    const isLast = record === count - 1;
    const until = isLast ? lastBucket + 1 : (fixedPoint(high, bucketExponent) - firstBucket) | 0;
    for (; bucket <= until; bucket++) ints[buckets + bucket] = 2 * record + (bucket === until && !isLast ? 1 : 0);

    writeDouble(ints, at + ROW_WORDS, low);
    if (low === high) continue;
    spans.narrowest = Math.min(spans.narrowest, high - low);
    // The span is then between 2^30 and 2^31 units long.
    const exponent = Math.ceil(Math.log2(high - low)) - 31;
    ints[at] = fixedPoint(low, exponent);
    ints[at + 1] = fixedPoint(high, exponent) - ints[at];
    ints[at + 2] = exponent;
    floats[at + 3] = 1 / (ints[at + 1] >>> 0);
  }
}

function writeDouble(target: Int32Array, at: number, value: number): void {
  double[0] = value;
  target[at] = doubleWords[0];
  target[at + 1] = doubleWords[1];
}

/** The twin of `fixed_point` in search.wgsl. It scales in two steps because 2^−exponent alone can overflow. */
function fixedPoint(t: number, exponent: number): number {
  const half = exponent >> 1;
  return (t * powerOfTwo(-half) * powerOfTwo(half - exponent)) | 0;
}

/** Many times faster than `**`. */
function powerOfTwo(exponent: number): number {
  doubleWords[0] = 0;
  doubleWords[1] = (1023 + exponent) << 20;
  return double[0];
}
