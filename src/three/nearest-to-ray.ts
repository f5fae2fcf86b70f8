import { type Ray, Sphere, Vector3 } from 'three';
import type { Spline } from '../core/spline.js';
import { type Piece, piecesOf } from '../geometry/piece.js';
import { boundingBall, boundsOf, inSpace } from './spatial.js';

/** The points within `radius + spread · distance` of a ray, at each distance along it. */
export interface Beam {
  ray: Ray;
  radius: number;
  spread: number;
}

export interface BeamHit {
  t: number;
  /** The distance from the ray, as a share of the beam's width there. */
  miss: number;
}

/** Chords stand for the curve once they are this close to it, as a share of the beam's width. */
const PRECISION = 1e-4;
const MAX_DEPTH = 40;
const ball = /* @__PURE__ */ new Sphere();
const [centre, start, end, onRay, onChord] = /* @__PURE__ */ Array.from({ length: 5 }, () => new Vector3());

/** Where a curve comes nearest to the middle of a beam, if it enters the beam at all. */
export function nearestInBeam(spline: Spline, { ray, radius, spread }: Beam): BeamHit | undefined {
  const reach = boundsOf(spline).getBoundingSphere(ball).radius;
  if (ray.distanceToPoint(ball.center) - reach > radius + spread * (ray.origin.distanceTo(ball.center) + reach))
    return undefined;
  let best: BeamHit | undefined;
  const visit = (piece: Piece, depth: number): void => {
    const size = boundingBall(piece, centre);
    const width = radius + spread * (ray.origin.distanceTo(centre) + size);
    if (ray.distanceToPoint(centre) - size > (best?.miss ?? 1) * width) return;
    if (depth < MAX_DEPTH && Math.min(piece.bend() / 8, size) > PRECISION * width) {
      for (const half of piece.split()) visit(half, depth + 1);
      return;
    }
    start.fromArray(piece.points);
    end.fromArray(piece.points, piece.points.length - 3);
    ray.distanceSqToSegment(start, end, onRay, onChord);
    const found = onRay.distanceTo(onChord) / (radius + spread * ray.origin.distanceTo(onRay));
    if (found >= (best?.miss ?? 1) || Number.isNaN(found)) return;
    const share = Math.min(start.distanceTo(onChord) / start.distanceTo(end), 1) || 0;
    // Along a rational chord the parameter runs faster near the lighter end.
    const [before, after] = piece.weights ? [piece.weights[0], piece.weights[spline.degree]] : [1, 1];
    best = { t: piece.parameter((share * before) / (share * before + (1 - share) * after)), miss: found };
  };
  for (const piece of piecesOf(inSpace(spline))) visit(piece, 0);
  return best;
}
