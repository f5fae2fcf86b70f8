import { Basis, Spline, SplineSet, Surface } from 'deboor';
import { describe, expect, test } from 'vitest';
import { forSeeds, pick, randomSpline, range } from '../support/curves.js';
import { expectError } from '../support/expect.js';

const ENDS = ['clamped', 'unclamped', 'periodic', 'periodic'];
const anySpline = (random) => randomSpline(random, { ends: pick(random, ENDS) });
const freeCount = ({ size, degree, periodic }) => size - (periodic ? degree : 0);

describe.each([
  ['itself', (value) => value],
  ['a spread', (value) => ({ ...value })],
  ['a structured clone', (value) => structuredClone(value)],
  ['its JSON', (value) => JSON.parse(JSON.stringify(value))],
])('a value is rebuilt from %s', (_, copy) => {
  test('Basis and Spline', () =>
    forSeeds((random) => {
      const spline = anySpline(random);
      expect(new Spline(copy(spline))).toStrictEqual(spline);
      expect(new Basis(copy(spline.basis))).toStrictEqual(spline.basis);
    }, 0.5));

  test('SplineSet', () =>
    forSeeds((random) => {
      const [first, ...others] = range(4, () => randomSpline(random, { dimension: 2 }));
      const sets = [[], [first], [first, first], [first, first, ...others]].map(SplineSet.from);
      for (const set of [...sets, new SplineSet({ basis: first.basis, dimension: 3, points: [] })])
        expect({ ...new SplineSet(copy(set)) }).toStrictEqual({ ...set });
    }, 0.2));

  test('Surface', () =>
    forSeeds((random) => {
      const [u, v] = range(2, () => randomSpline(random, { degrees: [0, 1, 2, 3], ends: pick(random, ENDS) }).basis);
      const [count, dimension] = [freeCount(u) * freeCount(v), pick(random, [1, 3])];
      const weights = random() < 0.5 ? range(count, () => 0.5 + random()) : undefined;
      const surface = new Surface({ u, v, dimension, weights, points: range(count * dimension, random) });
      expect(new Surface(copy(surface))).toStrictEqual(surface);
    }, 0.1));
});

test('what release 0.1.0 wrote as JSON is read', () => {
  const knots = '{"0":-0.5,"1":0,"2":0.5,"3":1,"4":1.5}';
  const text = `{"basis":{"degree":1,"knots":${knots},"size":3,"domain":[0,1],"periodic":true},"degree":1,"knots":${knots},
    "domain":[0,1],"periodic":true,"dimension":1,"points":{"0":4,"1":7,"2":4},"weights":{"0":1,"1":2,"2":1}}`;
  const expected = new Spline({ degree: 1, points: [4, 7], weights: [1, 2], periodic: true });
  expect(new Spline(JSON.parse(text))).toStrictEqual(expected);
});

describe('a periodic value that is spread', () => {
  const loop = new Spline({ degree: 2, points: [1, 2, 3], periodic: true });

  test('takes new fields, with or without the repeats', () => {
    for (const points of [
      [4, 5, 6],
      [4, 5, 6, 4, 5],
    ])
      expect([...new Spline({ ...loop, points }).points]).toEqual([4, 5, 6, 4, 5]);
    expect([...new Spline({ ...loop, weights: [1, 2, 3] }).weights]).toEqual([1, 2, 3, 1, 2]);
    expect(new Spline({ ...loop, points: [1, 2], knots: [0, 2, 5] }).domain).toEqual([0, 5]);
    expect(new Basis({ ...loop.basis, knots: [0, 0.1, 0.2, 0.3, 0.4, 1] }).size).toBe(7);
  });

  test('refuses repeats that differ, and lists with gaps', () => {
    expectError(() => new Spline({ ...loop, points: [9, 2, 3, 1, 2] }), 'INVALID_POINTS', /points\[3\].*period/);
    expectError(() => new Spline({ ...loop, weights: [1, 1, 1, 1, 2] }), 'INVALID_WEIGHTS', /weights\[4\].*period/);
    expectError(() => new Spline({ degree: 1, points: { 0: 1, 2: 3 } }), 'INVALID_POINTS', /points\[1\]/);
    const tube = new Surface({ u: loop.basis, v: loop.basis, points: range(9) });
    expectError(() => new Surface({ ...tube, points: range(25) }), 'INVALID_POINTS', /points\[3\].*period/);
  });
});

test('a set that is spread takes new points, and checks them', () => {
  const lines = [1, 2].map((degree) => new Spline({ degree, points: [0, 1, 2] }));
  const set = SplineSet.from(lines);
  expect([...new SplineSet({ ...set, points: range(6) }).get(1).points]).toEqual([3, 4, 5]);
  expectError(() => new SplineSet({ ...set, points: range(7) }), 'INVALID_POINTS', /all 6/);
  expectError(() => new SplineSet({ ...set, points: [0, 1, 2, null, 4, 5] }), 'INVALID_POINTS', /curve 1/);
  expectError(() => new SplineSet({ ...set, weights: range(6) }), 'INVALID_WEIGHTS', /one basis/);
  expectError(() => new SplineSet({ ...set, curves: {} }), 'INVALID_ARGUMENT', /curves\.degrees/);
});
