import { evaluate, Spline } from 'deboor';
import { expect, test } from 'vitest';
import { readBack } from '../../bench/gpu-timing.js';
import { awkwardParameters, forSeeds, randomSpline, seededRandom } from '../support/curves.js';
import { expectClose, expectError, expectRejection } from '../support/expect.js';
import { bufferOf, sharedGpu } from '../support/gpu.js';

const gpu = await sharedGpu();
const { device } = gpu;

const storage = (floats) => bufferOf(device, floats);

test('each curve reads its own stretch of a buffer, as it is at each dispatch', () =>
  forSeeds(async (random) => {
    const splines = [0, 1].map(() => randomSpline(random, { degrees: [1, 3], dimension: 2, ends: 'clamped' }));
    const buffer = storage(new Float32Array(60));
    const batch = gpu.upload(splines, (_, index) => ({ buffer, count: 30, offset: 30 * index }));
    const lists = splines.map((spline) =>
      Float32Array.from([-99, 99, ...awkwardParameters(random, spline, 30)].slice(0, 30)),
    );
    device.queue.writeBuffer(buffer, 0, Float32Array.from([...lists[0], ...lists[1]]));
    expectClose(
      await batch.read(),
      splines.flatMap((spline, i) => [...evaluate(spline, lists[i], { outside: 'clamp' })]),
      2e-6,
    );
    batch.dispose();
  }, 0.2));

test('subnormal parameters find their span, and a periodic curve wraps', async () => {
  const steps = new Spline({ degree: 0, knots: [-1, -1e-42, 0, 1e-44, 1e-40, 1], points: [1, 2, 3, 4, 5] });
  const tiny = Float32Array.of(-2e-42, -1e-45, -0, 3e-45, 1e-42, 1e-39);
  expect([...(await gpu.upload([steps], { buffer: storage(tiny), count: 6 }).read())]).toEqual([1, 2, 3, 3, 4, 5]);
  const loop = new Spline({ degree: 2, points: [0, 1, 3], periodic: true });
  const laps = Float32Array.of(-0.25, 2.5, 1);
  expectClose(await gpu.upload([loop], { buffer: storage(laps), count: 3 }).read(), evaluate(loop, laps), 2e-6);
});

test('a bad buffer is refused', async () => {
  const line = new Spline({ degree: 1, points: [0, 1] });
  const buffer = storage(new Float32Array(4));
  expectError(() => gpu.upload([line], { buffer, count: 4, offset: 1 }), 'INVALID_SAMPLES', /count is 4/);
  expectError(
    () => gpu.upload([line], { buffer: device.createBuffer({ size: 4, usage: 8 }), count: 1 }),
    'INVALID_SAMPLES',
    /STORAGE/,
  );
  expectError(() => gpu.upload([line], { buffer, count: 1 }, { outside: 'extend' }), 'UNSUPPORTED');
  await expectRejection(gpu.evaluate(line, { buffer, count: 1 }), 'INVALID_SAMPLES', /gpu.upload/);
});

test("two curves' functions live in one shader beside the caller's own names, and follow updates", async () => {
  const make = (seed) =>
    randomSpline(seededRandom(seed), {
      degree: 4,
      dimension: 3,
      rational: true,
      count: 9,
      ends: 'clamped',
      start: 0,
      spacing: 'uneven',
    });
  const path = gpu.shader(make(1), { name: 'path', binding: 1 });
  const velocity = gpu.shader(make(1), { name: 'velocity', binding: 2, derivative: 1 });
  const code = `${path.code}${velocity.code}
    @group(0) @binding(0) var<storage, read_write> table: array<vec3f>;
    const DEGREE = 0.01;
    @compute @workgroup_size(1) fn main() { table[0] = path(DEGREE); table[1] = velocity(DEGREE); }`;
  const pipeline = device.createComputePipeline({
    layout: 'auto',
    compute: { module: device.createShaderModule({ code }) },
  });
  const output = storage(new Float32Array(8));
  const entries = [output, path.buffer, velocity.buffer].map((buffer, binding) => ({ binding, resource: { buffer } }));
  for (const seed of [1, 2]) {
    for (const shader of [path, velocity]) shader.update(make(seed));
    const bytes = await readBack(device, output, (encoder) => {
      const pass = encoder.beginComputePass();
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
      pass.dispatchWorkgroups(1);
      pass.end();
    });
    expectClose(new Float32Array(bytes, 0, 3), make(seed).at(0.01), 2e-6);
    expectClose(new Float32Array(bytes, 16, 3), make(seed).at(0.01, { derivative: 1 }), 1e-4);
  }
  expectError(() => path.update(new Spline({ degree: 1, points: [0, 1] })), 'INVALID_ARGUMENT');
  expectError(() => gpu.shader(make(1), { name: 'a b' }), 'INVALID_OPTION');
});
