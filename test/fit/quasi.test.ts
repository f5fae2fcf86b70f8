import {
  basisFromBreakpoints,
  evaluate,
  integrate,
  leastSquares,
  localLeastSquares,
  quasiInterpolate,
  StreamingFitter,
} from 'deboor';
import { expect, test } from 'vitest';
import { forSeeds, pick, randomSpline, range } from '../support/curves.js';
import { expectClose, expectError } from '../support/expect.js';
import { evenBasis, orderOfConvergence, risingSites } from '../support/fitting.js';
import { expectSameCurve } from '../support/shape.js';

const custom = {
  interval: (index, { knots, degree }) => [knots[index], knots[index + degree + 1]],
  fit(f, local) {
    const parameters = range(200, (i) => local.domain[0] + ((local.domain[1] - local.domain[0]) * (i + 0.5)) / 200);
    return leastSquares(
      parameters.map((t) => f(t)),
      local,
      { parameters },
    );
  },
};

test.each([
  ['linear', [1]],
  ['quadratic', [2]],
  ['cubic', [3]],
  ['de-boor-fix', [0, 1, 2, 3, 5]],
  ['points', [0, 1, 2, 3, 5]],
  ['moments', [0, 1, 2, 3, 5]],
])('%s reproduces every spline, on any knots', (method, degrees) =>
  forSeeds((random) => {
    const spline = randomSpline(random, { degrees, rational: false, spacing: 'uneven' });
    const again = quasiInterpolate((t, derivative) => spline.at(t, { derivative }), spline.basis, method);
    expect(again.periodic).toBe(spline.periodic);
    expectSameCurve(again, spline, 1e-9);
  }),
);

test.each([
  ['schoenberg', 3, 1],
  ['linear', 1, 1],
  ['quadratic', 2, 2],
  ['cubic', 3, 3],
  ['moments', 2, 2],
  [custom, 3, 3],
  [{ name: 'points', r: 0 }, 4, 0],
  // At Greville's abscissae the first derivative drops out, so r = 0 is Schoenberg's method.
  [{ name: 'de-boor-fix', r: 0 }, 4, 1],
  ...[1, 2, 4].flatMap((r) => ['de-boor-fix', 'points'].map((name) => [{ name, r }, 4, r])),
])('%j at degree %i reproduces polynomials up to degree %i, and converges one order faster', (method, degree, r) => {
  const power = (n) => (t, order) =>
    order > n ? 0 : range(order).reduce((factor, i) => factor * (n - i), t ** (n - order));
  const error = (n) => Math.abs(quasiInterpolate(power(n), evenBasis(degree, 3), method).at(0.1)[0] - 0.1 ** n);
  expect(error(r)).toBeLessThan(1e-13);
  expect(error(r + 1)).toBeGreaterThan(1e-7);
  expect(
    orderOfConvergence(Math.exp, (spans) => quasiInterpolate(Math.exp, evenBasis(degree, spans), method)),
  ).toBeCloseTo(r + 1, 0);
});

test('the weights of the 3-point and 5-point rules', () => {
  const weights = (method, degree, index, firstNode, count) =>
    range(
      count,
      (k) => quasiInterpolate((t) => (t * 16 === firstNode + k ? 1 : 0), evenBasis(degree, 8), method).points[index],
    );
  expectClose(weights('quadratic', 2, 3, 4, 3), [-0.5, 2, -0.5], 1e-14);
  expectClose(
    weights('cubic', 3, 4, 4, 5),
    [1, -8, 20, -8, 1].map((x) => x / 6),
    1e-14,
  );
  expectClose(
    weights('cubic', 3, 1, 0, 5),
    [-5, 40, -24, 8, -1].map((x) => x / 18),
    1e-14,
  );
});

test('moments keep the integral of each span where spans are independent', () => {
  const broken = basisFromBreakpoints([0, 1, 3], { degree: 1, smoothness: -1 });
  expectClose(integrate(quasiInterpolate(Math.exp, broken, 'moments'), { to: 1 }), [Math.E - 1], 1e-14);
});

test('local least squares reproduces splines, converges, and keeps an outlier local', async () => {
  await forSeeds((random) => {
    const spline = randomSpline(random, { degrees: [0, 1, 2, 3], rational: false, spacing: 'even' });
    const parameters = range(120, (i) => spline.domain[0] + ((spline.domain[1] - spline.domain[0]) * (i + 0.37)) / 120);
    expectSameCurve(
      localLeastSquares(
        parameters.map((t) => spline.at(t)),
        spline.basis,
        { parameters },
      ),
      spline,
      1e-10,
    );
  });
  const parameters = range(401, (i) => i / 400);
  const fitWith = (f, spans) => localLeastSquares(parameters.map(f), evenBasis(3, spans), { parameters });
  expect(orderOfConvergence(Math.exp, (spans) => fitWith(Math.exp, spans))).toBeCloseTo(4, 0);
  expectClose(
    evaluate(
      fitWith((t) => (t === 0.1 ? 1 : 0), 40),
      { count: 9, from: 0.25 },
    ),
    range(9, () => 0),
    0,
  );
});

test('the streaming fitter agrees with the batch, and holds a bounded window', () =>
  forSeeds((random) => {
    const [degree, samplesPerSpan] = [pick(random, [1, 2, 3, 5]), pick(random, [2, 3, 6])];
    const parameters = risingSites(random, 14 + Math.floor(random() * 90));
    const points = parameters.map(() => [random(), random()]);
    const fitter = new StreamingFitter({ degree, samplesPerSpan });
    const parts = parameters.flatMap((t, i) => {
      const span = fitter.push(t, points[i]);
      expect(fitter.tail()?.domain[1]).toBe(i ? t : undefined);
      expect(fitter.points.length).toBeLessThanOrEqual((2 * degree + 2) * samplesPerSpan);
      return span ?? [];
    });
    parts.push(fitter.tail());
    const breakpoints = parameters.filter((_, i) => i % samplesPerSpan === 0 && i + samplesPerSpan < parameters.length);
    const batch = localLeastSquares(points, basisFromBreakpoints([...breakpoints, parameters.at(-1)], { degree }), {
      parameters,
    });
    expect(parts.map(({ domain }) => domain[0])).toEqual(breakpoints.slice(0, parts.length));
    for (const part of parts) expectSameCurve(part, batch, 1e-9);
  }, 0.3));

test('bad input', () => {
  expectError(() => quasiInterpolate(Math.log, evenBasis(2, 2), 'quadratic'), 'INVALID_POINTS', /f\(0\).*Infinity/);
  expectError(() => quasiInterpolate(Math.exp, evenBasis(2, 2), 'cubic'), 'INVALID_DEGREE');
  expectError(
    () => quasiInterpolate(Math.exp, evenBasis(1, 9), { ...custom, interval: () => [0, 0.1] }),
    'INVALID_OPTION',
    /control point 2/,
  );
  const fitter = new StreamingFitter();
  fitter.push(1, 0);
  expectError(() => fitter.push(1, 0), 'INVALID_PARAMETERS', /sample 1/);
});
