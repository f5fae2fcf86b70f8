// The JSON of other libraries. The constructors check the numbers, so these readers only rearrange them.
import { Basis } from '../../core/basis.js';
import { checkDegree } from '../../core/check.js';
import { copyPoints } from '../../core/points.js';
import { Spline, type SplineInit } from '../../core/spline.js';
import { Surface } from '../../core/surface.js';
import { itemOf, sequence } from '../../numeric/vector.js';
import type { DrawingCurve, DrawingSurface } from '../drawing.js';
import { invalidFile } from '../text.js';
import { readLabels } from './own.js';
import { fromThree } from './three-curve.js';
import { isObject, type Json, listIn, objectIn, unlessAllOnes } from './values.js';

type Item = DrawingCurve | DrawingSurface;

const curve = (fields: Json): DrawingCurve => ({
  spline: new Spline({ ...fields, weights: unlessAllOnes(fields.weights) } as SplineInit),
});
const basis = (degree: unknown, knots: unknown): Basis => new Basis({ degree, knots } as never);

function surface(u: Basis, v: Basis, { points, weights }: Json): DrawingSurface {
  const { coordinates, dimension } = copyPoints(points, undefined);
  return {
    surface: new Surface({ u, v, points: coordinates, dimension, weights: unlessAllOnes(weights) as number[] }),
  };
}

/** A reader for one curve or surface, or undefined if the value is in no known layout. */
export function readerFor(value: unknown): (() => Item) | undefined {
  if (Array.isArray(value)) {
    if (value.length === 3 && Array.isArray(value[0]) && typeof value[2] === 'number')
      return () => fromScipy(value[0], value[1], value[2]);
    // splprep returns the parameters after the tck.
    return value.length === 2 &&
      Array.isArray(value[1]) &&
      typeof value[1][0] === 'number' &&
      Array.isArray(value[0]?.[0])
      ? readerFor(value[0])
      : undefined;
  }
  if (!isObject(value)) return undefined;
  const has = (...keys: string[]): boolean => keys.every((key) => key in value);
  if (has('knotvector') || has('knotvector_u')) return () => ({ ...fromGeomdl(value), ...readLabels(value) });
  if (has('control_points', 'knots'))
    return () =>
      curve({ degree: value.degree, knots: value.knots, points: value.control_points, dimension: value.dimension });
  if (has('controlPoints', 'knotsU'))
    return () =>
      surface(
        basis(value.degreeU, value.knotsU),
        basis(value.degreeV, value.knotsV),
        divided(listIn(value.controlPoints, 'controlPoints').flat()),
      );
  if (has('controlPoints', 'knots')) {
    const isThree =
      has('metadata') ||
      has('startKnot') ||
      has('arcLengthDivisions') ||
      isObject((value.controlPoints as unknown[])?.[0]);
    return () =>
      isThree
        ? { spline: fromThree(value) }
        : curve({ degree: value.degree, knots: value.knots, ...divided(value.controlPoints) });
  }
  if (has('t', 'c', 'k')) return () => fromScipy(value.t, value.c, value.k);
  return has('degree', 'points') ? () => ({ ...curve(value), ...readLabels(value) }) : undefined;
}

/** verb multiplies each point by its weight, which comes last. */
function divided(weighted: unknown): Json {
  const { coordinates, dimension } = copyPoints(weighted, undefined, 'controlPoints');
  const rows = sequence(coordinates.length / dimension, (i) => itemOf(coordinates, dimension, i));
  return {
    points: rows.map((row) => row.slice(0, -1).map((x) => x / row[dimension - 1])),
    weights: rows.map((row) => row[dimension - 1]),
  };
}

function fromGeomdl(fields: Json): Item {
  const net = objectIn(fields.control_points, 'control_points');
  if ('knotvector_w' in fields) throw invalidFile('It is a volume, and only curves and surfaces are read.');
  if ('knotvector' in fields)
    return curve({ degree: fields.degree, knots: fields.knotvector, points: net.points, weights: net.weights });
  if (fields.trims !== undefined) throw invalidFile('It is trimmed, and a Surface has no trims.');
  return surface(basis(fields.degree_u, fields.knotvector_u), basis(fields.degree_v, fields.knotvector_v), net);
}

/** splrep pads its coefficients to the length of the knots, splprep lists them axis by axis, and BSpline point by point. */
function fromScipy(knots: unknown, coefficients: unknown, degree: unknown): DrawingCurve {
  const count = Math.max(listIn(knots, 't').length - checkDegree(degree) - 1, 0);
  const lists = listIn(coefficients, 'c');
  const isByAxis = lists.every((list) => Array.isArray(list) && list.length >= count);
  return curve({
    degree,
    knots,
    points: isByAxis ? sequence(count, (i) => lists.map((list) => (list as unknown[])[i])) : lists.slice(0, count),
  });
}
