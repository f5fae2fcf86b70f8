import { expect, onTestFinished, test, vi } from 'vitest';
import { range } from '../support/curves.js';

test.each(['with', 'without'])('one value at the limit is found wherever it is, %s WebAssembly', async (which) => {
  vi.resetModules();
  const instances = vi.spyOn(WebAssembly, 'Instance');
  onTestFinished(() => vi.unstubAllGlobals().restoreAllMocks());
  if (which === 'without') vi.stubGlobal('WebAssembly', undefined);
  const { isAllBelow } = await import('../../src/core/magnitude.js');
  for (const Floats of [Float32Array, Float64Array]) {
    // In f64 the low word of a third looks like a large exponent.
    const values = new Floats(9001).fill(-1024 / 3).subarray(1);
    expect(isAllBelow(values, 9)).toBe(true);
    for (const at of [...range(9), 4095, 4096, 8999]) {
      expect(isAllBelow(values.with(at, 511.99), 9)).toBe(true);
      expect(isAllBelow(values.with(at, -512), 9)).toBe(false);
      expect(isAllBelow(values.with(at, 3e38), Infinity)).toBe(true);
      for (const bad of [Number.NaN, -Infinity]) expect(isAllBelow(values.with(at, bad), Infinity)).toBe(false);
    }
  }
  expect(instances.mock.results.map(({ type }) => type)).toEqual(which === 'with' ? ['return'] : []);
});
