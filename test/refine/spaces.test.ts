import {
  add,
  antiderivative,
  Basis,
  basisFromBreakpoints,
  cardinalBSpline,
  circle,
  clamp,
  derivative,
  fromPiecewisePolynomial,
  fromPolynomial,
  fromTruncatedPowers,
  grevilleAbscissae,
  integrate,
  multiply,
  Spline,
  toPiecewisePolynomial,
  toTruncatedPowers,
  withDomain,
} from 'deboor';
import { expect, test } from 'vitest';
import { awkwardParameters, forSeeds, pick, quarterCircle, randomSpline, range } from '../support/curves.js';
import { expectClose, expectError, largestSize } from '../support/expect.js';
import { expectSameCurve } from '../support/shape.js';

const moderate = (random, traits) => randomSpline(random, { degrees: [0, 1, 2, 3, 4], spacing: 'uneven', ...traits });

test('the derivative spline is the derivative', () =>
  forSeeds((random) => {
    const spline = moderate(random);
    const order = pick(random, [1, 1, 2]);
    const slope = derivative(spline, order);
    expect(slope.periodic).toBe(spline.periodic);
    const parameters = awkwardParameters(random, spline);
    const expected = parameters.flatMap((t) => spline.at(t, { derivative: order }));
    expectClose(
      parameters.flatMap((t) => slope.at(t)),
      expected,
      1e-10 * Math.max(1, largestSize(expected)),
    );
  }, 2));

test('the antiderivative differentiates back, and gives the integrals', () =>
  forSeeds((random) => {
    const spline = randomSpline(random, { rational: false, spacing: 'uneven' });
    const area = antiderivative(spline);
    expectSameCurve(derivative(area), spline);
    const [from, to] = range(2, () => pick(random, awkwardParameters(random, spline)));
    expectClose(
      integrate(spline, { from, to }),
      area.at(to).map((value, axis) => value - area.at(from)[axis]),
      1e-13,
    );
  }));

test('rational and periodic integrals', () => {
  expectClose(
    integrate(new Spline({ degree: 1, points: [1, 1 / 1000], weights: [1, 1000] })),
    [Math.log(1000) / 999],
    1e-15,
  );
  expectClose(
    integrate(new Spline({ degree: 1, points: [0, 2], periodic: true }), { from: -1.5, to: 2 }),
    [3.5],
    1e-15,
  );
  expectError(() => antiderivative(quarterCircle()), 'UNSUPPORTED', /integrate/);
});

test('sums and products, across degrees, knots and kinds', () =>
  forSeeds((random) => {
    const a = withDomain(moderate(random, { dimension: 2 }), 0, 1);
    const [b, scalar] = [2, 1].map((dimension) => withDomain(moderate(random, { dimension }), 0, 1));
    const [sum, scaled] = [add(a, b, -2), multiply(scalar, a)];
    expect([sum.periodic, scaled.degree]).toEqual([a.periodic && b.periodic, a.degree + scalar.degree]);
    for (const t of [...awkwardParameters(random, sum), ...awkwardParameters(random, scaled)]) {
      expectClose(
        sum.at(t),
        a.at(t).map((x, axis) => x - 2 * b.at(t)[axis]),
        1e-12,
      );
      expectClose(
        scaled.at(t),
        a.at(t).map((x) => x * scalar.at(t)[0]),
        1e-12,
      );
    }
  }));

test('a product keeps the smoothness of its factors, and x² + y² of a circle is constant', () => {
  const cubic = new Spline({ degree: 3, points: range(5, Math.sin) });
  expect(multiply(cubic, cubic).knots.filter((knot) => knot === 0.5)).toHaveLength(4);
  const [x, y] = multiply(circle({ radius: 2 }), circle({ radius: 2 })).at(0.3);
  expect(x + y).toBeCloseTo(4, 13);
});

test("Marsden's coefficients give the polynomial, and for t they are Greville's abscissae", () =>
  forSeeds((random) => {
    const { basis } = randomSpline(random, { degrees: [1, 2, 3, 6] });
    const coefficients = range(basis.degree + 1, random);
    const spline = fromPolynomial(coefficients, basis, { center: 1 });
    for (const t of awkwardParameters(random, basis, 5)) {
      expectClose(
        spline.at(t),
        [coefficients.reduce((sum, c, k) => sum + c * (t - 1) ** k, 0)],
        1e-14 * largestSize(spline.points),
      );
    }
    expectClose(fromPolynomial([0, 1], basis).points, grevilleAbscissae(basis), 1e-14);
  }));

test.each([0, 1, 3, 8])(
  'the cardinal B-spline of degree %i has integral 1, is symmetric, and obeys its recurrence',
  (p) => {
    const [bump, next] = [cardinalBSpline(p), cardinalBSpline(p + 1)];
    const at = (t) => bump.at(t, { outside: 'zero' })[0];
    expectClose(integrate(bump), [1], 1e-15);
    for (const t of [0.3, (p + 1) * 0.41, p + 0.9]) {
      expectClose([at(p + 1 - t), next.at(t)[0]], [at(t), (t * at(t) + (p + 2 - t) * at(t - 1)) / (p + 1)], 1e-15);
    }
  },
);

test('a basis from breakpoints has the dimension that its smoothness gives', () => {
  const basis = basisFromBreakpoints([0, 1, 2, 3, 4], { degree: 2, smoothness: [0, -1, 2] });
  expect([...basis.knots]).toEqual([0, 0, 0, 1, 1, 2, 2, 2, 4, 4, 4]);
  expect(basisFromBreakpoints([0, 1, 3], { degree: 3, periodic: true })).toEqual(
    new Basis({ degree: 3, knots: [0, 1, 3], periodic: true }),
  );
  expectError(() => basisFromBreakpoints([0, 1, 1], { degree: 2 }), 'INVALID_KNOTS', /breakpoints\[2\]/);
  expectError(() => basisFromBreakpoints([0, 1, 2], { degree: 2, smoothness: [0, 0] }), 'INVALID_OPTION', /pass 1/);
});

test('piecewise polynomials evaluate as the curve, and come back with its knots', () =>
  forSeeds((random) => {
    const spline = moderate(random, { spacing: pick(random, ['uneven', 'clustered']) });
    const form = toPiecewisePolynomial(spline);
    const t = form.breakpoints[0] + 0.3 * (form.breakpoints[1] - form.breakpoints[0]);
    const sum = (terms) => terms.reduce((total, term, k) => total + term * (t - form.breakpoints[0]) ** k, 0);
    expectClose(
      [sum(form.coefficients[0].map(([x]) => x)) / sum(form.denominators?.[0] ?? [1])],
      [spline.at(t)[0]],
      1e-12,
    );
    const back = fromPiecewisePolynomial(form);
    expectSameCurve(back, spline, 1e-11);
    if (form.breakpoints.every((knot, i, all) => i === 0 || knot - all[i - 1] > 0.01))
      expect(back.knots).toEqual(clamp(spline).knots);
  }, 2));

test('truncated powers', () =>
  forSeeds((random) => {
    const spline = moderate(random, { rational: false, spacing: 'even' });
    const form = toTruncatedPowers(spline);
    const t = spline.domain[1] - 0.4;
    const sum = form.terms.reduce(
      (total, { knot, power, coefficient }) => total + (t < knot ? 0 : coefficient[0] * (t - knot) ** power),
      0,
    );
    expect(form.terms).toHaveLength(clamp(spline).basis.size);
    expectClose([sum], [spline.at(t)[0]], 1e-10);
    expectSameCurve(fromTruncatedPowers(form), spline, 1e-10);
  }));
