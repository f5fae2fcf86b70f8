// Checks on the points and weights of many curves at once. Each error names the curve and the point.
import { allocate, isList } from './check.js';
import { DeboorError, show } from './errors.js';
import type { FlatCurves } from './flat-curves.js';
import { isAllBelow } from './magnitude.js';
import { invalidPoints, MAX_WEIGHT_RATIO } from './points.js';

export type FlatFloats = Float32Array | Float64Array;
export type Layout = Pick<FlatCurves, 'size' | 'degrees' | 'periodic' | 'dimensions' | 'pointCounts' | 'pointStarts'>;

export function checkFlatList(values: unknown, name: 'points' | 'weights'): asserts values is ArrayLike<number> {
  if (isList(values) && !(typeof values[0] === 'object' && values[0] !== null)) return;
  const found = isList(values) ? 'is nested' : `is ${show(values)}`;
  const code = name === 'points' ? 'INVALID_POINTS' : 'INVALID_WEIGHTS';
  throw new DeboorError(code, `${name} ${found}; pass one flat array of numbers, curve after curve.`);
}

/** A copy in which whatever is not a number becomes NaN, for the checks below to find. */
export function copyFlat(values: ArrayLike<number>): Float64Array {
  const copy = allocate(Float64Array, values.length);
  if (values instanceof Float64Array || values instanceof Float32Array) copy.set(values);
  else for (let i = 0; i < copy.length; i++) copy[i] = typeof values[i] === 'number' ? values[i] : Number.NaN;
  return copy;
}

/** Two numbers below 2 to this power have a difference that f32 holds with room to spare. */
export const MODEST_POWER = 125;

/**
 * New points for curves that lie one after another in `length` numbers. A float array is checked in place.
 * `checkLarge` is called if they are finite but not all below 2^`power`, which spares a caller that cares a pass of its own.
 */
export function checkNewPoints(
  curves: Layout,
  length: number,
  given: unknown,
  checkLarge?: (points: FlatFloats) => void,
  power = MODEST_POWER,
): FlatFloats {
  checkFlatList(given, 'points');
  if (given.length !== length) {
    const where =
      given.length < length ? `it stops before ${describePoint(curves, given.length)}` : 'it runs past the last curve';
    throw invalidPoints(`points has ${given.length} numbers, so ${where}; pass all ${length}, curve after curve.`);
  }
  const points = given instanceof Float32Array || given instanceof Float64Array ? given : copyFlat(given);
  checkFlatPoints(curves, points, given, checkLarge, power);
  return points;
}

/** `given` is what the caller passed, for the message. */
export function checkFlatPoints(
  curves: Layout,
  points: FlatFloats,
  given: ArrayLike<number>,
  checkLarge?: (points: FlatFloats) => void,
  power = MODEST_POWER,
): void {
  if (!isAllBelow(points, checkLarge ? power : Infinity)) {
    const at = points.findIndex((value) => !Number.isFinite(value));
    if (at >= 0) {
      throw invalidPoints(
        `points[${at}], in ${describePoint(curves, at)}, is ${show(given[at])}; pass a finite number.`,
      );
    }
    checkLarge?.(points);
  }
  for (let curve = curves.periodic.indexOf(1); curve >= 0 && curve < curves.size; curve++) {
    if (!curves.periodic[curve]) continue;
    const at = firstBrokenRepeat(curves, curve, points, curves.pointStarts[curve], curves.dimensions[curve]);
    if (at >= 0) throw invalidPoints(brokenRepeat(`points[${at}], in ${describePoint(curves, at)},`, curves, curve));
  }
}

/** For curves that all have weights, `count` each. */
export function checkFlatWeights(curves: Layout, weights: Float64Array, given: ArrayLike<number>, count: number): void {
  const invalid = (message: string): DeboorError => new DeboorError('INVALID_WEIGHTS', message);
  const name = (at: number): string => `weights[${at}], of curve ${Math.floor(at / count)}, point ${at % count},`;
  for (let curve = 0; curve < curves.size; curve++) {
    let least = curve * count;
    let most = least;
    for (let at = least; at < (curve + 1) * count; at++) {
      if (!(weights[at] > 0 && weights[at] < Infinity)) {
        throw invalid(`${name(at)} is ${show(given[at])}; weights must be positive and finite.`);
      }
      if (weights[at] < weights[least]) least = at;
      if (weights[at] > weights[most]) most = at;
    }
    if (weights[most] / weights[least] > MAX_WEIGHT_RATIO) {
      throw invalid(`${name(most)} is over ${MAX_WEIGHT_RATIO} times weights[${least}]; bring them closer.`);
    }
    const at = curves.periodic[curve] ? firstBrokenRepeat(curves, curve, weights, curve * count, 1) : -1;
    if (at >= 0) throw invalid(brokenRepeat(name(at), curves, curve));
  }
}

/** Which curve and point the number at `index` of the flat points belongs to. */
export function describePoint({ size, pointStarts, dimensions }: Layout, index: number): string {
  let curve = 0;
  while (curve + 1 < size && pointStarts[curve + 1] <= index) curve++;
  return `curve ${curve}, point ${Math.floor((index - pointStarts[curve]) / dimensions[curve])}`;
}

function firstBrokenRepeat(curves: Layout, curve: number, values: FlatFloats, start: number, width: number): number {
  const end = start + curves.pointCounts[curve] * width;
  const period = (curves.pointCounts[curve] - curves.degrees[curve]) * width;
  for (let at = start + period; at < end; at++) if (values[at] !== values[at - period]) return at;
  return -1;
}

function brokenRepeat(name: string, { degrees }: Layout, curve: number): string {
  return `${name} differs from the one a period before; a periodic curve repeats its first ${degrees[curve]} points at its end.`;
}
