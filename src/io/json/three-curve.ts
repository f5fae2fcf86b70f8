import { Spline, type SplineInit } from '../../core/spline.js';
import { trim } from '../../refine/cut.js';
import { isObject, type Json, listIn, unlessAllOnes } from './values.js';

/** A NURBSCurve, or its JSON. three.js keeps the weight apart, as w, and may show only the part between two knots. */
export function fromThree({ degree, knots, controlPoints, startKnot, endKnot }: Json): Spline {
  const rows = listIn(controlPoints, 'controlPoints').map((point) =>
    isObject(point) ? [point.x, point.y, point.z, point.w] : listIn(point, 'A point'),
  );
  const weights = rows.map((row) => row[3] ?? 1);
  const points = rows.map(([x, y, z]) => [x, y, z ?? 0]);
  const spline = new Spline({ degree, knots, points, weights: unlessAllOnes(weights) } as SplineInit);
  const [start, end] = spline.domain;
  const [from, to] = [
    Math.max(spline.knots[startKnot as number] ?? start, start),
    Math.min(spline.knots[endKnot as number] ?? end, end),
  ];
  return from > start || to < end ? trim(spline, from, to) : spline;
}
