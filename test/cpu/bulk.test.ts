import { Basis, evaluate, Spline, tabulate } from 'deboor';
import { describe, expect, test } from 'vitest';
import { awkwardParameters, forSeeds, pick, randomSpline, range, seededRandom } from '../support/curves.js';
import { expectClose, expectError, largestSize } from '../support/expect.js';
import { gridParameters } from '../support/grids.js';
import { exactBasisFunction } from '../support/oracle.js';

const degrees = [0, 1, 2, 3, 3, 3, 4, 5, 7, 11, 31];
const reference = (spline, parameters, options) => parameters.flatMap((t) => spline.at(t, options));

function gridBeyond(random, { domain: [start, end] }, outside) {
  const reach = outside === 'extend' ? 0.01 : outside ? 2.3 * (end - start) : 0;
  const [from, to] = random() < 0.3 ? [end + reach, start - reach] : [start - reach, end + reach];
  return { count: pick(random, [1, 2, 17, 100, 700, 3000]), from, to };
}

describe('evaluate', () => {
  test('lists match the reference to 1e-13', () =>
    forSeeds((random) => {
      const spline = randomSpline(random, {
        degrees,
        dimension: pick(random, [1, 2, 3, 3, 4, 6]),
        start: pick(random, [0, 1.7e9]),
      });
      const parameters = awkwardParameters(random, spline, pick(random, [20, 20, 20, 1100]));
      expectClose(evaluate(spline, parameters), reference(spline, parameters), 1e-13);
    }, 2));

  test('grids match the reference, forwards, backwards and in every outside mode', () =>
    forSeeds((random) => {
      const spline = randomSpline(random, { spacing: 'even', start: 0, dimension: pick(random, [1, 2, 3, 3, 4, 6]) });
      const outside = pick(random, [undefined, 'clamp', 'extend', 'wrap', 'zero']);
      const grid = gridBeyond(random, spline, outside);
      expectClose(evaluate(spline, grid, { outside }), reference(spline, gridParameters(grid), { outside }), 1e-13);
    }, 3));

  test('derivatives match the reference', () =>
    forSeeds((random) => {
      const spline = randomSpline(random, { spacing: 'uneven' });
      const options = { derivative: pick(random, [1, 2, 3, 9]), outside: pick(random, ['clamp', 'wrap', 'zero']) };
      const grid = gridBeyond(random, spline, options.outside);
      for (const samples of [grid, awkwardParameters(random, spline)]) {
        const expected = reference(spline, samples === grid ? gridParameters(grid) : samples, options);
        expectClose(evaluate(spline, samples, options), expected, 1e-11 * Math.max(1, largestSize(expected)));
      }
    }, 2));

  test('a grid finer than its doubles puts each sample in the span of the nearest one', () => {
    const knots = range(6, (i) => 1.7e9 + i * 2 ** -22);
    const steps = new Spline({ degree: 0, knots, points: range(5) });
    const grid = { count: 1003, from: knots[0], to: knots[5] };
    expect([...evaluate(steps, grid)]).toEqual(reference(steps, gridParameters(grid)));
  });

  test('a clamped curve starts and ends exactly on its end points', () =>
    forSeeds((random) => {
      const spline = randomSpline(random, { ends: 'clamped', rational: false, dimension: 3, spacing: 'uneven' });
      const values = evaluate(spline, { count: pick(random, [999, 9999]) });
      expect([values.slice(0, 3), values.slice(-3)]).toEqual([spline.points.slice(0, 3), spline.points.slice(-3)]);
    }));

  test('origin is subtracted before rounding to f32, and can change between calls', () => {
    const spline = new Spline({ degree: 1, points: [1e7 + 0.125, 1e7 + 0.375] });
    const out = new Float32Array([9, 9, 9, 9]);
    expect(evaluate(spline, { count: 3 }, { origin: [1e7], out })).toBe(out);
    expect([...out]).toEqual([0.125, 0.25, 0.375, 9]);
    expect([...evaluate(spline, [0], { origin: [1e7 + 1] })]).toEqual([-0.875]);
    expect([...evaluate(spline, [0])]).toEqual([1e7 + 0.125]);
  });

  test('out may overlap the parameters', () => {
    const spline = randomSpline(seededRandom(1), { dimension: 2, start: 0, ends: 'clamped', spacing: 'even' });
    const memory = Float64Array.from(range(4000, (i) => i / 4000));
    const expected = evaluate(spline, memory.slice(0, 2000));
    expect(evaluate(spline, memory.subarray(0, 2000), { out: memory })).toEqual(expected);
  });

  test('a curve with more spans than the coefficient table keeps', () => {
    const spline = new Spline({ degree: 3, dimension: 3, points: range(1_200_000, Math.sin) });
    const parameters = new Float64Array(3_300_000).map((_, i) => i / 3_300_000);
    const values = evaluate(spline, parameters);
    for (let i = 0; i < parameters.length; i += 9973)
      expectClose(values.slice(3 * i, 3 * i + 3), spline.at(parameters[i]), 1e-13);
  });

  const line = new Spline({ degree: 1, points: [0, 1] });
  test.each([
    [[{}, [0]], 'INVALID_ARGUMENT', /pass a Spline/],
    [[line, 100], 'INVALID_SAMPLES', /\{ count \}/],
    [[line, { count: 2.5 }], 'INVALID_SAMPLES', /count is 2.5/],
    [[line, { count: 2, to: 2 }], 'OUTSIDE_DOMAIN', /samples.to is 2/],
    [[line, [0, null]], 'INVALID_SAMPLES', /samples\[1\] is null/],
    [[line, Float32Array.of(0, Infinity), { outside: 'clamp' }], 'INVALID_SAMPLES', /samples\[1\] is Infinity/],
    [[line, { count: 1e12 }], 'TOO_LARGE', /GiB/],
    [[line, [0], { origin: [0, 0] }], 'INVALID_OPTION', /origin has 2/],
    [[line, [0, 1], { out: new Float64Array(1) }], 'INVALID_OPTION', /out holds 1/],
    [[line, [0], { out: [0] }], 'INVALID_OPTION', /out is an array/],
    [[line, [0], { origin: [1e39], out: new Float32Array(1) }], 'OVERFLOW', /Sample 0/],
    [[new Spline({ ...line, weights: [1, 2] }), [0, -1], { outside: 'extend' }], 'OVERFLOW', /Sample 1.*pole/],
  ])('bad input %# is refused', (args, code, message) => expectError(() => evaluate(...args), code, message));

  test('a refused call leaves out untouched', () => {
    const out = new Float64Array([7, 7]);
    expectError(() => evaluate(line, [0.5, 2], { out }), 'OUTSIDE_DOMAIN');
    expect([...out]).toEqual([7, 7]);
  });

  test('no samples give no values', () => {
    expect([evaluate(line, []).length, evaluate(line, { count: 0 }).length]).toEqual([0, 0]);
  });
});

describe('tabulate', () => {
  test('values and derivatives match exact arithmetic', () =>
    forSeeds((random) => {
      const { basis } = randomSpline(random, { degrees: [0, 1, 2, 3, 5] });
      const t = pick(random, awkwardParameters(random, basis));
      const derivative = pick(random, [0, 0, 1, 2, 4]);
      const { first, values } = tabulate(basis, [t], { derivative });
      const side = t === basis.domain[1] ? 'left' : 'right';
      const exact = range(basis.degree + 1, (j) =>
        exactBasisFunction(basis, first[0] + j, t, derivative, side).toNumber(),
      );
      expectClose(values, exact, 1e-13 * largestSize(exact));
    }));

  test('the table times the points is the curve, in every outside mode', () =>
    forSeeds((random) => {
      const spline = randomSpline(random, { rational: false, dimension: 1, spacing: 'uneven' });
      const outside = pick(random, [undefined, 'clamp', 'extend', 'wrap', 'zero']);
      const grid = gridBeyond(random, spline, outside);
      const { first, values } = tabulate(spline.basis, grid, { outside });
      const width = spline.degree + 1;
      const sums = range(grid.count, (i) =>
        values
          .subarray(i * width, (i + 1) * width)
          .reduce((sum, value, j) => sum + value * spline.points[first[i] + j], 0),
      );
      expectClose(sums, reference(spline, gridParameters(grid), { outside }), 1e-12);
      if (outside !== 'extend') expect(values.every((value) => value >= 0)).toBe(true);
    }, 3));

  test('a spline is not a basis', () => {
    expectError(() => tabulate(new Spline({ degree: 0, points: [1] }), [0]), 'INVALID_ARGUMENT', /spline.basis/);
    expectError(() => tabulate(new Basis({ degree: 0, knots: [0, 1] }), { count: 1e10 }), 'TOO_LARGE');
  });
});
