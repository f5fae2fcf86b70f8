import { binomials } from '../numeric/bernstein.js';
import {
  addScaled,
  boxAround,
  cross,
  diagonal,
  itemOf,
  largestMagnitude,
  norm,
  scale,
  sequence,
  subtract,
  unit,
} from '../numeric/vector.js';
import type { Basis } from './basis.js';
import type { Place } from './domain.js';
import { DeboorError } from './errors.js';
import { referenceValue } from './reference.js';
import type { Surface } from './surface.js';

/** `nudge` carries what a grid sample has beyond the nearest double. */
export type SurfacePlace = Record<'u' | 'v', Place & { nudge?: number }>;

/** How far the normal's Taylor series is followed where its first terms vanish. */
const MAX_NORMAL_ORDER = 4;

/** De Boor's algorithm on one span's points, each of `dimension` numbers. */
function along(
  { degree, knots }: Basis,
  { t, span, nudge }: SurfacePlace['u'],
  points: number[],
  derivative: number,
): number[] {
  const local = {
    degree,
    knots: knots.subarray(span - degree, span + degree + 2),
    basis: { size: degree + 1 },
    weights: undefined,
  };
  return referenceValue(
    { ...local, points: Float64Array.from(points), dimension: points.length / (degree + 1) },
    { t, span: degree },
    derivative,
    nudge,
  );
}

/** The indices of the points that act at a place, row by row. */
function patchAt({ u, v }: Surface, place: SurfacePlace): number[] {
  const corner = (place.u.span - u.degree) * v.size + place.v.span - v.degree;
  return sequence(
    (u.degree + 1) * (v.degree + 1),
    (k) => corner + Math.floor(k / (v.degree + 1)) * v.size + (k % (v.degree + 1)),
  );
}

/** Every partial derivative up to the given orders, as `[a][b]`. A patch is a curve along u whose points are whole rows. */
function partials(
  surface: Surface,
  place: SurfacePlace,
  [mostU, mostV]: readonly [number, number],
  origin: ArrayLike<number> | undefined,
): number[][][] {
  const { dimension, weights } = surface;
  const patch = patchAt(surface, place).flatMap((index) => {
    const point = itemOf(surface.points, dimension, index);
    const moved = origin ? subtract(point, origin) : point;
    return weights ? [...scale(moved, weights[index]), weights[index]] : moved;
  });
  const table = sequence(mostU + 1, (a) => {
    const row = along(surface.u, place.u, patch, a);
    return sequence(mostV + 1, (b) => along(surface.v, place.v, row, b));
  });
  if (!weights) return table;

  // Leibniz's rule for A = w · S, solved for each partial of S in turn.
  const result: number[][][] = table.map(() => []);
  for (let a = 0; a <= mostU; a++) {
    for (let b = 0; b <= mostV; b++) {
      let value = table[a][b].slice(0, dimension);
      for (let i = 0; i <= a; i++) {
        for (let j = i ? 0 : 1; j <= b; j++) {
          value = addScaled(value, -binomials(a)[i] * binomials(b)[j] * table[i][j][dimension], result[a - i][b - j]);
        }
      }
      result[a][b] = value.map((coordinate) => coordinate / table[0][0][dimension]);
    }
  }
  return result;
}

export function referencePartial(
  surface: Surface,
  place: SurfacePlace,
  [a, b]: readonly [number, number],
  origin?: ArrayLike<number>,
): number[] {
  // A derivative ignores translation, and measuring from the point itself leaves the least to cancel.
  return partials(surface, place, [a, b], a + b > 0 ? referencePartial(surface, place, [0, 0]) : origin)[a][b];
}

/** The first term of ∂u × ∂v that doesn't vanish, along a line into the surface. */
export function referenceNormal(surface: Surface, place: SurfacePlace): number[] {
  const patch = patchAt(surface, place).flatMap((index) => itemOf(surface.points, 3, index));
  const size = diagonal(boxAround(patch, 3));
  const noise = size * (1e-13 * size + 64 * Number.EPSILON * largestMagnitude(patch));
  // Steps that cross a patch's worth of the surface, so that all the terms are on the scale of its points.
  const [du, dv] = (['u', 'v'] as const).map((way) => {
    const { knots, degree, domain } = surface[way];
    const { t, span } = place[way];
    return (
      (knots[span + Math.max(degree, 1)] - knots[span + 1 - Math.max(degree, 1)]) *
      (t - domain[0] <= domain[1] - t ? 1 : -1)
    );
  });
  for (let order = 0; order <= MAX_NORMAL_ORDER; order++) {
    const table = partials(surface, place, [order + 1, order + 1], patch.slice(0, 3));
    const term = (k: number, a: number, b: number): number[] =>
      binomials(k).reduce(
        (sum, choose, i) => addScaled(sum, choose * du ** i * dv ** (k - i), table[a + i][b + k - i]),
        [0, 0, 0],
      );
    const normal = binomials(order).reduce(
      (sum, choose, k) => addScaled(sum, choose, cross(term(k, 1, 0), term(order - k, 0, 1))),
      [0, 0, 0],
    );
    if (norm(normal) * Math.abs(du * dv) > noise * 8 ** order) return unit(normal);
  }
  throw new DeboorError('DEGENERATE', `Around (${place.u.t}, ${place.v.t}) the surface has no area, and so no normal.`);
}
