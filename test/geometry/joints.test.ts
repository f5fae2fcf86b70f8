import {
  arc,
  blend,
  circle,
  closestPoint,
  continuity,
  elevateDegree,
  ellipse,
  extend,
  insertKnot,
  join,
  line,
  polyline,
  reverse,
  Spline,
  transform,
  trim,
  withDomain,
} from 'deboor';
import { describe, expect, test, vi } from 'vitest';
import { forSeeds, pick, quarterCircle, randomSpline } from '../support/curves.js';
import { expectClose, expectError } from '../support/expect.js';
import {
  bezier,
  directionAt,
  endOf,
  expectNear,
  expectOnCircle,
  PLACEMENTS,
  parametersOn,
  startOf,
} from '../support/joints.js';
import { expectSameCurve } from '../support/shape.js';

const wall = (x) => line([x, -50], [x, 50]);
const parabola = bezier([0, 0], [0.5, 0], [1, 1]);

/** By the textbook formula, from the reference's derivatives. */
function curvatureAt(curve, t) {
  const [first, second] = [1, 2].map((derivative) => curve.at(t, { derivative }));
  const dot = (a, b) => a.reduce((sum, value, axis) => sum + value * b[axis], 0);
  return second.map(
    (value, axis) => (value - (first[axis] * dot(first, second)) / dot(first, first)) / dot(first, first),
  );
}

describe.each(PLACEMENTS)('joints $name', ({ scale, point, curve, noise }) => {
  const extended = (shape, boundaries, target, options = undefined) => {
    const result = extend(curve(shape), boundaries.map(curve), options);
    expectNear((result.domain[0] < shape.domain[0] ? startOf : endOf)(result), point(target), 4 * noise);
    expectSameCurve(trim(result, ...shape.domain), curve(shape), noise);
    return result;
  };

  test('a line goes to the nearest boundary, and from there to the next', () => {
    const walls = [wall(7), wall(-2), wall(4), wall(0.5)];
    expect(extended(line([0, 0], [1, 1]), walls, [4, 4]).basis.size).toBe(2);
    extended(line([0, 0], [4, 4]), walls, [7, 7]);
    extended(line([0, 0], [1, 1]), walls, [-2, -2], { end: 'start' });
    extended(line([0, 0], [1, 1]), walls, [-2, -2], { end: point([0.3, 0.2]) });
    extended(line([0, 0], [1, 0]), [line([3, 0], [5, 0])], [3, 0]);
    expectError(() => extended(line([0, 0], [7, 7]), walls, []), 'NO_SOLUTION', /from its end at/);
  });

  test('an arc goes round its circle, but not over itself', () => {
    const short = arc({ radius: 5, startAngle: 0, endAngle: 1 });
    for (const shape of [
      short,
      elevateDegree(short),
      insertKnot(short, 1 - 1e-7),
      join([line([5, -3], [5, 0]), short]),
    ]) {
      const result = extended(shape, [line([3, -1], [3, -9])], [3, -4]);
      expectOnCircle(trim(result, shape.domain[1], result.domain[1]), point([0, 0]), 5 * scale, 4 * noise);
    }
    extended(short, [wall(-3)], [-3, -4], { end: 'start' });
    extended(short, [line([0, -7], [9, -7])], [5, -7], { end: 'start', style: 'tangent' });
    extended(arc({ radius: 5, startAngle: 0, endAngle: Math.PI / 2 }), [line([-9, 5], [9, 5]), wall(-4)], [-4, 3]);
    expectError(
      () => extended(arc({ radius: 5, startAngle: 0, endAngle: 3 }), [line([0, 0], [9, 1])], []),
      'NO_SOLUTION',
    );
  });

  test('a spline goes on by its formula, or along its tangent', () => {
    expect(extended(parabola, [wall(3)], [3, 9]).basis.size).toBe(3);
    extended(parabola, [wall(-2)], [-2, 4], { end: 'start' });
    expect(extended(parabola, [wall(3)], [3, 5], { style: 'tangent' }).basis.size).toBe(5);
    extended(bezier([0, 0], [1, 1], [2, 1], [2, 1]), [wall(3)], [3, 1], { style: 'tangent' });
    const oval = ellipse({ center: [0, 0], xAxis: [5, 0], yAxis: [0, 2.5], startAngle: 0, endAngle: 1.2 });
    extended(oval, [line([3, 0], [3, -9])], [3, -2]);
  });

  test('continuity tells the levels apart, whatever the parameters and directions', () => {
    const bend = arc({ center: [0, 2], radius: 2, startAngle: -Math.PI / 2, endAngle: 0 });
    const cases = [
      [line([-3, 0.001], [0, 0.001]), -1],
      [line([-3, 0.001], [0, 0]), 0],
      [line([3, 0], [0, 0]), 0],
      [line([-3, 0], [0, 0]), 1],
      [arc({ center: [0, -2], radius: 2, startAngle: 2, endAngle: Math.PI / 2 }), 1],
      [bezier([-2, 1.001], [-1, 0], [0, 0]), 1],
      [bezier([-2, 1], [-1, 0], [0, 0]), 2],
    ];
    for (const [shape, level] of cases) {
      const [a, b] = [withDomain(curve(shape), 5, 5.001), withDomain(elevateDegree(curve(bend)), -1e6, 0)];
      expect([continuity(a, b), continuity(reverse(a), b), continuity(b, a)].map((each) => each.level)).toEqual([
        level,
        level,
        level,
      ]);
    }
    const mirrored = continuity(curve(cases[4][0]), curve(bend));
    expect(mirrored.curvatureDifference * scale).toBeCloseTo(1, 6);
    expect(continuity(curve(cases[2][0]), curve(bend)).angle).toBeCloseTo(Math.PI, 7);
    const stalled = bezier([-3, 0], [-1, 0], [0, 0], [0, 0]);
    expect(continuity(curve(stalled), curve(line([0, 0], [0.01, 0]))).level).toBe(2);
  });

  test('a blend reaches the level that was asked for', () => {
    const [a, b] = [curve(quarterCircle()), curve(bezier([-3, 2], [-4, 2], [-5, 5]))];
    for (const level of [0, 1, 2]) {
      const bridge = blend(a, b, { level });
      expect([bridge.degree, continuity(a, bridge).level, continuity(bridge, b).level]).toEqual([
        2 * level + 1,
        level,
        level,
      ]);
    }
  });
});

test('a misspelt option gets a warning', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  blend(parabola, wall(3), { tenson: 2 });
  extend(parabola, wall(3), { styel: 'tangent' });
  expect(warn.mock.calls).toEqual([[expect.stringMatching('"tension"')], [expect.stringMatching('"style"')]]);
  warn.mockRestore();
});

describe('extend', () => {
  test('any spline reaches a boundary planted on its natural continuation', () =>
    forSeeds((random) => {
      const traits = { degrees: [1, 2, 3, 5], dimension: pick(random, [2, 3]), spacing: 'uneven' };
      const shape = randomSpline(random, { ...traits, ends: pick(random, ['clamped', 'unclamped']) });
      const side = pick(random, [0, 1]);
      const beyond = shape.domain[side] + (side ? 0.004 : -0.004);
      const target = shape.at(beyond, { outside: 'extend' });
      const [x, y] = directionAt(shape, shape.domain[side]);
      const boundary = line(
        ...[1e-4, -1e-4].map((by) => target.map((value, axis) => value + by * ([-y, x][axis] ?? 0))),
      );
      const result = extend(shape, boundary, { end: side ? 'end' : 'start' });
      expectNear(result.at(result.domain[side]), target, 1e-10);
      expectSameCurve(trim(result, ...shape.domain), shape);
    }, 0.25));

  test('a hyperbola is followed towards its pole, and no further', () => {
    // y = 1 / x, from x = 1 to 2.
    const hyperbola = new Spline({
      degree: 2,
      points: [
        [1, 1],
        [4 / 3, 2 / 3],
        [2, 0.5],
      ],
      weights: [1, 1.5, 2],
    });
    const result = extend(hyperbola, line([-1, 40], [1, 40]), { end: 'start' });
    expectClose(startOf(result), [1 / 40, 40], 1e-10);
    for (const t of parametersOn(result)) expect(result.at(t)[0] * result.at(t)[1]).toBeCloseTo(1, 10);
    expectError(() => extend(hyperbola, wall(-1), { end: 'start' }), 'NO_SOLUTION');
  });

  test('an arc in space keeps to its circle, and a short line reaches far', () => {
    const tilt = [
      [0.6, 0],
      [0, 1],
      [0.8, 0],
    ];
    const tilted = transform(elevateDegree(arc({ radius: 5, startAngle: 0, endAngle: 1 })), tilt);
    expectClose(endOf(extend(tilted, line([0, -5, -1], [0, -5, 1]))), [0, -5, 0], 1e-12);
    expectClose(endOf(extend(line([0, 0], [1e-6, 0]), wall(1e6))), [1e6, 0], 1e-9);
    expect(closestPoint(circle({ radius: 9 }), endOf(extend(parabola, circle({ radius: 9 })))).distance).toBeLessThan(
      1e-13,
    );
  });

  test('bad input is named', () => {
    expectError(() => extend(circle({ radius: 1 }), wall(3)), 'NO_SOLUTION', /closed at \[1, 0\]/);
    expectError(() => extend(parabola, []), 'INVALID_ARGUMENT', /boundaries/);
    expectError(() => extend(parabola, [wall(3), 7]), 'INVALID_ARGUMENT', /boundaries\[1\]/);
    expectError(() => extend(parabola, wall(3), { end: 'both' }), 'INVALID_OPTION', /end is "both"/);
    expectError(() => extend(line([1, 1], [1, 1]), wall(3)), 'DEGENERATE');
  });
});

describe('blend', () => {
  test('matches point, tangent and curvature at any ends of any curves', () =>
    forSeeds((random) => {
      const traits = { degrees: [1, 2, 3, 5], dimension: pick(random, [2, 3]), spacing: 'uneven' };
      const curves = [0, 1].map(() => randomSpline(random, traits));
      const sides = curves.map(() => pick(random, [0, 1]));
      const tension = curves.map(() => 0.3 + 2 * random());
      const bridge = blend(...curves, { ends: sides.map((side) => (side ? 'end' : 'start')), tension });
      for (const [at, curve] of curves.entries()) {
        const t = curve.domain[sides[at]];
        const wanted = curvatureAt(curve, t);
        expect(bridge.at(at)).toEqual(curve.at(t));
        expectNear(
          directionAt(bridge, at),
          directionAt(curve, t).map((value) => (sides[at] === at ? -value : value)),
          1e-10,
        );
        expectNear(curvatureAt(bridge, at), wanted, 1e-9 * (1 + Math.hypot(...wanted)));
      }
    }, 0.25));

  test('tension scales the speed at its own end', () => {
    const bridge = blend(line([-1, 0], [0, 0]), line([6, 0], [9, 0]), { level: 1, tension: [0.5, 2] });
    expectClose(bridge.points, [0, 0, 1, 0, 2, 0, 6, 0], 1e-15);
  });

  test('an end where the derivative vanishes gives its limits', () => {
    // (u², u⁴) is the parabola y = x², whose curvature at 0 is 2.
    const slow = bezier([0, 0], [0, 0], [1 / 6, 0], [0.5, 0], [1, 1]);
    const far = line([-4, 3], [-5, 3]);
    for (const bridge of [blend(slow, far, { ends: [0, 0] }), blend(reverse(slow), far)]) {
      expectClose([...directionAt(bridge, 0), ...curvatureAt(bridge, 0)], [-1, 0, 0, 2], 1e-12);
    }
    // (u³, u⁶) is the same parabola.
    const slower = bezier(...[0, 0, 0, 0.05, 0.2, 0.5, 1].map((x, i) => [x, i === 6 ? 1 : 0]));
    expectClose(curvatureAt(blend(reverse(slower), far), 0), [0, 2], 1e-12);
    const pointed = bezier([2, 1], [1, 0], [0, 0], [0, 0]);
    expectError(() => blend(pointed, far), 'NO_SOLUTION', /curvature of a has no bound at its end, \[0, 0\]/);
    expectClose(directionAt(blend(pointed, far, { level: [1, 2] }), 0), [-1, 0], 1e-15);
  });

  test('bad input is named', () => {
    expectError(() => blend(parabola, line([1, 1], [2, 2])), 'DEGENERATE', /already meet at \[1, 1\]/);
    expectError(() => blend(parabola, wall(3), { level: 3 }), 'INVALID_OPTION', /level is 3/);
    expectError(() => blend(parabola, wall(3), { tension: [1, 0] }), 'INVALID_OPTION', /tension\[1\] is 0/);
    expectError(() => blend(parabola, wall(3), { tension: 1e-30 }), 'NOT_CONVERGED');
    expectError(() => blend(parabola, line([0, 0, 0], [1, 1, 1])), 'INVALID_ARGUMENT', /dimensions/);
  });
});

describe('continuity', () => {
  test('at a knot it is what the multiplicity leaves, and a cut anywhere is G2', () =>
    forSeeds((random) => {
      const shape = randomSpline(random, {
        degrees: [3, 4],
        dimension: pick(random, [2, 3]),
        spacing: 'uneven',
        ends: 'clamped',
      });
      const [start, end] = shape.domain;
      for (const knot of new Set(shape.knots.filter((each) => each > start && each < end))) {
        const repeats = shape.knots.filter((each) => each === knot).length;
        expect(continuity(shape, knot).level).toBe(Math.min(shape.degree - repeats, 2));
      }
      const t = start + (end - start) * random();
      const [head, tail] = [trim(shape, start, t), trim(shape, t, end)].map((part) =>
        elevateDegree(part, pick(random, [0, 1])),
      );
      expect([continuity(shape, t).level, continuity(head, withDomain(tail, 0, 1e-9)).level]).toEqual([2, 2]);
    }, 0.25));

  test('at a seam, a halt and a cusp', () => {
    expect(continuity(circle({ radius: 3 }), 0).level).toBe(2);
    expect(continuity(parabola, 1)).toMatchObject({ level: -1, gap: Math.SQRT2, point: [1, 1] });
    const halting = polyline([0, 0, 1, 0, 1, 0, 1, 1], { dimension: 2, closed: true });
    for (const t of [1, 1.5, 2]) expect(continuity(halting, t).angle).toBeCloseTo(Math.PI / 2, 14);
    expect(continuity(halting, 4).angle).toBeCloseTo(0.75 * Math.PI, 14);
    const cusp = continuity(bezier([0, 0], [1, 1], [0, 1], [1, 0]), 0.5);
    expect(cusp).toMatchObject({ level: 0, angle: expect.closeTo(Math.PI, 12), curvatureDifference: Infinity });
  });

  test('takes ends and tolerances', () => {
    const [a, b] = [line([0, 0], [1, 0]), line([1.01, 0], [2, 0.01])];
    const levels = [{}, { tolerance: 0.1 }, { tolerance: 0.1, angleTolerance: 0.1 }].map(
      (options) => continuity(a, b, options).level,
    );
    expect(levels).toEqual([-1, 0, 2]);
    expect(continuity(a, b, { ends: ['start', 'start'] }).gap).toBe(1.01);
    expectError(() => continuity(a, 'b'), 'INVALID_ARGUMENT', /b is "b"/);
    expectError(() => continuity(a, 2), 'OUTSIDE_DOMAIN');
    expectError(() => continuity(a, b, { angleTolerance: 0 }), 'INVALID_OPTION', /angleTolerance/);
  });
});
