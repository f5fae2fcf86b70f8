import {
  area,
  circle,
  closestPoint,
  combine,
  contains,
  elevateDegree,
  evaluate,
  interpolate,
  Region,
  reverse,
  selfIntersections,
  toArcs,
} from 'deboor';
import { describe, expect, test } from 'vitest';
import { expectBooleans, OPERATIONS } from '../support/booleans.js';
import { forSeeds, pick, range, seededRandom } from '../support/curves.js';
import { expectClose, expectError } from '../support/expect.js';
import { gridCurve, iconLoops, moved, polygonsOf, rectangle, sampleLoops } from '../support/regions.js';
import { describeSamples } from '../support/samples.js';

const disc = (x, y, radius) => new Region([circle({ center: [x, y], radius })]);
const box = (...corners) => new Region([rectangle(...corners)]);
const all = (a, b) => OPERATIONS.map((operation) => combine(a, b, operation));
const cornersOf = ({ loops }) => loops.map(({ points }) => [...points]);

describe('closed forms', () => {
  test('two discs, whose results are arcs of the same circles', () => {
    const lens = (2 * Math.PI) / 3 - Math.sqrt(0.75);
    const results = all(disc(0, 0, 1), disc(1, 0, 1));
    expectClose(results.map(area), [2 * Math.PI - lens, lens, Math.PI - lens, 2 * (Math.PI - lens)], 1e-14);
    expect(results.map(({ loops }) => loops.length)).toEqual([1, 1, 1, 2]);
    const [outline] = results[0].loops;
    const xy = evaluate(outline, { count: 200 });
    const radii = range(200, (i) =>
      Math.min(Math.hypot(xy[2 * i], xy[2 * i + 1]), Math.hypot(xy[2 * i] - 1, xy[2 * i + 1])),
    );
    expectClose(
      radii,
      range(200, () => 1),
      2e-15,
    );
    expect(outline.degree).toBe(2);
    expect(toArcs(results[1].loops[0], { tolerance: 1e-9 })).toHaveLength(2);
  });

  test('shared edges vanish, and corners stay exact', () => {
    expect(cornersOf(combine(box(0, 0, 1, 1), box(1, 0, 3, 1), 'union'))).toEqual([[0, 0, 3, 0, 3, 1, 0, 1, 0, 0]]);
    expect(cornersOf(combine(box(0, 0, 0.7, 0.7), box(0.1, 0.3, 0.9, 0.9), 'intersection'))).toEqual([
      [0.7, 0.3, 0.7, 0.7, 0.1, 0.7, 0.1, 0.3, 0.7, 0.3],
    ]);
    expect(combine(box(0, 0, 1, 1), box(1, 0, 3, 1), 'intersection').loops).toEqual([]);
  });

  test('loops that touch at a point are separate loops', () => {
    const counts = [
      combine(box(0, 0, 1, 1), box(1, 1, 2, 2), 'union'),
      combine(disc(0, 0, 1), disc(1.2, 1.6, 1), 'union'),
      combine(disc(0, 0, 2), disc(0.6, 0.8, 1), 'difference'),
      combine(box(-1, -1, 1, 1), new Region([moved(circle({ radius: 1 }), 0.3)]), 'difference'),
    ];
    expect(counts.map(({ loops }) => loops.length)).toEqual([2, 2, 2, 4]);
    expectClose(counts.map(area), [2, 2 * Math.PI, 3 * Math.PI, 4 - Math.PI], 1e-13);
  });

  test('a cut spline keeps its shape and its simple knots', () => {
    const blob = interpolate(
      range(24, (i) => [(3 + Math.sin(i)) * Math.cos((i * Math.PI) / 12), 3 * Math.sin((i * Math.PI) / 12)]),
      { ends: 'periodic' },
    );
    const [cut] = combine(new Region([blob]), box(0.1, -9, 9, 9), 'difference').loops;
    const inner = [...new Set(cut.knots)].filter((knot) => cut.knots.indexOf(knot) === cut.knots.lastIndexOf(knot));
    expect([cut.degree, cut.weights, inner.length, selfIntersections(cut)]).toEqual([3, undefined, 13, []]);
    for (const knot of inner) expect(closestPoint(blob, cut.at(knot + 0.01)).distance).toBeLessThan(1e-14);
  });

  test('the empty region, and bad arguments', () => {
    const [empty, square] = [new Region([]), box(0, 0, 2, 2)];
    expect([...all(square, empty), ...all(empty, square), ...all(empty, empty)].map(area)).toEqual(
      [4, 0, 4, 4, 4, 0, 0, 4, 0, 0, 0, 0].map((value) => expect.closeTo(value, 14)),
    );
    expectError(() => combine(square, square, 'subtract'), 'INVALID_OPTION', /"difference"/);
    expectError(() => combine(square, square.loops[0], 'union'), 'INVALID_ARGUMENT', /b is a Spline/);
  });
});

describe('near coincidence', () => {
  test.each([0, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10, 1e-12])(
    'a shape and itself, turned by %d',
    (angle) => {
      // To first order, the two differ by the angle times ∮ |r dr|.
      for (const [loop, swept] of [
        [rectangle(-1, -1, 1, 1), 4],
        [circle({ center: [2, 0], radius: 1 }), 8],
        [circle({ radius: 1 }), 0],
      ]) {
        const [a, b] = [loop, elevateDegree(moved(loop, angle))].map((own) => new Region([own]));
        const expected = [1, -1].map((sign) => area(a) + (sign * swept * angle) / 2);
        expectClose(
          all(a, b).map(area),
          [...expected, (swept * angle) / 2, swept * angle],
          angle < 1e-8 ? 8 * angle + 1e-13 : 8 * angle * angle + 1e-13,
        );
      }
      for (const name of ['gear-fill.svg', 'alarm.svg', 'github.svg']) {
        const loops = iconLoops(name);
        expectBooleans(seededRandom(1), [loops, loops.map((loop) => moved(loop, angle, [8, -8]))], { size: 16 });
      }
    },
  );

  test('curves on a grid, shifted, turned and far away', () =>
    forSeeds((random) => {
      const [turn, shift] = [
        pick(random, [0, 0, 0.7]),
        pick(random, [
          [0, 0],
          [0, 0],
          [0, 0],
          [1e7, -3e6],
        ]),
      ];
      const curves = () => range(1 + Math.floor(3 * random()), () => gridCurve(random));
      const first = curves();
      const angle = random() < 0.5 ? 0 : 10 ** (-2 - 13 * random());
      const second = (random() < 0.4 ? first : curves()).map((loop) =>
        pick(random, [elevateDegree, reverse, (same) => same])(moved(loop, angle, [2, 1])),
      );
      const pair = [first, second].map((loops) => loops.map((loop) => moved(loop, turn, [2, 2], shift)));
      const within = shift[0] ? 1e-6 : 1e-9;
      const { results, probes } = expectBooleans(random, pair, {
        rule: pick(random, ['nonzero', 'evenodd']),
        size: 8,
        within,
      });
      const [union, both, , xor] = results;
      expectClose(
        [area(combine(xor, both, 'union')), area(new Region(xor.loops))],
        [area(union), area(xor)],
        64 * within,
      );
      const outlines = polygonsOf(xor.loops, 4e-3);
      expect(probes.map(outlines.winding)).toEqual(probes.map((point) => Number(contains(xor, point))));
    }));
});

describeSamples('sample drawings', () => {
  test('each with itself, shifted or turned a little', () => {
    const drawings = sampleLoops();
    expect(drawings.length).toBeGreaterThan(10);
    for (const { loops, size } of drawings) {
      const pivot = loops[0].at(loops[0].domain[0]);
      for (const [angle, shift] of [
        [0.1, size / 20],
        [1e-7, 0],
      ])
        expectBooleans(seededRandom(2), [loops, loops.map((loop) => moved(loop, angle, pivot, [shift, 0]))], {
          rule: 'evenodd',
          size,
        });
    }
  });
});
