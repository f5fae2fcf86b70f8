// Which basis functions a row of degree + 1 values stands for.
import type { Basis } from './basis.js';
import { NO_SPAN } from './domain.js';

/** The first of the degree + 1 functions reported for a span. They all exist, even over the outer knots. */
export function firstFunction({ degree, size }: Basis, span: number): number {
  return Math.min(Math.max(span - degree, 0), size - degree - 1);
}

/** How far a span's own functions lie after the reported ones: 0 inside the domain, out of reach for NO_SPAN. */
export function windowShift(basis: Basis, span: number): number {
  return span === NO_SPAN ? -basis.degree - 1 : span - basis.degree - firstFunction(basis, span);
}

export function shiftRow(row: Float64Array, shift: number): void {
  if (shift > 0) row.copyWithin(shift, 0).fill(0, 0, shift);
  else row.copyWithin(0, -shift).fill(0, shift);
}
