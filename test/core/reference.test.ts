import { Spline } from 'deboor';
import { describe, expect, test } from 'vitest';
import { awkwardParameters, forSeeds, pick, randomSpline, range } from '../support/curves.js';
import { expectClose, largestSize } from '../support/expect.js';
import { exactValue } from '../support/oracle.js';

const withPoints = ({ degree, knots }, points) => new Spline({ degree, knots, points });

describe('against exact arithmetic', () => {
  test('the oracle gives the known values of the cardinal cubic', () => {
    const spline = new Spline({ degree: 3, knots: range(8), points: [0, 1, 0, 0] });
    expect([0, 1, 2, 3].map((order) => exactValue(spline, 3, order)[0])).toEqual([2 / 3, 0, -2, 3]);
  });

  test('positions', () =>
    forSeeds((random) => {
      const spline = randomSpline(random, { start: pick(random, [0, -3.7, 1.7e9]) });
      const parameters = awkwardParameters(random, spline);
      for (const t of range(4, () => pick(random, parameters))) expectClose(spline.at(t), exactValue(spline, t), 2e-15);
    }));

  test('derivatives of every order, from either side', () =>
    forSeeds((random) => {
      const spline = randomSpline(random, { degrees: [0, 1, 2, 3, 4, 5], spacing: 'uneven' });
      const t = pick(random, awkwardParameters(random, spline, 3));
      for (const side of ['left', 'right']) {
        if (t === spline.domain[side === 'left' ? 0 : 1]) continue;
        for (let derivative = 1; derivative <= spline.degree + 2; derivative++) {
          const exact = exactValue(spline, t, derivative, side);
          expectClose(spline.at(t, { derivative, side }), exact, 1e-11 * Math.max(largestSize(exact), 1));
        }
      }
    }, 0.5));

  test('degree 31', () =>
    forSeeds((random) => {
      const spline = randomSpline(random, { degree: 31, spacing: 'even', start: 0, dimension: 1 });
      const t = spline.domain[0] + 0.375;
      expectClose(spline.at(t), exactValue(spline, t), 5e-15);
    }, 0.04));

  test('weights a trillion times apart', () => {
    const spline = new Spline({ degree: 2, points: [1, -1, 0.5], weights: [1e12, 1e6, 1], knots: [0, 0, 0, 3, 3, 3] });
    for (const t of [1e-9, 2.9999, 2.999999, 3]) expectClose(spline.at(t), exactValue(spline, t), 1e-15);
  });

  test("'zero' is the plain sum of basis functions", () =>
    forSeeds((random) => {
      const spline = randomSpline(random, {
        ends: 'unclamped',
        rational: false,
        spacing: 'uneven',
        degrees: [0, 1, 2, 3],
      });
      for (const t of [...spline.knots, ...spline.knots.map((knot) => knot - 0.02), 100]) {
        for (const derivative of [0, 1]) {
          expectClose(spline.at(t, { outside: 'zero', derivative }), exactValue(spline, t, derivative), 1e-13);
        }
      }
    }, 0.2));
});

describe('identities', () => {
  const degrees = [0, 1, 2, 3, 5, 11, 31];

  test('partition of unity', () =>
    forSeeds((random) => {
      const shape = randomSpline(random, { degrees });
      const one = withPoints(
        shape,
        range(shape.basis.size, () => 1),
      );
      for (const t of awkwardParameters(random, shape, 5)) expectClose(one.at(t), [1], 1e-14);
    }));

  test('local support', () =>
    forSeeds((random) => {
      const shape = randomSpline(random);
      const { knots, degree } = shape;
      const index = Math.floor(random() * shape.basis.size);
      const single = withPoints(
        shape,
        range(shape.basis.size, (i) => (i === index ? 1 : 0)),
      );
      for (const t of awkwardParameters(random, shape)) {
        if (t < knots[index] || t > knots[index + degree + 1]) expect(single.at(t)).toEqual([0]);
        if (t > knots[index] && t < knots[index + degree + 1]) expect(single.at(t)[0]).toBeGreaterThan(0);
      }
    }));

  test("Marsden's identity", () =>
    forSeeds((random) => {
      const shape = randomSpline(random, { degrees });
      const { knots, degree } = shape;
      const y = knots[0] - 1 - random();
      const dual = (i) => knots.slice(i + 1, i + degree + 1).reduce((product, knot) => product * (knot - y), 1);
      const power = withPoints(shape, range(shape.basis.size, dual));
      for (const t of awkwardParameters(random, shape, 5))
        expectClose([power.at(t)[0] / (t - y) ** degree], [1], 1e-13);
    }));

  test('equal weights change nothing, even where the curve fades out', () =>
    forSeeds((random) => {
      const plain = randomSpline(random, { rational: false, ends: 'unclamped', spacing: 'uneven' });
      const rational = new Spline({ ...plain, weights: range(plain.basis.size, () => 7) });
      for (const knot of plain.knots) {
        expectClose(rational.at(knot + 0.01, { outside: 'zero' }), plain.at(knot + 0.01, { outside: 'zero' }), 1e-14);
      }
    }));
});
