import { readdirSync, readFileSync } from 'node:fs';
import {
  arc,
  arcLength,
  chain,
  circle,
  closestPoint,
  elevateDegree,
  insertKnot,
  isClosed,
  line,
  polyline,
  reverse,
  Spline,
  split,
  toBeziers,
  transform,
  withDomain,
} from 'deboor';
import { readDrawing } from 'deboor/io';
import { describe, expect, test } from 'vitest';
import { forSeeds, randomSpline, range, seededRandom } from '../support/curves.js';
import { expectClose, expectError } from '../support/expect.js';
import { describeSamples, sample, samplePath } from '../support/samples.js';
import { gap } from '../support/shape.js';

const sides = (...corners) => corners.slice(1).map((corner, i) => line(corners[i], corner));
const ring = (...corners) => sides(...corners, corners[0]);
const box = (x, y, size = 1) => ring([x, y], [x + size, y], [x + size, y + size], [x, y + size]);
const bow = (height) =>
  new Spline({ degree: 2, dimension: 2, points: [0, 0, 1 - height, 1 + height, 2, 2], weights: [1, 0.8, 1] });
const ends = (spline) => spline.domain.map((t) => spline.at(t));
const shuffled = (random, items) =>
  items
    .map((item) => [random(), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);
const scrambled = (random, splines) => shuffled(random, splines).map((each) => (random() < 0.5 ? reverse(each) : each));

/** Chains, and checks what holds of every report. `groups` has each result's inputs, with a loop's marked by 'closed'. */
function chained(splines, tolerance = 1e-3) {
  const report = {};
  const results = chain(splines, { tolerance, onReport: (given) => Object.assign(report, given) });
  const kept = report.sources.map((sources) => sources.map(({ index }) => index));
  const all = [...kept.flat(), ...report.duplicates.map(({ index }) => index), ...report.specks];
  expect(all.sort((a, b) => a - b).every((index, i) => index === i) && all.length).toBe(splines.length);
  expect(report.gaps.filter(({ width }) => !(width <= tolerance))).toEqual([]);
  const closed = results.map((result) => isClosed(result));
  const groups = kept.map((inputs, i) => `${closed[i] ? 'loop' : 'path'} ${inputs.toSorted((a, b) => a - b)}`).sort();
  return { results, closed, groups, ...report };
}

/** Every input lies on its stretch of its result. */
function expectKept(splines, { results, sources }, tolerance) {
  let farthest = 0;
  for (const [i, result] of results.entries()) {
    for (const { index, from, to } of sources[i]) {
      const [start, end] = splines[index].domain;
      for (const u of [0.13, 0.5, 0.91]) {
        const point = [...splines[index].at(start + u * (end - start)), 0].slice(0, result.dimension);
        farthest = Math.max(farthest, closestPoint(result, point, { from, to }).distance);
      }
    }
  }
  expect(farthest).toBeLessThanOrEqual(tolerance);
}

describe('joining', () => {
  test('any curve, cut up and scrambled, comes back whole', () =>
    forSeeds((random) => {
      const dimension = random() < 0.5 ? 2 : 3;
      const whole = randomSpline(random, { dimension, degrees: [2, 3, 5], repeats: (p) => p, count: 9 });
      const [from, to] = whole.domain;
      const [head, tail] = split(whole, from + 0.4 * (to - from));
      const pieces = [head, ...split(tail, from + 0.7 * (to - from)).map((part) => elevateDegree(part))];
      const input = scrambled(random, pieces);
      const result = chained(input, 1e-9);
      expect(result.closed).toEqual([whole.periodic]);
      expect(result.gaps).toEqual([]);
      expectKept(input, result, 1e-10);
      expectClose([arcLength(result.results[0])], [arcLength(whole)], 1e-9);
      if (whole.periodic) expect(ends(result.results[0])[1]).toEqual(ends(result.results[0])[0]);
    }, 0.15));

  test('a path keeps the direction of most of its inputs, and says which it turned', () => {
    const { results, sources } = chained([line([2, 0], [1, 0]), line([0, 0], [1, 0]), line([3, 1], [2, 0])]);
    expect([...results[0].points]).toEqual([3, 1, 2, 0, 1, 0, 0, 0]);
    expect(sources).toEqual([
      [
        { index: 2, reversed: false, from: 0, to: 1 },
        { index: 0, reversed: false, from: 1, to: 2 },
        { index: 1, reversed: true, from: 2, to: 3 },
      ],
    ]);
  });

  test('closed and lone inputs come back as they are', () => {
    const input = [
      circle({ radius: 1 }),
      polyline([1, 0, 2, 0, 2, 1], { closed: true, dimension: 2 }),
      line([1, 0], [5, 5]),
    ];
    const { results } = chained(input);
    expect(input.map((spline) => results.includes(spline))).toEqual([true, true, true]);
    expect(chain([], { tolerance: 1 })).toEqual([]);
  });

  test('a 2D curve joins a 3D one in the plane z = 0', () => {
    const input = [arc({ radius: 1, endAngle: Math.PI }), line([-1, 0, 0], [0, 0, 1]), line([1, 0, 0], [0, 0, 1])];
    const result = chained(input);
    expect([result.groups, result.results[0].dimension]).toEqual([['loop 0,1,2'], 3]);
    expectKept(input, result, 1e-14);
  });

  test('uneven weights, domains and knots cost no accuracy down a long chain', () => {
    const input = range(300, (i) => {
      const points = [i, 0, i + 0.2, 1, i + 0.5, -1, i + 0.7, 1, i + 1, 0];
      const knots = [0, 0, 0, 0.5, 0.5 + (i % 2 ? 1e-9 : 0.2), 1, 1, 1].map((knot) => knot * 10 ** (9 * ((i % 3) - 1)));
      return new Spline({ degree: 2, dimension: 2, points, knots, weights: [1, 2, 3, 9, 30] });
    });
    const result = chained(input);
    expect(result.closed).toEqual([false]);
    expectKept(input, result, 1e-11);
  });

  test('a jump inside an input stays a jump', () => {
    const broken = new Spline({
      degree: 1,
      dimension: 2,
      points: [0, 0, 1, 0, 1, 5, 2, 5],
      knots: [0, 0, 1e-9, 1e-9, 1, 1],
    });
    expectClose([arcLength(chain([broken, line([2, 5], [2, 6])], { tolerance: 0.01 })[0])], [3], 1e-14);
  });
});

describe('gaps', () => {
  test('lines that overshoot or fall short meet at their corner', () => {
    const { results, gaps } = chained([line([0, 0], [1.0004, 0]), line([1, 0.0003], [1, 1])]);
    expectClose(results[0].points, [0, 0, 1, 0, 1, 1], 1e-15);
    expect(gaps).toEqual([{ inputs: [0, 1], point: [1.0004, 0], width: expect.closeTo(5e-4, 12), bridged: false }]);
  });

  test('a line moves to an arc, and two arcs get a bridge', () => {
    const upper = arc({ radius: 1, endAngle: Math.PI });
    const lower = arc({ center: [0, -4e-4], radius: 1.0002, startAngle: Math.PI, endAngle: 2 * Math.PI });
    for (const [other, bridged] of [
      [line([-1, 3e-4], [1.0005, 0]), false],
      [lower, true],
    ]) {
      const { results, sources, gaps } = chained([upper, other]);
      expect(gaps.map((each) => each.bridged)).toEqual([bridged, bridged]);
      expect(ends(results[0])[1]).toEqual(ends(results[0])[0]);
      const { from, to } = sources[0].find(({ index }) => index === 0);
      expectClose(
        range(21, (i) => Math.hypot(...results[0].at(from + ((to - from) * i) / 20))),
        range(21, () => 1),
        1e-15,
      );
    }
  });

  test('a nearly closed curve closes; a gap over the tolerance stays', () => {
    const open = arc({ radius: 1, endAngle: 2 * Math.PI - 0.01 });
    expect([chained([open], 0.0101).groups, chained([open], 0.0099).groups]).toEqual([['loop 0'], ['path 0']]);
    expect(chained([line([0, 0], [1, 0]), line([1.5, 0], [4, 0])], 0.5).groups).toEqual(['path 0,1']);
  });

  test.each([0, 1e7])('noisy loops close, %d from the origin', (shift) =>
    forSeeds((random) => {
      const corners = range(12, (i) => [shift + Math.cos(i / 2), shift + Math.sin(i / 2)]);
      const near = (point) => point.map((value) => value + 7e-4 * (random() - 0.5));
      const input = scrambled(
        random,
        corners.map((corner, i) => line(near(corner), near(corners[(i + 1) % 12]))),
      );
      const result = chained(input);
      expect([result.closed, result.gaps.length, result.results[0].basis.size]).toEqual([[true], 12, 13]);
      expectKept(input, result, 1e-3);
    }, 0.1),
  );
});

describe('pieces shorter than the tolerance', () => {
  test.each([0, 1e-5, 0.004, 0.008])('a circle of them, with a noise of %d, is one loop', (noise) => {
    const random = seededRandom(1);
    const corner = (i) => [Math.cos, Math.sin].map((f) => f(((i % 400) * Math.PI) / 200) + noise * (random() - 0.5));
    const { results, closed, sources } = chained(
      scrambled(
        random,
        range(400, (i) => line(corner(i), corner(i + 1))),
      ),
      0.1,
    );
    expect(closed).toEqual([true]);
    // Where gaps are as wide as pieces are long, a path may pass a piece by.
    expect(sources[0].length).toBeGreaterThanOrEqual(noise < 0.008 ? 400 : 395);
    if (noise === 0) expectClose([arcLength(results[0])], [800 * Math.sin(Math.PI / 400)], 1e-12);
  });

  test('an open row of them stays open and whole', () => {
    expect(chained(sides(...range(6, (i) => [i, i % 2])), 2.5).groups).toEqual(['path 0,1,2,3,4']);
    expect(chained([line([0, 0], [1, 0])], 2).groups).toEqual(['path 0']);
  });

  test('a small chamfer, a thin slot and a pinhole survive', () => {
    expect(chained(split(circle({ radius: 1e-4 }), 0.5)).groups).toEqual(['loop 0,1']);
    expect(chained(ring([0, 0], [1, 0], [1, 0.9999], [0.9999, 1], [0, 1])).groups).toEqual(['loop 0,1,2,3,4']);
    expect(chained(ring([0, 0], [1, 0], [1, 1e-4], [0, 1e-4])).groups).toEqual(['loop 0,1,2,3']);
  });

  test('one carries a path over a gap that is too wide', () => {
    const input = [line([-9, 0], [0, 0]), line([0.7, 0], [1, 0]), line([1.7, 0], [9, 0])];
    expect(chained(input, 1).groups).toEqual(['path 0,1,2']);
  });

  test('points and stubs are dropped', () => {
    const input = [...box(0, 0), line([1, 1], [1, 1]), line([1, 0], [1.0001, 0]), line([1e-5, 0], [2e-5, 1e-5])];
    expect(chained(input)).toMatchObject({ groups: ['loop 0,1,2,3'], specks: [4, 5, 6], branches: [] });
  });
});

describe('duplicates', () => {
  const quarter = arc({ radius: 1, endAngle: Math.PI / 2 });
  test.each([
    ['a copy', quarter],
    ['reversed', reverse(quarter)],
    ['elevated, with another knot and domain', withDomain(insertKnot(elevateDegree(quarter), 0.3), 5, 9)],
    ['with another parameter', new Spline({ ...quarter, weights: [1, Math.SQRT2, 4] })],
    [
      'in 3D',
      transform(quarter, [
        [1, 0],
        [0, 1],
        [0, 0],
      ]),
    ],
    [
      'a little off',
      transform(quarter, [
        [1, 0, -4e-4],
        [0, 1, 0],
      ]),
    ],
  ])('%s', (_, copy) => {
    const result = chained([quarter, ...sides([0, 1], [0, 0], [1, 0]), copy]);
    expect(result).toMatchObject({ closed: [true], gaps: [], branches: [] });
    expect(result.duplicates.map(({ index, of }) => [index, of].sort())).toEqual([[0, 3]]);
  });

  test('different curves between the same ends are none', () => {
    expect(chained([bow(0.3), bow(0.31)]).groups).toEqual(['loop 0,1']);
    const wave = (sign) => new Spline({ degree: 3, dimension: 2, points: [0, 0, 1, sign, 2, -sign, 3, 0] });
    expect(chained([wave(1), wave(-1), line([0, 0], [3, 0])]).duplicates).toEqual([]);
    const many = range(80, (i) => bow(0.01 * i - 0.4));
    expect(chained([...many, reverse(elevateDegree(many[77]))]).duplicates).toEqual([{ index: 80, of: 77 }]);
  });

  test('a loop repeats another whatever its seam and pieces', () => {
    const turned = arc({ radius: 1, startAngle: 1, endAngle: 1 - 2 * Math.PI });
    const square = polyline([-1, -1, 1, -1, 1, 1, -1, 1], { closed: true, dimension: 2 });
    const { results, duplicates } = chained([circle({ radius: 1 }), turned, square, ...box(-1, -1, 2)]);
    expect(results).toHaveLength(2);
    expect(duplicates.slice(1)).toEqual(range(4, (i) => ({ index: 3 + i, of: 2 })));
  });

  test('a curve repeats several', () => {
    const halves = sides([0, 0], [0.4, 0], [1, 0]);
    expect(chained([...box(0, 0), ...halves])).toMatchObject({ groups: ['loop 0,1,2,3'], branches: [] });
    expect(chained([line([0, 0], [1, 0]), ...halves]).groups).toEqual(['path 0']);
  });
});

describe('branches', () => {
  const halves = (center, radius) => split(circle({ center, radius }), 0.5);
  const tilt = [
    [0.6, 0],
    [0.8, 0],
    [0, 1],
  ];
  test.each([
    ['a T', [...sides([0, 0], [1, 0], [2, 0]), line([1, 0], [1, 1])], ['path 0', 'path 1', 'path 2'], 1],
    [
      'spurs',
      [...box(0, 0), line([1, 1], [2, 1]), ...sides([0, 0], [0.2, 0.3], [0.5, 0.5])],
      ['loop 0,1,2,3', 'path 4', 'path 5,6'],
      2,
    ],
    ['parts that touch at a corner', [...box(0, 0), ...box(1, 1)], ['loop 0,1,2,3', 'loop 4,5,6,7'], 1],
    [
      'parts that touch twice',
      [...ring([0, 0], [-2, 1], [0, 2], [-1, 1]), ...ring([0, 0], [2, 1], [0, 2], [1, 1])],
      ['loop 0,1,2,3', 'loop 4,5,6,7'],
      2,
    ],
    [
      'a hole tied to its outline',
      [...box(0, 0, 3), ...box(1, 1), line([0, 0], [1, 1])],
      ['loop 0,1,2,3', 'loop 4,5,6,7', 'path 8'],
      2,
    ],
    ['diagonals', [...box(0, 0), line([0, 0], [1, 1]), line([1, 0], [0, 1])], ['loop 0,1,2,3', 'path 4', 'path 5'], 4],
    [
      'tangent circles',
      [...halves([0, 0], 1), ...halves([2, 0], 1), ...halves([4, 0], 1)],
      ['loop 0,1', 'loop 2,3', 'loop 4,5'],
      2,
    ],
    [
      'a divider that leaves at a tangent',
      [...halves([0, 0], 1), new Spline({ degree: 3, dimension: 2, points: [1, 0, 1, 0.5, -1, 0.5, -1, 0] })],
      ['loop 0,1', 'path 2'],
      2,
    ],
  ])('%s', (_, input, groups, branches) => {
    const random = seededRandom(3);
    const nudged = (spline) =>
      transform(spline, [
        [1, 0, 3e-4 * random()],
        [0, 1, 3e-4 * random()],
      ]);
    for (const map of [(spline) => spline, reverse, nudged, (spline) => transform(spline, tilt)]) {
      const result = chained(input.map(map));
      expect([result.groups, result.branches.length]).toEqual([groups, branches]);
    }
  });

  test('a spur that is nearer than the other side of a gap does not take the loop', () => {
    const input = [...sides([0, 0], [9, 0], [9, 9], [0, 0.08]), line([0, -0.05], [0, -5])];
    expect(chained(input, 0.1)).toMatchObject({ groups: ['loop 0,1,2', 'path 3'], branches: [{ inputs: [0, 2, 3] }] });
  });

  test('parts that share an edge give their outline', () => {
    expect(chained([...box(0, 0), ...box(1, 0)]).results.map((result) => arcLength(result))).toEqual([6, 1]);
  });

  test('a random grid leaves no loop in its paths, and gives the same in any order', () =>
    forSeeds((random) => {
      const input = range(70, () => {
        const [x, y] = range(2, () => Math.floor(5 * random()));
        const step = [
          [1, 0],
          [0, 1],
          [1, 1],
          [1, -1],
        ][Math.floor(4 * random() ** 2)];
        return line([x, y], [x + step[0], y + step[1]]);
      });
      const { results, closed } = chained(input);
      expect(chain(shuffled(random, input), { tolerance: 1e-3 })).toEqual(results);
      const parents = new Map();
      const root = (key) => (parents.has(key) ? root(parents.get(key)) : key);
      let segments = 0;
      for (const [i, { points }] of results.entries()) {
        const keys = range(points.length / 2, (j) => `${points[2 * j]} ${points[2 * j + 1]}`);
        segments += keys.length - 1;
        expect(new Set(keys).size).toBe(keys.length - (closed[i] ? 1 : 0));
        for (let j = 1; j < keys.length && !closed[i]; j++) {
          expect(root(keys[j])).not.toBe(root(keys[j - 1]));
          parents.set(root(keys[j]), root(keys[j - 1]));
        }
      }
      expect(segments).toBe(new Set(input.map(({ points }) => `${points}`)).size);
    }, 0.1));

  test('a heap of scraps loses nothing that is far from what is kept', () =>
    forSeeds((random) => {
      const input = range(40, () => {
        const [x, y, size] = [random(), random(), 10 ** (-2 * random())];
        return line([x, y], [x + size * (random() - 0.5), y + size * (random() - 0.5)]);
      });
      const result = chained(input, 0.1);
      expectKept(input, result, 0.1);
      expect(chain(shuffled(random, input), { tolerance: 0.1 })).toEqual(result.results);
      for (const point of input.flatMap(ends))
        expect(Math.min(...result.results.map((each) => closestPoint(each, point).distance))).toBeLessThan(0.3);
    }, 0.1));
});

test('long chains and crowded spots', () => {
  const random = seededRandom(5);
  const corner = (i, count) => [Math.cos, Math.sin].map((f) => 1e3 * f((2 * Math.PI * (i % count)) / count));
  expect(
    chained(
      shuffled(
        random,
        range(5000, (i) => line(corner(i, 5000), corner(i + 1, 5000))),
      ),
    ).closed,
  ).toEqual([true]);
  const star = chained(range(1000, (i) => line([1e-4 * random(), 1e-4 * random()], corner(i, 1000))));
  expect([star.results.length, star.branches.map(({ inputs }) => inputs.length)]).toEqual([1000, [1000]]);
  expect(chained(range(1000, () => line([0, 1e-4 * random()], [1, 0]))).results).toHaveLength(1);
});

test('bad input', () => {
  const segment = line([0, 0], [1, 0]);
  expectError(() => chain(segment, { tolerance: 1 }), 'INVALID_ARGUMENT', /array/);
  expectError(() => chain([segment, null], { tolerance: 1 }), 'INVALID_ARGUMENT', /splines\[1\]/);
  expectError(() => chain([line([0], [1])], { tolerance: 1 }), 'UNSUPPORTED', /splines\[0\]/);
  expectError(() => chain([segment]), 'INVALID_OPTION', /options/);
  expectError(() => chain([segment], {}), 'INVALID_OPTION', /tolerance/);
  expectError(() => chain([segment], { tolerance: 0 }), 'TOLERANCE_TOO_SMALL');
  expectError(() => chain([segment], { tolerance: 1, onReport: [] }), 'INVALID_OPTION', /onReport/);
});

test('the outlines of icons, cut into spans and scrambled, close again', () => {
  const folder = 'node_modules/bootstrap-icons/icons';
  const random = seededRandom(7);
  for (const name of readdirSync(folder).filter((_, i) => i % 100 === 0)) {
    const outlines = readDrawing(readFileSync(`${folder}/${name}`)).curves.map(({ spline }) => spline);
    const loops = outlines.filter((outline) => gap(...ends(outline)) < 1e-9);
    const input = scrambled(
      random,
      loops.flatMap((loop) => toBeziers(loop)),
    );
    const result = chained(input, 1e-6);
    expectKept(input, result, 1e-9);
    if (result.duplicates.length === 0) expect(result.closed, name).not.toContain(false);
  }
});

describeSamples('drawings by other programs', () => {
  test('every curve is kept or accounted for, in any order', () => {
    for (const name of readdirSync(samplePath('dxf'))) {
      const input = readDrawing(sample(`dxf/${name}`)).curves.map(({ spline }) => spline);
      const result = chained(input, 1e-4);
      expectKept(input, result, 1e-4);
      expect(chain(input.toReversed(), { tolerance: 1e-4 })).toEqual(result.results);
    }
  });
});
