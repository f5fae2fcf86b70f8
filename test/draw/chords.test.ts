// The GPU's stages and their CPU twin, vertex by vertex against the reference.
import { Basis, circle, line, Spline, SplineSet } from 'deboor';
import { Matrix4, Vector3 } from 'three';
import { describe, expect, test } from 'vitest';
import { freePointCount } from '../../src/core/rebuild.js';
import { CachedTessellation } from '../../src/draw/cached-tessellation.js';
import { mapPoint } from '../../src/draw/view.js';
import { createContext } from '../../src/gpu/device/connect.js';
import { computeAndRead } from '../../src/gpu/device/read-buffer.js';
import { CurveBuffers } from '../../src/gpu/draw/curve-buffers.js';
import { GpuTessellation } from '../../src/gpu/draw/gpu-tessellation.js';
import { survey } from '../../src/gpu/draw/survey.js';
import {
  cameraAt,
  chordError,
  chordsOf,
  randomDirection,
  randomPlace,
  randomScene,
  storeOf,
  viewOf,
} from '../support/chords.js';
import { forSeeds, pick, range, seededRandom } from '../support/curves.js';
import { recordCalls, sharedGpu } from '../support/gpu.js';

const gpu = await sharedGpu();
const context = createContext(gpu.device);
const ORIGIN = new Vector3();
const readFloats = (buffer, count) => computeAndRead(context, buffer, count, () => {});

function onGpu(store, refine = () => {}) {
  const buffers = new CurveBuffers(context, store, (error) => expect(error).toBeUndefined());
  const tessellation = new GpuTessellation(buffers, refine);
  return {
    buffers,
    tessellation,
    async vertices(view) {
      tessellation.update(view);
      const [corners] = new Uint32Array((await readFloats(tessellation.draw, 1)).buffer);
      const width = tessellation.isStyled ? 8 : 4;
      const floats = await readFloats(tessellation.vertices, corners && width * (corners / 3 + 1));
      return floats.filter((_, at) => at % width < 4);
    },
    release() {
      tessellation.release();
      buffers.release();
    },
  };
}

const TWINS = {
  gpu: onGpu,
  cpu: (store) => ({
    vertices(view) {
      const { vertices, count } = new CachedTessellation(store, view);
      return vertices.subarray(0, 4 * count);
    },
    release() {},
  }),
};

async function expectAccurate(twin, splines, camera, world) {
  const view = viewOf(camera, world);
  const { worst, compared } = chordError(splines, chordsOf(await twin.vertices(view), view), camera, world);
  expect(compared).toBeGreaterThan(0);
  expect(worst).toBeLessThan(0.25);
}

const waves = (count, size = 1) => {
  const random = seededRandom(count);
  const side = Math.ceil(Math.sqrt(count));
  const corner = (curve, axis) => (axis ? Math.floor(curve / side) : curve % side) - side / 2;
  const points = range(16 * count, (i) => corner(i >> 4, i % 2) + size * random());
  const basis = new Basis({ degree: 3, knots: [0, 0, 0, 0, 1, 2, 4, 5, 7, 7, 7, 7] });
  return new SplineSet({ basis, dimension: 2, points: Float32Array.from(points) });
};

describe.each(Object.keys(TWINS))('on the %s, chords stay within a quarter of a pixel', (name) => {
  const check = (traits, zooms, share) =>
    forSeeds(async (random) => {
      const splines = randomScene(random, traits);
      const twin = TWINS[name](storeOf(splines));
      for (const zoom of zooms) {
        const back = random() < 0.3 ? undefined : randomDirection(random);
        const kind = pick(random, ['flat', 'wide', 'narrow']);
        await expectAccurate(twin, splines, cameraAt(randomPlace(random, splines[0]), 3 / zoom, kind, back));
      }
      twin.release();
    }, share);

  test('at low degrees, from afar to a zoom of 10⁹', () =>
    check({ degrees: [0, 1, 2, 3, 3] }, [0.02, 1, 30, 150, 1e4, 1e9], 0.15));
  test.each([5, 9, 31])('at degree %i', (degree) => check({ degrees: [degree], count: 1 }, [1, 40, 1e6], 0.02));
  test('10⁷ from the origin', () => check({ degrees: [1, 2, 3], centre: [1e7, -3e7, 2e7] }, [1, 100, 2000], 0.08));
  test.each([1e3, 6e4, 1e12, 1e60])('with weights %d apart', (weightRatio) =>
    check({ degrees: [1, 2, 3, 5], weightRatio, count: 2 }, [1, 100], 0.06),
  );

  test.each([1e-42, 1e-20, 1e20, 1e45])('at a size of %d', async (size) => {
    const splines = [circle({ radius: size })];
    const world = new Matrix4().makeScale(1 / size, 1 / size, 1 / size);
    await expectAccurate(TWINS[name](storeOf(splines)), splines, cameraAt(ORIGIN, 3, 'wide'), world);
  });

  test('on knots that f32 cannot tell apart', async () => {
    const knots = [-1, -1, -1, -1, 0, 1e-200, 3e-200, 1e-100, 1, 1, 1, 1];
    const splines = [new Spline({ degree: 3, knots, dimension: 2, points: range(16, (i) => Math.sin(i * i)) })];
    await expectAccurate(TWINS[name](storeOf(splines)), splines, cameraAt(ORIGIN, 3, 'flat'));
  });

  test.each([
    [1, 1, 0.001],
    [1, 1, 0],
    [30, 0.5, 1],
  ])('under a scale of %d, %d, %d', async (...scale) => {
    const splines = randomScene(seededRandom(4), { degrees: [3] });
    const camera = cameraAt(ORIGIN, 3, 'wide', new Vector3(1, 2, 3));
    await expectAccurate(TWINS[name](storeOf(splines)), splines, camera, new Matrix4().makeScale(...scale));
  });

  test('for long lines that pass the eye, or end just off the screen', async () => {
    const splines = [
      line([0.1, -0.1, -1e6], [0.1, -0.2, 1e6]),
      line([-1e9, 0.3], [-2.5, 0.3]),
      line([-1e9, 1e9], [1e9, -1e9]),
    ];
    const twin = TWINS[name](storeOf(splines));
    for (const kind of ['flat', 'wide']) await expectAccurate(twin, splines, cameraAt(ORIGIN, 3, kind));
  });
});

test('chords made on the CPU serve nearby views, and only those in which they are right', () => {
  const outcomes = { kept: 0, refused: 0 };
  return forSeeds(async (random) => {
    const splines = randomScene(random, { degrees: [2, 3], count: 2 });
    const [kind, height] = [pick(random, ['flat', 'wide', 'narrow']), pick(random, [0.01, 1, 6])];
    const [target, back] = [randomPlace(random, splines[0]), randomDirection(random).normalize()];
    const chords = new CachedTessellation(storeOf(splines), viewOf(cameraAt(target, height, kind, back)));
    for (const move of [0.05, 0.4, 1.5]) {
      const nudge = (vector, size) => vector.clone().addScaledVector(randomDirection(random), size);
      const zoom = 8 ** (move * (random() - 0.5));
      const camera = cameraAt(
        nudge(target, 2 * move * height),
        height / zoom,
        kind,
        nudge(back, pick(random, [0, move])),
      );
      const view = viewOf(camera);
      const map = chords.mapTo(view);
      outcomes[map ? 'kept' : 'refused']++;
      if (!map) continue;
      const drawn = chordsOf(chords.vertices.subarray(0, 4 * chords.count), view, (point) => mapPoint(map, point));
      expect(chordError(splines, drawn, camera).worst).toBeLessThan(0.25);
    }
  }, 0.3).then(() => expect(Math.min(outcomes.kept, outcomes.refused)).toBeGreaterThan(15));
});

describe('on the GPU', () => {
  const curvesIn = (vertices) => [...vertices.filter((value, at) => at % 4 === 3 && value >= 0)];
  const expectEveryCurveInOrder = (vertices, count) =>
    expect(curvesIn(vertices).filter((curve, i, all) => curve !== all[i - 1])).toEqual(range(count));

  test('curves draw in their order, whatever their degree and whether or not the host helps; the same each time', async () => {
    const splines = range(5000, (i) =>
      i % 500 === 7
        ? line([-1e8, i / 5000], [1e8, i / 5000])
        : new Spline({ degree: i % 4, dimension: 2, points: range(8 + 2 * (i % 23), (j) => Math.sin(i + j) / 100) }),
    );
    const twin = onGpu(storeOf(splines));
    const view = viewOf(cameraAt(ORIGIN, 3, 'flat'));
    const vertices = await twin.vertices(view);
    expect(survey(twin.buffers, view, 0).hostBlocks).toHaveLength(10);
    expectEveryCurveInOrder(vertices, 5000);
    expect((await twin.tessellation.read()).chords).toBe(curvesIn(vertices).length);
    await twin.vertices(viewOf(cameraAt(ORIGIN, 0.1, 'wide')));
    expect(Buffer.from((await twin.vertices(view)).buffer).equals(Buffer.from(vertices.buffer))).toBe(true);
    twin.release();
  });

  test.each([3, 31])('the kernel for styled curves of degree %i stays within a quarter of a pixel', async (degree) => {
    const random = seededRandom(degree);
    const splines = randomScene(random, { degrees: [degree], count: 2 });
    const twin = onGpu(
      storeOf(splines, (i) => ({ widths: range(freePointCount(splines[i].basis), () => 1 + random()) })),
    );
    for (const height of [3, 0.05])
      await expectAccurate(twin, splines, cameraAt(randomPlace(random, splines[0]), height, 'wide'));
    expect(twin.tessellation.isStyled).toBe(true);
    twin.release();
  });

  test('the host helps only where f32 runs out, what is off screen is dropped, and the bound on vertices holds', async () => {
    const twin = onGpu(storeOf(waves(10_000)));
    const centre = new Vector3(20.5, 30.5, 0);
    const seen = [];
    for (const height of [200, 2, 0.02, 2e-4]) {
      const view = viewOf(cameraAt(centre, height, 'flat'));
      const vertices = await twin.vertices(view);
      const { hostBlocks, vertexBound } = survey(twin.buffers, view, 0);
      expect(vertices.length / 4).toBeLessThanOrEqual(vertexBound);
      seen.push([new Set(curvesIn(vertices)).size, hostBlocks.length]);
    }
    expect(seen[0]).toEqual([10_000, 0]);
    expect(seen[1][0]).toBeLessThanOrEqual(15);
    expect(seen.map(([, helped]) => helped)).toEqual([0, 0, 0, 1]);
    twin.release();
  });

  test('at a deep zoom the bound on vertices does not grow with the curves', () => {
    const view = viewOf(cameraAt(new Vector3(0.5, 0.5, 0), 0.02, 'flat'));
    const [few, many] = [400, 40_000].map(
      (count) => survey({ store: storeOf(waves(count)), hostCurves: new Set() }, view, 0).vertexBound,
    );
    expect(many).toBeLessThan(2 * few);
  });

  test.each([0, 1])(
    'curves on one basis, of which every other is closed, load as each would alone (%i)',
    async (odd) => {
      const random = seededRandom(odd);
      const splines = range(600, (i) => {
        const points = range(20, () => [(i % 30) + random(), Math.floor(i / 30) + random(), random()]);
        return new Spline({ degree: 3, points: i % 2 === odd ? points.with(19, points[0]) : points });
      });
      const offScreen = line([1e4, 0, 0], [1e4, 1, 0]);
      const stores = [storeOf(splines), storeOf([...splines, offScreen])];
      expect(stores.map(({ loaded, blocks }) => [loaded.areAlike, blocks.loops])).toEqual([
        [true, 300],
        [false, 300],
      ]);
      const twins = stores.map((store) => onGpu(store));
      const camera = cameraAt(new Vector3(15, 19, 0), 6, 'flat');
      const [alike, apart] = await Promise.all(twins.map((twin) => twin.vertices(viewOf(camera))));
      expect(curvesIn(alike)).toContain(585);
      expect(alike.length).toBe(apart.length);
      expect(alike.reduce((most, value, at) => Math.max(most, Math.abs(value - apart[at])), 0)).toBeLessThan(1e-3);
      for (const twin of twins) twin.release();
    },
  );

  test.each([2000, 2001, 9000])(
    'with room for only %i vertices, every curve still runs from end to end',
    async (room) => {
      const set = waves(1000, 20);
      const twin = onGpu(storeOf(set));
      const view = viewOf(cameraAt(ORIGIN, 90, 'flat'));
      const ends = (vertices) =>
        vertices.filter((_, at) => at < 4 || [at | 3, (at | 3) - 4].some((w) => vertices[w] < 0));
      const full = await twin.vertices(view);
      const cramped = onGpu(storeOf(set));
      cramped.tessellation.ceiling = room;
      const thinned = await cramped.vertices(view);
      expect(full.length / 4).toBeGreaterThan(20_000);
      expect(thinned.length / 4).toBeLessThanOrEqual(room);
      expect(thinned.length / 4).toBeGreaterThan(0.7 * room);
      expectEveryCurveInOrder(thinned, 1000);
      expect(ends(thinned)).toEqual(ends(full));
      for (const each of [twin, cramped]) each.release();
    },
  );

  test.each([0x88, 0xc])(
    'points from a buffer of usage %i are read at each update, and a full buffer grows',
    async (usage) => {
      const [small, large] = [waves(3000), waves(3000, 400)];
      const store = storeOf(small);
      const buffer = gpu.device.createBuffer({ size: 4 * small.points.length + 64, usage });
      store.setPointBuffer(store.loaded.flat, buffer);
      let refined = () => {};
      const grown = new Promise((resolve) => {
        refined = resolve;
      });
      const twin = onGpu(store, refined);
      const camera = cameraAt(new Vector3(200, 200, 0), 500, 'flat');
      const view = viewOf(camera);
      const errorOf = (set, vertices) =>
        chordError(
          range(5, (i) => set.get(i)),
          chordsOf(vertices.subarray(0, 9000), view),
          camera,
        ).worst;

      gpu.device.queue.writeBuffer(buffer, 0, Float32Array.from(small.points).fill(Number.NaN, 160, 161));
      const first = await twin.vertices(view);
      expect(errorOf(small, first)).toBeLessThan(0.25);
      expect(curvesIn(first)).not.toContain(10);

      gpu.device.queue.writeBuffer(buffer, 0, Float32Array.from(large.points));
      expect(await recordCalls(buffer, 'mapAsync', () => twin.tessellation.update(view))).toEqual([]);
      const coarse = await twin.vertices(view);
      expectEveryCurveInOrder(coarse, 3000);
      await grown;
      const fine = await twin.vertices(view);
      expect(fine.length).toBeGreaterThan(coarse.length);
      expect(errorOf(large, fine)).toBeLessThan(0.25);
      twin.release();
      buffer.destroy();
    },
  );

  test('through any run of edits and moves, the chords are those of a fresh load', () =>
    forSeeds(async (random) => {
      const make = () =>
        randomScene(random, { degrees: [0, 1, 3], count: 1, weightRatio: pick(random, [4, 100, 1e9]) })[0];
      let splines = range(pick(random, [3, 90]), make);
      const store = storeOf(splines);
      const twin = onGpu(store);
      const view = viewOf(cameraAt(ORIGIN, 30, 'flat'));
      for (let round = 0; round < 6; round++) {
        for (let edits = pick(random, [0, 1, 2, 200]); edits > 0; edits--) {
          const index = Math.floor(random() * splines.length);
          splines[index] = make();
          store.setSpline(index, splines[index]);
        }
        if (random() < 0.3) {
          const type = pick(random, [Float32Array, Float64Array]);
          store.setPoints(
            store.loaded.flattened(),
            type.from(
              splines.flatMap(({ points }) => [...points]),
              (x) => -x,
            ),
          );
          splines = splines.map((_, index) => store.loaded.spline(index));
        }
        const fresh = onGpu(storeOf(splines));
        const [actual, expected] = [await twin.vertices(view), await fresh.vertices(view)];
        fresh.release();
        expect(actual.length).toBe(expected.length);
        expect(actual.reduce((most, value, at) => Math.max(most, Math.abs(value - expected[at])), 0)).toBeLessThan(
          1e-3,
        );
      }
      twin.release();
    }, 0.1));
});
