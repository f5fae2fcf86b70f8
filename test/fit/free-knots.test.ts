import { evaluate, interpolateFreeKnots, Spline } from 'deboor';
import { expect, test } from 'vitest';
import { pick, range, seededRandom } from '../support/curves.js';
import { expectClose, expectError } from '../support/expect.js';
import { risingSites } from '../support/fitting.js';

const innerKnots = ({ spline }) => spline.knots.slice(spline.degree + 1, spline.basis.size);
/** Values at 0, 1, 2, … with these second divided differences. */
const withDifferences = (differences) =>
  differences.reduce((y, d) => y.concat(2 * d + 2 * y.at(-1) - y.at(-2)), [0, 0]);
const linear = (differences) =>
  interpolateFreeKnots(withDifferences(differences), { parameters: range(differences.length + 2), degree: 1 });

test('the closed form for linear splines', () => {
  expectClose(innerKnots(linear([0, 0, 2, 1])).slice(1), [10 / 3], 1e-15);
  expect([...innerKnots(linear([1, 0, 0, -1]))]).toEqual([1, 4]);
  expectError(() => linear([1, 1, 2, -1]), 'NO_SOLUTION', /values\[2\] to values\[5\]/);
});

test.each([
  [
    [2, 4, 5.5, 8, 11],
    [-1, 2, 0.5, -1, -2],
  ],
  [
    [2, 4, 7, 9, 11],
    [-1, 2, -3, 1, -2],
  ],
])("Sommer's cubic with knots %j", (knots, jumps) => {
  const values = range(14, (x) => knots.reduce((sum, knot, j) => sum + jumps[j] * Math.max(x - knot, 0) ** 3, x ** 3));
  expectClose(innerKnots(interpolateFreeKnots(values, { parameters: range(14), degree: 3 })), knots, 1e-7);
});

function solvable(random, { degree, count, dimension = 1, hermite = false }) {
  let parameters = risingSites(random, 2 * count + degree + 1);
  if (hermite) parameters = parameters.map((t, i) => (i % 3 === 1 ? parameters[i - 1] : t));
  const place = (j) =>
    parameters[2 * j + 1] + (0.05 + 0.9 * random()) * (parameters[2 * j + degree + 1] - parameters[2 * j + 1]);
  const ends = (t) => range(degree + 1, () => t);
  const knots = [...ends(parameters[0]), ...range(count, place).sort((a, b) => a - b), ...ends(parameters.at(-1))];
  const spline = new Spline({ degree, knots, dimension, points: range((count + degree + 1) * dimension, random) });
  const read = (curve) => parameters.map((t, i) => curve.at(t, { derivative: t === parameters[i - 1] ? 1 : 0 }));
  return { parameters, degree, values: read(spline), read };
}

test.each([
  ['quadratics and cubics', 400, (random) => ({ degree: pick(random, [2, 3]), count: pick(random, [1, 2, 3, 5, 8]) })],
  ['higher degrees', 100, (random) => ({ degree: pick(random, [4, 5]), count: pick(random, [1, 3, 5]) })],
  ['Hermite data', 100, (random) => ({ degree: 3, count: pick(random, [2, 4]), hermite: true })],
  ['vectors', 100, (random) => ({ degree: pick(random, [1, 2, 3]), count: 4, dimension: 2 })],
  ['many knots', 5, () => ({ degree: 3, count: 40 })],
])('at least 99 in 100 random solvable cases: %s', (_, cases, traits) => {
  let solved = 0;
  for (let seed = 1; seed <= cases; seed++) {
    const random = seededRandom(seed);
    const { values, read, ...options } = solvable(random, traits(random));
    try {
      expectClose(read(interpolateFreeKnots(values, options).spline).flat(), values.flat(), 1e-9);
      solved++;
    } catch (error) {
      if (error.code !== 'NOT_CONVERGED') throw error;
    }
  }
  expect(solved).toBeGreaterThanOrEqual(0.99 * cases);
});

test('arbitrary data give their own values back, or one of two errors', () => {
  const outcomes = range(60, (seed) => {
    const values = range(8, seededRandom(seed));
    try {
      expectClose(
        evaluate(interpolateFreeKnots(values, { parameters: range(8), degree: 3 }).spline, range(8)),
        values,
        1e-9,
      );
      return 'solved';
    } catch (error) {
      return error.code;
    }
  });
  expect(new Set(outcomes)).toEqual(new Set(['solved', 'NO_SOLUTION', 'NOT_CONVERGED']));
});

test('a polynomial needs no real knot, and the count must fit', () => {
  expectClose(
    interpolateFreeKnots(
      range(8, (x) => (x / 10) ** 3),
      { parameters: range(8) },
    ).spline.at(2.5),
    [0.25 ** 3],
    1e-14,
  );
  expectError(() => interpolateFreeKnots(range(7), { parameters: range(7) }), 'INVALID_POINTS', /2n \+ 4/);
});
