// Proofs, from convex hulls and tangent cones, that two segments meet nowhere or at most once.
import type { Segment } from './segment.js';

/** Cones must be this many radians apart, which is more than rounding turns a leg that counts. */
const CLEARANCE = 1e-7;
/** The sine of the least angle by which both segments must leave the plane through a shared end. */
const DEPARTURE = 0.02;

/** True if some direction parts the two hulls by more than the tolerance. */
export function areApart(a: Segment, b: Segment, tolerance: number): boolean {
  const { dimension } = a.curve;
  const p = a.curve.points;
  const q = b.curve.points;
  const between = a.axis.slice();
  for (let i = 0; i < dimension; i++)
    between[i] = q[i] - p[i] + (q[q.length - dimension + i] - p[p.length - dimension + i]);
  if (isParted(a, b, between, tolerance)) return true;
  if (isParted(a, b, removeAlong(between.slice(), b.axis), tolerance)) return true;
  if (isParted(a, b, removeAlong(between, a.axis), tolerance)) return true;
  // Skew segments are parted along the normal of both.
  return dimension > 2 && isParted(a, b, removeAlong(between, removeAlong(b.axis.slice(), a.axis)), tolerance);
}

/** The shared `dot` sees every kind of array, which makes it several times slower. */
export function inner(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

function removeAlong(vector: number[], along: readonly number[]): number[] {
  const factor = inner(vector, along) / inner(along, along) || 0;
  for (let i = 0; i < vector.length; i++) vector[i] -= factor * along[i];
  return vector;
}

function isParted(a: Segment, b: Segment, along: readonly number[], tolerance: number): boolean {
  const { points, dimension } = a.curve;
  let limit = 0;
  for (let at = dimension; at < points.length; at += dimension) limit = Math.max(limit, a.height(along, points, at));
  limit += tolerance * Math.sqrt(inner(along, along));
  const others = b.curve.points;
  for (let at = 0; at < others.length; at += dimension) if (!(a.height(along, others, at) > limit)) return false;
  return true;
}

/** The angle between the lines of the chords, as its cosine and sine. */
export function chordAngle(a: Segment, b: Segment): [cosine: number, sine: number] {
  const cosine = inner(a.axis, b.axis);
  let squared = 0;
  for (let i = 0; i < a.axis.length; i++) squared += (b.axis[i] - cosine * a.axis[i]) ** 2;
  return [Math.abs(cosine), Math.sqrt(squared)];
}

/** True if the cones share no direction. The secant through two common points would lie in both, so there is one at most. */
export function areTransversal(a: Segment, b: Segment): boolean {
  const [cosine, sine] = chordAngle(a, b);
  const bothCosine = a.cosine * b.cosine - a.sine * b.sine;
  const bothSine = a.sine * b.cosine + a.cosine * b.sine;
  return a.cosine > 0 && b.cosine > 0 && bothCosine > 0 && sine * bothCosine - cosine * bothSine > CLEARANCE;
}

/** True if the segments share an end, from which they leave on opposite sides of a plane. They meet nowhere else. */
export function onlyShareAnEnd(a: Segment, endOfA: number, b: Segment, endOfB: number): boolean {
  const { dimension } = a.curve;
  const direction = a.axis.slice();
  for (let i = 0; i < dimension; i++) direction[i] = (endOfA ? -1 : 1) * a.axis[i] - (endOfB ? -1 : 1) * b.axis[i];
  return leaves(a, endOfA, direction, 1) && leaves(b, endOfB, direction, -1);
}

function leaves({ curve, rounding }: Segment, end: number, direction: readonly number[], side: number): boolean {
  const { points, dimension } = curve;
  const origin = end ? points.length - dimension : 0;
  for (let at = 0; at < points.length; at += dimension) {
    let height = 0;
    let squared = 0;
    for (let i = 0; i < dimension; i++) {
      const offset = points[at + i] - points[origin + i];
      height += offset * direction[i];
      squared += offset * offset;
    }
    if (squared > rounding * rounding && !(side * height > 2 * DEPARTURE * Math.sqrt(squared))) return false;
  }
  return true;
}
