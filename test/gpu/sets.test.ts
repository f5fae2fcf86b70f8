import { evaluate, Spline, SplineSet } from 'deboor';
import { describe, expect, test } from 'vitest';
import { readBack } from '../../bench/gpu-timing.js';
import { forSeeds, pick, randomSpline, range, seededRandom } from '../support/curves.js';
import { expectClose, expectError, expectRejection } from '../support/expect.js';
import { bufferOf, expectBatchVerified, recordCalls, sharedGpu } from '../support/gpu.js';

const gpu = await sharedGpu();
const { device } = gpu;
const { basis } = new Spline({ degree: 3, points: range(8) });
const cubics = (count) => new SplineSet({ basis, dimension: 2, points: range(16 * count, Math.sin) });

/** The same curves through other points. A periodic spline lists each point once, so its repeats are dropped. */
function moved(splines, move) {
  return [...splines].map(({ degree, dimension, periodic, knots, points, weights }) => {
    const repeats = periodic ? degree : 0;
    return new Spline({
      degree,
      dimension,
      periodic,
      knots: knots.subarray(repeats, knots.length - repeats),
      points: points.subarray(0, points.length - repeats * dimension).map(move),
      weights: weights?.subarray(0, weights.length - repeats),
    });
  });
}

const flat = (splines) => splines.flatMap(({ points }) => [...points]);
const bytesSent = (writes) => writes.reduce((sum, { args }) => sum + args[2].byteLength, 0);

test('a set on one basis, a mixed set and an array give the bits of each curve alone', () =>
  forSeeds(async (random) => {
    const make = () => randomSpline(random, { degrees: [2, 3], dimension: 2, count: pick(random, [6, 80]) });
    const first = make();
    const splines = random() < 0.6 ? range(7, (i) => moved([first], (x) => x + i)[0]) : range(7, make);
    const samples = pick(random, [{ count: 3 }, { count: 300 }, { count: 50, from: 9, to: -9 }, [0.5, -4, 2, 2, 30]]);
    const options = { outside: pick(random, ['wrap', 'zero']), origin: [1, -2], derivative: pick(random, [0, 0, 1]) };
    const alone = await Promise.all(splines.map((spline) => gpu.evaluate(spline, samples, options)));
    for (const curves of [SplineSet.from(splines), splines]) {
      const batch = gpu.upload(curves, samples, options);
      const values = await expectBatchVerified(gpu, batch, splines, samples, options);
      expectClose(
        values,
        alone.flatMap((each) => [...each]),
        0,
      );
      batch.dispose();
    }
  }, 0.2));

test('a set on one basis sends its points as f32, and nothing else that grows with it', async () => {
  const extra = [];
  for (const set of [cubics(10), cubics(10_000)]) {
    const writes = await recordCalls(device.queue, 'writeBuffer', () => gpu.upload(set, { count: 32 }).dispose());
    extra.push(bytesSent(writes) - 4 * set.points.length);
  }
  expect(extra[1]).toBe(extra[0]);
});

test('updates leave the rest of a set alone, and reach commands that were already encoded', async () => {
  const splines = [...cubics(300)];
  const batch = gpu.upload(SplineSet.from(splines), { count: 40 });
  splines[7] = new Spline({ ...splines[0], knots: basis.knots.map((t) => t * t) });
  const bytes = await readBack(device, batch.output, (encoder) => {
    batch.encode(encoder);
    batch.update(7, splines[7]);
  });
  expectClose(new Float32Array(bytes), evaluate(SplineSet.from(splines), { count: 40 }), 2e-6);
  for (const [index, count] of [
    [0, 500],
    [299, 4],
    [0, 9],
    [150, 900],
  ]) {
    splines[index] = new Spline({ degree: 3, dimension: 2, points: range(2 * count, Math.cos) });
    batch.update(index, splines[index]);
  }
  expectClose(await batch.read(), evaluate(SplineSet.from(splines), { count: 40 }), 2e-6);
});

test('a function is asked once for the samples of each curve of a set', async () => {
  const set = cubics(3);
  const asked = [];
  const batch = gpu.upload(set, (spline, index) => ({ count: asked.push([index, spline.points[0]]) }));
  expect(asked).toEqual(range(3, (i) => [i, set.points[16 * i]]));
  expect(batch.offsets).toEqual([0, 2, 6, 12]);
});

describe('setPoints', () => {
  test('arrays and buffers move every curve, with any options and samples, also after updates', () =>
    forSeeds(async (random) => {
      const make = (dimension) => randomSpline(random, { degrees: [2, 3], dimension, count: pick(random, [6, 9, 70]) });
      const options = { outside: 'clamp', ...pick(random, [{}, { origin: [4000.3, 4000.1] }, { derivative: 2 }]) };
      let splines = range(5, (i) => make(options.origin ? 2 : 2 + (i % 2)));
      const list = Float32Array.of(0.1, -3.5, 2, 1.25);
      const inBuffer = { buffer: bufferOf(device, list), count: 4 };
      const samples = pick(random, [{ count: 4 }, { count: 90 }, list, inBuffer]);
      const batch = gpu.upload(splines, samples, options);
      const expectRight = () =>
        expectBatchVerified(gpu, batch, splines, samples === inBuffer ? list : samples, options);
      const sources = [
        [(x) => x, (points) => points],
        [Math.fround, (points) => Float32Array.from(points)],
        [Math.fround, (points) => bufferOf(device, Float32Array.from(points), pick(random, [0x88, 0xc]))],
      ];
      for (const [round, source] of [...sources, pick(random, sources)]) {
        splines = moved(splines, () => round(4000 + random()));
        batch.setPoints(source(flat(splines)));
        await expectRight();
        const index = pick(random, [0, 2, 4]);
        splines[index] = make(splines[index].dimension);
        batch.update(index, splines[index]);
        await expectRight();
      }
      batch.dispose();
    }, 0.2));

  test.each([
    ['STORAGE', 0x88],
    ['COPY_SRC', 0xc],
  ])('a %s buffer is read inside the encoder, by all but updated curves, until an array comes', async (_, usage) => {
    const set = cubics(3);
    const batch = gpu.upload(set, { count: 9 });
    const expected = (...scales) =>
      [...set].flatMap((spline, i) => [...evaluate(spline, { count: 9 }).map((x) => scales[i] * x)]);
    const scaled = (scale) => Float32Array.from(set.points, (x) => scale * x);
    const buffer = bufferOf(device, scaled(0), usage);
    batch.setPoints(buffer);
    const bytes = await readBack(device, batch.output, (encoder) => {
      encoder.copyBufferToBuffer(bufferOf(device, scaled(0.5)), 0, buffer, 0, buffer.size);
      batch.encode(encoder);
    });
    expectClose(new Float32Array(bytes), expected(0.5, 0.5, 0.5), 1e-6);

    batch.update(1, set.get(1));
    device.queue.writeBuffer(buffer, 0, scaled(-1));
    expectClose(await batch.read(), expected(-1, 1, -1), 1e-6);
    batch.setPoints(buffer);
    expectClose(await batch.read(), expected(-1, -1, -1), 1e-6);
    device.queue.writeBuffer(buffer, 4 * 40, Float32Array.of(Number.NaN));
    await expectRejection(batch.read(), 'OVERFLOW', /splines\[2\]/);
    batch.setPoints(set.points);
    expectClose(await batch.read(), expected(1, 1, 1), 1e-6);
  });

  test('a refused call names the curve and the point, and changes nothing', async () => {
    const set = cubics(300);
    const batch = gpu.upload(set, { count: 5 });
    batch.setPoints(bufferOf(device, Float32Array.from(set.points)));
    const before = await batch.read();
    for (const Floats of [Float32Array, Float64Array]) {
      for (const at of [...range(8, (i) => 16 + i), 4799]) {
        const [points, place] = [new Floats(4800), new RegExp(`curve ${at >> 4}, point ${(at % 16) >> 1}`)];
        expectError(() => batch.setPoints(points.with(at, Number.NaN)), 'INVALID_POINTS', place);
        expectError(() => batch.setPoints(points.with(at, -2e38)), 'OVERFLOW', place);
      }
    }
    expectError(() => batch.setPoints(new Float32Array(18)), 'INVALID_POINTS', /curve 1, point 1/);
    expectError(() => batch.setPoints(null), 'INVALID_POINTS');
    expectError(() => batch.setPoints(bufferOf(device, new Float32Array(4799))), 'INVALID_POINTS', /19200/);
    expectError(() => batch.setPoints(bufferOf(device, new Float32Array(4800), 0x28)), 'INVALID_POINTS', /STORAGE/);
    expect(await batch.read()).toEqual(before);
    batch.dispose();
    expectError(() => batch.setPoints(set.points), 'DISPOSED');
  });

  test('it sends the points and little else, and takes none for no curves', async () => {
    const batch = gpu.upload(cubics(5000), { count: 5 });
    const points = new Float32Array(80_000).map(seededRandom(1));
    batch.setPoints(points);
    const writes = await recordCalls(device.queue, 'writeBuffer', () => batch.setPoints(points));
    expect(bytesSent(writes)).toBeLessThan(points.byteLength + 200);
    const empty = gpu.upload(SplineSet.from([]), { count: 5 });
    for (const none of [[], bufferOf(device, new Float32Array())]) empty.setPoints(none);
    expect(await empty.read()).toHaveLength(0);
  });
});
