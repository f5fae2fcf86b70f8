import {
  arc,
  arcLength,
  chamferCorners,
  circle,
  closestPoint,
  fillet,
  filletCorners,
  insertKnot,
  join,
  line,
  polyline,
  Spline,
  trim,
  withDomain,
} from 'deboor';
import { describe, expect, test } from 'vitest';
import { forSeeds, pick, range } from '../support/curves.js';
import { expectClose, expectError } from '../support/expect.js';
import { bezier, directionAt, endOf, expectNear, expectOnCircle, PLACEMENTS, startOf } from '../support/joints.js';
import { expectSameCurve, gap } from '../support/shape.js';

const path = (...coordinates) => polyline(coordinates, { dimension: 2 });
const polygon = (...coordinates) => polyline(coordinates, { dimension: 2, closed: true });
const regular = (sides, radius) =>
  polygon(...range(sides, (i) => [Math.cos, Math.sin].map((f) => radius * f((2 * Math.PI * i) / sides))).flat());
const square = polygon(0, 0, 10, 0, 10, 10, 0, 10);

/** The turn of the tangent at each inner knot, and at the seam of a closed curve. */
function turnsOf(curve) {
  const [start, end] = curve.domain;
  const inner = [...new Set(curve.knots)].filter((knot) => knot > start && knot < end);
  const pairs = [...inner.map((t) => [t, t]), ...(gap(startOf(curve), endOf(curve)) === 0 ? [[end, start]] : [])];
  return pairs.map(([t, u]) => gap(directionAt(curve, t, 'left'), directionAt(curve, u, 'right')));
}

describe.each(PLACEMENTS)('corners $name', ({ name, scale, point, curve, noise }) => {
  const expectLength = (result, length) => expectClose([arcLength(result)], [length * scale], 4 * noise);
  const rounded = (shape, radius, corners = 0, options = undefined) => {
    const result = filletCorners(curve(shape), radius * scale, options);
    expect(turnsOf(result).filter((turn) => !(turn <= (10 * noise) / scale))).toHaveLength(corners);
    return result;
  };

  test.each([
    ['periodic', square],
    ['clamped', path(0, 0, 10, 0, 10, 10, 0, 10, 0, 0)],
    ['with its seam in the middle of an edge', polygon(5, 0, 10, 0, 10, 10, 0, 10, 0, 0)],
    ['with its seam just after a corner', path(1, 0, 10, 0, 10, 10, 0, 10, 0, 0, 1, 0)],
    ['with its seam just before a corner', polygon(9, 0, 10, 0, 10, 10, 0, 10, 0, 0)],
    ['with repeated and needless points', polygon(0, 0, 0, 0, 1, 0, 9.5, 0, 10, 0, 10, 0, 10, 10, 0, 10, 0, 0)],
  ])('a square, %s, is rounded and becomes a circle', (_, shape) => {
    const result = rounded(shape, 2);
    expectLength(result, 24 + 4 * Math.PI);
    expect([result.periodic, gap(startOf(result), endOf(result))]).toEqual([shape.periodic, 0]);
    const ring = rounded(shape, 5);
    expectOnCircle(ring, point([5, 5]), 5 * scale, noise);
    expect(ring.basis.size).toBe(shape.periodic ? 10 : 9);
    expectLength(chamferCorners(curve(shape), 5 * scale), 20 * Math.SQRT2);
    expectLength(chamferCorners(curve(shape), [3 * scale, 4 * scale]), 32);
  });

  test('a radius just too large is refused', () => {
    expectError(() => rounded(square, 5.001), 'NO_SOLUTION', /overlap; the largest that fits is 5(e.60)?\./);
  });

  test('a regular polygon at its inradius is a circle', () => {
    for (const sides of [3, 40]) {
      const radius = 8 * Math.cos(Math.PI / sides);
      const ring = filletCorners(curve(regular(sides, 8)), radius * scale);
      expectOnCircle(ring, point([0, 0]), radius * scale, noise);
      expect(ring.basis.size).toBe(2 * (sides === 3 ? 6 : sides) + 2);
    }
  });

  test('chosen corners alone are cut, and may use up whole edges', () => {
    const at = [point([10.5, 9]), 0];
    expectLength(rounded(square, 10, 2, { at }), 10 * Math.PI);
    expectLength(rounded(square, 3, 3, { at: [3.9, 4] }), 34 + 1.5 * Math.PI);
    expectOnCircle(rounded(path(0, 0, 4, 0, 4, 4), 4), point([0, 4]), 4 * scale, noise);
  });

  test('a half disc and a lens give their closed forms, up to the circle inside', () => {
    const half = join([arc({ radius: 4, startAngle: 0, endAngle: Math.PI }), line([-4, 0], [4, 0])]);
    const angle = Math.asin(1 / 3);
    expectLength(rounded(half, 1), 2 * Math.sqrt(8) + 4 * (Math.PI - 2 * angle) + 2 * (Math.PI / 2 + angle));
    expectOnCircle(rounded(half, 2), point([0, 2]), 2 * scale, noise);
    const rise = Math.atan2(3, 4);
    const lens = join(
      [0, Math.PI].map((by) =>
        arc({ center: [0, by ? 3 : -3], radius: 5, startAngle: by + rise, endAngle: by + Math.PI - rise }),
      ),
    );
    expectOnCircle(rounded(lens, 2), point([0, 0]), 2 * scale, noise);
    if (name === 'as drawn')
      expectError(() => rounded(lens, 2.5), 'NO_SOLUTION', /doesn't fit at the corner at .*fits is 2\./);
  });

  test('a curve with one corner, a cusp, and arcs of the same radius already', () => {
    rounded(bezier([0, 0], [12, 9], [-12, 9], [0, 0]), 1);
    const horn = join([
      line([6, 0], [0, 0]),
      arc({ center: [0, 4], radius: 4, startAngle: -Math.PI / 2, endAngle: 0 }),
    ]);
    expectNear(closestPoint(rounded(horn, 1), point([4, -1])).point, point([4, 0]), noise);
    const almost = filletCorners(square, 2, { at: [0, 1, 2] });
    expectLength(rounded(almost, 2), 24 + 4 * Math.PI);
  });
});

test('what is left keeps its parameters, and a curve with nothing to cut is returned', () => {
  const result = filletCorners(square, 2);
  for (const t of [0.2, 0.5, 1.7, 3.8]) expectClose(result.at(t), square.at(t), 1e-14);
  const ring = circle({ radius: 1 });
  expect(filletCorners(ring, 1)).toBe(ring);
  expect(filletCorners(square, 0)).toBe(square);
  expect(chamferCorners(square, 1, { at: [] })).toBe(square);
  expect(chamferCorners(square, 1).degree).toBe(1);
  expect(chamferCorners(square, 1).weights).toBeUndefined();
});

test('random polylines lose the length that the closed form says, up to the largest radius named', () =>
  forSeeds((random) => {
    const closed = random() < 0.5;
    const points = range(3 + Math.floor(random() * 6), () => [10 * random(), 10 * random()]);
    const shape = polyline(points, { closed });
    let radius = 0;
    try {
      filletCorners(shape, 1e6);
    } catch (error) {
      radius = Number(error.message.match(/fits is (.*)\.$/)[1]);
    }
    expectError(() => filletCorners(shape, radius * 1.0011), 'NO_SOLUTION');
    const turns = turnsOf(shape).map((chord) => 2 * Math.asin(chord / 2));
    const lost = turns.reduce((sum, turn) => sum + radius * (2 * Math.tan(turn / 2) - turn), 0);
    const result = filletCorners(shape, radius);
    expectClose([arcLength(result)], [arcLength(shape) - lost], 1e-8);
    expect(Math.max(...turnsOf(result))).toBeLessThan(1e-9);
  }, 0.08));

test('rational edges of many spans keep their shape, and meet their fillets smoothly', () =>
  forSeeds((random) => {
    const sides = pick(random, [3, 4, 6]);
    const corner = (i) => regular(sides, 10).at(i);
    const edges = range(sides, (i) => {
      const along = (share) => corner(i + share).map((value) => value + (share % 1 ? random() - 0.5 : 0));
      const edge = new Spline({
        degree: 3,
        points: [0, 1 / 3, 2 / 3, 1].map(along),
        weights: range(4, () => 1 + random()),
      });
      return [0.01, 0.03, 0.98].reduce((each, knot) => insertKnot(each, knot), edge);
    });
    const shape = join(edges);
    const result = filletCorners(shape, 0.3 + random());
    expect(Math.max(...turnsOf(result))).toBeLessThan(1e-10);
    for (let i = 0; i < sides; i++) expectSameCurve(trim(result, i + 0.45, i + 0.55), shape);
  }, 0.08));

test('shallow corners are rounded too, on curved edges far from the origin as well', () => {
  for (const [angle, { curve }] of [
    [1e-5, PLACEMENTS[0]],
    [2e-3, PLACEMENTS[1]],
  ]) {
    const shape = curve(join([bezier([-4, 1], [-2, 0], [0, 0]), bezier([0, 0], [2, 2 * angle], [4, -1])]));
    expect(Math.max(...turnsOf(filletCorners(shape, 1)))).toBeLessThan(angle / 100);
  }
});

test('a small fillet is placed as finely as large parameters allow', () => {
  const { center } = fillet(withDomain(line([0, 0], [3, 0]), 1e6, 1e6 + 1), line([3, 0], [3, 7]), 0.001);
  expectNear(center, [2.999, 0.001], 1e-9);
  expectClose([arcLength(filletCorners(withDomain(square, 1e6, 1e6 + 4), 0.001))], [39.992 + 0.002 * Math.PI], 1e-8);
});

test('weights do not drift over many corners', () => {
  const teeth = range(
    30,
    (i) =>
      new Spline({
        degree: 1,
        points: [
          [i, i % 2],
          [i + 1, 1 - (i % 2)],
        ],
        weights: i % 2 ? [9, 1] : [1, 9],
      }),
  );
  const { weights } = chamferCorners(join(teeth), [0.1, 0.6]);
  expect(Math.max(...weights) / Math.min(...weights)).toBeLessThanOrEqual(9);
});

test('errors say where', () => {
  expectError(
    () => filletCorners(path(0, 0, 9, 0, 9, 2, 0, 2), 1.5),
    'NO_SOLUTION',
    /\[9, 0\] \(t = 1\) and at \[9, 2\] \(t = 2\).* 1\.$/,
  );
  expectError(() => chamferCorners(square, [8, 4]), 'NO_SOLUTION', /fits is \[6.666, 3.333\]/);
  expectError(() => filletCorners(path(0, 0, 5, 0, 2, 0), 1), 'NO_SOLUTION', /\[5, 0\].*other corners/);
  expectError(() => filletCorners(circle({ radius: 1 }), 1, { at: [0] }), 'NO_SOLUTION', /no corner/);
  const broken = new Spline({ degree: 1, dimension: 2, points: [0, 0, 1, 0, 2, 2, 2, 3], knots: [0, 0, 1, 1, 2, 2] });
  expectError(() => filletCorners(broken, 0.1), 'NOT_CONNECTED', /t = 1/);
  const raised = (z) => polyline([0, 0, 0, 4, 0, 0, 4, 4, z], { dimension: 3 });
  expectError(() => filletCorners(raised(1), 1), 'NOT_PLANAR', /Point 2/);
  expectClose(filletCorners(raised(0), 1).at(1), [3 + Math.SQRT1_2, 1 - Math.SQRT1_2, 0], 1e-14);
  expectError(() => filletCorners(square, 1, { at: 1 }), 'INVALID_OPTION', /at is 1/);
});
