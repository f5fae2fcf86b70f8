import {
  add,
  bendingEnergy,
  catmullRom,
  evaluate,
  interpolate,
  interpolateHermite,
  interpolateMonotone,
  parametersFor,
} from 'deboor';
import { describe, expect, test } from 'vitest';
import { forSeeds, pick, quarterCircle, range } from '../support/curves.js';
import { expectClose, expectError, largestSize } from '../support/expect.js';
import { risingSites } from '../support/fitting.js';

const values = [1, 3, 2, -1, 1];
const parameters = range(5);
const uniform = (degree) => range(5 + 2 * degree, (i) => i - degree);

test('worked examples on uniform unclamped knots', () => {
  const quadratic = (ends) => interpolate(values, { parameters, degree: 2, ends, knots: uniform(2) }).points;
  expectClose(quadratic({ start: [[1, 0]] }), [1, 1, 5, -1, -1, 3], 1e-14);
  expectClose(quadratic({ end: [[1, 0]] }), [3, -1, 7, -3, 1, 1], 1e-14);
  const natural = interpolate(values, { parameters, ends: 'natural', knots: uniform(3) });
  expectClose(
    natural.points,
    [-11, 7, 25, 19, -17, 7, 31].map((x) => x / 7),
    1e-14,
  );
  for (const spline of [natural, interpolate(values, { parameters, ends: 'natural' })]) {
    expectClose(
      [...evaluate(spline, [0.5, 1.5, 2.5, 3.5]), bendingEnergy(spline)],
      [31 / 14, 167 / 56, 13 / 56, -15 / 28, 432 / 7],
      1e-13,
    );
  }
  expectClose(interpolate(values, { parameters, degree: 2, ends: { start: [[1, 0]] } }).at(1.5), [3.75], 1e-14);
});

test('any degree and any ends give the data and the conditions', () =>
  forSeeds((random) => {
    const degree = pick(random, [0, 1, 2, 3, 4, 5, 6, 9]);
    const sites = risingSites(random, degree + 2 + Math.floor(random() * 9));
    const points = sites.map(() => [random(), random()]);
    const conditions = () => range(Math.floor(random() * ((degree >> 1) + 1)), (i) => [i + 1, [random(), random()]]);
    const ends = pick(random, ['not-a-knot', 'natural', { start: conditions(), end: conditions() }]);
    const spline = interpolate(points, { parameters: sites, degree, ends });
    const tolerance = 1e-12 * Math.max(1, largestSize(spline.points));
    expectClose(evaluate(spline, sites), points.flat(), tolerance);
    for (const [t, list] of [
      [sites[0], ends.start],
      [sites.at(-1), ends.end],
    ]) {
      for (const [derivative, value] of list ?? []) expectClose(spline.at(t, { derivative }), value, 1e4 * tolerance);
    }
  }, 3));

test.each([1, 2, 3, 4, 5])('not-a-knot of degree %i reproduces its polynomials', (degree) => {
  const sites = range(12, (i) => i + Math.sin(i) / 3);
  expectClose(
    interpolate(
      sites.map((t) => (t / 5) ** degree),
      { parameters: sites, degree },
    ).at(5),
    [1],
    1e-13,
  );
});

test('periodic ends are smooth at the seam, on uneven sites, at even degree with an even count too', () =>
  forSeeds((random) => {
    const degree = pick(random, [1, 2, 3, 4, 5]);
    const sites = risingSites(random, 3 + Math.floor(random() * 9));
    const points = sites.slice(1).map(random);
    const spline = interpolate(points, { parameters: sites, degree, ends: 'periodic' });
    expect([spline.periodic, spline.domain]).toEqual([true, [sites[0], sites.at(-1)]]);
    expectClose(evaluate(spline, sites), [...points, points[0]], 1e-11);
    expect(interpolate([...points, points[0]], { parameters: sites, degree, ends: 'periodic' })).toEqual(spline);
    for (let derivative = 0; derivative < degree; derivative++) {
      expectClose(spline.at(sites[0], { derivative }), spline.at(sites.at(-1), { derivative }), 1e-8);
    }
  }));

test('the natural cubic has the least energy, by exactly the energy of the difference', () =>
  forSeeds((random) => {
    const sites = risingSites(random, 8);
    const data = sites.map(random);
    const natural = interpolate(data, { parameters: sites, ends: 'natural' });
    const other = interpolate(data, { parameters: sites, degree: pick(random, [3, 4, 5]) });
    expectClose([(bendingEnergy(natural) + bendingEnergy(add(other, natural, -1))) / bendingEnergy(other)], [1], 1e-11);
  }));

test('the energy of a rational curve', () =>
  expectClose([bendingEnergy(quarterCircle(), { derivative: 0 })], [1], 1e-14));

test('parameters by rule', () => {
  const points = [
    [0, 0],
    [9, 0],
    [9, 1],
  ];
  const rules = ['chord', 'centripetal', 'uniform'].map((rule) => parametersFor(points, { parameters: rule })[1]);
  expect(rules).toEqual([0.9, 0.75, 0.5]);
  expect(interpolate(points).at(0.9)).toEqual([expect.closeTo(9, 13), expect.closeTo(0, 13)]);
});

describe('local cubics', () => {
  test('Hermite has its derivatives, and Catmull-Rom the central differences, open or closed', () => {
    const hermite = interpolateHermite([1, 2, 0], [2, 3, -1], { parameters: [1, 2, 4] });
    expectClose(
      [...evaluate(hermite, [1, 2, 4]), ...evaluate(hermite, [1, 2, 4], { derivative: 1 })],
      [1, 2, 0, 2, 3, -1],
      1e-14,
    );
    expectClose(evaluate(catmullRom(values, { parameters }), [1, 2, 3], { derivative: 1 }), [0.5, -2, -0.5], 1e-14);
    const loop = catmullRom([0, 4, 2], { parameters: [0, 1, 2, 3], closed: true });
    expectClose(
      [...evaluate(loop, range(4)), ...evaluate(loop, range(4), { derivative: 1 })],
      [0, 4, 2, 0, 1, 1, -2, 1],
      1e-14,
    );
  });

  test('the monotone cubic never overshoots', () =>
    forSeeds((random) => {
      const sites = risingSites(random, 7);
      const data = sites.map(() => Math.round(3 * random()) ** 4);
      const spline = interpolateMonotone(data, { parameters: sites });
      expectClose(evaluate(spline, sites), data, 1e-12);
      for (let i = 1; i < 7; i++) {
        const slopes = evaluate(spline, { count: 40, from: sites[i - 1], to: sites[i] }, { derivative: 1 });
        const direction = Math.sign(data[i] - data[i - 1]);
        expect(slopes.every((slope) => (direction ? slope * direction > -1e-10 : Math.abs(slope) < 1e-10))).toBe(true);
      }
    }));
});

test.each([
  [
    () =>
      interpolate([
        [0, 0],
        [0, 0],
        [1, 1],
      ]),
    'INVALID_PARAMETERS',
    /points\[1\] repeats points\[0\]/,
  ],
  [() => interpolate(values, { parameters: [0, 2, 1, 3, 4] }), 'INVALID_PARAMETERS', /parameters\[2\].*sort/],
  [() => interpolate(values, { parameters: [0, 1, 1, 3, 4] }), 'INVALID_PARAMETERS', /parameters\[2\].*repeat/],
  [() => interpolate([1, Number.NaN], { parameters: [0, 1] }), 'INVALID_POINTS', /points\[1\] is NaN/],
  [() => interpolate([1, 2, 3], { degree: 3 }), 'TOO_FEW_POINTS', /at least 4/],
  [() => interpolate([]), 'TOO_FEW_POINTS'],
  [
    () => interpolate(values, { parameters, degree: 1, knots: [0, 0, 0.2, 0.4, 0.6, 4, 4] }),
    'SINGULAR',
    /points\[1\].*Schoenberg/,
  ],
  [
    () =>
      interpolate(values, {
        parameters,
        ends: {
          start: [
            [1, 0],
            [1, 1],
          ],
        },
      }),
    'SINGULAR',
  ],
  [() => interpolate(values, { parameters, ends: { start: [1, 0] } }), 'INVALID_OPTION', /\[\[1, 0\]\]/],
  [() => interpolate([1, 2, 3, 4], { parameters, degree: 2, ends: 'periodic', knots: parameters }), 'SINGULAR'],
  [
    () => interpolate([1, 2, 3], { parameters: [0, 1, 2], ends: 'periodic' }),
    'INVALID_PARAMETERS',
    /return to the first/,
  ],
])('%s is refused', expectError);
