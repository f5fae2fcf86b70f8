import {
  Basis,
  circle,
  elevateSurfaceDegree,
  evaluateSurface,
  extrude,
  insertSurfaceKnot,
  interpolateSurface,
  isocurve,
  line,
  loft,
  revolve,
  Spline,
  Surface,
  surfaceNormals,
} from 'deboor';
import { expect, test } from 'vitest';
import { forSeeds, pick, quarterCircle, randomSpline, range } from '../support/curves.js';
import { expectClose, expectError, largestSize } from '../support/expect.js';
import { exactValue } from '../support/oracle.js';
import { expectSameCurve } from '../support/shape.js';
import { inDomain, randomSurface, sphere } from '../support/surfaces.js';

test('a product of two curves has the products of their exact derivatives as partials', () =>
  forSeeds((random) => {
    const rational = random() < 0.5;
    const [f, g] = range(2, () =>
      randomSpline(random, {
        degrees: [1, 2, 3],
        dimension: 1,
        rational,
        ends: pick(random, ['clamped', 'unclamped']),
        spacing: 'uneven',
      }),
    );
    const outer = (a, b) => Array.from(a, (x) => Array.from(b, (y) => x * y));
    const surface = new Surface({
      u: f.basis,
      v: g.basis,
      points: outer(f.points, g.points),
      weights: f.weights && outer(f.weights, g.weights),
    });
    const [u, v, a, b] = [inDomain(random, f), inDomain(random, g), pick(random, [0, 1, 2]), pick(random, [0, 1, 2])];
    const exact = exactValue(f, u, a)[0] * exactValue(g, v, b)[0];
    expectClose(surface.at(u, v, { derivative: [a, b] }), [exact], 1e-10 * Math.max(1, Math.abs(exact)));
  }));

test('grids match the reference, with v running fastest', () =>
  forSeeds((random) => {
    const surface = randomSurface(random, { dimension: pick(random, [1, 3, 3, 5]) });
    const options = {
      derivative: pick(random, [
        [0, 0],
        [0, 0],
        [1, 0],
        [1, 2],
      ]),
      outside: pick(random, ['clamp', 'wrap']),
    };
    const [us, vs] = [surface.u, surface.v].map((basis) => [-9, ...range(5, () => inDomain(random, basis))]);
    const expected = us.flatMap((u) => vs.flatMap((v) => surface.at(u, v, options)));
    expectClose(
      evaluateSurface(surface, us, vs, options),
      expected,
      (options.derivative[0] ? 1e-11 : 1e-14) * Math.max(1, largestSize(expected)),
    );
  }, 2));

test("a sphere's normals are its points, at the poles too", () => {
  const samples = [[0, 1e-12, 1e-7, 0.3, 1 - 1e-9, 1], { count: 7 }];
  const points = evaluateSurface(sphere(), ...samples);
  expectClose(surfaceNormals(sphere(), ...samples), points, 1e-6);
  expectClose([...sphere().normal(0, 0.4), ...sphere().normal(1, 1)], [0, 1, 0, 0, -1, 0], 1e-14);
  expectClose(
    range(42, (i) => Math.hypot(...points.slice(3 * i, 3 * i + 3))),
    range(42, () => 1),
    1e-15,
  );
  expectClose(
    revolve(line([0, 0, 1], [1, 0, 0]), { axis: [0, 0, 1] }).normal(0, 0),
    [Math.SQRT1_2, 0, Math.SQRT1_2],
    1e-14,
  );
  expectError(() => extrude(line([0, 0], [1, 0]), [1, 0, 0]).normal(0.5, 0.5), 'DEGENERATE');
});

test('insertion, elevation and isocurves keep the surface', () =>
  forSeeds((random) => {
    const surface = randomSurface(random);
    const way = pick(random, ['u', 'v']);
    const changed = elevateSurfaceDegree(
      insertSurfaceKnot(surface, way, surface[way].domain[0] + 0.01),
      pick(random, ['u', 'v']),
    );
    expect([changed.u.periodic, changed.v.periodic, changed.u.degree + changed.v.degree]).toEqual([
      surface.u.periodic,
      surface.v.periodic,
      surface.u.degree + surface.v.degree + 1,
    ]);
    const [u, v] = [inDomain(random, surface.u), inDomain(random, surface.v)];
    for (const point of [changed.at(u, v), isocurve(surface, { u }).at(v), isocurve(surface, { v }).at(u)])
      expectClose(point, surface.at(u, v), 1e-12);
  }));

test('interpolation hits the grid, open or periodic', () => {
  const points = range(5, (i) =>
    range(6, (j) => [Math.cos(j) * (2 + Math.sin(i)), Math.sin(j) * (2 + Math.sin(i)), i]),
  );
  const parameters = (count) => ({ parameters: range(count) });
  const tube = interpolateSurface(points, {
    u: { ...parameters(5), degree: 2 },
    v: { ...parameters(7), ends: 'periodic' },
  });
  expect([tube.u.degree, tube.v.periodic]).toEqual([2, true]);
  expectClose(evaluateSurface(tube, range(5), range(6)), points.flat(2), 1e-14);
  expectClose(interpolateSurface(points).at(1, 0), points[4][0], 1e-14);
});

test('extrude, revolve and loft hold their curves', () => {
  expectClose(extrude(quarterCircle(), [0, 0, 4]).at(0.5, 0.25), [Math.SQRT1_2, Math.SQRT1_2, 1], 1e-15);
  const torus = revolve(circle({ center: [3, 0, 0], radius: 1, normal: [0, 1, 0] }), { axis: [0, 0, 2], endAngle: 4 });
  const [x, y, z] = torus.at(0.37, 1);
  expectClose([Math.hypot(Math.hypot(x, y) - 3, z), Math.atan2(y, x) + 2 * Math.PI], [1, 4], 1e-14);
  const sections = [
    circle({ center: [0, 0, 0], radius: 1 }),
    new Spline({ degree: 3, points: range(5, (i) => [i, i * i, 1]) }),
    line([0, 0, 2], [1, 0, 2]),
  ];
  const skin = loft(sections, { parameters: 'uniform' });
  for (const [i, section] of sections.entries()) expectSameCurve(isocurve(skin, { v: i / 2 }), section);
});

const linear = new Basis({ degree: 1, knots: [0, 0, 1, 1] });
const patch = (rest) =>
  new Surface({
    u: linear,
    v: linear,
    points: [
      [0, 1],
      [2, 3],
    ],
    ...rest,
  });
test.each([
  [() => patch({ v: {} }), 'INVALID_ARGUMENT', /^v is/],
  [() => patch({ points: [[0, 1]] }), 'INVALID_POINTS', /1 rows/],
  [() => patch({ points: [[0, 1], [2]] }), 'INVALID_POINTS', /points\[1\] has 1/],
  [() => patch({ points: [1, 2, 3] }), 'INVALID_POINTS', /2 × 2/],
  [
    () =>
      patch({
        weights: [
          [1, 1],
          [0, 1],
        ],
      }),
    'INVALID_WEIGHTS',
  ],
  [() => patch().at(0, 0, { derivative: 1 }), 'INVALID_OPTION', /\[1, 0\]/],
  [() => patch().normal(0, 0), 'UNSUPPORTED'],
  [() => evaluateSurface(patch(), [0], [0, 2]), 'OUTSIDE_DOMAIN', /vSamples\[1\]/],
  [() => evaluateSurface(patch(), { count: 1e6 }, { count: 1e6 }), 'TOO_LARGE'],
  [() => isocurve(patch(), { u: 0, v: 0 }), 'INVALID_ARGUMENT'],
])('%s is refused', expectError);
