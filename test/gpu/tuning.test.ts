import { evaluate, Spline, SplineSet } from 'deboor';
import { createGpu } from 'deboor/gpu';
import { expect, test } from 'vitest';
import { createContext } from '../../src/gpu/device/connect.js';
import { Context } from '../../src/gpu/device/context.js';
import { Gpu } from '../../src/gpu/gpu.js';
import { awkwardParameters, forSeeds, pick, randomSpline, range, seededRandom } from '../support/curves.js';
import { expectClose } from '../support/expect.js';
import { bufferOf, changingCalls, expectBatchVerified, recordCalls, sharedGpu } from '../support/gpu.js';
import { randomSurface, sphere } from '../support/surfaces.js';

const software = await sharedGpu({ tuning: 'software' });
const { device } = software;
const hardware = await createGpu({ device, tuning: 'hardware' });
const cubic = (random, count, rational = false) =>
  randomSpline(random, { degree: 3, dimension: 3, count, rational, ends: 'clamped', start: 0 });

test('the adapter picks the tuning', () => {
  const tuningFor = (adapterInfo) =>
    createContext({ adapterInfo, limits: device.limits, lost: device.lost }).tuning.name;
  expect(createContext(device).tuning.name).toBe(software.adapter.isSoftware ? 'software' : 'hardware');
  expect(tuningFor({ vendor: 'apple', architecture: 'metal-3' })).toBe('hardware');
  expect(tuningFor({ vendor: 'mesa', description: 'llvmpipe (LLVM 15)' })).toBe('software');
});

test('the hardware tuning is within the bounds, with the bits of the software one', async () => {
  await forSeeds(async (random) => {
    const spline = randomSpline(random, { degrees: [3, 5], dimension: 3, count: pick(random, [6, 40, 3000]) });
    const [start, end] = spline.domain;
    const count = pick(random, [1, 5, 33, 1000, 9001]);
    const samples = pick(random, [{ count }, { count, from: end + 1, to: start }, awkwardParameters(random, spline)]);
    const options = { outside: 'clamp' };
    const values = await expectBatchVerified(
      hardware,
      hardware.upload([spline], samples, options),
      [spline],
      samples,
      options,
    );
    for (const gpu of [hardware, software]) expectClose(await gpu.evaluate(spline, samples, options), values, 0);
    const tables = await Promise.all([hardware, software].map((gpu) => gpu.tabulate(spline.basis, samples, options)));
    for (const name of ['first', 'values']) expectClose(tables[0][name], tables[1][name], 0);
  }, 0.25);
  const grid = [sphere(), { count: 70 }, { count: 45 }];
  expectClose(await hardware.evaluateSurface(...grid), await software.evaluateSurface(...grid), 0);
});

test('the hardware tuning takes a million samples in one submission, at four a thread or fewer', async () => {
  const random = seededRandom(1);
  const probe = device.createCommandEncoder().beginComputePass();
  const threads = async (action) =>
    Math.max(...(await recordCalls(probe, 'dispatchWorkgroups', action)).map(({ args: [x, y] }) => 64 * x * y));
  for (const count of [10, 20_000]) {
    expect(await threads(() => hardware.evaluate(cubic(random, count), { count: 1e6 }))).toBeGreaterThanOrEqual(
      250_000,
    );
  }
  const batch = hardware.upload(
    range(1000, () => cubic(random, 8)),
    { count: 4 },
  );
  expect(await threads(() => batch.read())).toBe(64 * Math.ceil(4000 / 64));
});

test('no thread comes near 65,535 loop iterations, at any degree or tile size', async () => {
  // The kernels run as they are, but with their loops cut off at half of what Mesa's lavapipe allows.
  const cutOff = (descriptor) => ({
    ...descriptor,
    code: `var<private> spent: u32;\n${descriptor.code.replace(/^ *(for|while) \(.*\{$/gm, '$& spent++; if (spent > 32767) { break; }')}`,
  });
  const random = seededRandom(2);
  const high = (rational) => randomSpline(random, { degree: 31, count: 32, dimension: 3, rational, ends: 'clamped' });
  const gpu = await createGpu({ device, tuning: 'software', tileSize: 32768, workgroupSize: 4 });
  await changingCalls(device, 'createShaderModule', cutOff, async () => {
    expect(await gpu.verify(high(false), { count: 2000 })).toMatchObject({ ok: true });
    expect(await gpu.verify(high(true), { count: 12 }, { derivative: 12 })).toMatchObject({ ok: true });
    const { basis } = cubic(random, 4);
    const line = new Spline({ degree: 0, points: [1] });
    const narrow = await createGpu({ device, tileSize: 32768, workgroupSize: 1 });
    expectClose(await narrow.evaluate(line, { count: 70_000 }), evaluate(line, { count: 70_000 }), 0);
    expect((await narrow.tabulate(basis, { count: 70_000 })).values.at(-1)).toBeCloseTo(1, 5);
    const surface = randomSurface(random, { degree: 1, dimension: 3, rational: true, spacing: 'even' });
    expect(await gpu.verifySurface(surface, { count: 64 }, { count: 2 }, { derivative: [6, 6] })).toMatchObject({
      ok: true,
    });
  });
});

test('a batch that fills many pages has the bits of one that fits in one', async () => {
  const context = new Context(device, { ...createContext(device, { tuning: 'hardware' }).tuning, pageBytes: 2 ** 14 });
  const cramped = new Gpu(context, software.adapter, () => {});
  await forSeeds(async (random) => {
    // The host locates a list on a curve that overflows a page, and rounds it differently.
    const isList = random() < 0.3;
    const sizes = [8, 8, isList ? 28 : 700];
    const make = () => cubic(random, pick(random, sizes), random() < 0.4);
    const numbers = (count) => Float64Array.from({ length: count }, () => 1 + random());
    const { basis, weights } = make();
    const uniform = new SplineSet({ basis, dimension: 3, points: numbers(4200), weights: weights && numbers(1400) });
    const set = random() < 0.5 ? uniform : SplineSet.from(range(6, make));
    const count = pick(random, set.size > 6 ? [3, 20] : [3, 70, 1500]);
    const grid = pick(random, [
      { count },
      { count, from: 1e-9, to: 0 },
      { count: Math.min(count, 70), from: 900, to: 0 },
    ]);
    const samples = isList ? numbers(count) : grid;
    const options = { outside: 'wrap', ...pick(random, [{ origin: [1, 2, 3] }, { derivative: 1 }]) };
    const batches = [cramped, hardware].map((gpu) => gpu.upload(set, samples, options));
    const [index, spline] = [Math.floor(random() * set.size), make()];
    const floats = Float32Array.from(numbers(set.points.length - set.get(index).points.length + spline.points.length));
    const buffer = bufferOf(device, floats.toReversed(), pick(random, [0x88, 0xc]));
    const steps = [() => {}, (b) => b.update(index, spline), (b) => b.setPoints(floats), (b) => b.setPoints(buffer)];
    for (const step of [...steps, (batch) => batch.update(0, spline)]) {
      batches.forEach(step);
      expectClose(await batches[0].read(), await batches[1].read(), 0);
    }
    expectClose(await cramped.evaluate(spline, samples, options), await hardware.evaluate(spline, samples, options), 0);
    for (const batch of batches) batch.dispose();
  }, 0.2);
});
