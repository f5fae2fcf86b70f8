import {
  arc,
  area,
  centroid,
  circle,
  contains,
  ellipse,
  join,
  line,
  polyline,
  Region,
  reverse,
  Spline,
  transform,
} from 'deboor';
import { describe, expect, test } from 'vitest';
import { range } from '../support/curves.js';
import { expectClose, expectError } from '../support/expect.js';
import { moved, rectangle } from '../support/regions.js';

const ring = (radius) => circle({ radius });
/** By the shoelace formula on the control polygon, which has the loop's sense for these shapes. */
const senseOf = ({ points: p }) =>
  Math.sign(
    range(p.length / 2 - 1, (i) => p[2 * i] * p[2 * i + 3] - p[2 * i + 1] * p[2 * i + 2]).reduce((a, b) => a + b),
  );

describe('fill rules', () => {
  test('holes and islands alternate, whichever way their loops were drawn', () => {
    const region = new Region([reverse(ring(3)), reverse(ring(2)), ring(1)], { rule: 'evenodd' });
    expect(region.loops.map(senseOf)).toEqual([1, -1, 1]);
    expectClose([area(region)], [6 * Math.PI], 1e-13);
    expect([0, 1.5, 2.5, 3.5].map((x) => contains(region, [x, 0]))).toEqual([true, false, true, false]);
  });

  test('under the nonzero rule only an opposed loop is a hole', () => {
    const areas = [ring(1), reverse(ring(1))].map((inner) => area(new Region([ring(2), inner])));
    expectClose(areas, [4 * Math.PI, 3 * Math.PI], 1e-13);
  });

  test('a pentagram keeps or loses its middle', () => {
    const star = polyline(
      range(5, (i) => [Math.cos(0.8 * Math.PI * i), Math.sin(0.8 * Math.PI * i)]),
      { closed: true },
    );
    const inner = Math.cos(0.4 * Math.PI) / Math.cos(0.2 * Math.PI);
    const [whole, middle] = [5 * inner * Math.sin(0.2 * Math.PI), 2.5 * inner * inner * Math.sin(0.4 * Math.PI)];
    const [filled, hollow] = ['nonzero', 'evenodd'].map((rule) => new Region([star], { rule }));
    expect([filled.loops.length, hollow.loops.length]).toEqual([1, 5]);
    expectClose([area(filled), area(hollow)], [whole, whole - middle], 1e-14);
  });

  test('loops that enclose nothing give the empty region', () => {
    const nothing = [
      [],
      [ring(1), reverse(ring(1))],
      [
        polyline(
          [
            [0, 0],
            [1, 1],
          ],
          { closed: true },
        ),
      ],
      [line([2, 2], [2, 2])],
    ];
    for (const loops of nothing) {
      const region = new Region(loops);
      expect([region.loops, area(region), contains(region, [1, 1])]).toEqual([[], 0, false]);
      expectError(() => centroid(region), 'DEGENERATE');
    }
  });
});

describe('loops', () => {
  test('one that needs no change is the spline that was given', () => {
    const loop = ring(2);
    expect(new Region(loop).loops[0]).toBe(loop);
  });

  test('a periodic one is clamped, and keeps its parameters', () => {
    const loop = new Spline({ degree: 3, periodic: true, dimension: 2, points: [0, 0, 4, 0, 5, 3, 1, 4, -1, 2] });
    const [kept] = new Region([loop]).loops;
    expect([kept.periodic, kept.domain, kept.at(1)]).toEqual([false, [0, 1], kept.at(0)]);
    expectClose(kept.at(0.37), loop.at(0.37), 1e-14);
  });

  test('a gap within the tolerance is closed by a line', () => {
    const open = polyline([
      [0, 0],
      [2, 0],
      [2, 2],
      [0, 2],
      [0, 0.01],
    ]);
    expectClose([area(new Region([open], { tolerance: 0.02 }))], [4], 1e-14);
    expectError(
      () => new Region([ring(5), open]),
      'NOT_CLOSED',
      /loops\[1\] starts at \(0, 0\) and ends at \(0, 0.01\)/,
    );
  });

  test('corners that close in on a point stay corners', () => {
    const steps = range(45, (i) => [0.6 ** i, 0.6 ** (2 * i)]);
    const exact = steps.slice(1).reduce((sum, [x, y], i) => sum + ((steps[i][0] - x) * (steps[i][1] + y)) / 2, 0);
    for (const corners of [
      [[1, 0], ...steps, [0, 0]],
      [[0, 0], ...steps.toReversed(), [1, 0]],
    ])
      expectClose([area(new Region([polyline(corners, { closed: true })]))], [exact], 1e-10);
  });

  test('a needle loses only what is thinner than 1e-10 of its size', () => {
    const needle = ellipse({ center: [0, 0], xAxis: [1, 0], yAxis: [0.005, 1e-6] });
    expectClose([area(new Region([needle]))], [1e-6 * Math.PI], 4 * 2e-10);
  });

  test('bad input is refused, with the place', () => {
    expect(area(new Region([circle({ center: [0, 0, 0], radius: 1 })]))).toBeCloseTo(Math.PI, 13);
    expectError(
      () => new Region([circle({ center: [0, 0, 1], radius: 1 })]),
      'NOT_PLANAR',
      /Point 0 of loops\[0\] is at z = 1/,
    );
    const jump = new Spline({ degree: 1, dimension: 2, points: [0, 0, 1, 0, 1, 1, 0, 0], knots: [0, 0, 1, 1, 2, 2] });
    expectError(() => new Region([jump]), 'NOT_CONNECTED', /jumps by 1 at t = 1/);
    expectError(() => new Region([ring(1), null]), 'INVALID_ARGUMENT', /loops\[1\]/);
    expectError(() => new Region([ring(1e200)]), 'OVERFLOW', /rescale/);
    expectError(() => new Region('square'), 'INVALID_ARGUMENT');
    expectError(() => new Region([ring(1)], { rule: 'odd' }), 'INVALID_OPTION');
    expectError(() => area(ring(1)), 'INVALID_ARGUMENT', /is a Spline; pass a Region/);
    expectError(() => contains(new Region([]), [0, Number.NaN]), 'INVALID_POINTS');
  });
});

describe('measures', () => {
  const halfDisc = join([arc({ radius: 3, startAngle: 0, endAngle: Math.PI }), line([-3, 0], [3, 0])]);

  test.each([1e-100, 1e-6, 1, 1e9, 1e70])('a half disc scaled by %d', (factor) => {
    const region = new Region([
      transform(halfDisc, [
        [factor, 0],
        [0, factor],
      ]),
    ]);
    expectClose(
      [area(region) / factor / factor, ...centroid(region).map((value) => value / factor)],
      [4.5 * Math.PI, 0, 4 / Math.PI],
      1e-13,
    );
  });

  test('far from the origin, a hole moves the centroid', () => {
    const loops = [rectangle(0, 0, 4, 2), rectangle(0.5, 0.5, 1.5, 1.5)].map((loop) =>
      moved(loop, 0, [0, 0], [1e7, -3e7]),
    );
    const region = new Region(loops, { rule: 'evenodd' });
    expectClose([area(region)], [7], 1e-14);
    expectClose(centroid(region), [1e7 + 15 / 7, 1 - 3e7], 4e-9);
  });

  test('weights that are far from even', () => {
    const steep = new Spline({
      degree: 2,
      dimension: 2,
      points: [1, 0, 1, 1, 0, 1],
      weights: [1, 1e3 * Math.SQRT1_2, 1e6],
    });
    expectClose(
      [
        area(
          new Region([
            join([
              steep,
              polyline([
                [0, 1],
                [0, 0],
                [1, 0],
              ]),
            ]),
          ]),
        ),
      ],
      [Math.PI / 4],
      1e-13,
    );
    expectClose(
      [area(new Region([ellipse({ center: [0, 0], xAxis: [1e3, 0], yAxis: [5, 1] })]))],
      [1e3 * Math.PI],
      1e-11,
    );
  });

  test('rays through corners and along edges, and points on chords and on the boundary', () => {
    const cross = new Region([rectangle(-2, -1, 2, 1), rectangle(-1, -2, 1, 2)]);
    const disc = new Region([ring(5)]);
    for (const [x, y] of range(169, (i) => [(i % 13) - 6, Math.floor(i / 13) - 6])) {
      const [small, large] = [Math.abs(x), Math.abs(y)].sort();
      expect([contains(cross, [x / 2, y / 2]), contains(disc, [x, y])]).toEqual([
        small <= 2 && large <= 4,
        x * x + y * y <= 25,
      ]);
    }
    expect([1 - 1e-13, 1 + 1e-13].map((factor) => contains(disc, [3 * factor, 4 * factor]))).toEqual([true, false]);
  });
});
