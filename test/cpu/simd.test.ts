import * as withSimd from 'deboor';
import { expect, test, vi } from 'vitest';
import { Simd } from '../../src/cpu/simd.js';
import { forSeeds, pick, randomSpline } from '../support/curves.js';
import { expectClose } from '../support/expect.js';

test('WebAssembly and its JavaScript fallback agree bit for bit, and f32 is f64 rounded', async () => {
  expect(Simd.get()).not.toBeNull();
  vi.resetModules();
  vi.stubGlobal('WebAssembly', undefined);
  const plain = await import('deboor');
  expect((await import('../../src/cpu/simd.js')).Simd.get()).toBeNull();
  vi.unstubAllGlobals();

  const kernels = ['spaceCubic', 'bernstein', 'cubicSpans'].map((name) => vi.spyOn(Simd.prototype, name));
  await forSeeds((random) => {
    const shape = randomSpline(random, {
      degrees: [1, 2, 3, 3, 5, 31],
      dimension: pick(random, [1, 2, 3, 3, 4]),
      ends: 'clamped',
      ...(random() < 0.4 && { degree: 3, rational: false, count: pick(random, [5, 300, 2000]) }),
    });
    const [from, to] = random() < 0.7 ? shape.domain : shape.domain.toReversed();
    const grid = { count: 1 + Math.floor(random() * 9000), from, to };
    const wide = plain.evaluate(new plain.Spline(shape), grid);
    expectClose(withSimd.evaluate(shape, grid), wide, 0);
    const out = new Float32Array(wide.length + 1).fill(9);
    expectClose(withSimd.evaluate(shape, grid, { out }), Float32Array.from([...wide, 9]), 0);
  });
  for (const kernel of kernels) expect(kernel).toHaveBeenCalled();
});
