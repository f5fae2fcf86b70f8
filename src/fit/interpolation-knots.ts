import type { Basis } from '../core/basis.js';
import { DeboorError } from '../core/errors.js';

/**
 * Clamped knots on which these sites, with this many further conditions at each end, fix one spline. They are the sites
 * at odd degree, and at even degree the midpoints, which keep the system well conditioned. An end that lacks conditions
 * does without its nearest knots: not-a-knot.
 */
export function knotsFor(sites: Float64Array, degree: number, atStart = 0, atEnd = 0): Float64Array {
  const conditions = atStart + atEnd;
  const usesSites = degree % 2 === 1 || conditions === degree - 1;
  const most = usesSites ? degree - 1 : degree;
  if (conditions > most) {
    throw new DeboorError(
      'INVALID_OPTION',
      `ends has ${conditions} conditions; degree ${degree} takes up to ${most}, unless you pass knots.`,
    );
  }
  const skipped = Math.min(Math.max((degree >> 1) - atStart, 0), most - conditions);
  const size = sites.length + conditions;
  const knots = new Float64Array(size + degree + 1).fill(sites[0], 0, degree + 1).fill(sites[sites.length - 1], size);
  for (let at = degree + 1, i = skipped + 1; at < size; at++, i++)
    knots[at] = usesSites ? sites[i] : between(sites[i - 1], sites[i]);
  return knots;
}

/**
 * The breakpoints for closed data, whose last site is the first again. At even degree they lie between the sites. The
 * seam must be a knot all the same, so it needs `Equations.addIdleSeam`.
 */
export function periodicKnotsFor(sites: Float64Array, degree: number): Float64Array {
  if (degree % 2 === 1) return sites;
  const last = sites.length - 1;
  return new Float64Array(last + 2).map((_, i) => between(sites[Math.max(i - 1, 0)], sites[Math.min(i, last)]));
}

function between(low: number, high: number): number {
  return low + (high - low) / 2;
}

/** Schoenberg and Whitney: a unique interpolant exists just if each site lies where its own basis function is not zero. */
export function checkSites(basis: Basis, sites: Float64Array, atStart: number): void {
  const { knots, degree, domain } = basis;
  for (let i = 0; i < sites.length; i++) {
    const t = sites[i];
    const [low, high] = [knots[i + atStart], knots[i + atStart + degree + 1]];
    if (t < domain[0] || t > domain[1]) {
      throw new DeboorError(
        'OUTSIDE_DOMAIN',
        `points[${i}] is at ${t}, outside the knots' domain [${domain[0]}, ${domain[1]}].`,
      );
    }
    const isPastStart = t > low || (t === low && knots[i + atStart + degree] === t) || (i === 0 && atStart > 0);
    if (isPastStart && (t < high || (t === high && t === domain[1]))) continue;
    throw new DeboorError(
      'SINGULAR',
      `points[${i}] is at ${t}, but must lie inside (${low}, ${high}) to meet the Schoenberg–Whitney condition; move the knots.`,
    );
  }
}
