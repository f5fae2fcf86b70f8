import { add, interpolate, isocurve, loft, multiply, reverse, Spline, verifySameShape, withDomain } from 'deboor';
import { expect, test } from 'vitest';
import { forSeeds, pick, randomSpline, range } from '../support/curves.js';
import { expectClose, largestSize } from '../support/expect.js';

const RADII = [3, 5, 4, 2.5, 2, 2.2, 3.5, 4.5];
const ring = (radius, z, count = 24, centre = 0) =>
  interpolate(
    range(count, (i) => (2 * Math.PI * i) / count).map((a) => [centre + radius * Math.cos(a), radius * Math.sin(a), z]),
    { ends: 'periodic' },
  );

test.each([
  ['rings', 24, (radius, z) => ring(radius, z)],
  ['rings far from the origin', 24, (radius, z) => ring(radius, z, 24, 1e5)],
  ['rings of many points', 600, (radius, z) => ring(radius, z, 600)],
  ['rings on distant domains', 24, (radius, z) => withDomain(ring(radius, z), 1e5 * z, 1e5 * z + radius)],
])('a loft of %s has their knots once, and no creases', (_, count, make) => {
  const rings = RADII.map(make);
  const skin = loft(rings, { parameters: 'uniform' });
  expect(skin.u.size).toBe(count + 3);
  for (const u of skin.u.knots.subarray(3, 27)) expectClose(skin.normal(u, 0.4), skin.normal(u - 1e-9, 0.4), 1e-6);
  for (const [i, curve] of rings.entries()) {
    const [start, end] = curve.domain;
    const allowed = 2e-13 * largestSize(curve.points) + 40 * Number.EPSILON * (end / (end - start));
    expect(verifySameShape(isocurve(skin, { v: i / 7 }), withDomain(curve, 0, 1))).toBeLessThan(allowed);
  }
});

test('sums and products have such knots once too', () => {
  const even = new Spline({ degree: 3, points: range(13, Math.cos) });
  const back = reverse(even);
  expect(back.knots).not.toEqual(even.knots);
  expect(add(even, back).basis.size).toBe(13);
  const product = multiply(even, back);
  expect(product.basis.size).toBe(multiply(even, even).basis.size);
  for (const t of product.knots) {
    const [[a], [b], [da], [db]] = [0, 1].flatMap((derivative) => [even, back].map((s) => s.at(t, { derivative })));
    expectClose(product.at(t, { derivative: 1 }), [a * db + da * b], 1e-11);
  }
});

test('knots stay apart where joining them would move a curve', () => {
  const on = (degree, points, ...inner) =>
    new Spline({ degree, points, knots: [...range(degree + 1, () => 0), ...inner, ...range(degree + 1, () => 1)] });
  expect(add(on(1, [0, 1, 0], 0.5), on(1, [0, 1, 0], 0.5 + 1e-11)).basis.size).toBe(4);
  const next = 0.5 + Number.EPSILON / 2;
  expect(add(on(0, [0, 1], 0.5), on(0, [0, 1], next)).at(0.5)).toEqual([1]);
  expect(add(on(1, [0, 0, 1, 1], 0.5, next), on(1, [0, 0, 0], next)).points).toEqual(Float64Array.of(0, 0, 1, 1));
});

test('however near the knots, a sum is right to rounding', () =>
  forSeeds((random) => {
    const a = randomSpline(random, { degrees: [1, 2, 3, 5], ends: 'clamped' });
    const [start, end] = a.domain;
    const nudge = (end - start) * pick(random, [1e-16, 1e-15, 1e-14, 1e-13, 1e-12]);
    const b = new Spline({ ...a, knots: a.knots.map((t) => (t > start && t + nudge < end ? t + nudge : t)) });
    const sum = add(a, b);
    for (const t of range(20, () => start + random() * (end - start))) {
      const expected = a.at(t).map((value, axis) => value + b.at(t)[axis]);
      expectClose(sum.at(t), expected, 5e-13 * largestSize(a.points));
    }
  }));
