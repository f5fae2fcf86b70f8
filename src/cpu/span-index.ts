import type { Basis } from '../core/basis.js';
import { lastAtOrBelow } from '../core/knots.js';
import { SpanSearch } from './span-search.js';

/** With this many, a bucket seldom holds a knot, and the search is a branch that the processor predicts. */
const BUCKETS_PER_SPAN = 32;
/** Past this size the table would fall out of the cache, so longer curves get fewer buckets a span, down to 2. */
const CACHED_BUCKETS = 2 ** 16;
const indexes = new WeakMap<Basis, SpanIndex>();

/** Finds spans in constant time on evenly spread knots, and in logarithmic time on any. */
export class SpanIndex extends SpanSearch {
  readonly bucketsPerUnit: number;
  /** A parameter in bucket b has its span between entries b and b + 1. */
  readonly buckets: Int32Array;

  static of(basis: Basis): SpanIndex {
    let index = indexes.get(basis);
    if (!index) {
      index = new SpanIndex(basis);
      indexes.set(basis, index);
    }
    return index;
  }

  private constructor(basis: Basis) {
    super(basis);
    const spans = basis.size - basis.degree;
    const density = Math.max(Math.min(BUCKETS_PER_SPAN * spans, CACHED_BUCKETS), 2 * spans) / (this.end - this.start);
    this.bucketsPerUnit = density < Infinity ? density : 0;
    this.buckets = bucketTable(this, (t) => this.bucketOf(t));
  }

  override find(t: number): number {
    const bucket = this.bucketOf(t);
    return lastAtOrBelow(this.knots, t, this.buckets[bucket], this.buckets[bucket + 1]);
  }

  private bucketOf(t: number): number {
    return ((t - this.start) * this.bucketsPerUnit) | 0;
  }
}

/** For each bucket, the last span that starts in an earlier one. Exact for any `bucketOf` that never decreases. */
export function bucketTable(
  { knots, end, firstSpan, lastSpan }: SpanIndex,
  bucketOf: (t: number) => number,
): Int32Array {
  const table = new Int32Array(bucketOf(end) + 2);
  let span = firstSpan;
  for (let bucket = 0; bucket < table.length; bucket++) {
    while (span < lastSpan && bucketOf(knots[span + 1]) < bucket) span++;
    table[bucket] = span;
  }
  return table;
}
