import { Spline } from 'deboor';
import { createGpu } from 'deboor/gpu';
import { expect, test } from 'vitest';
import { createGpu as createBrowserGpu } from '../../src/gpu/index.js';
import { range } from '../support/curves.js';
import { expectClose, expectError, expectRejection } from '../support/expect.js';
import { recordCalls, sharedGpu } from '../support/gpu.js';

const gpu = await sharedGpu();
const line = new Spline({ degree: 1, points: [0, 1] });

test('bad input and oversized requests are refused before any buffer is made', async () => {
  const wide = new Spline({ degree: 0, points: [range(4)], weights: [1] });
  const buffers = await recordCalls(gpu.device, 'createBuffer', async () => {
    await expectRejection(gpu.evaluate(line, [0, 1, 2]), 'OUTSIDE_DOMAIN', /samples\[2\] is 2/);
    await expectRejection(gpu.evaluate(line, { count: -1 }), 'INVALID_SAMPLES');
    await expectRejection(gpu.evaluate(null, [0]), 'INVALID_ARGUMENT');
    await expectRejection(gpu.evaluate(wide, [0]), 'UNSUPPORTED', /dimension 4.*3 if rational/);
    await expectRejection(gpu.evaluate(line, [0], { origin: [1e39] }), 'OVERFLOW', /f32/);
    await expectRejection(gpu.evaluate(line, { count: 1e12 }), 'TOO_LARGE');
    await expectRejection(gpu.verify(line, { count: 1e12 }), 'TOO_LARGE');
    await expectRejection(gpu.tabulate(line.basis, { count: 1e12 }), 'TOO_LARGE');
    expectError(() => gpu.upload([line], { count: 1e8 }), 'TOO_LARGE', /268435456/);
    expectError(() => gpu.upload([line, wide], [0]), 'UNSUPPORTED', /splines\[1\]/);
    expectError(() => gpu.upload(line, [0]), 'INVALID_ARGUMENT', /array/);
  });
  expect(buffers).toEqual([]);
});

test('a result that overflows is an error, not Infinity', () =>
  expectRejection(gpu.evaluate(line, [0, 1e300], { outside: 'extend' }), 'OVERFLOW', /Sample 1/));

test('bad options are refused', async () => {
  await expectRejection(createGpu({ workgroupSize: 257 }), 'INVALID_OPTION', /workgroupSize/);
  await expectRejection(createGpu({ tileSize: 0 }), 'INVALID_OPTION', /tileSize/);
  await expectRejection(createGpu({ device: {} }), 'INVALID_OPTION', /GPUDevice/);
});

test('without WebGPU the error says what to do', () => expectRejection(createBrowserGpu(), 'NO_ADAPTER', /HTTPS.*CPU/));

test('calls may overlap, and the caller may reuse its parameters at once', async () => {
  const parameters = new Float64Array(2_200_000);
  const calls = [0.25, 0.5, 0.75].map((t) => gpu.evaluate(line, parameters.fill(t)));
  expect((await Promise.all(calls)).map((values) => values.at(-1))).toEqual([0.25, 0.5, 0.75]);
});

test('a lost device rejects pending and later calls, and a new one works', async () => {
  const doomed = await createGpu();
  const batch = doomed.upload([line], { count: 9 });
  const pending = [doomed.evaluate(line, { count: 2e7 }), doomed.tabulate(line.basis, { count: 1e7 }), batch.read()];
  doomed.device.destroy();
  await Promise.all(pending.map((call) => expectRejection(call, 'DEVICE_LOST', /createGpu/)));
  await expectRejection(doomed.evaluate(line, [0]), 'DEVICE_LOST');
  expectError(() => batch.update(0, line), 'DEVICE_LOST');
  doomed.dispose();

  const fresh = await createGpu();
  expectClose(await fresh.evaluate(line, [0.5]), [0.5], 0);
  fresh.dispose();
});

test('dispose frees every buffer, rejects pending calls, and spares a given device', async () => {
  const guest = await createGpu({ device: gpu.device });
  const probe = gpu.device.createBuffer({ size: 4, usage: 8 });
  let made = [];
  const destroyed = await recordCalls(probe, 'destroy', async () => {
    made = await recordCalls(gpu.device, 'createBuffer', async () => {
      await guest.tabulate(line.basis, [0.5]);
      guest.upload([line], { count: 9 }).update(0, new Spline({ degree: 1, points: range(50) }));
      const pending = guest.evaluate(line, { count: 5e6 });
      guest.dispose();
      await expectRejection(pending, 'DISPOSED');
    });
  });
  expect(made.length).toBeGreaterThan(10);
  expect(new Set(destroyed.map(({ target }) => target))).toEqual(new Set(made.map(({ result }) => result)));
  expect(destroyed).toHaveLength(made.length);
  await expectRejection(guest.evaluate(line, [0]), 'DISPOSED');
  expectClose(await gpu.evaluate(line, [0.5]), [0.5], 0);
  probe.destroy();
});
