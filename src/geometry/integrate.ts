import { checkInDomain } from '../core/domain.js';
import { checkFields } from '../core/fields.js';
import { checkSpline, type Spline } from '../core/spline.js';
import { integrateAdaptively } from '../numeric/adaptive-integral.js';
import { valueAt } from '../numeric/bernstein.js';
import { addScaled, largestMagnitude, sequence } from '../numeric/vector.js';
import { motionsOf } from './stretches.js';

/** ∫ spline(t) dt, by default over the domain. Exact if plain, and to rounding if rational. A periodic one counts laps. */
export function integrate(spline: Spline, options: { from?: number; to?: number } = {}): number[] {
  checkSpline(spline);
  checkFields(options, ['from', 'to']);
  const [start, end] = spline.domain;
  const { from = start, to = end } = options;
  const [a, b] = [checkInDomain(from, 'from', spline.basis), checkInDomain(to, 'to', spline.basis)];
  const laps = Math.round((to - b - (from - a)) / (end - start));
  const whole = laps ? between(spline, start, end) : new Array(spline.dimension).fill(0);
  return addScaled(
    whole.map((value) => value * laps),
    a <= b ? 1 : -1,
    between(spline, Math.min(a, b), Math.max(a, b)),
  );
}

function between(spline: Spline, from: number, to: number): number[] {
  const { dimension, knots } = spline;
  const sums = sequence(dimension, () => 0);
  for (const { piece: whole } of motionsOf(spline)) {
    if (whole.parameter(1) <= from || whole.parameter(0) >= to) continue;
    const piece = whole.between(whole.shareOf(from), whole.shareOf(to));
    const width = (piece.to - piece.from) * (knots[piece.span + 1] - knots[piece.span]);
    const { weights } = piece;
    for (const [axis, numerator] of piece.numerators().entries()) {
      if (!weights) {
        sums[axis] += (width * numerator.reduce((sum, value) => sum + value)) / numerator.length;
        continue;
      }
      const tolerance = 1e-14 * largestMagnitude(piece.points);
      integrateAdaptively(
        (u) => valueAt(numerator, u) / valueAt(weights, u),
        tolerance,
        (_, __, part) => {
          sums[axis] += width * part;
        },
      );
    }
  }
  return sums;
}
