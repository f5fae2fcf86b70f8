import { evaluateSurface, insertSurfaceKnot, Surface, surfaceNormals } from 'deboor';
import { createGpu } from 'deboor/gpu';
import { expect, test } from 'vitest';
import { awkwardParameters, forSeeds, pick, seededRandom } from '../support/curves.js';
import { expectClose, expectError, expectRejection } from '../support/expect.js';
import { recordCalls, sharedGpu } from '../support/gpu.js';
import { randomSurface, sphere } from '../support/surfaces.js';

const gpu = await sharedGpu();

test('points and partials are within their bound, on hard knots too', () =>
  forSeeds(async (random) => {
    const derivative = pick(random, [
      [0, 0],
      [0, 0],
      [0, 0],
      [1, 0],
      [1, 2],
    ]);
    const dimension = pick(random, [3, 3, 4]);
    const traits = {
      degrees: [1, 3, 3, 9],
      dimension,
      rational: dimension < 4 && random() < 0.5,
      start: pick(random, [0, 1.7e9]),
    };
    const surface = randomSurface(random, { ...traits, spacing: derivative[0] ? 'uneven' : 'clustered' });
    const [us, vs] = [surface.u, surface.v].map((basis) =>
      pick(random, [{ count: 70 }, awkwardParameters(random, basis, 5)]),
    );
    const { ok, maxError, bound } = await gpu.verifySurface(surface, us, vs, {
      derivative,
      origin: [9, 0, 0, 0].slice(0, dimension),
    });
    expect(ok, `${maxError} against ${bound}`).toBe(true);
  }, 0.3));

test('verify has the bound of curves, and finds a corrupt sample', async () => {
  const samples = [sphere(), { count: 9 }, { count: 11 }];
  const result = await gpu.evaluateSurface(...samples);
  result[3 * 50] += 1e-4;
  expect(await gpu.verifySurface(...samples, { result })).toMatchObject({
    ok: false,
    worstIndex: 50,
    bound: expect.closeTo(2e-6 * Math.sqrt(12), 12),
  });
});

test('a grid past the binding limit, and one very wide, come in blocks', async () => {
  const surface = randomSurface(seededRandom(1), { degree: 3, rational: false, ends: 'clamped' });
  for (const [us, vs] of [
    [{ count: 3500 }, { count: 3300 }],
    [[surface.u.domain[1]], { count: 100_001 }],
    [[], { count: 5 }],
  ]) {
    expectClose(await gpu.evaluateSurface(surface, us, vs), evaluateSurface(surface, us, vs), 1e-6);
  }
  expectError(() => gpu.uploadSurface(surface, { count: 3500 }, { count: 3300 }), 'TOO_LARGE');
  await expectRejection(gpu.evaluateSurface(surface, { count: 1e6 }, { count: 1e6 }), 'TOO_LARGE');
});

test('normals are unit and right, at the poles too', async () => {
  const samples = [{ count: 33 }, { count: 17 }];
  for (const surface of [sphere(), randomSurface(seededRandom(2), { degree: 3, repeats: () => 1 })]) {
    const grid = gpu.uploadSurface(surface, ...samples, { normals: true });
    expectClose(await grid.read(), evaluateSurface(surface, ...samples), 2e-6);
    expectClose(await grid.read('normals'), surfaceNormals(surface, ...samples), 1e-4);
    grid.dispose();
  }
});

test('an update sends the net and keeps the tables', async () => {
  const [surface, samples] = [sphere(), [{ count: 200 }, { count: 200 }]];
  const grid = gpu.uploadSurface(surface, ...samples);
  const moved = new Surface({ ...surface, points: surface.points.map((x) => x / 2) });
  expect(await recordCalls(gpu.device.queue, 'submit', () => grid.update(moved))).toEqual([]);
  expectError(() => grid.update(insertSurfaceKnot(surface, 'u', 0.1)), 'INVALID_ARGUMENT');
  expectClose(await grid.read(), evaluateSurface(moved, ...samples), 1e-6);
  grid.dispose();
  await expectRejection(grid.read(), 'DISPOSED');
});

test('a lost device rejects a pending surface', async () => {
  const doomed = await createGpu();
  const pending = doomed.evaluateSurface(sphere(), { count: 3000 }, { count: 3000 });
  doomed.device.destroy();
  await expectRejection(pending, 'DEVICE_LOST');
});
