// Runs in Deno beside the accuracy tests of test/gpu and test/draw; see scripts/test-stacks.ts.
import { Spline } from 'deboor';
import { createGpu } from 'deboor/gpu';
import { expect, test } from 'vitest';
import { range, seededRandom } from '../support/curves.js';
import { sharedGpu } from '../support/gpu.js';

const { adapter, device } = await sharedGpu();

test('this run is on wgpu and lavapipe', () => {
  expect(navigator.userAgent).toMatch(/^Deno\//);
  expect(adapter.isSoftware).toBe(true);
  expect(device.adapterInfo.description).toMatch(/llvmpipe/);
});

test.each([{ tuning: 'hardware' }, { tuning: 'software' }, { tuning: 'software', tileSize: 32768 }])(
  "degree 31 at 9,000 samples stays under Mesa's cap on loops, with %o",
  async (options) => {
    const gpu = await createGpu({ device, ...options });
    const random = seededRandom(31);
    for (const weights of [undefined, range(32, () => 1 + random())]) {
      const spline = new Spline({ degree: 31, dimension: 3, points: range(96, random), weights });
      const { maxError, bound } = await gpu.verify(spline, { count: 9000 });
      expect(maxError).toBeLessThanOrEqual(bound);
    }
    gpu.dispose();
  },
);
