import * as deboor from 'deboor';
import { Basis, DeboorError, evaluate, Spline, SplineSet, stream } from 'deboor';
import { expect, test } from 'vitest';
import { forSeeds, pick, randomSpline, range, seededRandom } from '../support/curves.js';
import { expectClose, expectError, largestSize } from '../support/expect.js';
import { referenceValues } from '../support/grids.js';
import { exactValue } from '../support/oracle.js';

function mixedSet(random, traits) {
  const dimension = pick(random, [1, 2, 3, 3, 5]);
  // A curve of 70 points is read through views, and the others through copies.
  const count = () => (random() < 0.15 ? 70 : undefined);
  return SplineSet.from(range(5, () => randomSpline(random, { dimension, count: count(), ...traits })));
}

function setOnOneBasis(random, traits) {
  const { basis, dimension, weights } = randomSpline(random, { dimension: pick(random, [1, 2, 3, 3, 5]), ...traits });
  const period = basis.size - (basis.periodic ? basis.degree : 0);
  const perCurve = (width, make) => {
    const own = range(period * width, make);
    return range(basis.size * width, (i) => own[i % own.length]);
  };
  const all = (width, make) => range(5, () => perCurve(width, make)).flat();
  const points = all(dimension, () => 2 * random() - 1);
  return new SplineSet({ basis, dimension, points, weights: weights && all(1, () => 0.5 + random()) });
}

function expectReference(set, samples, options, tolerance) {
  const expected = [...set].flatMap((spline) => referenceValues(spline, samples, options));
  expectClose(evaluate(set, samples, options), expected, tolerance * Math.max(1, largestSize(expected)));
}

for (const [name, makeSet] of Object.entries({ 'a mixed set': mixedSet, 'a set on one basis': setOnOneBasis })) {
  test(`${name}: a grid covers each curve's own domain`, () =>
    forSeeds((random) => {
      const set = makeSet(random, { spacing: 'even' });
      const origin = pick(random, [undefined, range(set.dimension, random)]);
      expectReference(set, { count: pick(random, [1, 2, 9, 32, 32, 600, 2100]) }, { origin }, 1e-13);
    }, 0.6));

  test(`${name}: lists and given ends, in every outside mode, with derivatives`, () =>
    forSeeds((random) => {
      const set = makeSet(random, { spacing: 'even', start: 0, ends: pick(random, ['clamped', 'periodic']) });
      const outside = pick(random, [undefined, 'clamp', 'extend', 'wrap', 'zero']);
      const [low, high] = outside === 'extend' ? [-0.01, 1.01] : outside ? [-3, 14] : [0, 1];
      const count = pick(random, [3, 35, 600]);
      const samples = pick(random, [
        { count, from: high, to: low },
        { count, to: high },
        [low, high, 1, ...range(count, () => low + random() * (high - low))],
      ]);
      const derivative = pick(random, [0, 0, 1, 2]);
      expectReference(set, samples, { outside, derivative }, derivative ? 1e-11 : 1e-13);
    }, 1.5));
}

const line = (knots, points = [0, 1]) => new Spline({ degree: 1, knots, points });
const unit = line([0, 0, 1, 1]);
const wide = line([0, 0, 2, 2]);
const ring = new Spline({ degree: 1, periodic: true, points: [0, 4] });
const lines = (points, weights?) => new SplineSet({ basis: unit.basis, dimension: 1, points, weights });

test('periodic curves wrap while their neighbours do not', () => {
  expect([...evaluate(SplineSet.from([wide, ring]), [1.5])]).toEqual([0.75, ring.at(0.5)[0]]);
});

test('clamped curves start and end exactly on their end points', () =>
  forSeeds((random) => {
    const set = pick(random, [mixedSet, setOnOneBasis])(random, { ends: 'clamped', rational: false });
    const count = pick(random, [2, 32, 3000]);
    const values = evaluate(set, { count });
    for (const [curve, { points, dimension }] of [...set].entries()) {
      const own = values.subarray(curve * count * dimension, (curve + 1) * count * dimension);
      expect(own.slice(0, dimension)).toEqual(points.slice(0, dimension));
      expect(own.slice(-dimension)).toEqual(points.slice(-dimension));
    }
  }, 0.5));

test('rational derivatives survive extreme weights', () => {
  const random = seededRandom(3);
  const splines = [1e12, 1e-12, 1e100].map(
    (weight) => new Spline({ degree: 2, points: range(4, random), weights: [1, weight, 1, 1] }),
  );
  const parameters = [1e-13, 0.3, 0.5, 0.9];
  const values = evaluate(SplineSet.from(splines), parameters, { derivative: 1 });
  for (const [i, exact] of splines.flatMap((spline) => parameters.flatMap((t) => exactValue(spline, t, 1))).entries()) {
    expectClose([values[i]], [exact], 1e-11 * Math.abs(exact));
  }
});

test('origin is subtracted before rounding to f32, and the rest of out is left alone', () => {
  const set = lines(range(8, (i) => 1e7 + i / 8));
  const out = new Float32Array(9).fill(9);
  expect(evaluate(set, { count: 2 }, { origin: [1e7], out })).toBe(out);
  expect([...out]).toEqual([...range(8, (i) => i / 8), 9]);
});

test('out may overlap the parameters', () => {
  const out = Float64Array.of(0.5, 1, 0, 0);
  expect([...evaluate(SplineSet.from([wide, unit]), out.subarray(0, 2), { out })]).toEqual([0.25, 0.5, 0.5, 1]);
});

test('no curves or no samples give no values', () => {
  expect(evaluate(SplineSet.from([]), { count: 1e12 }, { origin: [1, 2] })).toHaveLength(0);
  expect(evaluate(lines(range(8)), [])).toHaveLength(0);
});

const pair = SplineSet.from([wide, unit]);
const f32 = { out: new Float32Array(8) };
test.each([
  [[pair, [0, 1.5]], 'OUTSIDE_DOMAIN', /curve 1, samples\[1\] is 1.5, outside the domain \[0, 1\]/],
  [[pair, { count: 2, to: 2 }], 'OUTSIDE_DOMAIN', /curve 1, samples.to is 2/],
  [[pair, { count: 2, from: -1 }], 'OUTSIDE_DOMAIN', /curve 0, samples.from is -1/],
  [[pair, { count: 2, from: null }], 'INVALID_SAMPLES', /samples.from is null/],
  [[pair, [Number.NaN], { outside: 'clamp' }], 'INVALID_SAMPLES', /samples\[0\] is NaN/],
  [[pair, [0], { outside: 'mirror' }], 'INVALID_OPTION', /outside/],
  [[pair, [0], { origin: [0, 0] }], 'INVALID_OPTION', /origin has 2/],
  [[pair, [0], { out: new Float64Array(1) }], 'INVALID_OPTION', /holds 2/],
  [[lines([0, 1], [1, 2]), [0], { derivative: 1001 }], 'INVALID_OPTION', /derivative/],
  [[lines(range(2000)), { count: 1e6 }], 'TOO_LARGE', /GiB/],
  [[lines(range(8).with(5, 1e39)), [0, 1], f32], 'OVERFLOW', /curve 2, sample 1/],
  [[SplineSet.from([wide, line([0, 0, 1, 1], [1e39, 0])]), [0, 1], f32], 'OVERFLOW', /curve 1, sample 0/],
  [[lines([0, 1, -1e308, 1e308]), [0], { derivative: 1 }], 'OVERFLOW', /curve 1, the span/],
  [[lines([0, 1, 0, 1], [1, 1, 1, 2]), [0, -1], { outside: 'extend' }], 'OVERFLOW', /curve 1, sample 1.*pole/],
])('bad input %# is refused', (args, code, message) => expectError(() => evaluate(...args), code, message));

test('a refused call leaves out untouched', () => {
  const out = Float64Array.of(7, 7);
  expectError(() => evaluate(pair, [1.5], { out }), 'OUTSIDE_DOMAIN');
  expect([...out]).toEqual([7, 7]);
});

test('every other function refuses a set', () => {
  expectError(() => stream(pair, [0]), 'INVALID_ARGUMENT', /a SplineSet.*set\.get/);
  for (const [name, call] of Object.entries(deboor)) {
    if (call !== evaluate && /^[a-z]/.test(name)) expect(() => call(pair, pair), name).toThrow(DeboorError);
  }
  for (const Type of [Spline, Basis]) expect(() => new Type(pair)).toThrow(DeboorError);
});
