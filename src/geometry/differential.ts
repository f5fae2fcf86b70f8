import { checkChoice, checkFlag } from '../core/check.js';
import { checkInDomain, placeParameter, type Side } from '../core/domain.js';
import { DeboorError } from '../core/errors.js';
import { checkFields } from '../core/fields.js';
import { checkSpline, type Spline } from '../core/spline.js';
import { cross, dot, norm, reject, scale, unit } from '../numeric/vector.js';
import { headingAt, partAt, type Stretch, stretchesOf } from './stretches.js';

/** Two derivatives count as parallel within this angle. */
const PARALLEL = 1e-12;

interface Spot {
  readonly stretch: Stretch;
  readonly t: number;
  readonly u: number;
  readonly side: Side;
}

/** Where the curve stands still for a while, the answer is that of the next part that moves, or else the last. */
function spotAt(spline: Spline, parameter: number, options: { side?: Side }): Spot {
  checkSpline(spline);
  const { basis } = spline;
  const wanted = options.side && checkChoice(options.side, 'side', ['left', 'right']);
  const place = placeParameter(
    basis,
    checkInDomain(parameter, 't', basis),
    basis.periodic ? 'wrap' : undefined,
    wanted,
  );
  const stretches = stretchesOf(spline);
  if (stretches.length === 0) throw new DeboorError('DEGENERATE', 'The curve never moves, so it has no direction.');
  const stretch = stretches[partAt(stretches, place.t, wanted)];
  const u = stretch.piece.shareOf(place.t);
  return { stretch, u, t: u === 0 || u === 1 ? stretch.piece.parameter(u) : place.t, side: u === 1 ? 'left' : 'right' };
}

/** The unit tangent. Where the first derivative vanishes it is the limit, from the side that `at` would take. */
export function tangent(spline: Spline, t: number, options: { side?: Side } = {}): number[] {
  checkFields(options, ['side']);
  const { stretch, u } = spotAt(spline, t, options);
  return headingAt(stretch, u);
}

/** One over the radius of the osculating circle; Infinity at a cusp. `signed` makes right turns of a planar curve negative. */
export function curvature(spline: Spline, t: number, options: { side?: Side; signed?: boolean } = {}): number {
  checkFields(options, ['side', 'signed']);
  const spot = spotAt(spline, t, options);
  const signed = checkFlag(options.signed, 'signed');
  if (signed) checkDimension(spline, [2], 'Signed curvature');
  const { stretch, u } = spot;
  const heading = headingAt(stretch, u);
  // The curve is a · hᵏ along the tangent and b · hᵐ across it. Its curvature is infinite, finite or 0 as m <, = or > 2k.
  const leading = 1 + (u === 0 || u === 1 ? stretch.stalls[u] : 0);
  const along = norm(taylorTerm(spline, spot, leading));
  for (let order = leading + 1; order <= 2 * leading; order++) {
    const term = taylorTerm(spline, spot, order);
    const across = norm(reject(term, heading));
    if (across <= PARALLEL * norm(term) && leading > 1) continue;
    const turn = (heading[0] * term[1] - heading[1] * term[0]) * (u === 1 && order % 2 ? -1 : 1);
    const size = order < 2 * leading ? Infinity : (2 * across) / along / along;
    return signed && turn < 0 ? -size : size;
  }
  return 0;
}

/** The rate at which the osculating plane turns; 0 where the curve is planar or straight, or stops. */
export function torsion(spline: Spline, t: number, options: { side?: Side } = {}): number {
  checkFields(options, ['side']);
  const spot = spotAt(spline, t, options);
  checkDimension(spline, [2, 3], 'Torsion');
  if (spline.dimension === 2) return 0;
  const [first, second, third] = [1, 2, 3].map((derivative) => spline.at(spot.t, { derivative, side: spot.side }));
  const binormal = cross(first, second);
  return norm(binormal) > PARALLEL * norm(first) * norm(second) ? dot(unit(binormal), third) / norm(binormal) : 0;
}

function taylorTerm(spline: Spline, { t, side }: Spot, order: number): number[] {
  let factorial = 1;
  for (let i = 2; i <= order; i++) factorial *= i;
  return scale(spline.at(t, { derivative: order, side }), 1 / factorial);
}

export function checkDimension({ dimension }: Spline, allowed: readonly number[], subject: string): void {
  if (allowed.includes(dimension)) return;
  throw new DeboorError(
    'UNSUPPORTED',
    `${subject} needs dimension ${allowed.join(' or ')}, and the spline has ${dimension}.`,
  );
}
