// Edits that the library leaves to an editor, since they change a curve's shape by a rule of taste.
import { closestPoint, grevilleAbscissae, insertKnot, join, offset, polyline, reverse, Spline } from 'deboor';
import { distance, fieldsOf, inSpace, rounded, sizeOf } from '../shared/numbers.js';

const OFFSET_PRECISION = 1e-4;

/** A curve is planar for as long as all its points have z = 0. */
export function flattened(points: number[][]): number[][] {
  return points.every(([, , z]) => !z) ? points.map(([x, y]) => [x, y]) : points.map(([x, y, z = 0]) => [x, y, z]);
}

export function withCoordinate(spline: Spline, indices: readonly number[], axis: number, value: number): Spline {
  const fields = fieldsOf(axis === 2 && value !== 0 ? inSpace(spline) : spline);
  for (const index of axis < fields.points[0].length ? indices : []) fields.points[index][axis] = value;
  return new Spline(fields);
}

export function withWeight(spline: Spline, indices: readonly number[], weight: number): Spline {
  const fields = fieldsOf(spline);
  const weights = fields.points.map((_, index) => (indices.includes(index) ? weight : (fields.weights?.[index] ?? 1)));
  return new Spline({ ...fields, weights: weights.some((value) => value !== 1) ? weights : undefined });
}

/** Where each control point pulls hardest, brought into the domain. */
function abscissaeOf({ basis, domain: [start, end], periodic }: Spline): number[] {
  const period = end - start;
  return Array.from(grevilleAbscissae(basis), (t) =>
    periodic ? t - period * Math.floor((t - start) / period) : Math.min(Math.max(t, start), end),
  );
}

/** A new control point in the nearest leg of the polygon, or beyond an end. Returns the curve and the point's index. */
export function withPoint(spline: Spline, point: number[]): [Spline, number] {
  const fields = fieldsOf(inSpace(spline));
  const { points, periodic } = fields;
  const { t: along } = closestPoint(polyline(points, { closed: periodic }), point);
  const index = periodic || along > 0 ? Math.min(Math.floor(along) + 1, points.length) : 0;
  const near = abscissaeOf(spline)[Math.min(index, points.length - 1)];
  const [start, end] = spline.domain;
  const low = spline.knots.findLast((knot) => knot <= near && knot < end) ?? start;
  const high = spline.knots.find((knot) => knot > low) as number;
  const { knots } = fieldsOf(insertKnot(spline, (low + high) / 2));
  const added = {
    knots,
    points: flattened(points.toSpliced(index, 0, point)),
    weights: fields.weights?.toSpliced(index, 0, 1),
  };
  return [new Spline({ ...fields, ...added }), index];
}

/** Each point takes its nearest inner knot with it. With none left, the degree falls. */
export function withoutPoints(spline: Spline, indices: readonly number[]): Spline {
  const fields = fieldsOf(spline);
  const { periodic, knots } = fields;
  const isKept = (_: unknown, index: number): boolean => !indices.includes(index);
  const points = fields.points.filter(isKept);
  const needed = periodic ? 3 : 2;
  if (points.length < needed)
    throw new Error(`A curve needs ${needed} points. To delete the whole curve, deselect its points first.`);
  const weights = fields.weights?.filter(isKept);
  if (!periodic && points.length <= fields.degree) return new Spline({ degree: points.length - 1, points, weights });

  const abscissae = abscissaeOf(spline);
  const margin = periodic ? 1 : fields.degree + 1;
  for (const index of indices) {
    const gaps = knots.slice(margin, -margin).map((knot) => Math.abs(knot - abscissae[index]));
    knots.splice(margin + gaps.indexOf(Math.min(...gaps)), 1);
  }
  return new Spline({ ...fields, points, weights, knots });
}

/** Moves every copy of an inner knot. It may not reach its neighbours. */
export function withKnotMoved(spline: Spline, from: number, to: number): Spline {
  const fields = fieldsOf(spline);
  const [low, high] = neighboursOf(spline, from);
  if (!(to > low && to < high))
    throw new Error(`The knot must stay between its neighbours, ${rounded(low)} and ${rounded(high)}.`);
  return new Spline({ ...fields, knots: fields.knots.map((knot) => (knot === from ? to : knot)) });
}

export function neighboursOf({ knots }: Spline, knot: number): [number, number] {
  return [knots.findLast((other) => other < knot) as number, knots.find((other) => other > knot) as number];
}

/** The same points on even knots: periodic if they weren't, and the other way round. */
export function withClosureToggled(spline: Spline): Spline {
  const { points, weights, degree, periodic } = fieldsOf(spline);
  if (periodic) return new Spline({ degree: Math.min(degree, points.length - 1), points, weights });
  const count = points.length - (distance(points[0], points[points.length - 1]) <= 1e-9 * sizeOf(spline) ? 1 : 0);
  if (count < 3) throw new Error('A closed curve needs 3 points.');
  return new Spline({ degree, periodic: true, points: points.slice(0, count), weights: weights?.slice(0, count) });
}

/** Chains curves by their nearest ends, turning them round as needed. */
export function joinNearestEnds(splines: readonly Spline[], tolerance: number): Spline {
  const rest = splines.some(({ dimension }) => dimension === 3) ? splines.map(inSpace) : [...splines];
  const chain = rest.splice(0, 1);
  const gap = (a: Spline, b: Spline): number => distance(a.at(a.domain[1]), b.at(b.domain[0]));
  while (rest.length > 0) {
    const links = rest.flatMap((spline, index) =>
      [spline, reverse(spline)].flatMap((part) => [
        { index, part, at: chain.length, gap: gap(chain[chain.length - 1], part) },
        { index, part, at: 0, gap: gap(part, chain[0]) },
      ]),
    );
    const best = links.reduce((a, b) => (b.gap < a.gap ? b : a));
    if (best.gap > tolerance)
      throw new Error(`The nearest ends are ${rounded(best.gap, 3)} apart. Bring them together first.`);
    chain.splice(best.at, 0, best.part);
    rest.splice(best.index, 1);
  }
  return join(chain, { tolerance });
}

/** The offset of a curve that lies at one height, at that height. */
export function levelOffset(spline: Spline, by: number): Spline {
  const fields = fieldsOf(spline);
  const [, , height = 0] = fields.points[0];
  const tolerance = OFFSET_PRECISION * sizeOf(spline);
  if (fields.points.some(([, , z = 0]) => Math.abs(z - height) > tolerance))
    throw new Error('Only a curve whose points all have the same z can be offset.');
  const planar = new Spline({ ...fields, points: fields.points.map(([x, y]) => [x, y]) });
  const result = fieldsOf(offset(planar, by, { tolerance }));
  return new Spline({ ...result, points: flattened(result.points.map(([x, y]) => [x, y, height])) });
}
