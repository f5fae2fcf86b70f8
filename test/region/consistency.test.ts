// The checks that stand between a wrong result and the caller, given input that they must catch.
import { area, circle, combine, Region } from 'deboor';
import { expect, test } from 'vitest';
import { mapPoints } from '../../src/core/rebuild.js';
import { contourOf } from '../../src/region/contour.js';
import { Frame } from '../../src/region/frame.js';
import { RawOffset } from '../../src/region/offset/raw-offset.js';
import { trimOffset } from '../../src/region/offset/trim.js';
import { buildGraph } from '../../src/region/overlay/graph.js';
import { overlay } from '../../src/region/overlay/overlay.js';
import { sortAround } from '../../src/region/overlay/rotation.js';
import { windingsOf } from '../../src/region/overlay/windings.js';
import { regionOf } from '../../src/region/region.js';
import { forSeeds, range } from '../support/curves.js';
import { expectClose, expectError } from '../support/expect.js';
import { gridCurve, rectangle } from '../support/regions.js';

test('a graph that lacks a crossing is found out, and built again', () => {
  // They share the corner (2, 2), and cross at (2, 1) too.
  const loops = [
    rectangle(0, 0, 2, 2),
    mapPoints(
      rectangle(0, 0, 1, 1),
      (_, i) =>
        [
          [1, 1],
          [3, 1],
          [3, 3],
          [2, 2],
        ][i],
    ),
  ];
  const frame = new Frame(loops);
  const layer = { contours: loops.map((loop) => contourOf(loop, frame)), weight: 1, isSimple: true };
  const precision = { rounding: frame.rounding, resolution: 32 * frame.rounding, snap: frame.snap };
  const graph = buildGraph([layer], precision);
  for (const vertex of graph.vertices) sortAround(vertex, graph.edges, precision);
  expect(windingsOf(graph, precision)).toHaveProperty('conflict');
  expectClose(
    [
      area(
        regionOf(
          overlay([layer], (winding) => winding > 0, frame),
          frame,
        ),
      ),
    ],
    [5.5],
    1e-14,
  );
});

test('an offset that comes too near is refused, with the place', () => {
  const [ring, other] = [circle({ radius: 2 }), circle({ radius: 2.5 })];
  const frame = new Frame([ring], 1);
  const settings = { distance: 1, tolerance: 1e-3, join: 'round', miterLimit: 4, coversStrip: false, frame };
  const raw = new RawOffset(settings);
  raw.addContour(raw.side(raw.segmentsOf(contourOf(ring, frame)), true));
  expect(trimOffset(raw, [contourOf(ring, frame)], settings)).toHaveLength(1);
  expectError(() => trimOffset(raw, [contourOf(other, frame)], settings), 'NOT_CONVERGED', /at \(2.12\d+, 2.12\d+\)/);
});

test('four copies of a curve that differ by about the width of a vertex', () =>
  forSeeds((random) => {
    const [curve, noise] = [gridCurve(random), 10 ** (-7 - 5 * random())];
    const copies = range(4, () =>
      mapPoints(curve, (point) => point.map((value) => value + noise * (2 * random() - 1))),
    );
    const [a, b] = [copies.slice(0, 2), copies.slice(2)].map((loops) => new Region(loops, { tolerance: 1e-6 }));
    const [union, both, xor] = ['union', 'intersection', 'xor'].map((operation) => area(combine(a, b, operation)));
    expectClose([union + both, union - both], [area(a) + area(b), xor], 1e-7);
    expectClose([union], [area(new Region([curve]))], 1e-7 + 100 * noise);
  }));
