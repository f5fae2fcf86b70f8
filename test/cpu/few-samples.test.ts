// Jobs with few samples a span, which work straight from the knots and points.
import { evaluate, Spline, SplineSet, stream } from 'deboor';
import { expect, test, vi } from 'vitest';
import { BernsteinTable } from '../../src/cpu/bernstein-table.js';
import { SpanIndex } from '../../src/cpu/span-index.js';
import { forSeeds, pick, randomSpline, range, seededRandom } from '../support/curves.js';
import { expectClose, expectError } from '../support/expect.js';
import { referenceValues } from '../support/grids.js';
import { exactValue } from '../support/oracle.js';

const degrees = [0, 1, 2, 3, 3, 3, 3, 4, 5];
const longSpline = (random, traits) => randomSpline(random, { degrees, count: 300, ...traits });

test('a sample on a jump comes from the right, and those beside it from their own sides', () =>
  forSeeds((random) => {
    const degree = pick(random, degrees);
    const [spans, perSpan] = [pick(random, [3, 49, 150]), pick(random, [1, 2, 5])];
    const [start, width] = [pick(random, [0, -1, -0.3]), pick(random, [1, 2, 0.6])];
    const knots = range((spans + 1) * (degree + 1), (i) => start + (width * Math.floor(i / (degree + 1))) / spans);
    const stairs = new Spline({
      degree,
      knots,
      points: range(spans * (degree + 1), (i) => Math.floor(i / (degree + 1))),
    });
    const [from, to] = random() < 0.5 ? stairs.domain : stairs.domain.toReversed();
    const grid = { count: spans * perSpan + 1, from, to };
    expectClose(evaluate(stairs, grid), referenceValues(stairs, grid), 1e-13 * spans);
  }));

test('samples keep their exact places when the knots are far from 0, tiny or huge', () =>
  forSeeds((random) => {
    const shape = longSpline(random, {
      degrees: degrees.slice(1),
      repeats: (p) => p,
      ends: 'clamped',
      spacing: 'even',
      start: 0,
    });
    const move = pick(random, [
      (t) => 2 ** 31 + t * 2 ** -8,
      (t) => t - 150,
      (t) => t * 2 ** -900,
      (t) => t * 2 ** 1000,
    ]);
    // A power of two of steps puts every sample of the unmoved curve on a double.
    const grid = { count: pick(random, [9, 257, 1025]) };
    const moved = new Spline({ ...shape, knots: shape.knots.map(move) });
    expectClose(evaluate(moved, grid), referenceValues(shape, grid), 1e-13);
  }));

test('any range of a stream has the bits of the whole, whatever was evaluated before', () =>
  forSeeds(async (random) => {
    const spline = longSpline(random, { rational: random() < 0.2, dimension: pick(random, [1, 2, 3, 4]) });
    const [from, to] = spline.domain;
    const outside = pick(random, [undefined, undefined, 'clamp', 'wrap', 'zero']);
    const reach = outside ? 9 : 0;
    const grid = { count: pick(random, [70, 1100]), ...pick(random, [{}, { from: to + reach, to: from - reach }]) };
    const options = { outside, derivative: pick(random, [0, 0, 0, 1]) };
    const whole = evaluate(spline, grid, options);
    evaluate(spline, { count: 20_000 }, options);
    const range = { start: Math.floor(random() * 50), chunkSize: pick(random, [1, 7, 100, 700]) };
    const streamed = [];
    for await (const { values } of stream(spline, grid, { ...options, ...range })) streamed.push(...values);
    expectClose(streamed, whole.subarray(range.start * spline.dimension), 0);
  }, 0.6));

test('a clamped curve starts and ends exactly on its end points', () =>
  forSeeds((random) => {
    const spline = longSpline(random, { ends: 'clamped', dimension: 3 });
    for (const samples of [{ count: 5 }, { count: 999 }, spline.domain]) {
      const values = evaluate(spline, samples);
      expect([values.slice(0, 3), values.slice(-3)]).toEqual([spline.points.slice(0, 3), spline.points.slice(-3)]);
    }
  }, 0.5));

test('origin is subtracted before anything is rounded', () =>
  forSeeds((random) => {
    const shape = longSpline(random, { ends: 'clamped', spacing: 'even', start: 0 });
    const far = new Spline({ ...shape, points: shape.points.map((x) => x + 1e9) });
    const near = new Spline({ ...shape, points: far.points.map((x) => x - 1e9) });
    const grid = { count: pick(random, [17, 513]) };
    expectClose(evaluate(far, grid, { origin: range(far.dimension, () => 1e9) }), referenceValues(near, grid), 1e-13);
  }, 0.5));

test.each([
  ['denormal weights', { weights: [5e-324, 1e-323, 2e-323, 5e-324] }],
  ['the largest weights', { weights: [1e308, 1.7e308, 1.7e308, 1e308] }],
  ['a weight 1e299 times the first', { weights: [1e-150, 1e149, 1, 1] }],
  ['a weight 1e299 times the last', { weights: [1e149, 1, 1, 1e-150] }],
  ['a denormal domain', { knots: [0, 0, 0, 0, 4e-323, 4e-323, 4e-323, 4e-323] }],
  ['a denormal span among wide ones', { knots: [-3, -2, -1, 0, 4e-323, 1, 2, 3] }],
])('%s', (_, traits) => {
  const cubic = new Spline({ degree: 3, points: [1e20, -2e20, 3e20, 0.5e20], ...traits });
  const quadratic = new Spline({
    degree: 2,
    points: cubic.points.slice(0, 3),
    knots: cubic.knots.slice(1, -1),
    weights: cubic.weights?.slice(0, 3),
  });
  for (const spline of [cubic, quadratic]) {
    const end = spline.domain[1];
    const parameters = [0, 1e-300, 0.25, 0.5, 1 - 2 ** -53, 1].map((share) => share * end);
    const exact = (list) => list.flatMap((t) => exactValue(spline, t));
    expectClose(evaluate(spline, parameters), exact(parameters), 3e7);
    expectClose(evaluate(spline, { count: 3 }), exact([0, end / 2, end]), 3e7);
  }
});

test.each([5, 500])('overflow in a cubic of %i points is found', (size) => {
  const spline = new Spline({ degree: 3, dimension: 3, points: range(3 * size).with(3 * size - 7, 1e41) });
  const count = 2 * size;
  expectError(() => evaluate(spline, { count }, { out: new Float32Array(3 * count) }), 'OVERFLOW', /Sample/);
  expect(evaluate(spline, { count }).every(Number.isFinite)).toBe(true);
});

test('only a long job with many samples a span keeps tables with its spline', () => {
  const keepers = [vi.spyOn(BernsteinTable, 'of'), vi.spyOn(SpanIndex, 'of')];
  const spline = randomSpline(seededRandom(1), { degree: 3, count: 300, start: 0, ends: 'clamped', spacing: 'even' });
  const long = range(3000, (i) => i / 3000);
  for (const derivative of [0, 1]) {
    for (const samples of [{ count: 1200 }, { count: 500, to: 1 }, [0.5]]) evaluate(spline, samples, { derivative });
    evaluate(SplineSet.from([spline]), long, { derivative });
  }
  for (const keeper of keepers) expect(keeper).not.toHaveBeenCalled();
  evaluate(spline, long);
  for (const keeper of keepers) expect(keeper).toHaveBeenCalled();
});
