import { weightRatio } from '../core/points.js';
import { initOf } from '../core/rebuild.js';
import { Spline } from '../core/spline.js';
import { roundingOf } from '../core/tolerance.js';
import { distance, itemOf } from '../numeric/vector.js';

/** How far a knot's move may shift the curve, in units of `roundingOf`: about 1e-13 of the largest coordinate. */
const MAX_SHIFT = 64;
/** The most that a knot moves, as a fraction of the spans beside it. So one curve's knots never meet. */
const MAX_MOVE = 1e-6;

/**
 * The curves, with knots that differ from curve to curve by rounding made equal. Merged as they were, such knots would
 * bound spans so short that the derivatives in them are noise. A knot may also move by its curve's `uncertainties` entry.
 */
export function alignKnots(curves: readonly Spline[], uncertainties: readonly number[] = []): Spline[] {
  const slacks = new Map<number, number>();
  for (const [index, curve] of curves.entries()) {
    const { knots, degree, basis } = curve;
    const uncertainty = uncertainties[index] ?? 0;
    const shift = (MAX_SHIFT * roundingOf(curve)) / weightRatio(curve.weights);
    for (let first = degree, last = first; first <= basis.size; first = ++last) {
      while (knots[last + 1] === knots[first]) last++;
      // The domain's ends and jumps stay put: a value would change sides.
      const isFixed = first === degree || last >= basis.size || last - first >= degree;
      const room = MAX_MOVE * Math.min(knots[first] - knots[first - 1], knots[last + 1] - knots[last]);
      const slack = isFixed ? 0 : Math.min(Math.max(shift / sensitivity(curve, first, last), uncertainty), room);
      slacks.set(knots[first], Math.min(slack, slacks.get(knots[first]) ?? Infinity));
    }
  }
  const moves = movesWithin(slacks);
  return curves.map((curve) => {
    if (!curve.knots.some((knot) => moves.has(knot))) return curve;
    const init = initOf(curve);
    return new Spline({ ...init, knots: init.knots.map((knot) => moves.get(knot) ?? knot) });
  });
}

/** A bound on how fast a plain curve moves with the equal knots `first` to `last`. Each moves it by at most a slope of the polygon. */
function sensitivity({ knots, degree, points, dimension }: Spline, first: number, last: number): number {
  let steepest = Number.MIN_VALUE;
  for (let i = first - degree; i <= last; i++) {
    const step = distance(itemOf(points, dimension, i), itemOf(points, dimension, i - 1));
    if (knots[i + degree] > knots[i]) steepest = Math.max(steepest, step / (knots[i + degree] - knots[i]));
  }
  return (last - first + 1) * steepest;
}

/** Those with the least slack choose first. Each moves to the nearest knot in reach that has stayed, or else stays. */
function movesWithin(slacks: ReadonlyMap<number, number>): Map<number, number> {
  const knots = [...slacks].sort(([a], [b]) => a - b).map(([value, slack], index) => ({ value, slack, index }));
  const hasStayed = new Uint8Array(knots.length);
  const moves = new Map<number, number>();
  for (const { value, slack, index } of [...knots].sort((a, b) => a.slack - b.slack)) {
    let reach = slack;
    for (const step of [-1, 1]) {
      for (let i = index + step; Math.abs(knots[i]?.value - value) <= reach; i += step) {
        if (!hasStayed[i]) continue;
        reach = Math.abs(knots[i].value - value);
        moves.set(value, knots[i].value);
      }
    }
    if (!moves.has(value)) hasStayed[index] = 1;
  }
  return moves;
}
