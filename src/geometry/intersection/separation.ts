// Proofs, from convex hulls and tangent cones, that two segments meet nowhere or at most once.
import { dot } from '../../numeric/vector.js';
import type { Segment } from './segment.js';

/** Cones must be this many radians apart, which is more than rounding turns a leg that counts. */
const CLEARANCE = 1e-7;
/** The sine of the least angle by which both segments must leave the plane through a shared end. */
const DEPARTURE = 0.02;

const direction: number[] = [];
const second: number[] = [];

/** True if some direction parts the two hulls by more than the tolerance. */
export function areApart(a: Segment, b: Segment, tolerance: number): boolean {
  const { dimension } = a.curve;
  const between = (out: number[]): number[] => {
    const [p, q] = [a.curve.points, b.curve.points];
    if (out.length !== dimension) out.length = dimension;
    for (let i = 0; i < dimension; i++)
      out[i] = q[i] - p[i] + (q[q.length - dimension + i] - p[p.length - dimension + i]);
    return out;
  };
  if (isParted(a, b, between(direction), tolerance)) return true;
  if (isParted(a, b, removeAlong(direction, b.axis), tolerance)) return true;
  if (isParted(a, b, removeAlong(between(direction), a.axis), tolerance)) return true;
  if (dimension < 3) return false;
  // Skew segments are parted along the normal of both.
  second.length = dimension;
  for (let i = 0; i < dimension; i++) second[i] = b.axis[i];
  return isParted(a, b, removeAlong(direction, removeAlong(second, a.axis)), tolerance);
}

function removeAlong(vector: number[], along: readonly number[]): number[] {
  const factor = dot(vector, along) / dot(along, along) || 0;
  for (let i = 0; i < vector.length; i++) vector[i] -= factor * along[i];
  return vector;
}

function isParted(a: Segment, b: Segment, along: readonly number[], tolerance: number): boolean {
  const { points, dimension } = a.curve;
  let limit = 0;
  for (let at = dimension; at < points.length; at += dimension) limit = Math.max(limit, a.height(along, points, at));
  limit += tolerance * Math.sqrt(dot(along, along));
  const others = b.curve.points;
  for (let at = 0; at < others.length; at += dimension) if (!(a.height(along, others, at) > limit)) return false;
  return true;
}

/** The angle between the lines of the chords, as its cosine and sine. */
export function chordAngle(a: Segment, b: Segment): [cosine: number, sine: number] {
  const cosine = dot(a.axis, b.axis);
  let squared = 0;
  for (let i = 0; i < a.axis.length; i++) squared += (b.axis[i] - cosine * a.axis[i]) ** 2;
  return [Math.abs(cosine), Math.sqrt(squared)];
}

/** True if the cones share no direction. The secant through two common points would lie in both, so there is one at most. */
export function areTransversal(a: Segment, b: Segment): boolean {
  const [cosine, sine] = chordAngle(a, b);
  const [bothCosine, bothSine] = [a.cosine * b.cosine - a.sine * b.sine, a.sine * b.cosine + a.cosine * b.sine];
  return a.cosine > 0 && b.cosine > 0 && bothCosine > 0 && sine * bothCosine - cosine * bothSine > CLEARANCE;
}

/** True if the segments share an end, from which they leave on opposite sides of a plane. They meet nowhere else. */
export function onlyShareAnEnd(a: Segment, endOfA: number, b: Segment, endOfB: number): boolean {
  const { dimension } = a.curve;
  if (direction.length !== dimension) direction.length = dimension;
  for (let i = 0; i < dimension; i++) direction[i] = (endOfA ? -1 : 1) * a.axis[i] - (endOfB ? -1 : 1) * b.axis[i];
  return leaves(a, endOfA, 1) && leaves(b, endOfB, -1);
}

function leaves({ curve, rounding }: Segment, end: number, side: number): boolean {
  const { points, dimension } = curve;
  const origin = end ? points.length - dimension : 0;
  for (let at = 0; at < points.length; at += dimension) {
    let [height, squared] = [0, 0];
    for (let i = 0; i < dimension; i++) {
      const offset = points[at + i] - points[origin + i];
      height += offset * direction[i];
      squared += offset * offset;
    }
    if (squared > rounding * rounding && !(side * height > 2 * DEPARTURE * Math.sqrt(squared))) return false;
  }
  return true;
}
