import {
  Basis,
  circle,
  elevateDegree,
  evaluate,
  fromPolynomial,
  insertKnot,
  intersect,
  intersectPlane,
  line,
  polyline,
  reverse,
  roots,
  Spline,
  selfIntersections,
  toBeziers,
  transform,
  trim,
} from 'deboor';
import { describe, expect, test } from 'vitest';
import { forSeeds, randomSpline, range, seededRandom } from '../support/curves.js';
import { expectClose, expectError } from '../support/expect.js';
import { gap, TOLERANCES } from '../support/shape.js';

const planar = (degree, points, rest) => new Spline({ degree, dimension: 2, points, ...rest });
const unitCircle = circle({ radius: 1 });
const moved = (spline, x, y) =>
  transform(spline, [
    [1, 0, x],
    [0, 1, y],
  ]);
const wiggly = (random) =>
  randomSpline(random, { degrees: [1, 2, 3, 4], dimension: 2, spacing: 'uneven', repeats: (p) => p, count: 7 });

/** Crossings of fine polylines through the curves. */
function crossings(a, b) {
  const [p, q] = [a, b].map((spline) => {
    const pieces = toBeziers(spline).map((piece) => evaluate(piece, { count: 151 }));
    return [spline.at(spline.domain[0]), ...pieces.flatMap((xy) => range(150, (i) => [xy[2 * i + 2], xy[2 * i + 3]]))];
  });
  const side = (u, v, w) => (v[0] - u[0]) * (w[1] - u[1]) - (v[1] - u[1]) * (w[0] - u[0]) > 0;
  let count = 0;
  for (let i = 1; i < p.length; i++) {
    for (let j = a === b ? i + 2 : 1; j < q.length - (a === b && a.periodic && i === 1 ? 1 : 0); j++) {
      // Chords of one straight span lie on a line, where the sides are rounding noise.
      if (a === b && a.degree === 1 && Math.floor((i - 1) / 150) === Math.floor((j - 1) / 150)) continue;
      if (
        side(p[i - 1], p[i], q[j - 1]) !== side(p[i - 1], p[i], q[j]) &&
        side(q[j - 1], q[j], p[i - 1]) !== side(q[j - 1], q[j], p[i])
      )
        count++;
    }
  }
  return count;
}

describe('two curves', () => {
  test.each(TOLERANCES.slice(2))('crossings, touches and misses at a tolerance of %d', (tolerance) => {
    const hits = intersect(unitCircle, moved(unitCircle, 1, 0), { tolerance });
    expectClose(
      hits.flatMap(({ point }) => point),
      [0.5, Math.sqrt(0.75), 0.5, -Math.sqrt(0.75)],
      tolerance,
    );
    for (const [angle, clearance, count] of [
      [0, 0, 1],
      [0.7, 0, 1],
      [0.7, 0.5, 1],
      [0.7, -0.5, 1],
      [0.7, 2, 0],
      [0.7, -3, 2],
      [Math.PI / 2, 0, 1],
    ]) {
      const reach = 2 + clearance * tolerance;
      expect(
        intersect(unitCircle, moved(unitCircle, reach * Math.cos(angle), reach * Math.sin(angle)), { tolerance }),
      ).toHaveLength(count);
    }
  });

  test('random curves meet where fine polylines do', () =>
    forSeeds((random) => {
      const [a, b] = [wiggly(random), wiggly(random)];
      const hits = intersect(a, b);
      for (const { t, u } of hits) expect(gap(a.at(t), b.at(u))).toBeLessThan(1e-12);
      expect(hits).toHaveLength(crossings(a, b));
    }, 0.4));

  test('a contact of high order is one point', () => {
    const quartic = planar(4, [-1, 1, -0.5, -1, 0, 1, 0.5, -1, 1, 1]);
    expect(intersect(quartic, line([-2, 0], [1.3, 0]))).toEqual([
      { t: expect.closeTo(0.5, 2), u: expect.any(Number), point: expect.any(Array) },
    ]);
  });

  test('an overlap is its two ends, whatever the representations', () => {
    const wave = planar(3, [0, 0, 1, 2, 2, -2, 3, 2, 4, -1, 5, 0]);
    const other = reverse(elevateDegree(insertKnot(trim(wave, 0.3, 1), 0.5)));
    expect(intersect(trim(wave, 0, 0.8), other)).toMatchObject([
      { overlap: 'start', t: expect.closeTo(0.3, 9), u: expect.closeTo(1, 9) },
      { overlap: 'end', t: expect.closeTo(0.8, 9), u: expect.closeTo(0.5, 9) },
    ]);
    expect(intersect(unitCircle, unitCircle).map(({ t, overlap }) => [t, overlap])).toEqual([
      [0, 'start'],
      [1, 'end'],
    ]);
    expect(intersect(line([0, 0], [2, 0]), line([1, 0], [5, 0])).map(({ t }) => t)).toEqual([0.5, 1]);
  });

  test('ends, corners, repeated passes, space and far away', () => {
    expect(intersect(line([0, 0], [1, 0]), line([1, 0], [2, 0]))).toEqual([{ t: 1, u: 0, point: [1, 0] }]);
    expect(intersect(polyline(range(9, (i) => [i, i % 2])), line([-1, 0], [9, 0])).map(({ t }) => t)).toEqual([
      0, 2, 4, 6, 8,
    ]);
    const star = polyline([
      [-1, -1],
      [1, 1],
      [1, -1],
      [-1, 1],
    ]);
    expect(intersect(line([-0.5, 0], [0.5, 0]), star)).toHaveLength(2);
    const ring = circle({ center: [0, 0, 0], radius: 1 });
    expect(
      [0, 1e-6].map(
        (lift) => intersect(ring, circle({ center: [2 + lift, 0, 0], radius: 1, normal: [0, 1, 0] })).length,
      ),
    ).toEqual([1, 0]);
    expect(intersect(moved(unitCircle, 1e7, 3e6), moved(unitCircle, 1e7 + 1, 3e6))).toHaveLength(2);
    expectError(() => intersect(ring, unitCircle), 'INVALID_ARGUMENT', /dimensions/);
  });
});

describe('one curve', () => {
  test('a loop crosses once; a circle, a cusp and a square never', () => {
    const [{ t, u }, ...rest] = selfIntersections(planar(3, [0, 0, 3, 2, -1, 2, 2, 0]));
    expectClose([t, u, rest.length], [0.5 - Math.sqrt(3 / 28), 0.5 + Math.sqrt(3 / 28), 0], 1e-12);
    const square = polyline(
      [
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 1],
      ],
      { closed: true },
    );
    for (const simple of [unitCircle, planar(3, [0, 0, 1, 1, 0, 1, 1, 0]), square])
      expect(selfIntersections(simple)).toEqual([]);
  });

  test('a path that doubles back overlaps itself', () => {
    expect(
      selfIntersections(
        polyline([
          [0, 0],
          [2, 0],
          [1, 0],
        ]),
      ),
    ).toMatchObject([{ t: 0.5, u: 2, overlap: 'start' }, { overlap: 'end' }]);
  });

  test('random curves cross themselves where fine polylines do', () =>
    forSeeds((random) => {
      const spline = wiggly(random);
      expect(selfIntersections(spline)).toHaveLength(crossings(spline, spline));
    }, 0.4));
});

describe('roots and planes', () => {
  const basis = new Basis({ degree: 4, knots: [0, 0, 0, 0, 0, 1, 2.5, 4, 4, 4, 4, 4] });
  test('simple, double and end roots, each once', () => {
    // t (t − 1) (t − 3)²
    expectClose(roots(fromPolynomial([0, -9, 15, -7, 1], basis)), [0, 1, 3], 1e-12);
    expect(roots(new Spline({ degree: 1, points: [1, 0, 0, 0, 1] }))).toEqual([0.25, 0.75]);
    expect(roots(new Spline({ degree: 0, points: [1, -1] }))).toEqual([]);
    expectClose(roots(new Spline({ degree: 1, points: [0, 1], weights: [1, 3] }), { value: 0.5 }), [0.25], 1e-15);
  });

  test('every sign change is found', () => {
    const spline = randomSpline(seededRandom(4), {
      degree: 9,
      dimension: 1,
      count: 200,
      spacing: 'uneven',
      repeats: (p) => p,
      ends: 'clamped',
    });
    const signs = range(
      1e5,
      (i) => spline.at(spline.domain[0] + ((spline.domain[1] - spline.domain[0]) * i) / 1e5)[0] > 0,
    );
    expect(roots(spline)).toHaveLength(signs.filter((sign, i) => i > 0 && sign !== signs[i - 1]).length);
  });

  test('a plane cuts, touches or holds a circle', () => {
    const ring = circle({ center: [0, 0, 0], radius: 1 });
    const cut = (point, normal) => intersectPlane(ring, { point, normal });
    expectClose(
      cut([0.6, 0, 0], [2, 0, 0]).flatMap(({ point }) => point),
      [0.6, 0.8, 0, 0.6, -0.8, 0],
      1e-14,
    );
    expect([
      cut([0.6, 0.8, 5], [3, 4, 0]).length,
      cut([0, 0, 0], [0, 1, 0]).length,
      cut([1, 0, 0], [1, 0, 0]).length,
    ]).toEqual([1, 2, 1]);
    expect(cut([0, 0, 0], [0, 0, 1]).map(({ overlap }) => overlap)).toEqual(['start', 'end']);
  });
});
