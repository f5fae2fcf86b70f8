import {
  approximate,
  bendingEnergy,
  circle,
  crossValidatedLambda,
  evaluate,
  integrate,
  interpolate,
  leastSquares,
  multiply,
  projectFunction,
  pSpline,
  Spline,
  smooth,
  tabulate,
} from 'deboor';
import { describe, expect, test } from 'vitest';
import { forSeeds, pick, range, seededRandom } from '../support/curves.js';
import { expectClose, expectError } from '../support/expect.js';
import { evenBasis, orderOfConvergence, risingSites } from '../support/fitting.js';
import { gap, TOLERANCES } from '../support/shape.js';

const grid = (count) => range(count, (i) => i / (count - 1));

describe('least squares', () => {
  test('the weighted residual is orthogonal to every basis function', () =>
    forSeeds((random) => {
      const basis = evenBasis(pick(random, [0, 1, 2, 3, 5]), pick(random, [1, 2, 7]), random() < 0.4);
      const parameters = [...grid(40), 1];
      const [data, weights] = [parameters.map(random), parameters.map(random)];
      const fitted = evaluate(leastSquares(data, basis, { parameters, weights }), parameters);
      const { first, values } = tabulate(basis, parameters);
      const sums = range(basis.size - (basis.periodic ? basis.degree : 0), () => 0);
      for (const [at, value] of values.entries()) {
        const i = Math.floor(at / (basis.degree + 1));
        sums[(first[i] + (at % (basis.degree + 1))) % sums.length] += weights[i] * value * (data[i] - fitted[i]);
      }
      expectClose(
        sums,
        sums.map(() => 0),
        1e-13,
      );
    }));

  test('fixed ends are hit', () => {
    const spline = leastSquares([5, 0, 0, 0, 0, 7], evenBasis(2, 1), { parameters: 'uniform', fixEnds: true });
    expectClose(evaluate(spline, [0, 1]), [5, 7], 1e-14);
  });

  test('a gap in the data names the control point', () => {
    const parameters = [...range(9, (i) => i / 50), 1];
    expectError(() => leastSquares(parameters, evenBasis(1, 4), { parameters }), 'SINGULAR', /control point 2/);
    expectError(
      () => leastSquares([1, 2, 3], evenBasis(1, 1), { parameters: [0, 1, 2] }),
      'OUTSIDE_DOMAIN',
      /parameters\[2\]/,
    );
    expectError(() => leastSquares([1, 2], evenBasis(1, 1), { weights: [1, -1] }), 'INVALID_WEIGHTS', /weights\[1\]/);
  });

  test('the L² projection leaves an orthogonal error, and converges at full order', () => {
    expectClose(projectFunction((t) => t * t, evenBasis(1, 1)).points, [-1 / 6, 5 / 6], 1e-15);
    const projected = projectFunction(Math.exp, evenBasis(2, 5));
    expectClose(integrate(multiply(projected, new Spline({ degree: 1, points: [0, 1] }))), [1], 1e-14);
    expect(orderOfConvergence(Math.exp, (spans) => projectFunction(Math.exp, evenBasis(3, spans)))).toBeCloseTo(4, 0);
  });
});

describe('smoothing', () => {
  test('the third derivative jumps by each residual over lambda, and the ends are natural', () =>
    forSeeds((random) => {
      const parameters = risingSites(random, 9);
      const [data, lambda] = [parameters.map(random), 10 ** (4 * random() - 2)];
      const spline = smooth(data, { parameters, lambda });
      const third = (i, side) =>
        parameters[side === 'left' ? i - 1 : i + 1] === undefined
          ? 0
          : spline.at(parameters[i], { derivative: 3, side })[0];
      expectClose(
        range(9, (i) => lambda * (third(i, 'right') - third(i, 'left'))),
        data.map((y, i) => y - spline.at(parameters[i])[0]),
        1e-10,
      );
      expectClose(evaluate(spline, spline.domain, { derivative: 2 }), [0, 0], 1e-11);
    }));

  test('lambda runs from the interpolant to the regression line', () => {
    const [data, parameters] = [[0, 3, 0, 3], range(4)];
    expect(smooth(data, { parameters, lambda: 0 })).toEqual(interpolate(data, { parameters, ends: 'natural' }));
    expectClose(evaluate(smooth(data, { parameters, lambda: 1e18 }), [0, 3]), [0.6, 2.4], 1e-6);
    expect(bendingEnergy(smooth([0, 1], { parameters: [0, 1] }))).toBeLessThan(1e-20);
  });

  const random = seededRandom(3);
  const parameters = grid(40);
  const noisy = parameters.map((t) => Math.sin(2 * Math.PI * t) + 0.4 * (random() - 0.5));
  test.each([
    ['smooth', undefined],
    ['pSpline', evenBasis(3, 15)],
    ['periodic pSpline', evenBasis(2, 12, true)],
  ])('%s picks the lambda with the least cross-validation score', (_, basis) => {
    const fitWith = (data, lambda) =>
      basis ? pSpline(data, basis, { parameters, lambda }) : smooth(data, { parameters, lambda });
    const score = (lambda) => {
      const trace = parameters.reduce(
        (sum, t, i) =>
          sum +
          fitWith(
            range(40, (j) => (i === j ? 1 : 0)),
            lambda,
          ).at(t)[0],
        0,
      );
      return gap(evaluate(fitWith(noisy, lambda), parameters), noisy) / (40 - trace);
    };
    const lambda = crossValidatedLambda(noisy, { parameters, basis });
    for (const factor of [1e-3, 0.1, 0.95, 1.05, 10, 1e3]) expect(score(lambda)).toBeLessThan(score(lambda * factor));
    expect(fitWith(noisy)).toEqual(fitWith(noisy, lambda));
    expectClose(
      evaluate(fitWith(noisy), parameters),
      parameters.map((t) => Math.sin(2 * Math.PI * t)),
      0.15,
    );
  });

  test('a P-spline bridges a gap in the data', () => {
    expectClose(
      pSpline([0, 0.1, 0.9, 1], evenBasis(1, 10), { parameters: [0, 0.1, 0.9, 1], lambda: 1 }).at(0.5),
      [0.5],
      1e-12,
    );
  });
});

test.each(TOLERANCES)('approximate keeps a tolerance of %d, with few points', (tolerance) => {
  const parameters = grid(3000);
  const points = parameters.map((t) => [Math.cos(6 * t), Math.sin(6 * t), Math.abs(t - 0.3)]);
  const spline = approximate(points, { parameters, tolerance });
  expect(Math.max(...points.map((point, i) => gap(point, spline.at(parameters[i]))))).toBeLessThanOrEqual(tolerance);
  expect(spline.basis.size).toBeLessThan(45 + 3 * tolerance ** -0.25);
  expectError(
    () => approximate(circle({ radius: 1 }).points, { dimension: 2, tolerance: 1e-20 }),
    'TOLERANCE_TOO_SMALL',
  );
});
