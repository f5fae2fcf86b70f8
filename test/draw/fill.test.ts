// The triangles of filled regions, with no renderer.
import * as deboor from 'deboor';
import { circle, Region } from 'deboor';
import { Matrix4, Vector3 } from 'three';
import { afterEach, expect, test, vi } from 'vitest';
import { Fill } from '../../src/draw/fill/fill.js';
import { FillView } from '../../src/draw/fill/fill-view.js';
import { Outlines } from '../../src/draw/fill/outlines.js';
import { RegionStore } from '../../src/draw/fill/region-store.js';
import { triangulate } from '../../src/draw/fill/triangulate.js';
import { mapPoint } from '../../src/draw/view.js';
import { cameraAt, randomDirection, randomPlace, viewOf } from '../support/chords.js';
import { forSeeds, pick, range, seededRandom } from '../support/curves.js';
import { part, probes } from '../support/fills.js';

afterEach(() => vi.restoreAllMocks());

const turn = ([ax, ay], [bx, by], [cx, cy]) => (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);
const covers = ([a, b, c], point) =>
  Math.abs(Math.sign(turn(a, b, point)) + Math.sign(turn(b, c, point)) + Math.sign(turn(c, a, point))) === 3;
const edgesOf = (loop) => loop.map((corner, i) => [corner, loop[(i + 1) % loop.length]]);

function trianglesOf(loops, thin) {
  const outlines = new Outlines();
  for (const loop of loops) {
    for (const [x, y] of loop) outlines.add(x, y);
    outlines.close();
  }
  const indices = triangulate(outlines, thin, () => {});
  return range(indices.length / 3, (i) =>
    indices.slice(3 * i, 3 * i + 3).map((at) => [outlines.x[at], outlines.y[at]]),
  );
}

test('polygons that touch, overlap and cross are covered once wherever they wind', () =>
  forSeeds((random) => {
    const [side, jitter] = [pick(random, [2, 3, 5, 50]), pick(random, [0, 0, 2])];
    const cell = Math.floor(4e6 / side);
    const coordinate = () => cell * Math.floor(random() * (side + 1)) + Math.floor(jitter * random());
    const loops = range(pick(random, [1, 2, 5]), () =>
      range(pick(random, [3, 4, 9]), () => [coordinate(), coordinate()]),
    );
    const triangles = trianglesOf(loops, pick(random, [0, 1e3, 1e6]));
    const points = range(40, () => [4e6 * random(), 4e6 * random()]);
    const windingAt = (point) =>
      loops
        .flatMap(edgesOf)
        .reduce(
          (sum, [a, b]) => sum + (turn(a, b, point) * (b[1] - a[1]) > 0 ? (b[1] > point[1]) - (a[1] > point[1]) : 0),
          0,
        );
    expect(points.map((point) => triangles.filter((triangle) => covers(triangle, point)).length)).toEqual(
      points.map((point) => Number(windingAt(point) !== 0)),
    );
  }, 3));

test.each([0, 0.01, 0.7, Math.PI / 2])(
  'holes in rows, turned by %f, leave no sliver and no corner on an edge',
  (angle) => {
    const place = ([x, y]) =>
      [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle)].map((value) =>
        Math.round(1e4 * value),
      );
    const square = (x, y, size) =>
      [
        [x, y],
        [x + size, y],
        [x + size, y + size],
        [x, y + size],
      ].map(place);
    const loops = [
      square(0, 0, 21),
      ...range(100, (i) => square(1 + 2 * (i % 10), 1 + 2 * Math.floor(i / 10), 1).reverse()),
    ];
    const triangles = trianglesOf(loops, 100);
    const heightOf = (corners) =>
      turn(...corners) / Math.max(...edgesOf(corners).map(([a, b]) => Math.hypot(a[0] - b[0], a[1] - b[1])));
    expect(Math.min(...triangles.map(heightOf))).toBeGreaterThan(100);
    const edges = new Set(triangles.flatMap(edgesOf).map(String));
    const unshared = triangles.flatMap(edgesOf).filter(([a, b]) => !edges.has(String([b, a])));
    expect(unshared.map(String).sort()).toEqual(loops.flatMap(edgesOf).map(String).sort());
  },
);

/** Returns a function from a camera to the triangles on its screen, each with its region. */
function filler(regions) {
  const store = new RegionStore();
  store.load(regions, new Float32Array(4 * regions.length));
  const [fill, changes] = [new Fill(store), store.follow()];
  const draw = (camera, world) => {
    const view = viewOf(camera, world);
    const map = fill.update(view, changes);
    changes.clear();
    const [{ values: vertices }, { values: indices, length }] = [fill.vertices, fill.indices];
    const onScreen = (index) => {
      const [x, y, z] = mapPoint(map, [vertices[3 * index], vertices[3 * index + 1], 0]);
      return view.isPerspective ? [(x * view.near) / z, (y * view.near) / z] : [x, y];
    };
    return range(length / 3, (i) => ({
      corners: [...indices.subarray(3 * i, 3 * i + 3)].map(onScreen),
      region: vertices[3 * indices[3 * i] + 2],
    }));
  };
  return Object.assign(draw, { store });
}

function expectFilled(triangles, region, camera, world) {
  const places = probes(region, camera, world);
  expect(new Set(places.map(({ isInside }) => isInside))).toContain(false);
  const countAt = ({ x, y }) => triangles.reduce((sum, { corners }) => sum + covers(corners, [x, y]), 0);
  expect(places.filter((place) => countAt(place) !== Number(place.isInside))).toEqual([]);
}

test.each([
  ['flat', [0, 0], [2.5, 1e-9]],
  ['wide', [0, 0], [0.5, 1e-6]],
  ['narrow', [0, 0], [0.01, 1e-7]],
  ['flat', [1e7, -1e7], [2.5, 1e-4]],
  ['wide', [1e7, -1e7], [0.3, 1e-4]],
])('edges are within a quarter of a pixel for a %s camera at %j', async (kind, centre, heights) => {
  const region = part(deboor, centre);
  const draw = filler([region]);
  await forSeeds((random) => {
    for (const height of heights) {
      const camera = cameraAt(randomPlace(random, pick(random, region.loops)), height, kind, randomDirection(random));
      expectFilled(draw(camera), region, camera);
    }
  }, 0.01);
});

test.each([
  [1, 1, 0],
  [-30, 0.5, 1],
  [1e-45, 1e-45, 1],
])('under a scale of %d, %d, %d', (...scale) => {
  const [region, world] = [part(deboor), new Matrix4().makeScale(...scale)];
  const [kind, back] = scale[1] < 0.1 ? ['flat'] : ['wide', new Vector3(0.2, -1, 0.5)];
  const camera = cameraAt(new Vector3(scale[0], 0, 0), scale[1], kind, back);
  expectFilled(filler([region])(camera, world), region, camera, world);
});

test.each(['flat', 'wide'])(
  'a %s camera reuses the triangles for small moves, and only while they are right',
  (kind) => {
    const [random, region] = [seededRandom(3), new Region(circle({ radius: 1 }))];
    const draw = filler([region]);
    const made = vi.spyOn(FillView.prototype, 'triangulate');
    // It starts all but edge-on, rises, closes in and pans.
    for (let step = 0; step < 120; step++) {
      const [target, back] = [
        new Vector3(Math.cos(step / 100), Math.sin(step / 100), 0),
        new Vector3(0.3, -1, 1e-3 + step / 50),
      ];
      const camera = cameraAt(target, 2 * 0.98 ** step, kind, back);
      const triangles = draw(camera);
      if (random() < 0.1) expectFilled(triangles, region, camera);
    }
    expect(made.mock.calls.length).toBeGreaterThan(3);
    expect(made.mock.calls.length).toBeLessThan(24);
  },
);

test('a close view makes few triangles, and nothing comes of a view with no area', () => {
  const draw = filler([part(deboor), new Region([]), part(deboor, [5, 0])]);
  expect(draw(cameraAt(new Vector3(0.6, 0.8, 0), 1e-6, 'flat')).length).toBeLessThan(10);
  const edgeOn = draw(cameraAt(new Vector3(), 3, 'flat', new Vector3(1, 0, 0)));
  expect(edgeOn.filter(({ corners }) => !(Math.abs(turn(...corners)) < 1e-6))).toEqual([]);
  expect(draw(cameraAt(new Vector3(), 3, 'wide'), new Matrix4().makeScale(0, 0, 0))).toEqual([]);
});

test('through any run of edits, each redoes one region, and the triangles are those of a fresh load', () => {
  const random = seededRandom(1);
  const shapes = [new Region([]), part(deboor), ...[0.01, 0.3, 1].map((radius) => new Region(circle({ radius })))];
  const regions = range(6, (i) => shapes[i % shapes.length]);
  const [draw, camera] = [filler([...regions]), cameraAt(new Vector3(), 3, 'flat')];
  const shown = (triangles) => triangles.filter(({ corners: [a, b] }) => a[0] !== b[0] || a[1] !== b[1]);
  draw(camera);
  for (let edit = 0; edit < 12; edit++) {
    const index = Math.floor(6 * random());
    regions[index] = pick(random, shapes);
    draw.store.setRegion(index, regions[index]);
    const made = vi.spyOn(FillView.prototype, 'triangulate');
    const triangles = draw(camera);
    expect(made.mock.calls.length).toBeLessThanOrEqual(1);
    made.mockRestore();
    expect(JSON.stringify(shown(triangles))).toBe(
      JSON.stringify(shown(filler([...regions, shapes[1]])(camera)).filter(({ region }) => region < 6)),
    );
  }
  const far = new Region(circle({ center: [1e7, 0], radius: 1 }));
  draw.store.setRegion(2, far);
  draw(camera);
  const there = cameraAt(new Vector3(1e7, 0, 0), 3, 'flat');
  expectFilled(draw(there), far, there);
});
