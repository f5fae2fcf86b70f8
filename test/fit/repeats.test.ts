import { approximate, evaluate, interpolate, interpolateFreeKnots, parametersFor, smooth } from 'deboor';
import { expect, test } from 'vitest';
import { forSeeds, pick, range } from '../support/curves.js';
import { expectClose, expectError } from '../support/expect.js';
import { risingSites } from '../support/fitting.js';
import { gap } from '../support/shape.js';

test('approximate fits a stroke with repeated points as it does the stroke without', () =>
  forSeeds((random) => {
    const points = range(pick(random, [2, 3, 30]), (i) => [i + random(), Math.sin(i / 3)]);
    const stuttering = points.flatMap((point) => range(pick(random, [1, 1, 2, 5]), () => point));
    const options = { tolerance: pick(random, [0.1, 1e-9]), parameters: pick(random, ['chord', 'centripetal']) };
    const curve = approximate(stuttering, options);
    expect(curve).toEqual(approximate(points, options));
    for (const [i, t] of parametersFor(stuttering, options).entries())
      expect(gap(curve.at(t), stuttering[i])).toBeLessThanOrEqual(options.tolerance);
  }, 0.3));

test('approximate keeps its tolerance for every value at a repeated abscissa, or says that it cannot', () => {
  const [values, parameters] = [
    [0, 1, 1, 1.19, 0, 2],
    [0, 1, 1, 1, 2, 3],
  ];
  expectClose(evaluate(approximate(values, { parameters, tolerance: 0.1 }), parameters), values, 0.1);
  expectError(
    () => approximate(values, { parameters, tolerance: 0.09 }),
    'INVALID_PARAMETERS',
    /points\[1\].*3 points/,
  );
});

test('to smooth, the values at an abscissa are their weighted mean, with the sum of their weights', () =>
  forSeeds((random) => {
    const sites = risingSites(random, 6);
    const groups = sites.map((t) =>
      range(pick(random, [1, 2, 3]), () => ({ t, y: pick(random, [0, 1, 5]), w: 0.1 + random() })),
    );
    const totals = groups.map((group) => group.reduce((sum, { w }) => sum + w, 0));
    const means = groups.map((group, i) => group.reduce((sum, { y, w }) => sum + y * w, 0) / totals[i]);
    const [parameters, values, weights] = ['t', 'y', 'w'].map((key) => groups.flat().map((row) => row[key]));
    const lambda = pick(random, [0, 0.01, 10]);
    expectClose(
      smooth(values, { parameters, weights, lambda }).points,
      smooth(means, { parameters: sites, weights: totals, lambda }).points,
      1e-11,
    );
  }, 0.5));

test('cross-validation takes replicates', () => {
  const parameters = range(60, (i) => Math.floor(i / 3));
  const curve = smooth(
    parameters.map((t, i) => 2 * t + (i % 3) - 1),
    { parameters },
  );
  expectClose(evaluate(curve, [0, 7.5, 19]), [0, 15, 38], 1e-6);
});

test('what repeats leave too little of, or would turn into a derivative, is refused', () => {
  expectError(() => smooth([1, 2, 3], { parameters: [1, 1, 1] }), 'TOO_FEW_POINTS', /1 without repeats/);
  expectError(() => approximate([1, 1, 2, 3], { degree: 3, tolerance: 1 }), 'TOO_FEW_POINTS', /3 without repeats/);
  expectError(() => smooth([4, 4, 4]), 'INVALID_PARAMETERS', /repeats/);
  expectError(() => interpolateFreeKnots([0, 1, 1, 5], {}), 'INVALID_PARAMETERS', /points\[2\] repeats/);
  expectError(() => interpolate([-1e200, 1e200]), 'OVERFLOW', /distances/);
});
