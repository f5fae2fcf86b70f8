import * as lib from 'deboor';
import { describe, expect, test } from 'vitest';
import { forSeeds, pick, range } from '../support/curves.js';
import { expectClose, expectError } from '../support/expect.js';
import { evenBasis, risingSites } from '../support/fitting.js';
import { gap } from '../support/shape.js';

const oval = (count) => range(count, (i) => (2 * Math.PI * i) / count).map((a) => [2 * Math.cos(a), Math.sin(a)]);
const points = oval(30);
const slopes = (list) => list.map(([x, y]) => [-2 * y, x / 2]);

describe.each([{ closed: true }, { ends: 'periodic' }])('%o', (closure) => {
  test.each([
    ['interpolate', lib.interpolate],
    ['approximate', (list, options) => lib.approximate(list, { ...options, tolerance: 1e-3 })],
    ['smooth', lib.smooth],
    ['smooth, weighted', (list, options) => lib.smooth(list, { ...options, lambda: 0, weights: list.map(() => 2) })],
    ['catmullRom', lib.catmullRom],
    ['interpolateMonotone', lib.interpolateMonotone],
    ['interpolateHermite', (list, options) => lib.interpolateHermite(list, slopes(list), options)],
  ])('closes %s, whether or not the first point is listed again', (_, make) => {
    const options = { ...closure, parameters: 'chord' };
    const curve = make(points, options);
    expect(curve.periodic).toBe(true);
    expectClose(lib.evaluate(curve, lib.parametersFor(points, options)), [...points, points[0]].flat(), 1e-3);
    expectClose(curve.at(0, { derivative: 1 }), curve.at(1, { derivative: 1, side: 'left' }), 1e-12);
    expect(make([...points, points[0]], options)).toEqual(curve);
  });

  test('closes a surface', () => {
    const net = points.map(([x, y]) => points.map(([r, z]) => [x * (5 + r), y * (5 + r), z]));
    const torus = lib.interpolateSurface(net, { u: closure, v: closure });
    const skin = lib.loft(
      net.map((row) => lib.interpolate(row)),
      closure,
    );
    expect([torus.u.periodic, torus.v.periodic, skin.u.periodic, skin.v.periodic]).toEqual([true, true, false, true]);
    expectError(() => lib.interpolateSurface(net, closure), 'INVALID_OPTION', /u: \{ closed/);
  });

  test('needs a basis to be periodic', () => {
    const project = (_, basis, options) => lib.projectFunction(Math.sin, basis, options);
    for (const method of [lib.leastSquares, lib.pSpline, lib.localLeastSquares, project]) {
      expect(method(points, evenBasis(2, 4, true), closure).periodic).toBe(true);
      expectError(() => method(points, evenBasis(2, 4), closure), 'INVALID_OPTION', /periodic: true/);
    }
  });

  test('is refused by methods that cannot close', () => {
    const options = { ...closure, parameters: range(30) };
    for (const method of [lib.interpolateFreeKnots, lib.newtonForm, lib.lagrangeForm, lib.hermitePolynomial])
      expectError(() => method(points, options), 'UNSUPPORTED', /can't be closed/);
    expectError(() => new lib.StreamingFitter(closure), 'UNSUPPORTED');
  });
});

test('a closed curve takes no end conditions, and one slope at its seam', () => {
  expectError(() => lib.interpolate(points, { closed: true, ends: 'natural' }), 'INVALID_OPTION', /no ends/);
  expectError(() => lib.smooth(points, { closed: 'yes' }), 'INVALID_OPTION', /closed/);
  expectError(
    () => lib.interpolateHermite([0, 1, 0], [1, 0, -1], { closed: true }),
    'INVALID_POINTS',
    /derivatives\[2\]/,
  );
});

test('a closed approximation keeps its tolerance at any degree, and starts at the first point', () =>
  forSeeds((random) => {
    const jitter = pick(random, [0, 0.2]);
    const loop = oval(pick(random, [2, 3, 4, 9, 40])).map(([x, y]) => [x + jitter * random(), y]);
    const options = { closed: true, degree: pick(random, [0, 1, 2, 3, 4, 5]), tolerance: pick(random, [9, 0.1, 1e-8]) };
    const curve = lib.approximate(loop, options);
    const parameters = lib.parametersFor(loop, options);
    for (const [i, point] of loop.entries())
      expect(gap(curve.at(parameters[i]), point)).toBeLessThanOrEqual(i ? options.tolerance : 1e-12);
  }));

test('a closed approximation needs few points', () => {
  expect(lib.approximate(oval(1000), { closed: true, tolerance: 1e-3 }).basis.size).toBeLessThan(40);
});

test('a closed smoothing spline has a third derivative that jumps by each residual over lambda, at the seam too', () =>
  forSeeds((random) => {
    const parameters = risingSites(random, pick(random, [3, 4, 5, 9]));
    const [values, lambda] = [parameters.slice(1).map(random), 10 ** (4 * random() - 2)];
    const curve = lib.smooth(values, { parameters, lambda, closed: true });
    const third = (i, side) => curve.at(parameters[i], { derivative: 3, side })[0];
    expectClose(
      values.map((_, i) => lambda * (third(i, 'right') - third(i, 'left'))),
      values.map((y, i) => y - curve.at(parameters[i])[0]),
      1e-10,
    );
  }, 0.5));
