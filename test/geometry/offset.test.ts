import {
  arc,
  bounds,
  circle,
  closestPoint,
  elevateDegree,
  ellipse,
  evaluate,
  interpolate,
  isClosed,
  offset,
  polyline,
  Spline,
  selfIntersections,
  tangent,
  toBeziers,
} from 'deboor';
import { describe, expect, test } from 'vitest';
import { forSeeds, pick, randomSpline, range, seededRandom } from '../support/curves.js';
import { expectClose, expectError } from '../support/expect.js';
import { distanceToSegment, gap, TOLERANCES } from '../support/shape.js';

const countOf = (spline) => spline.points.length / 2;
const breakpointsOf = (spline) =>
  [...new Set(spline.knots)].filter((t) => t >= spline.domain[0] && t <= spline.domain[1]);
const repeatedKnotsOf = ({ knots }) => [...knots.slice(4, -4).filter((t, i, inner) => t === inner[i - 1])];
const polygon = (...coordinates) => polyline(coordinates, { dimension: 2, closed: true });
const square = polygon(0, 0, 10, 0, 10, 10, 0, 10);
const oval = ellipse({ center: [0, 0], xAxis: [50, 0], yAxis: [0, 20] });
const bend = new Spline({ degree: 3, dimension: 2, points: [0, 0, 40, 60, 60, -60, 100, 0] });
const wave = (count) => interpolate(range(count, (i) => [(100 * i) / count, 10 * Math.sin((20 * i) / count)]));

function exactOffset(spline, distance, t) {
  const [[x, y], [dx, dy]] = [spline.at(t), tangent(spline, t)];
  return [x - distance * dy, y + distance * dx];
}

/** Parameters in every span of each curve. */
function parametersOf(steps, ...splines) {
  const edges = [...new Set(splines.flatMap(breakpointsOf))].sort((a, b) => a - b);
  return edges.slice(1).flatMap((to, i) => range(steps, (j) => edges[i] + ((to - edges[i]) * j) / steps));
}

function expectFollows(shifted, spline, distance, tolerance, steps = 7) {
  expect(shifted.domain).toEqual(spline.domain);
  const errors = parametersOf(steps, shifted, spline).map((t) => gap(shifted.at(t), exactOffset(spline, distance, t)));
  expect(Math.max(...errors)).toBeLessThanOrEqual(tolerance);
}

describe('offset', () => {
  test.each(TOLERANCES)('a circle keeps a tolerance of %d', (tolerance) => {
    for (const distance of [-2, 0.5, 1]) {
      const shifted = offset(circle({ radius: 1 }), distance, { tolerance });
      const points = evaluate(shifted, { count: 5001 });
      expectClose(
        range(5001, (i) => Math.hypot(points[2 * i], points[2 * i + 1])),
        range(5001, () => 1 - distance),
        tolerance,
      );
      expect(isClosed(shifted)).toBe(true);
    }
  });

  test('a smooth curve is followed at its own parameters, however tight its bends', () =>
    forSeeds((random) => {
      const spline = randomSpline(random, { degrees: [2, 3, 5], dimension: 2, repeats: () => 1, spacing: 'uneven' });
      const shifted = offset(spline, 0.3, { tolerance: 1e-5 });
      for (const t of range(300, () => spline.domain[0] + random() * (spline.domain[1] - spline.domain[0]))) {
        const [[x, y], [dx, dy]] = [spline.at(t), tangent(spline, t)];
        expect(gap(shifted.at(t), [x - 0.3 * dy, y + 0.3 * dx])).toBeLessThan(1e-5);
      }
    }, 0.5));

  test('corners and cusps get round joins', () => {
    const square = polyline(
      [
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 1],
      ],
      { closed: true },
    );
    const outline = offset(square, -0.5, { tolerance: 1e-8 });
    for (const share of range(200, (i) => i / 200)) {
      expectClose([closestPoint(square, outline.at(share * outline.domain[1])).distance], [0.5], 1e-8);
    }
    const cusp = new Spline({ degree: 3, dimension: 2, points: [0, 0, 1, 1, 0, 1, 1, 0] });
    for (const side of [1, -1])
      expectClose([bounds(offset(cusp, 0.1 * side, { tolerance: 1e-9 })).max[1]], [0.85], 1e-9);
    expectError(() => offset(circle({ center: [0, 0, 0], radius: 1 }), 1, { tolerance: 1 }), 'UNSUPPORTED');
  });
});

describe('the control points of an offset', () => {
  test.each([5, -5, 80])(
    'a circle offset by %d needs at most 25, and keeps its parameters at its knots',
    (distance) => {
      for (const round of [circle({ radius: 50 }), elevateDegree(circle({ radius: 50 }))]) {
        const shifted = offset(round, distance, { tolerance: 1e-3 });
        expect([shifted.degree, shifted.weights]).toEqual([3, undefined]);
        expect(countOf(shifted)).toBeLessThanOrEqual(25);
        for (const t of parametersOf(50, shifted))
          expectClose([Math.hypot(...shifted.at(t))], [Math.abs(50 - distance)], 1e-3);
        for (const t of breakpointsOf(round)) expectClose(shifted.at(t), exactOffset(round, distance, t), 1e-12);
      }
    },
  );

  // Hermite cubics, halved until they hold, take 145, 1537, 73, 475 and 262.
  test.each([
    ['an ellipse', 1e-3, 42, oval, 5],
    ['an ellipse', 1e-7, 330, oval, 5],
    ['a cubic', 1e-3, 22, bend, 5],
    ['a cubic', 1e-6, 96, bend, 5],
    ['a wave', 1e-3, 90, wave(20), 1],
  ])('%s at %d needs at most %d', (_, tolerance, most, spline, distance) => {
    const shifted = offset(spline, distance, { tolerance });
    expect(countOf(shifted)).toBeLessThanOrEqual(most);
    expectFollows(shifted, spline, distance, tolerance);
  });

  test('knots repeat only where the offset loses smoothness', () => {
    expect(repeatedKnotsOf(offset(bend, 5, { tolerance: 1e-6 }))).toEqual([]);
    expect(repeatedKnotsOf(offset(oval, 5, { tolerance: 1e-6 }))).toEqual([0.25, 0.5, 0.75]);
    // The curvature of a quadratic jumps at a knot, and with it the offset's speed.
    const quadratic = new Spline({ degree: 2, dimension: 2, points: [0, 0, 4, 4, 8, 0, 12, 4] });
    expect(repeatedKnotsOf(offset(quadratic, 1, { tolerance: 1e-6 }))).toEqual([0.5, 0.5]);
  });

  test('their number follows the shape, not the knots of the curve', () => {
    const dense = wave(2000);
    const shifted = offset(dense, 1, { tolerance: 1e-3 });
    expect(countOf(shifted)).toBeLessThanOrEqual(90);
    expectFollows(shifted, dense, 1, 1e-3, 2);
  });

  test('one small bump among many spans is kept', () => {
    const bumpy = new Spline({
      degree: 3,
      points: range(400, (i) => [i, 50 * Math.sin(i / 99) + (i === 137 ? 0.02 : 0)]),
    });
    const shifted = offset(bumpy, 0.5, { tolerance: 5e-3 });
    expect(countOf(shifted)).toBeLessThan(80);
    expectFollows(shifted, bumpy, 0.5, 5e-3);
  });

  test('a long curve is held across the seams of its fits', () => {
    const random = seededRandom(1);
    const long = new Spline({ degree: 3, points: range(400, (i) => [10 * i + 8 * random(), 20 * random()]) });
    expectFollows(offset(long, 1, { tolerance: 1e-3 }), long, 1, 1e-3, 3);
  });

  test('any tolerance is kept at any distance, with exact ends and end tangents', () =>
    forSeeds((random) => {
      const traits = { degrees: [2, 3, 4, 7], dimension: 2, repeats: (degree) => degree - 1, spacing: 'uneven' };
      const spline = randomSpline(random, traits);
      const tolerance = 10 ** (-1 - 4 * random());
      const distance = pick(random, [0, tolerance, -20 * tolerance, 0.3, -2]);
      const shifted = offset(spline, distance, { tolerance });
      expectFollows(shifted, spline, distance, tolerance, 5);
      for (const t of spline.domain) {
        expectClose(shifted.at(t), exactOffset(spline, distance, t), 1e-11);
        const [[x, y], [dx, dy]] = [tangent(shifted, t), tangent(spline, t)];
        expectClose([x * dy - y * dx], [0], 1e-7);
      }
    }, 0.5));

  test('spans as narrow as the doubles allow keep their shape', () => {
    const points = [0, 0, 3, 4, 6, -1, 9, 3, 12, 0];
    const withKnot = (start, width) =>
      new Spline({ degree: 3, dimension: 2, points, knots: [0, 0, 0, 0, 1, 2, 2, 2, 2].map((t) => start + t * width) });
    const shifted = offset(withKnot(1, 2 ** -50), 0.2, { tolerance: 1e-4 });
    for (const { points: own } of toBeziers(shifted)) {
      const middle = new Spline({ degree: 3, dimension: 2, points: own }).at(0.5);
      expectClose([closestPoint(withKnot(0, 1), middle).distance], [0.2], 1e-4);
    }
  });

  test('lines stay straight beside arcs', () => {
    const sides = toBeziers(offset(square, -1, { tolerance: 0.01 })).filter(
      ({ points }) => gap(points.slice(0, 2), points.slice(6)) > 9,
    );
    expect(sides).toHaveLength(4);
    for (const { points } of sides)
      for (const at of [2, 4])
        expect(distanceToSegment(points.slice(at, at + 2), points.slice(0, 2), points.slice(6))).toBeLessThan(1e-14);
  });
});

describe('detail within the tolerance', () => {
  test.each([
    ['square', square],
    ['triangle', polygon(0, 0, 10, 1, 3, 7)],
  ])('a %s that is offset out and back in has its corners again, and no loops', (_, shape) => {
    const rounded = offset(shape, -1, { tolerance: 1e-6 });
    for (const excess of [0, 1e-4, -1e-4]) {
      const back = offset(rounded, 1 + excess, { tolerance: 1e-3 });
      expect(selfIntersections(back)).toEqual([]);
      expect(isClosed(back)).toBe(true);
      expect(countOf(back)).toBeLessThanOrEqual(25);
      expectFollows(back, rounded, 1 + excess, 1e-3);
    }
  });

  test('an arc that is offset by its radius is a point, and one just larger than the tolerance is not', () => {
    const nearCircle = interpolate(
      range(60, (i) => [3 + Math.cos((i * Math.PI) / 30), Math.sin((i * Math.PI) / 30)]),
      { ends: 'periodic' },
    );
    for (const round of [circle({ center: [3, 0], radius: 1 }), nearCircle]) {
      const { min, max } = bounds(offset(round, 1, { tolerance: 1e-3 }));
      expect(min).toEqual(max);
      expectClose(min, [3, 0], 1e-3);
    }
    const small = offset(circle({ radius: 1 }), 0.998, { tolerance: 1e-3 });
    for (const t of parametersOf(9, small)) expectClose([Math.hypot(...small.at(t))], [0.002], 1e-3);
    const open = arc({ radius: 1, endAngle: 2 });
    const stub = offset(open, 0.9999, { tolerance: 1e-3 });
    for (const t of open.domain) expectClose(stub.at(t), exactOffset(open, 0.9999, t), 1e-15);
  });

  test('a near-arc collapses across the seam of a closed curve', () => {
    const rounded = offset(square, -1, { tolerance: 1e-6 });
    const beziers = toBeziers(rounded);
    const turned = [...beziers.slice(2), ...beziers.slice(0, 2)];
    const points = turned.flatMap((bezier, i) => [...bezier.points.slice(i > 0 ? 2 : 0)]);
    const knots = [0, ...range(3 * turned.length + 3, (i) => Math.floor(i / 3)), turned.length];
    const back = offset(new Spline({ degree: 3, dimension: 2, points, knots }), 1, { tolerance: 1e-3 });
    expect(back.domain).toEqual([0, turned.length]);
    expectClose(back.at(0), [10, 0], 1e-12);
    expect(selfIntersections(back)).toEqual([]);
  });

  test('a near-arc that blends into its neighbours collapses in the middle', () => {
    const rounded = offset(square, -1, { tolerance: 1e-9 });
    const blended = interpolate(
      range(400, (i) => rounded.at((rounded.domain[1] * i) / 400)),
      { ends: 'periodic' },
    );
    const back = offset(blended, 1, { tolerance: 1e-3 });
    expect(toBeziers(back).filter((bezier) => gap(...Object.values(bounds(bezier))) < 1e-13)).toHaveLength(4);
    expectFollows(back, blended, 1, 1e-3);
  });

  test('a corner whose loop would be that small is mitered, and a larger one is not', () => {
    const ring = polygon(...range(400, (i) => 50 * (i % 2 ? Math.sin : Math.cos)(((i >> 1) * Math.PI) / 100)));
    const inner = offset(ring, 0.25, { tolerance: 0.01 });
    expect(selfIntersections(inner)).toEqual([]);
    expect(inner.domain).toEqual(ring.domain);
    for (const t of range(200)) expectClose([Math.hypot(...inner.at(t))], [50 - 0.25 / Math.cos(Math.PI / 200)], 1e-12);
    expect(selfIntersections(offset(square, 0.004, { tolerance: 0.01 }))).toEqual([]);
    expect(selfIntersections(offset(square, 0.02, { tolerance: 0.01 }))).toHaveLength(4);
  });
});

test('offset refuses a jump', () => {
  const broken = new Spline({ degree: 1, dimension: 2, points: [0, 0, 1, 0, 2, 0, 3, 0], knots: [0, 0, 1, 1, 2, 2] });
  expectError(() => offset(broken, 1, { tolerance: 0.1 }), 'NOT_CONNECTED');
});
