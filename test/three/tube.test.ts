import { arcLength, circle, frames, line, polyline, Spline } from 'deboor';
import { describe, expect, test } from 'vitest';
import { createContext } from '../../src/gpu/device/connect.js';
import { computeAndRead } from '../../src/gpu/device/read-buffer.js';
import { MAX_RINGS, tubePath } from '../../src/gpu/tube/path.js';
import { sweepTube } from '../../src/gpu/tube/sweep.js';
import { TubeBuffers } from '../../src/gpu/tube/tube-buffers.js';
import { cross, distance, dot, itemOf, norm, subtract } from '../../src/numeric/vector.js';
import { inSpace } from '../../src/three/spatial.js';
import { forSeeds, randomSpline, range } from '../support/curves.js';
import { expectClose } from '../support/expect.js';
import { sharedGpu } from '../support/gpu.js';

const context = createContext((await sharedGpu()).device);
const RADIUS = 0.25;
const SIZES = { position: 3, normal: 3, uv: 2 };

async function tubeOn(backend, spline, segments, sides = 8) {
  const path = tubePath(inSpace(spline), segments, sides);
  const arrays = {};
  for (const name in SIZES) arrays[name] = new Float32Array(SIZES[name] * path.rings * (sides + 1));
  if (backend === 'cpu') {
    sweepTube(path, RADIUS, sides, arrays);
  } else {
    const buffers = new TubeBuffers(context, path.rings, sides);
    buffers.sweep(path, RADIUS);
    await buffers.ready();
    for (const name in SIZES)
      arrays[name] = await computeAndRead(context, buffers.attributes[name], arrays[name].length, () => {});
    buffers.dispose();
  }
  const at = (name, ring, side = 0) => itemOf(arrays[name], SIZES[name], ring * (sides + 1) + side);
  const centre = (ring) => at('position', ring).map((x, axis) => x - RADIUS * at('normal', ring)[axis]);
  return { ...arrays, ...path, at, centre };
}

const coil = (count, options) =>
  new Spline({
    degree: 3,
    points: range(count, (i) => [Math.cos(1.3 * i), Math.sin(1.3 * i), 0.4 * i + Math.sin(i)]),
    ...options,
  });
const trefoil = new Spline({
  degree: 3,
  periodic: true,
  points: range(12, (i) => (i * Math.PI) / 6).map((a) => [
    Math.sin(a) + 2 * Math.sin(2 * a),
    Math.cos(a) - 2 * Math.cos(2 * a),
    -Math.sin(3 * a),
  ]),
});
const cusp = new Spline({ degree: 3, dimension: 2, points: [0, 0, 2, 2, 0, 2, 2, 0] });

describe.each(['cpu', 'gpu'])('on the %s', (backend) => {
  test.each([
    ['a coil', coil(7)],
    ['a rational coil', coil(7, { weights: [1, 2, 0.7, 1, 1.5, 1, 0.8] })],
    ['degree 31', coil(32, { degree: 31 })],
    ['a closed knot', trefoil],
    ['a tilted circle', circle({ radius: 2, normal: [1, 2, 3] })],
    ['an inflection', new Spline({ degree: 3, dimension: 2, points: [0, 0, 1, 2, 2, -2, 3, 0] })],
    ['a line along z', line([0, 0, 0], [0, 0, 3])],
  ])('the rings of %s are those of frames', async (_, spline) => {
    const { rings, at, centre } = await tubeOn(backend, spline, 240);
    expect(rings).toBe(241);
    const [start, end] = spline.domain;
    const ts = range(rings, (i) => start + ((end - start) * i) / 240);
    const { normals, binormals } = frames(spline, ts);
    // WGSL's sine and cosine may be off by 2⁻¹¹.
    const tolerance = backend === 'gpu' ? 1e-3 : 1e-4;
    for (const [ring, t] of ts.entries()) {
      expectClose(centre(ring), inSpace(spline).at(t), 2e-5);
      expectClose(at('normal', ring), itemOf(normals, 3, ring), tolerance);
      expectClose(at('normal', ring, 6), itemOf(binormals, 3, ring), tolerance);
      expectClose(at('uv', ring, 6), [arcLength(spline, { to: t }) / arcLength(spline), 0.75], 1e-3);
    }
  });

  test('seams meet exactly, also at a corner', async () => {
    const skew = polyline([0, 0, 0, 2, 0, 0, 2, 2, 1, 0, 1, 3, -1, 0, 1], { dimension: 3, closed: true });
    for (const spline of [trefoil, skew]) {
      const { rings, at } = await tubeOn(backend, spline);
      for (let side = 0; side <= 8; side++) {
        expect(at('position', rings - 1, side)).toEqual(at('position', 0, side));
        // A twist left at the seam would add to the turn of the last step.
        expect(distance(at('normal', rings - 2, side), at('normal', 0, side))).toBeLessThan(0.77);
      }
      for (let ring = 0; ring < rings; ring++) expect(at('position', ring, 8)).toEqual(at('position', ring, 0));
    }
  });

  test('a corner and a cusp are round, and keep the frame', async () => {
    const bent = polyline([0, 0, 0, 2, 0, 0, 2, 2, 0, 2, 2, 2], { dimension: 3 });
    const corner = await tubeOn(backend, bent);
    expect(range(corner.rings, (ring) => corner.centre(ring).reduce((a, b) => a + b))).toEqual(
      [0, 2, 2, 2, 4, 4, 4, 6].map((sum) => expect.closeTo(sum, 5)),
    );
    expectClose(corner.at('normal', 2, 6), [Math.SQRT1_2, -Math.SQRT1_2, 0], 1e-3);
    expectClose(corner.at('normal', 7), frames(bent, [bent.domain[1]]).normals, 1e-3);

    const { rings, at, centre } = await tubeOn(backend, cusp, 20);
    for (let ring = 0; ring < rings; ring++) expectClose(at('normal', ring), [0, 0, 1], 1e-3);
    expectClose(centre(12), [1, 1.5, 0], 1e-5);
    expectClose(at('position', 12, 6), [1, 1.5 + RADIUS, 0], 1e-3);
  });

  test('a jump is left open, and has no length', async () => {
    const broken = new Spline({ degree: 1, dimension: 2, knots: [0, 0, 1, 1, 2, 2], points: [0, 0, 1, 0, 5, 0, 5, 3] });
    const { gaps, at, centre } = await tubeOn(backend, broken);
    expect(gaps).toEqual([1]);
    expectClose(range(4, centre).flat(), inSpace(broken).points, 1e-6);
    expectClose(
      range(4, (ring) => at('uv', ring)[0]),
      [0, 0.25, 0.25, 1],
      1e-6,
    );
  });

  test('any curve has unit normals across its tangent', async () => {
    const check = async (spline) => {
      const { rings, at, position, uv } = await tubeOn(backend, spline, 30);
      expect([...position, ...uv].every(Number.isFinite)).toBe(true);
      const sines = range(rings, (ring) => norm(cross(at('normal', ring), at('normal', ring, 2))));
      expectClose(sines, Array(rings).fill(1), 1e-4);
    };
    const planar = (degree, ...points) => new Spline({ degree, dimension: 2, points });
    await check(planar(3, 0, 0, 2, 2, 1e-9, 2, 2, 0));
    await check(planar(2, 0, 0, 1, 0, 0, 0));
    await check(planar(3, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1, 2, 0));
    await check(planar(2, 0, 0, 1e-30, 0, 1e-30, 1e-30));
    await forSeeds((random) => check(randomSpline(random, { dimension: 3, degrees: [1, 2, 3, 5] })), 0.3);
  });
});

test('the longest tube gathers no twist on the GPU', async () => {
  const spline = coil(7);
  const { rings, at } = await tubeOn('gpu', spline, MAX_RINGS - 4, 3);
  const { normals, tangents } = frames(spline, [1]);
  expect(norm(subtract(at('normal', rings - 1), normals))).toBeLessThan(2e-3);
  expect(Math.abs(dot(at('normal', rings - 1), tangents))).toBeLessThan(1e-5);
  expect(at('uv', rings - 1)[0]).toBeCloseTo(1, 6);
});
