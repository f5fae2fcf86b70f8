import { evaluate, Spline } from 'deboor';
import { expect, test } from 'vitest';
import { forSeeds, pick, randomSpline, range, seededRandom } from '../support/curves.js';
import { expectClose, expectError, expectRejection } from '../support/expect.js';
import { recordCalls, sharedGpu } from '../support/gpu.js';

const gpu = await sharedGpu();
const cubics = (count) =>
  range(count, (i) => new Spline({ degree: 3, dimension: 3, points: range(24, (j) => Math.sin(i + j)) }));

test('mixed curves stay right through updates of degree, size and weights', () =>
  forSeeds(async (random) => {
    const make = (dimension) =>
      randomSpline(random, { degrees: [1, 3, 4], dimension, count: pick(random, [5, 9, 40]) });
    const splines = range(9, (i) => make(2 + (i % 2)));
    const samples = pick(random, [
      () => ({ count: 50 }),
      (_, index) => ({ count: 4000 * index }),
      ({ domain: [start, end] }, index) => range(7 + index, (i) => start + ((end - start) * i) / 20),
    ]);
    const batch = gpu.upload(splines, samples);
    for (let round = 0; round < 4; round++) {
      const values = await batch.read();
      for (const [index, spline] of splines.entries()) {
        expectClose(
          values.subarray(batch.offsets[index], batch.offsets[index + 1]),
          evaluate(spline, samples(spline, index)),
          2e-6,
        );
      }
      for (const index of range(6, () => pick(random, [0, 1, 2, 8]))) {
        splines[index] = make(splines[index].dimension);
        batch.update(index, splines[index]);
      }
    }
    batch.dispose();
  }, 0.1));

test('one dispatch for each kernel variant', async () => {
  const random = seededRandom(1);
  const splines = range(3000, (i) =>
    randomSpline(random, { degree: 1 + (i % 3), dimension: 3, rational: i % 2 === 0 }),
  );
  const batch = gpu.upload(splines, { count: 64 });
  const encoder = gpu.device.createCommandEncoder();
  const pass = encoder.beginComputePass();
  pass.end();
  expect(await recordCalls(pass, 'dispatchWorkgroups', () => batch.encode(encoder))).toHaveLength(6);

  const staging = gpu.device.createBuffer({ size: batch.output.size, usage: 9 });
  encoder.copyBufferToBuffer(batch.output, 0, staging, 0, staging.size);
  gpu.device.queue.submit([encoder.finish()]);
  await staging.mapAsync(1);
  expectClose(
    new Float32Array(staging.getMappedRange()),
    splines.flatMap((s) => [...evaluate(s, { count: 64 })]),
    2e-6,
  );
  staging.destroy();
  batch.dispose();
});

test('an update sends the same bytes among 10 curves as among 10,000, and changes no other curve', async () => {
  const sent = [];
  for (const count of [10, 10_000]) {
    const batch = gpu.upload(cubics(count), { count: 16 });
    const before = await batch.read();
    const writes = await recordCalls(gpu.device.queue, 'writeBuffer', () => batch.update(4, cubics(1)[0]));
    sent.push(writes.map(({ args }) => args[2].byteLength));
    before.copyWithin(4 * 48, 0, 48);
    expectClose(await batch.read(), before, 0);
    batch.dispose();
  }
  expect(sent[0].reduce((sum, bytes) => sum + bytes)).toBeLessThan(600);
  expect(sent[1]).toEqual(sent[0]);
});

test('a refused update changes nothing', async () => {
  const batch = gpu.upload(cubics(2), [0, 0.5, 1]);
  const before = await batch.read();
  const [cubic] = cubics(1);
  expectError(() => batch.update(2, cubic), 'INVALID_ARGUMENT', /index is 2/);
  expectError(() => batch.update(1, new Spline({ degree: 1, points: [0, 1] })), 'INVALID_ARGUMENT', /dimension 3/);
  expectError(
    () => batch.update(1, new Spline({ ...cubic, knots: cubic.knots.map((t) => t / 2) })),
    'OUTSIDE_DOMAIN',
    /splines\[1\]/,
  );
  expectError(() => batch.update(1, new Spline({ ...cubic, points: cubic.points.map((x) => x * 1e40) })), 'OVERFLOW');
  expect(await batch.read()).toEqual(before);
  batch.dispose();
  await expectRejection(batch.read(), 'DISPOSED');
});

test('a batch keeps its own copy of the samples and options', async () => {
  const [parameters, origin] = [Float64Array.of(0.25), [1, 2, 3]];
  const batch = gpu.upload(cubics(1), parameters, { origin });
  const before = await batch.read();
  parameters.fill(0);
  origin.fill(0);
  batch.update(0, cubics(1)[0]);
  expect(await batch.read()).toEqual(before);
  batch.dispose();
});

test('an empty batch reads as empty', async () => {
  expect(await gpu.upload([], { count: 5 }).read()).toHaveLength(0);
  expect(await gpu.upload(cubics(2), []).read()).toHaveLength(0);
});
