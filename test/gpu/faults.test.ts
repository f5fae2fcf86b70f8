import { extrude, Spline, SplineSet } from 'deboor';
import { createGpu } from 'deboor/gpu';
import { expect, test } from 'vitest';
import { createGpu as createBrowserGpu } from '../../src/gpu/index.js';
import { range } from '../support/curves.js';
import { expectClose, expectError, expectRejection } from '../support/expect.js';
import { bufferOf, changingCalls, recordCalls, sharedGpu } from '../support/gpu.js';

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
  await expectRejection(createGpu({ tuning: 'fast' }), 'INVALID_OPTION', /tuning.*hardware/);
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

test('a set past the limits of the device is refused before any buffer is made', async () => {
  const { basis } = new Spline({ degree: 31, points: range(40) });
  const weights = new Float64Array(40 * 40_000).fill(1);
  const set = new SplineSet({ basis, dimension: 1, points: weights, weights });
  const buffers = await recordCalls(gpu.device, 'createBuffer', () => {
    expectError(() => gpu.upload(set, { count: 1e4 }), 'TOO_LARGE', /268435456/);
    expectError(() => gpu.upload(set, { count: 9 }, { derivative: 31 }), 'TOO_LARGE', /5\.6 GiB.*4\.0/);
  });
  expect(buffers).toEqual([]);
});

const sheet = extrude(new Spline({ degree: 1, dimension: 3, points: range(6) }), [0, 0, 1]);
const using = (resource, act) => act(resource).finally(() => resource.dispose());

test.each([
  ['evaluate', () => gpu.evaluate(line, { count: 9 })],
  ['tabulate', () => gpu.tabulate(line.basis, [0.5])],
  ['evaluateSurface', () => gpu.evaluateSurface(sheet, [0], [0])],
  ['uploadBasis', () => using(gpu.uploadBasis(line.basis, [0.5]), (table) => table.read())],
  ['shader', () => using(gpu.shader(line), (shader) => shader.ready())],
  [
    'upload, update and setPoints',
    () =>
      using(gpu.upload([line, line], { count: 900 }), (batch) => {
        batch.update(0, new Spline({ degree: 1, points: range(998) }));
        batch.setPoints(copyOnly);
        return batch.read();
      }),
  ],
])('%s reports any one of its buffers that the device refuses', async (_, call) => {
  const made = await recordCalls(gpu.device, 'createBuffer', call);
  expect(made.length).toBeGreaterThan(5);
  for (const refused of made.keys()) {
    let count = 0;
    // No buffer may be mapped for both reading and writing.
    const spoil = (descriptor) => (count++ === refused ? { ...descriptor, usage: descriptor.usage | 3 } : descriptor);
    await expectRejection(changingCalls(gpu.device, 'createBuffer', spoil, call), 'GPU_FAILURE', /usage/i);
  }
});
const copyOnly = bufferOf(gpu.device, new Float32Array(1000), 0xc);

test('a batch that the device has no memory for says so, from then on', async () => {
  const adapter = await (await import('webgpu')).create([]).requestAdapter();
  const { maxBufferSize } = adapter.limits;
  const device = await adapter.requestDevice({ requiredLimits: { maxBufferSize } });
  const large = await createGpu({ device });
  const enlarge = (descriptor) => ({ ...descriptor, size: maxBufferSize });
  const batch = await changingCalls(device, 'createBuffer', enlarge, () => large.upload([], { count: 1 }));
  await expectRejection(batch.ready(), 'TOO_LARGE', /out of memory/);
  expectError(() => batch.encode(device.createCommandEncoder()), 'TOO_LARGE');
  device.destroy();
});

test('asynchronous calls compile asynchronously, once, and report a kernel that fails to', async () => {
  const fresh = await createGpu({ device: gpu.device });
  const spoil = (descriptor) => ({ ...descriptor, compute: { ...descriptor.compute, entryPoint: 'absent' } });
  const spoilt = changingCalls(gpu.device, 'createComputePipelineAsync', spoil, () => fresh.evaluate(line, [0]));
  await expectRejection(spoilt, 'GPU_FAILURE', /absent/);

  let compiled = [];
  const blocking = await recordCalls(gpu.device, 'createComputePipeline', async () => {
    compiled = await recordCalls(gpu.device, 'createComputePipelineAsync', async () => {
      const parameters = Float64Array.of(0.25);
      const calls = [fresh.evaluate(line, parameters), fresh.evaluateSurface(sheet, parameters, parameters)];
      calls.push(
        fresh.verify(line, parameters),
        fresh.tabulate(line.basis, parameters),
        fresh.stream(line, [0]).next(),
      );
      parameters.fill(1);
      expect((await Promise.all(calls)).slice(0, 2).map((values) => [...values])).toEqual([
        [0.25],
        sheet.at(0.25, 0.25),
      ]);
    });
  });
  expect(blocking).toEqual([]);
  expect(new Set(compiled.map(({ args }) => args[0].label)).size).toBe(compiled.length);
  fresh.dispose();
});
