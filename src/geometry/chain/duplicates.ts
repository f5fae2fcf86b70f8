import type { Spline } from '../../core/spline.js';
import { sizeOf } from '../../core/tolerance.js';
import {
  addScaled,
  boxAround,
  distance,
  itemOf,
  norm,
  reject,
  sequence,
  subtract,
  unit,
} from '../../numeric/vector.js';
import { bounds } from '../bounds.js';
import { closestPoint } from '../closest-point.js';
import { inDimension } from '../spline-builder.js';
import { motionsOf } from '../stretches.js';
import { PointTree } from './point-tree.js';

/** Up to this many curves are compared pair by pair. */
const FEW = 6;

/** For each of some curves between the same two nodes, the earlier one that it repeats, or −1. */
export function repeatedPaths(curves: readonly Spline[], toleranceOf: (curve: Spline) => number): number[] {
  const keys = curves.length > FEW ? distancesFromProbes(curves) : undefined;
  return repeats(curves, keys, toleranceOf);
}

/** The same for closed curves, wherever their seams are. One that is near the tolerance in size must match more closely. */
export function repeatedLoops(curves: readonly Spline[], tolerance: number): number[] {
  if (curves.length < 2) return curves.map(() => -1);
  const keys = curves.map((curve) => {
    const { min, max } = curve.degree === 1 ? boxAround(curve.points, curve.dimension) : bounds(curve);
    return [min[0], min[1], min[2] ?? 0, max[0], max[1], max[2] ?? 0];
  });
  return repeats(curves, keys, (curve) => Math.min(tolerance, sizeOf(curve) / 10));
}

/** Curves within a distance of each other must have keys whose numbers each differ by no more. */
function repeats(
  curves: readonly Spline[],
  keys: number[][] | undefined,
  toleranceOf: (curve: Spline) => number,
): number[] {
  const all = curves.map((_, i) => i);
  const width = keys?.[0].length ?? 0;
  const tree = keys && new PointTree(Float64Array.from(keys.flat()), width, all);
  const originals = curves.map(() => -1);
  for (const [i, curve] of curves.entries()) {
    if (originals[i] >= 0) continue;
    const tolerance = toleranceOf(curve);
    for (const j of tree?.within(i, Math.sqrt(width) * tolerance) ?? all) {
      if (j > i && originals[j] < 0 && coincide(curve, curves[j], tolerance)) originals[j] = i;
    }
  }
  return originals;
}

/** How far each curve is from points that stand around the middle of the first one's chord. */
function distancesFromProbes(curves: readonly Spline[]): number[][] {
  const dimension = curves.some((curve) => curve.dimension === 3) ? 3 : 2;
  const { points, basis } = inDimension(curves[0], dimension);
  const start = itemOf(points, dimension, 0);
  const chord = subtract(itemOf(points, dimension, basis.size - 1), start);
  const radius = curves.reduce((largest, curve) => Math.max(largest, sizeOf(curve)), 0);
  const axes = sequence(dimension, (i) => sequence(dimension, (j) => (i === j ? 1 : 0)));
  const across = axes.map((axis) => (norm(chord) > 0 ? reject(axis, unit(chord)) : axis));
  const probes = across
    .sort((a, b) => norm(b) - norm(a))
    .slice(0, dimension - 1)
    .flatMap((side) => [
      addScaled(addScaled(start, 0.4, chord), radius, side),
      addScaled(addScaled(start, 0.6, chord), -radius, side),
    ]);
  return curves.map((curve) => probes.map((probe) => closestPoint(inDimension(curve, dimension), probe).distance));
}

function coincide(first: Spline, second: Spline, tolerance: number): boolean {
  const dimension = Math.max(first.dimension, second.dimension);
  const [a, b] = [inDimension(first, dimension), inDimension(second, dimension)];
  if (isCopy(a, b, tolerance, false) || isCopy(a, b, tolerance, true)) return true;
  return liesOn(a, b, tolerance) && liesOn(b, a, tolerance);
}

/** With equal knots and weights, two curves are no farther apart than their control points. */
function isCopy(a: Spline, b: Spline, tolerance: number, reversed: boolean): boolean {
  const { dimension, knots, basis } = a;
  if (a.degree !== b.degree || basis.size !== b.basis.size) return false;
  const twin = (i: number, count: number): number => (reversed ? count - 1 - i : i);
  const origin = b.domain[reversed ? 1 : 0];
  if (knots.some((knot, i) => knot - a.domain[0] !== (b.knots[twin(i, knots.length)] - origin) * (reversed ? -1 : 1)))
    return false;
  for (let i = 0; i < basis.size; i++) {
    const j = twin(i, basis.size);
    if ((a.weights?.[i] ?? 1) !== (b.weights?.[j] ?? 1)) return false;
    if (distance(itemOf(a.points, dimension, i), itemOf(b.points, dimension, j)) > tolerance) return false;
  }
  return true;
}

/** Tested at 4 · degree + 1 points of each span, from the middle on, where different curves part soonest. */
function liesOn(curve: Spline, other: Spline, tolerance: number): boolean {
  const count = 4 * curve.degree + 1;
  return motionsOf(curve).every(({ piece }) => {
    for (let i = 0; i < count; i++) {
      const point = piece.at(((i + (count >> 1)) % count) / (count - 1));
      if (closestPoint(other, point).distance > tolerance) return false;
    }
    return true;
  });
}
