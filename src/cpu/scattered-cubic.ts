import type { ParameterList } from '../core/samples.js';
import type { KeptTable } from './bernstein-table.js';
import type { Floats } from './block.js';
import type { SpanIndex } from './span-index.js';

export function isSpaceCubic({ degree, width, curve }: KeptTable): boolean {
  return degree === 3 && width === 3 && !curve.weights;
}

/** The commonest long list: a plain cubic in space, at parameters inside its domain. Writes at the start of `out`. */
export function scatteredCubic(
  table: KeptTable,
  index: SpanIndex,
  list: ParameterList,
  begin: number,
  end: number,
  out: Floats,
): void {
  for (let sample = begin; sample < end; ) {
    sample = untilNewSpan(table, index, list, sample, end, out, 3 * (sample - begin));
    table.clearIfFull();
    if (sample < end) table.offsetOf(index.find(list[sample]));
  }
}

/**
 * One loop with no calls locates and evaluates the samples, and `| 0` spares it the overflow checks.
 * It returns the first sample whose span the table lacks.
 */
function untilNewSpan(
  table: KeptTable,
  index: SpanIndex,
  list: ParameterList,
  begin: number,
  end: number,
  out: Floats,
  at: number,
): number {
  const { knots, start, buckets, bucketsPerUnit } = index;
  const { data, offsets } = table;
  for (let i = begin; i < end; i++, at = (at + 3) | 0) {
    const t = list[i];
    const bucket = ((t - start) * bucketsPerUnit) | 0;
    let span = buckets[bucket];
    for (let high = buckets[(bucket + 1) | 0]; span < high; ) {
      const middle = (span + high + 1) >> 1;
      if (knots[middle] <= t) span = middle;
      else high = middle - 1;
    }
    const u = (t - knots[span]) / (knots[(span + 1) | 0] - knots[span]);
    const c = offsets[(span + 1) | 0];
    if (c === 0) return i;
    const v = 1 - u;
    const b0 = v * v * v;
    const b1 = v * v * u;
    const b2 = u * u * v;
    const b3 = u * u * u;
    const x = b0 * data[c] + b1 * data[(c + 3) | 0] + (b2 * data[(c + 6) | 0] + b3 * data[(c + 9) | 0]);
    const y = b0 * data[(c + 1) | 0] + b1 * data[(c + 4) | 0] + (b2 * data[(c + 7) | 0] + b3 * data[(c + 10) | 0]);
    const z = b0 * data[(c + 2) | 0] + b1 * data[(c + 5) | 0] + (b2 * data[(c + 8) | 0] + b3 * data[(c + 11) | 0]);
    out[at] = x;
    out[(at + 1) | 0] = y;
    out[(at + 2) | 0] = z;
  }
  return end;
}
