import { evaluate, Spline, stream } from 'deboor';
import { describe, expect, test } from 'vitest';
import { awkwardParameters, forSeeds, pick, randomSpline } from './support/curves.js';
import { expectClose, expectError, expectRejection } from './support/expect.js';
import { recordCalls, sharedGpu } from './support/gpu.js';

const gpu = await sharedGpu();
const line = new Spline({ degree: 1, points: [0, 1] });

async function collect(chunks) {
  const all = [];
  for await (const chunk of chunks) all.push({ ...chunk, values: [...chunk.values] });
  return all;
}

describe.each([
  ['CPU', { stream, evaluate }],
  ['GPU', gpu],
])('%s', (_, backEnd) => {
  test('any range, in any chunks, gives the bits of the whole', () =>
    forSeeds(async (random) => {
      const spline = randomSpline(random, { degrees: [3, 5], dimension: 3 });
      const [from, to] = spline.domain;
      const samples = pick(random, [
        { count: 12_000 },
        { count: 90 },
        { count: 7000, from: to + 1, to: from - 2 },
        awkwardParameters(random, spline, 900),
      ]);
      const whole = await backEnd.evaluate(spline, samples, { outside: 'wrap' });
      const [start, end] = [random(), random()].sort().map((share) => Math.floor((share * whole.length) / 3));
      const chunkSize = pick(random, [333, 1024, 5000]);
      const chunks = await collect(backEnd.stream(spline, samples, { outside: 'wrap', start, end, chunkSize }));
      expectClose(
        chunks.flatMap(({ values }) => values),
        whole.subarray(3 * start, 3 * end),
        0,
      );
    }, 0.5));

  test('chunks say where they are', async () => {
    const chunks = await collect(backEnd.stream(line, { count: 9 }, { start: 1, chunkSize: 6 }));
    expect(chunks).toMatchObject([
      { start: 1, count: 6, progress: 0.75 },
      { start: 7, count: 2, progress: 1, values: [0.875, 1] },
    ]);
  });

  test('the end of a trillion samples is reached at once', async () => {
    const ramp = new Spline({ degree: 1, knots: [0, 0, 1e12 - 4, 1e12, 1e12], points: [0, 0, 4] });
    const [{ values }] = await collect(backEnd.stream(ramp, { count: 1e12 + 1 }, { start: 1e12 - 5 }));
    expectClose(values, [0, 0, 1, 2, 3, 4], 1e-6);
  });

  test('a timer can abort it', async () => {
    const walk = async () => {
      for await (const { progress } of backEnd.stream(line, { count: 1e13 }, { signal: AbortSignal.timeout(30) })) {
        expect(progress).toBeLessThan(1);
      }
    };
    await expect(walk()).rejects.toMatchObject({ name: 'TimeoutError' });
  });

  test('bad input is refused by the call itself', () => {
    expectError(() => backEnd.stream(line, { count: 5 }, { start: 6 }), 'INVALID_OPTION', /start is 6/);
    expectError(() => backEnd.stream(line, { count: 5 }, { chunkSize: 0 }), 'INVALID_OPTION');
    expectError(() => backEnd.stream(line, { count: 5 }, { signal: new AbortController() }), 'INVALID_OPTION');
  });
});

test('the GPU has the next chunk in hand, reuses its buffers, and frees them when the reader stops', async () => {
  const chunks = gpu.stream(line, { count: 1e9 });
  const buffers = await recordCalls(gpu.device, 'createBuffer', async () => {
    expect(await recordCalls(gpu.device.queue, 'submit', () => chunks.next())).toHaveLength(2);
  });
  const made = await recordCalls(gpu.device, 'createBuffer', async () => {
    for (let i = 0; i < 6; i++) await chunks.next();
  });
  expect(made).toEqual([]);
  const probe = gpu.device.createBuffer({ size: 4, usage: 8 });
  expect(await recordCalls(probe, 'destroy', () => chunks.return())).toHaveLength(buffers.length);
});

test('a stream ends with an error if its device is lost', async () => {
  const doomed = await (await import('deboor/gpu')).createGpu();
  const chunks = doomed.stream(line, { count: 1e9 });
  await chunks.next();
  doomed.device.destroy();
  await expectRejection(collect(chunks), 'DEVICE_LOST');
});
