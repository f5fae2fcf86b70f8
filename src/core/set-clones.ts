import { isList } from './check.js';
import { revived } from './clones.js';
import { DeboorError, show } from './errors.js';
import { type FlatCurves, NO_WEIGHTS } from './flat-curves.js';
import { invalidPoints } from './points.js';
import { Spline } from './spline.js';

/** A set's fields as a spread, a clone or JSON has them. Nothing in them is trusted. */
export interface StoredSet {
  readonly points: unknown;
  readonly dimension: number;
  readonly curves: FlatCurves;
}

/** JSON writes an empty typed array as {}. */
export function storedList(value: unknown, name: string): ArrayLike<number> {
  const list = revived(value);
  if (isList(list)) return list as ArrayLike<number>;
  if (typeof list === 'object' && list !== null && Object.keys(list).length === 0) return [];
  throw new DeboorError('INVALID_ARGUMENT', `${name} is ${show(value)}; pass a whole copy of a SplineSet.`);
}

/** The curves of a stored set that has no one basis, each checked as a Spline. */
export function storedSplines({ points: given, dimension, curves }: StoredSet): Spline[] {
  const list = (name: keyof FlatCurves): number[] => Array.from(storedList(curves[name], `curves.${name}`));
  const [degrees, periodic, counts] = [list('degrees'), list('periodic'), list('pointCounts')];
  const [knots, knotStarts, weights, weightStarts] = [
    list('knots'),
    list('knotStarts'),
    list('weights'),
    list('weightStarts'),
  ];
  const points = Array.from(storedList(given, 'points'));
  const length = counts.reduce((sum, count) => sum + count * dimension, 0);
  if (points.length !== length)
    throw invalidPoints(`points has ${points.length} numbers; pass all ${length}, curve after curve.`);
  let end = 0;
  return counts.map((count, curve) => {
    const [degree, knotStart, weightStart] = [degrees[curve], knotStarts[curve], weightStarts[curve]];
    end += count * dimension;
    const fields = {
      degree,
      dimension,
      periodic: periodic[curve] === 1,
      domain: [knots[knotStart + degree], knots[knotStart + count]],
      knots: knots.slice(knotStart, knotStart + count + degree + 1),
      points: points.slice(end - count * dimension, end),
      weights: weightStart === NO_WEIGHTS ? undefined : weights.slice(weightStart, weightStart + count),
    };
    try {
      return new Spline(fields);
    } catch (cause) {
      throw cause instanceof DeboorError
        ? new DeboorError(cause.code, `In curve ${curve}, ${cause.message}`, { cause })
        : cause;
    }
  });
}
