import { evaluate, Spline, tabulate } from 'deboor';
import { createGpu } from 'deboor/gpu';
import { expect, test } from 'vitest';
import { randomSpline, range, seededRandom } from '../support/curves.js';
import { expectClose } from '../support/expect.js';
import { sharedGpu } from '../support/gpu.js';

const gpu = await sharedGpu();
const curve = randomSpline(seededRandom(1), {
  degree: 3,
  dimension: 3,
  count: 1000,
  rational: false,
  ends: 'clamped',
  spacing: 'uneven',
});

test('the device has the default limits', () => {
  expect(gpu.device.limits.maxStorageBufferBindingSize).toBe(2 ** 27);
  expect(gpu.device.limits.maxComputeWorkgroupsPerDimension).toBe(65535);
});

test('20 million samples, evaluated or resident, pass the binding limit with the same result', async () => {
  const grid = { count: 20_000_000 };
  const values = await gpu.evaluate(curve, grid);
  expectClose(values, evaluate(curve, grid), 1e-6);
  const batch = gpu.upload([curve], grid);
  expectClose(await batch.read(), values, 0);
  batch.dispose();
});

test('past 2^24 samples neighbours stay distinct', async () => {
  const count = 2 ** 24 + 1001;
  const ramp = new Spline({ degree: 1, knots: [0, 0, count - 2001, count - 1, count - 1], points: [0, 0, 2000] });
  expectClose((await gpu.evaluate(ramp, { count })).slice(-2001), range(2001), 1e-3);
});

test('4,194,241 parameters and basis rows, to the last', async () => {
  const random = seededRandom(2);
  const parameters = new Float64Array(4_194_241).map(() => curve.domain[0] + random() * 300);
  expectClose(await gpu.evaluate(curve, parameters), evaluate(curve, parameters), 1e-6);
  const actual = await gpu.tabulate(curve.basis, { count: parameters.length });
  const expected = tabulate(curve.basis, { count: parameters.length });
  expectClose(actual.first, expected.first, 0);
  expectClose(actual.values, expected.values, 1e-6);
  const resident = await gpu.uploadBasis(curve.basis, { count: parameters.length }).read();
  expectClose(resident.first, expected.first, 0);
  expectClose(resident.values, actual.values, 0);
});

test('more workgroups than one dimension of a dispatch allows', async () => {
  const narrow = await createGpu({ device: gpu.device, workgroupSize: 4, tileSize: 3 });
  expectClose(await narrow.evaluate(curve, { count: 400_001 }), evaluate(curve, { count: 400_001 }), 1e-6);
  narrow.dispose();
});

test('a curve whose spans alone overflow a binding', async () => {
  const long = new Spline({ degree: 3, points: range(1_800_000, Math.sin) });
  const parameters = new Float64Array(150_000).map(seededRandom(3));
  for (const samples of [{ count: 2_000_000 }, parameters, [0.3]]) {
    expectClose(await gpu.evaluate(long, samples), evaluate(long, samples), 1e-6);
  }
});
