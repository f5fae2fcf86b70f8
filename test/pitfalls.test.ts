// Faults that users of other spline libraries met, each checked on every back end.
import { Basis, evaluate, Spline, tabulate } from 'deboor';
import { describe, expect, test } from 'vitest';
import { quarterCircle, range } from './support/curves.js';
import { expectClose, expectRejection } from './support/expect.js';
import { sharedGpu } from './support/gpu.js';
import { exactValue } from './support/oracle.js';

const gpu = await sharedGpu();
const single = (t) => ({ count: 40, from: t, to: t });
const last = (values, { dimension }) => values.slice(-dimension);

const backEnds = [
  ['reference', 1e-13, async (spline, t, options) => spline.at(t, options)],
  ['CPU list', 1e-13, async (spline, t, options) => evaluate(spline, [t], options)],
  ['CPU grid', 1e-13, async (spline, t, options) => last(evaluate(spline, single(t), options), spline)],
  ['GPU list', 2e-6, (spline, t, options) => gpu.evaluate(spline, [t], options)],
  ['GPU grid', 2e-6, async (spline, t, options) => last(await gpu.evaluate(spline, single(t), options), spline)],
];

const quartic = new Spline({ degree: 4, points: range(9, (i) => i / 8) });

describe.each(backEnds)('%s', (_, tolerance, at) => {
  const check = async (spline, t, options, expected, scale = 1) =>
    expectClose(await at(spline, t, options), expected, tolerance * scale);

  test('the domain is not all the knots', async () => {
    const spline = new Spline({ degree: 2, knots: range(7), points: [-1, 2, 0, -1] });
    expect(spline.domain).toEqual([2, 4]);
    await check(spline, 2.5, {}, [1.375]);
    await check(spline, 1.25, { outside: 'extend' }, [-3.15625]);
    await check(spline, 1.25, { outside: 'zero' }, [-0.625]);
    await check(spline, 7, { outside: 'zero' }, [0]);
    await check(spline, 1.25, { outside: 'clamp' }, [0.5]);
    await check(spline, 0.5, { outside: 'wrap' }, [1.375]);
  });

  test('a parameter just outside, or NaN, is an error', async () => {
    await expectRejection(at(quartic, -1e-5), 'OUTSIDE_DOMAIN', /-0.00001.*\[0, 1\]/);
    await expectRejection(at(quartic, Number.NaN), 'INVALID_SAMPLES', /NaN/);
  });

  test('triple knots that are the same f32 stay apart', async () => {
    const [a, b] = [1163.376576706019, 1163.376593437529];
    expect(Math.fround(a)).toBe(Math.fround(b));
    const knots = [0, 0, 0, 0, a, a, a, b, b, b, 2000, 2000, 2000, 2000];
    const spline = new Spline({ degree: 3, knots, points: range(10, (i) => i % 2) });
    for (const t of [a, a + (b - a) / 4, (a + b) / 2, b]) await check(spline, t, {}, exactValue(spline, t));
  });

  test('almost clamped and almost repeated knots are ordinary', async () => {
    const knots = [
      -2e-16,
      -1e-16,
      -5e-324,
      0,
      0.5,
      0.5 + 2 ** -53,
      0.5 + 1e-9,
      1,
      1 + 2 ** -52,
      1 + 2 ** -51,
      1 + 2 ** -50,
    ];
    const spline = new Spline({ degree: 3, knots, points: range(7, Math.cos) });
    for (const t of [0, 0.5, 0.5 + 2 ** -53, 0.5 + 5e-10, 1]) await check(spline, t, {}, exactValue(spline, t));
  });

  test('multiplicity p makes a cusp, and p + 1 a jump taken from the right', async () => {
    const points = [0, 0, 1, 0, 2, 1, 2, 2, 2, 1, 3, 0, 4, 0];
    const cusp = new Spline({ degree: 3, dimension: 2, knots: [0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 2], points });
    await check(cusp, 1, {}, [2, 2]);
    await check(cusp, 1, { derivative: 1 }, [0, -3]);
    const jump = new Spline({ degree: 1, knots: [0, 0, 1, 1, 2, 2], points: [0, 1, -1, 0] });
    await check(jump, 1, {}, [-1]);
    await check(jump, 1 - 2 ** -53, {}, [1]);
  });

  test('rational derivatives', async () => {
    await check(quarterCircle(), 0, { derivative: 1 }, [0, Math.SQRT2]);
    await check(quarterCircle(), 0, { derivative: 2 }, [-2, 0.82842712474619]);
    await check(quarterCircle(), 0.5, {}, [Math.SQRT1_2, Math.SQRT1_2]);
  });

  test('a derivative at a knot comes from the right', () => check(quartic, 0.2, { derivative: 4 }, [-625 / 24], 1e3));

  test('a vanishing first derivative is zero, and the second gives the direction', async () => {
    const spline = new Spline({ degree: 3, dimension: 2, points: [0, 0, 0, 0, 1, 1, 2, 0] });
    await check(spline, 0, { derivative: 1 }, [0, 0]);
    await check(spline, 0, { derivative: 2 }, [6, 6]);
  });

  test('a closed curve makes one lap and is C² at the seam', async () => {
    const loop = new Spline({ degree: 3, dimension: 2, points: [0, 0, 1, 0, 1, 1, 0, 1], periodic: true });
    for (const t of [0, 1, 2, -1]) await check(loop, t, {}, [5 / 6, 1 / 6]);
    await check(loop, 0.5, {}, [1 / 6, 5 / 6]);
    for (const derivative of [1, 2]) await check(loop, 1, { derivative }, loop.at(0, { derivative }), 16);
  });
});

test('the left side of a knot can be asked for', () => {
  expectClose(quartic.at(0.2, { derivative: 4, side: 'left' }), [-729.1666667], 1e-7);
});

test.each([
  ['CPU', tabulate],
  ['GPU', (...args) => gpu.tabulate(...args)],
])('%s: the right end falls in the last span', async (_, table) => {
  const basis = new Basis({ degree: 2, knots: [0, 0, 0, 1, 2, 3, 4, 5, 5, 5] });
  for (const samples of [[5], { count: 77 }]) {
    const { first, values } = await table(basis, samples);
    expect(first.at(-1)).toBe(4);
    expectClose(values.slice(-3), [0, 0, 1], 1e-7);
    expectClose((await table(basis, samples, { derivative: 1 })).values.slice(-3), [0, -2, 2], 1e-6);
  }
});
