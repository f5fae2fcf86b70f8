import { Basis, Spline } from 'deboor';
import { expect, test } from 'vitest';
import { expectError } from '../support/expect.js';

const line = { degree: 1, points: [0, 1] };

test('defaults: dimension 1, clamped uniform knots on [0, 1], no weights', () => {
  const spline = new Spline({ degree: 2, points: [0, 1, 2, 3] });
  expect([...spline.knots]).toEqual([0, 0, 0, 0.5, 1, 1, 1]);
  expect(spline).toMatchObject({ dimension: 1, domain: [0, 1], weights: undefined, basis: { size: 4 } });
});

test('a value copies its input and is frozen', () => {
  const [points, knots, weights] = [
    [0, 1],
    [0, 0, 1, 1],
    [1, 1],
  ].map((values) => Float64Array.from(values));
  const spline = new Spline({ degree: 1, points, knots, weights });
  for (const array of [points, knots, weights]) array.fill(9);
  expect(spline.at(0.25)).toEqual([0.25]);
  expect([spline, spline.basis, spline.domain].every(Object.isFrozen)).toBe(true);
});

test('a periodic spline is stored wrapped, even with fewer points than its degree', () => {
  const spline = new Spline({ degree: 3, points: [5, 7], weights: [1, 2], knots: [0, 1, 3], periodic: true });
  expect([...spline.points]).toEqual([5, 7, 5, 7, 5]);
  expect([...spline.weights]).toEqual([1, 2, 1, 2, 1]);
  expect([...spline.knots]).toEqual([-5, -3, -2, 0, 1, 3, 4, 6, 7]);
  expect(spline.at(-5.5)).toEqual(spline.at(0.5));
});

test('at the seam of a periodic spline each side is the other end', () => {
  const spline = new Spline({ degree: 1, points: [0, 1, 3], knots: [0, 1, 2, 3], periodic: true });
  expect(spline.at(0, { derivative: 1, side: 'left' })).toEqual([-3]);
  expect(spline.at(3, { derivative: 1, side: 'right' })).toEqual([1]);
});

test('empty spans at the ends of the domain are skipped', () => {
  const spline = new Spline({ degree: 2, points: [9, 1, 2, 3, 9], knots: [0, 1, 2, 2, 3, 3, 4, 5] });
  expect([spline.at(2, { side: 'left' }), spline.at(3, { side: 'right' })]).toEqual([[1], [3]]);
});

test.each([
  [undefined, 'INVALID_ARGUMENT', /undefined/],
  [{ points: [0, 1] }, 'INVALID_DEGREE', /degree is undefined/],
  [{ ...line, degree: 32 }, 'INVALID_DEGREE', /32.*0 to 31/],
  [{ ...line, degree: 1.5 }, 'INVALID_DEGREE', /1\.5/],
  [{ ...line, degree: 2 }, 'INVALID_POINTS', /2 points.*at least 3/],
  [{ ...line, points: [] }, 'INVALID_POINTS', /0 points/],
  [{ ...line, points: [[0, 0], [1]] }, 'INVALID_POINTS', /points\[1\] has 1/],
  [{ ...line, points: [[0], [Number.NaN]] }, 'INVALID_POINTS', /points\[1\]\[0\] is NaN/],
  [{ ...line, points: [0, '1'] }, 'INVALID_POINTS', /points\[1\] is "1"/],
  [{ ...line, points: [{ x: 0 }, { x: 1 }] }, 'INVALID_POINTS', /toArray/],
  [{ ...line, points: [0, 1, 2], dimension: 2 }, 'INVALID_POINTS', /multiple/],
  [{ ...line, dimension: 0 }, 'INVALID_POINTS', /dimension is 0/],
  [{ ...line, knots: [0, 0, 1] }, 'INVALID_KNOTS', /3 entries.*need 4/],
  [{ ...line, knots: [0, 1] }, 'INVALID_KNOTS', /openNURBS.*two outer knots/],
  [{ ...line, knots: [0, 2, 1, 3] }, 'INVALID_KNOTS', /knots\[2\] is 1, below/],
  [{ ...line, knots: [0, 0, 0, 1] }, 'INVALID_KNOTS', /occurs 3 times/],
  [{ ...line, knots: [0, 1, 1, 2] }, 'INVALID_KNOTS', /domain is empty/],
  [{ ...line, knots: [0, 0, 1, Infinity] }, 'INVALID_KNOTS', /knots\[3\] is Infinity/],
  [{ ...line, knots: [-1e308, 0, 1, 1e308] }, 'INVALID_KNOTS', /overflows/],
  [{ ...line, periodic: true, knots: [0, 0, 1, 1] }, 'INVALID_KNOTS', /3 breakpoints/],
  [{ ...line, points: [0, 1, 2], periodic: true, knots: [0, 0, 1, 1] }, 'INVALID_KNOTS', /seam/],
  [{ ...line, periodic: 'yes' }, 'INVALID_OPTION', /periodic/],
  [{ ...line, weights: [1] }, 'INVALID_WEIGHTS', /1 entries/],
  [{ ...line, weights: [1, 0] }, 'INVALID_WEIGHTS', /weights\[1\] is 0/],
  [{ ...line, weights: [1e-200, 1e200] }, 'INVALID_WEIGHTS', /factor/],
])('new Spline(%j) is refused', (init, code, message) => expectError(() => new Spline(init), code, message));

test('a basis needs enough knots', () => {
  expectError(() => new Basis({ degree: 2, knots: [0, 1, 2, 3, 4] }), 'INVALID_KNOTS', /at least 6/);
  expectError(() => new Basis({ degree: 2, knots: [], periodic: true }), 'INVALID_KNOTS');
});

test.each([
  [['0.5'], 'INVALID_SAMPLES'],
  [[0, 1], 'INVALID_OPTION'],
  [[0, { derivative: -1 }], 'INVALID_OPTION'],
  [[0, { side: 'up' }], 'INVALID_OPTION'],
  [[0, { outside: 'mirror' }], 'INVALID_OPTION'],
  [[1e308, { outside: 'extend' }], 'OVERFLOW'],
])('at(...%j) is refused', (args, code) =>
  expectError(() => new Spline({ degree: 1, points: [0, 9] }).at(...args), code),
);
