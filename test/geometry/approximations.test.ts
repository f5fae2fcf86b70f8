import { readdirSync } from 'node:fs';
import { arc, bounds, circle, flatten, polyline, Spline } from 'deboor';
import { readDrawing } from 'deboor/io';
import { describe, expect, test } from 'vitest';
import { forSeeds, randomSpline, range } from '../support/curves.js';
import { expectClose, expectError } from '../support/expect.js';
import { describeSamples, sample, samplePath } from '../support/samples.js';
import { distanceToSegment, gap, TOLERANCES } from '../support/shape.js';

const strayBetween = (spline, from, to, start = spline.at(from), end = spline.at(to)) =>
  Math.max(...range(15, (i) => distanceToSegment(spline.at(from + ((to - from) * (i + 1)) / 16), start, end)));

/** The fewest chords, each as long as bisection on sampled distances allows. */
function greedyCount(spline, tolerance) {
  const end = spline.domain[1];
  let count = 0;
  for (let from = spline.domain[0]; from < end; count++) {
    const holds = (to) => strayBetween(spline, from, to) <= tolerance;
    let [low, high] = [from, from + (end - from) / 4096];
    while (high < end && holds(high)) [low, high] = [high, Math.min(end, 2 * high - from)];
    if (holds(high)) low = high;
    for (let i = 0; i < 12 && low < high; i++)
      [low, high] = holds((low + high) / 2) ? [(low + high) / 2, high] : [low, (low + high) / 2];
    from = low;
  }
  return count;
}

describe('flatten', () => {
  test.each(TOLERANCES)('an arc keeps a tolerance of %d, with near the fewest chords', (tolerance) => {
    const sweep = tolerance < 1e-8 ? 0.05 : 6;
    const { points } = flatten(arc({ radius: 1, endAngle: sweep }), { tolerance });
    const chords = range(points.length / 2 - 1, (i) =>
      gap(points.slice(2 * i, 2 * i + 2), points.slice(2 * i + 2, 2 * i + 4)),
    );
    const halfChord = chords.reduce((a, b) => Math.max(a, b)) / 2;
    expect(halfChord ** 2 / (1 + Math.sqrt(1 - Math.min(halfChord ** 2, 1)))).toBeLessThanOrEqual(tolerance);
    expect(chords.length).toBeLessThanOrEqual(1.15 * Math.ceil(sweep / (4 * Math.asin(Math.sqrt(tolerance / 2)))) + 1);
  });

  test('any curve stays within the tolerance, from end to end', () =>
    forSeeds((random) => {
      const spline = randomSpline(random);
      const { dimension } = spline;
      const tolerance = 10 ** (-1 - 2 * random());
      const { parameters, points } = flatten(spline, { tolerance });
      const vertex = (i) => points.slice(i * dimension, (i + 1) * dimension);
      expect([parameters[0], parameters.at(-1)]).toEqual(spline.domain);
      for (let i = 1; i < parameters.length; i++) {
        expect(parameters[i]).toBeGreaterThanOrEqual(parameters[i - 1]);
        if (parameters[i] === parameters[i - 1]) continue;
        expect(strayBetween(spline, parameters[i - 1], parameters[i], vertex(i - 1), vertex(i))).toBeLessThanOrEqual(
          tolerance,
        );
      }
    }, 2));

  test('every corner, cusp and jump is a vertex', () => {
    const bumpy = polyline(range(9, (i) => [i, (i % 2) * 1e-9]));
    expect([...flatten(bumpy, { tolerance: 1 }).parameters]).toEqual(range(9));
    const cusp = new Spline({ degree: 3, dimension: 2, points: [0, 0, 1, 1, 0, 1, 1, 0] });
    expectClose(flatten(cusp, { tolerance: 5 }).parameters, [0, 0.5, 1], 1e-12);
    const tripled = new Spline({ degree: 3, dimension: 2, points: [0, 0, 1, 0, 2, 0, 2, 0, 2, 0, 2, 1, 2, 2] });
    expectClose(flatten(tripled, { tolerance: 5 }).points, [0, 0, 2, 0, 2, 2], 1e-14);
    expect(flatten(new Spline({ degree: 0, points: [4, 7] }), { tolerance: 1 })).toEqual({
      parameters: Float64Array.of(0, 0.5, 0.5, 1),
      points: Float64Array.of(4, 4, 7, 7),
    });
  });

  test('an impossible tolerance is refused', () => {
    expectError(() => flatten(circle({ radius: 1 }), { tolerance: 1e-17 }), 'TOLERANCE_TOO_SMALL');
    expectError(() => flatten(circle({ radius: 1 }), { tolerance: 2e-14 }), 'TOO_LARGE');
  });
});

describeSamples('flatten on real drawings', () => {
  test('needs at most 1.5 times the chords of a greedy optimum', () => {
    const files = ['dxf', 'svg'].flatMap((kind) => readdirSync(samplePath(kind)).map((name) => `${kind}/${name}`));
    const drawings = files.map((name) =>
      readDrawing(sample(name))
        .curves.map(({ spline }) => spline)
        .filter(({ degree }) => degree > 1),
    );
    expect(drawings.flat().length).toBeGreaterThan(125);
    for (const splines of drawings) {
      const counts = splines.map((spline) => {
        const tolerance = 1e-3 * gap(...Object.values(bounds(spline)));
        return [flatten(spline, { tolerance }).parameters.length - 1, greedyCount(spline, tolerance)];
      });
      const total = (column) => counts.reduce((sum, pair) => sum + pair[column], 0);
      expect(total(0)).toBeLessThanOrEqual(1.5 * total(1));
    }
  });
});
