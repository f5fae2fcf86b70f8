import { Basis, Spline, SplineSet } from 'deboor';
import { expect, test } from 'vitest';
import { forSeeds, randomSpline, range } from '../support/curves.js';
import { expectError } from '../support/expect.js';

const basis = new Basis({ degree: 2, knots: [0, 0, 0, 1, 3, 3, 3] });
const init = (changes) => ({ basis, dimension: 2, points: range(24), ...changes });
const changed = (length, at, value) => range(length, (i) => (i === at ? value : i + 1));

test('a set on one basis copies its input, and gives each curve back', () => {
  const [points, weights] = [Float32Array.from(range(24)), range(12, (i) => i + 1)];
  const set = new SplineSet(init({ points, weights }));
  points.fill(0);
  weights.fill(1);
  expect([set.size, set.dimension]).toEqual([3, 2]);
  expect(set.get(1)).toEqual(
    new Spline({ degree: 2, knots: basis.knots, dimension: 2, points: range(8, (i) => 8 + i), weights: [5, 6, 7, 8] }),
  );
  expectError(() => set.get(3), 'INVALID_ARGUMENT', /index is 3/);
});

test('any mix of splines comes back as it went in', () =>
  forSeeds((random) => {
    const splines = range(Math.floor(random() * 5), () => randomSpline(random, { dimension: 3 }));
    const repeated = splines.flatMap((spline) => (random() < 0.5 ? [spline, spline] : [spline]));
    expect([...SplineSet.from(repeated)]).toEqual(repeated);
  }));

test('bad input names the curve and the point', () => {
  const refused = (changes, code, message) => expectError(() => new SplineSet(init(changes)), code, message);
  refused({ points: range(21) }, 'INVALID_POINTS', /21 numbers.*curve 2, point 2/);
  refused({ points: [[0, 0]] }, 'INVALID_POINTS', /flat/);
  refused({ dimension: undefined }, 'INVALID_POINTS', /dimension/);
  refused({ basis: { degree: 2 } }, 'INVALID_ARGUMENT', /Basis/);
  refused({ points: changed(24, 11, '7') }, 'INVALID_POINTS', /curve 1, point 1, is "7"/);
  for (const at of range(24)) {
    const points = Float64Array.from(changed(24, at, [Number.NaN, Infinity, -Infinity][at % 3]));
    refused({ points }, 'INVALID_POINTS', new RegExp(`curve ${at >> 3}, point ${(at % 8) >> 1},`));
  }
  refused({ weights: changed(9) }, 'INVALID_WEIGHTS', /curve 2, point 1/);
  for (const weight of [0, -1, Number.NaN, Infinity, null, 1e305])
    refused({ weights: changed(12, 6, weight) }, 'INVALID_WEIGHTS', /curve 1, point 2/);
  const [planar, spatial] = [2, 3].map((dimension) => new Spline({ degree: 0, points: [range(dimension)] }));
  expectError(() => SplineSet.from([planar, spatial]), 'INVALID_POINTS', /splines\[1\] has dimension 3/);
  expectError(() => SplineSet.from([planar, null]), 'INVALID_ARGUMENT', /splines\[1\]/);
});

test('a periodic curve must repeat its first points and weights', () => {
  const ring = new Spline({ degree: 2, periodic: true, points: [1, 2, 4], weights: [1, 2, 3] });
  const twice = { basis: ring.basis, dimension: 1, points: [...ring.points, ...ring.points] };
  expect(new SplineSet({ ...twice, weights: [...ring.weights, ...ring.weights] }).get(1)).toEqual(ring);
  expectError(() => new SplineSet({ ...twice, points: twice.points.with(9, 0) }), 'INVALID_POINTS', /curve 1, point 4/);
  expectError(() => new SplineSet({ ...twice, weights: changed(10) }), 'INVALID_WEIGHTS', /curve 0, point 3/);
});
