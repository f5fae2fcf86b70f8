import {
  arc,
  arcLength,
  bounds,
  circle,
  closestPoint,
  curvature,
  ellipse,
  evaluate,
  evenlySpaced,
  frames,
  insertKnot,
  line,
  parameterAtLength,
  polyline,
  pull,
  Spline,
  tabulate,
  tangent,
  torsion,
  transform,
} from 'deboor';
import { describe, expect, test } from 'vitest';
import { awkwardParameters, forSeeds, quarterCircle, randomSpline, range } from '../support/curves.js';
import { expectClose, expectError } from '../support/expect.js';
import { gap, TOLERANCES } from '../support/shape.js';

const bezier = (dimension, ...points) => new Spline({ degree: points.length / dimension - 1, dimension, points });
const parabola = bezier(2, 0, 0, 0.5, 0, 1, 1);
const twisted = bezier(3, 0, 0, 0, 1 / 3, 0, 0, 2 / 3, 1 / 3, 0, 1, 1, 1);
/** ((t − c)², (t − c)³), with a cusp at c. */
const cusp = (c) =>
  bezier(
    2,
    ...range(4).flatMap((j) => {
      const [a, b, d] = range(3, (i) => (i < j ? 1 : 0) - c);
      return [(a * b + b * d + a * d) / 3, a * b * d];
    }),
  );
const denseSamples = (spline) => {
  const knots = [...new Set(spline.knots.slice(spline.degree, spline.basis.size + 1))];
  return knots
    .slice(1)
    .flatMap((end, i) =>
      range(200, (j) =>
        spline.at(Math.min(knots[i] + ((end - knots[i]) * j) / 199, end), { side: j ? 'left' : 'right' }),
      ),
    );
};

describe('length', () => {
  const cuspLength = (s) => ((4 + 9 * s * s) ** 1.5 - 8) / 27;
  test.each([...TOLERANCES, 1e-14])('keeps a tolerance of %d', (tolerance) => {
    const cases = [
      [circle({ radius: 1 }), 2 * Math.PI],
      [parabola, Math.sqrt(5) / 2 + Math.asinh(2) / 4],
      [cusp(0.3), cuspLength(0.3) + cuspLength(0.7)],
      [cusp(0.001), cuspLength(0.001) + cuspLength(0.999)],
      [new Spline({ ...quarterCircle(), weights: [1, 1e6 * Math.SQRT1_2, 1e12] }), Math.PI / 2],
    ];
    for (const [spline, length] of cases) expectClose([arcLength(spline, { tolerance })], [length], tolerance);
    const t = parameterAtLength(cases[0][0], 2, { tolerance });
    expectClose(cases[0][0].at(t), [Math.cos(2), Math.sin(2)], tolerance);
  });

  test('is not the parameter', () => {
    const spline = new Spline({ degree: 3, points: range(7, (i) => [i, i + 1]) });
    expectClose([arcLength(spline), parameterAtLength(spline, 5)], [8.485281374238571, 0.630893337591056], 1e-14);
  });

  test('inverts, and ignores the representation', () =>
    forSeeds((random) => {
      const spline = randomSpline(random, { degrees: [1, 2, 3, 5] });
      const total = arcLength(spline);
      const t = spline.domain[0] + random() * (spline.domain[1] - spline.domain[0]);
      expectClose(
        [arcLength(spline, { to: t }) + arcLength(spline, { from: t }), arcLength(insertKnot(spline, t))],
        [total, total],
        1e-6,
      );
      const reach = arcLength(spline, { to: t });
      expectClose([arcLength(spline, { to: parameterAtLength(spline, reach) })], [reach], 1e-11);
    }));

  test('even spacing, far from the origin, and across a seam', () => {
    const { points } = evenlySpaced(circle({ radius: 1 }), { count: 8 });
    expectClose(
      points,
      range(8).flatMap((i) => [Math.cos((2 * Math.PI * i) / 7), Math.sin((2 * Math.PI * i) / 7)]),
      1e-13,
    );
    expectClose(
      [
        arcLength(
          transform(parabola, [
            [1, 0, 2 ** 30],
            [0, 1, 2 ** 30],
          ]),
        ),
      ],
      [arcLength(parabola)],
      1e-14,
    );
    const square = polyline(
      [
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 1],
      ],
      { closed: true },
    );
    expectClose([arcLength(square, { from: 3.5, to: 9 }), parameterAtLength(square, -0.5)], [5.5, 3.5], 1e-14);
    expectError(() => parameterAtLength(parabola, 2), 'OUTSIDE_DOMAIN');
    expectError(() => arcLength(parabola, { tolerance: 1e-30 }), 'TOLERANCE_TOO_SMALL');
  });
});

describe('tangent, curvature and torsion', () => {
  test('closed forms', () => {
    const t = 0.4;
    const [speed, bend] = [Math.hypot(1, 2 * t, 3 * t * t), 9 * t ** 4 + 9 * t * t + 1];
    expectClose([curvature(twisted, t), torsion(twisted, t)], [(2 * Math.sqrt(bend)) / speed ** 3, 3 / bend], 1e-14);
    expectClose(
      [curvature(quarterCircle(), 0), curvature(arc({ radius: 4, endAngle: -1 }), 1, { signed: true })],
      [1, -0.25],
      1e-14,
    );
    expect([curvature(line([0, 0], [1, 2]), 0.5), torsion(line([0, 0, 0], [1, 2, 3]), 0.5)]).toEqual([0, 0]);
  });

  test('limits where the derivative vanishes', () => {
    expectClose(tangent(bezier(2, 0, 0, 0, 0, 1, 1, 2, 0), 0), [Math.SQRT1_2, Math.SQRT1_2], 1e-15);
    expectClose(tangent(bezier(2, 0, 0, 1, 1, 2, 0, 2, 0), 1), [Math.SQRT1_2, -Math.SQRT1_2], 1e-15);
    expectClose([...tangent(cusp(0.5), 0.5, { side: 'left' }), ...tangent(cusp(0.5), 0.5)], [-1, 0, 1, 0], 1e-12);
    expect(curvature(bezier(2, 0, 0, 0, 0, 1, 1, 2, 0), 0)).toBe(Infinity);
    // (t², t⁴) is the parabola y = x².
    expectClose([curvature(bezier(2, 0, 0, 0, 0, 1 / 6, 0, 1 / 2, 0, 1, 1), 0)], [2], 1e-14);
    expectError(() => tangent(line([1, 1], [1, 1]), 0), 'DEGENERATE');
  });

  test('the tangent is the derivative, made unit', () =>
    forSeeds((random) => {
      const spline = randomSpline(random, { degrees: [1, 2, 3, 5], dimension: 3 });
      for (const t of awkwardParameters(random, spline)) {
        const velocity = spline.at(t, { derivative: 1 });
        expectClose(
          tangent(spline, t),
          velocity.map((x) => x / Math.hypot(...velocity)),
          1e-6,
        );
      }
    }));
});

describe('frames', () => {
  // A rotation-minimising frame lags Frenet's by the integral of the torsion. This cubic is a helix of constant slope.
  const helix = transform(twisted, [
    [2, 0, 0],
    [0, 1, 0],
    [0, 0, 1 / 3],
  ]);
  test.each(TOLERANCES.slice(1))('keep a tolerance of %d', (tolerance) => {
    const { normals } = frames(helix, [1], { normal: [0, 1, 0], tolerance });
    const lag = Math.SQRT2 * Math.atan(Math.SQRT1_2);
    const [normal, binormal] = [
      [-2, 1, 2],
      [1, -2, 2],
    ];
    expectClose(
      normals,
      normal.map((x, i) => (x * Math.cos(lag) - binormal[i] * Math.sin(lag)) / 3),
      tolerance,
    );
  });

  test('are orthonormal, ignore the sampling, and close up', () =>
    forSeeds((random) => {
      const loop = randomSpline(random, {
        degree: 3,
        dimension: 3,
        ends: 'periodic',
        repeats: () => 1,
        spacing: 'uneven',
      });
      const { tangents, normals, binormals } = frames(loop, { count: 21 });
      expectClose(normals.slice(-3), normals.slice(0, 3), 1e-12);
      expectClose(frames(loop, [(loop.domain[0] + loop.domain[1]) / 2]).normals, normals.slice(30, 33), 1e-8);
      const dot = (a, b) => a[15] * b[15] + a[16] * b[16] + a[17] * b[17];
      expectClose(
        [dot(tangents, normals), dot(normals, binormals), dot(normals, normals), dot(binormals, binormals)],
        [0, 0, 1, 1],
        1e-14,
      );
    }, 0.2));

  test('pass corners and cusps without a flip', () => {
    for (const planar of [
      cusp(0.3),
      polyline([
        [0, 0],
        [1, 0],
        [0, 1],
      ]),
    ]) {
      expectClose(
        frames(planar, { count: 7 }).normals,
        range(7).flatMap(() => [0, 0, 1]),
        1e-14,
      );
    }
  });
});

test('bounds are tight', async () => {
  const { min, max } = bounds(ellipse({ center: [1, 2], xAxis: [3, 1], yAxis: [-4, 1], startAngle: 0.3 }));
  expectClose([...min, ...max], [-4, 2 - Math.SQRT2, 6, 2 + Math.SQRT2], 1e-14);
  await forSeeds((random) => {
    const spline = randomSpline(random);
    const xs = denseSamples(spline).map(([x]) => x);
    const slack = [Math.min(...xs) - bounds(spline).min[0], bounds(spline).max[0] - Math.max(...xs)];
    expect(slack.every((value) => value > -1e-14 && value < 1e-3)).toBe(true);
  });
});

describe('closest point', () => {
  test('no sample is closer', () =>
    forSeeds((random) => {
      const spline = randomSpline(random);
      const target = range(spline.dimension, () => 3 * random() - 1.5);
      const { t, point, distance } = closestPoint(spline, target);
      expect([point, distance]).toEqual([spline.at(t), expect.closeTo(gap(point, target), 14)]);
      expect(distance).toBeLessThanOrEqual(
        Math.min(...denseSamples(spline).map((sample) => gap(sample, target))) + 1e-6,
      );
    }, 2));

  test('near a centre of curvature, a cusp and an end', () => {
    expectClose([closestPoint(circle({ radius: 2 }), [0, 0]).distance], [2], 1e-15);
    expectClose(closestPoint(circle({ radius: 2 }), [-3e-6, 4e-6]).point, [-1.2, 1.6], 1e-9);
    expectClose([closestPoint(parabola, [0, 0.5001]).t, closestPoint(cusp(0.3), [-1, 0]).t], [0.01, 0.3], 1e-11);
    expect([closestPoint(parabola, [5, 5]).t, closestPoint(parabola, [0, 0], { from: 0.25 }).t]).toEqual([1, 0.25]);
  });
});

test('shapes are exact', () => {
  const tilted = circle({ center: [1, 2, 3], radius: 2, normal: [1, 1, 1] });
  const points = evaluate(tilted, { count: 50 });
  for (let i = 0; i < 150; i += 3)
    expectClose([gap(points.slice(i, i + 3), [1, 2, 3]), points[i] + points[i + 1] + points[i + 2]], [2, 6], 1e-14);
  expectClose(arc({ radius: 1, startAngle: 1, endAngle: 5 }).at(1), [Math.cos(5), Math.sin(5)], 1e-15);
  expect(
    transform(line([1, 2], [3, 4]), [
      [0, 1, 10],
      [1, 0, 0],
      [0, 0, 7],
    ]).at(1),
  ).toEqual([14, 3, 7]);
  expectError(() => circle({ radius: 0 }), 'INVALID_OPTION');
  expectError(() => transform(parabola, [1, 0, 0, 1]), 'INVALID_ARGUMENT');
});

test('pulling reaches the target, and moves each point in proportion to its pull', async () => {
  await forSeeds((random) => {
    const spline = randomSpline(random, { dimension: 2, spacing: 'uneven' });
    const t = spline.domain[0] + 0.04 * random();
    expectClose(pull(spline, t, [3, 4]).at(t), [3, 4], 1e-13);
  });
  const flat = bezier(1, 0, 0, 0);
  const { values } = tabulate(flat.basis, [0.5]);
  expectClose(
    pull(flat, 0.5, [3]).points,
    values.map((value) => 8 * value),
    1e-15,
  );
  expect([...pull(flat, 0.5, [3], { fixed: [0, 2] }).points]).toEqual([0, 6, 0]);
  expectError(() => pull(flat, 0, [3], { fixed: [0] }), 'NO_SOLUTION');
});
