import { memoise } from '../core/memo.js';
import type { Spline } from '../core/spline.js';
import { derivativeOrigin, LocalPolygon } from '../cpu/local-polygon.js';
import {
  type Bernstein,
  innerProduct,
  quotientSlope,
  restrict,
  signChanges,
  slopeOf,
  splitAt,
  valueAt,
} from '../numeric/bernstein.js';
import { dot, largestMagnitude, norm, sequence, unit } from '../numeric/vector.js';
import { type Piece, piecesOf } from './piece.js';

/**
 * A piece with its velocity, which is `hodograph / weight²` for each unit of the piece's own parameter.
 * Both come from differences of the spline's points, so they keep their digits on a tiny span and far from the origin.
 */
export interface Motion {
  readonly piece: Piece;
  readonly hodograph: readonly Bernstein[];
  readonly weight: Bernstein;
}

/** A motion that never stops inside. `heading` points along it everywhere, even at an end where it does stop. */
export interface Stretch extends Motion {
  readonly heading: readonly Bernstein[];
  /** How many derivatives vanish at its start and at its end. */
  readonly stalls: readonly [number, number];
}

/** Within this ratio of weights a piece's parameter is even enough for quadrature and root finding. */
const TAME_WEIGHT_RATIO = 8;
/** A speed this small beside the piece's largest counts as a stop. */
const STOPPED = 1e-11;
const MAX_DEPTH = 52;

export function vectorAt(polynomials: readonly Bernstein[], u: number): number[] {
  return polynomials.map((polynomial) => valueAt(polynomial, u));
}

export function coefficientsOf(polynomials: readonly Bernstein[]): number[][] {
  return polynomials[0].map((_, j) => polynomials.map((polynomial) => polynomial[j]));
}

export function headingAt({ heading }: Stretch, u: number): number[] {
  return unit(vectorAt(heading, u));
}

export function splitMotion({ piece, hodograph, weight }: Motion, share: number): Motion[] {
  return piece.split(share).map((part, side) => ({
    piece: part,
    hodograph: hodograph.map((axis) => splitAt(axis, share)[side].map((value) => value * (side ? 1 - share : share))),
    weight: splitAt(weight, share)[side],
  }));
}

/** The whole curve, with pieces of very uneven weights cut up. */
export const motionsOf: (spline: Spline) => readonly Motion[] = /* @__PURE__ */ memoise((spline: Spline) => {
  const { degree, dimension, knots, weights } = spline;
  const polygon = new LocalPolygon(spline.basis, dimension + (weights ? 1 : 0));
  const bezier = new Float64Array(polygon.points.length);
  const columns = (factor: number): number[][] => {
    polygon.writeBezier(bezier, 0);
    return sequence(polygon.width, (axis) =>
      sequence(polygon.degree + 1, (j) => factor * bezier[j * polygon.width + axis]),
    );
  };
  const tamed = (motion: Motion, depth: number): Motion[] =>
    depth < MAX_DEPTH && Math.max(...motion.weight) > TAME_WEIGHT_RATIO * Math.min(...motion.weight)
      ? splitMotion(motion, 0.5).flatMap((half) => tamed(half, depth + 1))
      : [motion];

  return piecesOf(spline).flatMap((piece) => {
    const { span } = piece;
    polygon.loadSpline(spline, span, weights && derivativeOrigin(spline, span));
    const values = weights && degree > 0 ? columns(1) : undefined;
    polygon.differentiate();
    const slopes = columns(knots[span + 1] - knots[span]);
    if (!values) return [{ piece, hodograph: slopes.slice(0, dimension), weight: [1] }];
    const hodograph = sequence(dimension, (axis) =>
      quotientSlope(values[axis], slopes[axis], values[dimension], slopes[dimension]),
    );
    return tamed({ piece, hodograph, weight: values[dimension] }, 0);
  });
});

/** The parts of the curve that move, cut at every cusp. */
export const stretchesOf: (spline: Spline) => readonly Stretch[] = /* @__PURE__ */ memoise((spline: Spline) =>
  motionsOf(spline).flatMap((motion) => {
    const stopped = stoppedSpeed(motion.hodograph);
    if (stopped === 0) return [];
    const stretches: Stretch[] = [];
    let [rest, done] = [motion, 0];
    for (const cusp of cuspsOf(motion.hodograph)) {
      const [part, after] = splitMotion(rest, (cusp - done) / (1 - done));
      stretches.push(withHeading(part, motion, done, cusp, stopped));
      [rest, done] = [after, cusp];
    }
    return [...stretches, withHeading(rest, motion, done, 1, stopped)];
  }),
);

function stoppedSpeed(hodograph: readonly Bernstein[]): number {
  return STOPPED * Math.max(...hodograph.map(largestMagnitude));
}

/** Where the curve stops inside, in order. */
export function cuspsOf(hodograph: readonly Bernstein[]): number[] {
  const stopped = stoppedSpeed(hodograph);
  const legs = coefficientsOf(hodograph);
  const overall = vectorAt(hodograph, 0.5);
  if (norm(overall) > stopped && legs.every((leg) => dot(leg, overall) >= 0)) return [];
  const isStopped = (u: number): boolean => norm(vectorAt(hodograph, u)) <= stopped;
  // Where a whole axis changes sign is exact even for a stop of higher order, at which the least speed is hard to place.
  const candidates = [
    ...hodograph.flatMap(signChanges),
    ...signChanges(innerProduct(hodograph, hodograph.map(slopeOf))),
  ];
  const stops = candidates.filter(isStopped).sort((a, b) => a - b);
  return stops.filter((u, i) => !isStopped(((stops[i - 1] ?? 0) + u) / 2) && !isStopped((u + 1) / 2 + (1 - u) * 0.01));
}

/** Divides out the factors u and 1 − u that a stop at either end puts into the hodograph. */
function withHeading(part: Motion, whole: Motion, from: number, to: number, stopped: number): Stretch {
  let heading = whole.hodograph.map((axis) => restrict(axis, from, to));
  const stalls: [number, number] = [0, 0];
  const stops = (j: number): boolean =>
    heading[0].length > 1 && norm(heading.map((axis) => axis.at(j) as number)) <= 4 * stopped;
  for (; stops(0); stalls[0]++)
    heading = heading.map((axis) => axis.slice(1).map((value, j, rest) => (value * rest.length) / (j + 1)));
  for (; stops(-1); stalls[1]++)
    heading = heading.map((axis) =>
      axis.slice(0, -1).map((value, j, rest) => (value * rest.length) / (rest.length - j)),
    );
  return { ...part, heading, stalls };
}

/** The first of some parts in order that ends after t, or with `side` 'left' at it; otherwise the last. */
export function partAt<Part extends { piece: Piece }>(
  parts: readonly Part[],
  t: number,
  side?: 'left' | 'right',
): number {
  let [low, high] = [0, parts.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    const end = parts[middle].piece.parameter(1);
    if (end > t || (end === t && side === 'left')) high = middle;
    else low = middle + 1;
  }
  return low;
}
