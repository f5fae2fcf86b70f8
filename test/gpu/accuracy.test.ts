import { Basis, evaluate, Spline, tabulate } from 'deboor';
import { describe, expect, test } from 'vitest';
import { awkwardParameters, forSeeds, pick, randomSpline, range, seededRandom } from '../support/curves.js';
import { expectClose, expectRejection, largestSize } from '../support/expect.js';
import { sharedGpu } from '../support/gpu.js';

const gpu = await sharedGpu();

async function expectVerified(spline, samples, options) {
  const verdict = await gpu.verify(spline, samples, options);
  expect(verdict.maxError).toBeLessThanOrEqual(verdict.bound);
  expect(verdict.ok).toBe(true);
  return verdict;
}

/** A long grid, a short one and a list: each takes its own kernel. */
const samplings = (random, basis) => [{ count: 5000 }, { count: 40 }, awkwardParameters(random, basis, 300)];

async function expectSameTable(basis, samples, options) {
  const actual = await gpu.tabulate(basis, samples, options);
  const resident = gpu.uploadBasis(basis, samples, options);
  const { first, values } = await resident.read();
  resident.dispose();
  expectClose(first, actual.first, 0);
  expectClose(values, actual.values, 0);
  const expected = tabulate(basis, samples, options);
  expectClose(actual.first, expected.first, 0);
  const scale = options?.derivative ? (1 + options.derivative) * largestSize(expected.values) : 1;
  expectClose(actual.values, expected.values, 1e-6 * scale);
}

describe.each([0, 1, 2, 3, 4, 5, 7, 11, 16, 31])('degree %i', (degree) => {
  test('positions, with knots near zero and near 1.7e9', () =>
    forSeeds(async (random) => {
      const spline = randomSpline(random, { degree, dimension: 3, start: pick(random, [0, -3.7, 1.7e9]) });
      for (const samples of samplings(random, spline)) await expectVerified(spline, samples);
    }, 0.08));

  test('the points that round worst: a step at either end, and a line far from the origin', async () => {
    const shapes = [
      (i) => (i === degree ? 1 : 0),
      (i) => (i === 0 ? 0 : 1.0001),
      (i) => 1.0001 + i / 1024,
      (i) => (-1) ** i,
    ];
    const random = seededRandom(degree);
    const nearEnds = range(6000, (i) => (i % 2 ? random() ** 8 : 1 - random() ** 8));
    for (const shape of shapes) {
      const spline = new Spline({ degree, points: range(degree + 1, shape) });
      for (const samples of [{ count: 6007 }, { count: 2000, from: 1, to: 0.001 }, nearEnds])
        await expectVerified(spline, samples);
    }
  });

  test('basis values', () =>
    forSeeds(async (random) => {
      const { basis } = randomSpline(random, { degree, start: pick(random, [0, -3.7, 1.7e9]) });
      for (const samples of samplings(random, basis)) await expectSameTable(basis, samples);
    }, 0.06));
});

test('derivatives, plain and rational, also past the degree', () =>
  forSeeds(async (random) => {
    const spacing = pick(random, ['uneven', 'even']);
    const spline = randomSpline(random, { degrees: [1, 3, 6], dimension: 2, spacing, start: pick(random, [0, 1.7e9]) });
    const derivative = pick(random, [1, 2, 4]);
    const samples = pick(random, samplings(random, spline));
    const { bound } = await expectVerified(spline, samples, { derivative });
    const size = largestSize(evaluate(spline, { count: 5000 }, { derivative }));
    if (!spline.weights && size > 0) expect(bound).toBeLessThan(1e-4 * size);
    await expectSameTable(spline.basis, pick(random, [{ count: 5000 }, awkwardParameters(random, spline, 300)]), {
      derivative,
    });
  }, 0.6));

test.each(['clamp', 'extend', 'wrap', 'zero'])("outside: '%s'", (outside) =>
  forSeeds(async (random) => {
    const spline = randomSpline(random, {
      degrees: [2, 5],
      dimension: 2,
      spacing: outside === 'extend' ? 'even' : undefined,
    });
    const [start, end] = spline.domain;
    const reach = outside === 'extend' ? 0.1 : 3 * (end - start);
    const list = range(200, () => start - reach + random() * (end - start + 2 * reach));
    for (const samples of [{ count: 9000, from: end + reach, to: start - reach }, [...list, start, end]]) {
      await expectVerified(spline, samples, { outside, origin: [0.5, -1] });
      if (outside !== 'extend') await expectSameTable(spline.basis, samples, { outside });
    }
  }, 0.15),
);

test.each([1, 2, 3, 4])('dimension %i is written unpadded, on a second upload too', async (dimension) => {
  for (const seed of [1, 2]) {
    const spline = randomSpline(seededRandom(seed), { degree: 3, dimension, rational: false });
    expectClose(await gpu.evaluate(spline, { count: 33 }), evaluate(spline, { count: 33 }), 2e-6);
  }
});

test("the span is always the CPU's, whatever the knots' size and sign", async () => {
  const clusters = [-1e300, -1.7e9, -1, -1e-300, 1e-40, 1, 1.7e9].flatMap((knot) =>
    range(4, (i) => knot + i * Math.abs(knot) * 2 ** -51),
  );
  const all = [...clusters, -5e-324, 0, 5e-324, 1e-323].sort((a, b) => a - b);
  for (const knots of [all, all.slice(4), all.slice(16, 20), all.slice(-4)]) {
    const basis = new Basis({ degree: 1, knots: [knots[0], ...knots, knots.at(-1)] });
    const list = awkwardParameters(seededRandom(1), basis, 500);
    await expectSameTable(basis, knots.includes(0) ? [-0, ...list] : list);
    expectClose((await gpu.tabulate(basis, { count: 3001 })).first, tabulate(basis, { count: 3001 }).first, 0);
  }
});

test("a span narrower than f32's whole range", async () => {
  const spline = new Spline({
    degree: 3,
    knots: [-2, -2, -2, -2, -1, 0, 1e-300, 3, 5, 5, 5, 5],
    points: range(8, Math.cos),
  });
  await expectVerified(spline, [0, 3e-301, 1e-300, -0.5, 1]);
  await expectVerified(spline, { count: 50, from: 0, to: 1e-300 });
  const scales = [1e-80, 1e-60, 1e-40, 1e-20, 1, 1];
  const basis = new Basis({ degree: 6, knots: [...scales.map((x) => -x).reverse(), 0, 1e-100, ...scales] });
  await expectRejection(gpu.tabulate(basis, [0]), 'UNSUPPORTED', /scales/);
});

test('points far from zero keep their digits, given an origin', async () => {
  const origin = [11480992.59, 3454785.18];
  const near = randomSpline(seededRandom(3), { degree: 3, dimension: 2, rational: false, ends: 'clamped' });
  const far = new Spline({ ...near, points: near.points.map((value, i) => value + origin[i % 2]) });
  const { bound } = await expectVerified(far, { count: 1000 }, { origin });
  expect(bound).toBeLessThan(3e-6);
  expectClose(await gpu.evaluate(far, { count: 1000 }, { origin }), evaluate(near, { count: 1000 }), 2e-6);
});

test('weights far apart stay finite and accurate', async () => {
  const spline = new Spline({ degree: 2, points: [1, -1, 0.5], weights: [1e12, 1e6, 1] });
  expect((await gpu.verify(spline, { count: 100_000 })).maxError).toBeLessThan(2e-6);
});

describe('verify', () => {
  const spline = new Spline({ degree: 2, dimension: 2, points: [1, 1, 3, 2, 2, 4], weights: [1, 2, 1] });

  test('the bound is 1e-6 of the diagonal, origin included, times the ratio of weights', async () => {
    expect((await gpu.verify(spline, [0])).bound).toBeCloseTo(1e-6 * 5 * 2, 15);
    expect((await gpu.verify(spline, [0], { origin: [2, 2] })).bound).toBeCloseTo(1e-6 * Math.hypot(2, 3) * 2, 15);
  });

  test.each([2e-5, Number.NaN, Infinity])('a result that is off by %d fails, at the right sample', async (error) => {
    const result = await gpu.evaluate(spline, { count: 500 });
    expect((await gpu.verify(spline, { count: 500 }, { result })).ok).toBe(true);
    result[2 * 321 + 1] += error;
    expect(await gpu.verify(spline, { count: 500 }, { result })).toMatchObject({ ok: false, worstIndex: 321 });
  });

  test('a result of the wrong length is refused', () =>
    expectRejection(gpu.verify(spline, { count: 5 }, { result: [1] }), 'INVALID_OPTION', /10 numbers/));
});
