import { bounds, circle, closestPoint, line, Spline, transform } from 'deboor';
import { Matrix4, Raycaster, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { allHits, nearestHit } from '../../src/draw/pick.js';
import { beamAlong } from '../../src/three/camera/camera-view.js';
import {
  cameraAt,
  gap,
  pointAt,
  randomDirection,
  randomPlace,
  randomScene,
  storeOf,
  trace,
  viewOf,
} from '../support/chords.js';
import { forSeeds, pick, range } from '../support/curves.js';
import { expectClose } from '../support/expect.js';

const DEGREES = [0, 1, 2, 3, 3, 6];

/** A store that has come to hold `splines` through edits, with its tree in use all along. */
function editedStore(random, splines) {
  const store = storeOf(randomScene(random, { degrees: DEGREES, count: splines.length }));
  for (const [index, spline] of splines.entries()) {
    store.bounds;
    store.setSpline(index, spline);
  }
  return store;
}

test('bounds are those of the curves, after edits too', () =>
  forSeeds((random) => {
    const splines = randomScene(random, { degrees: DEGREES, count: pick(random, [1, 5, 30]), weightRatio: 100 });
    const boxes = splines.map(bounds);
    const expected = ['min', 'max'].flatMap((side) =>
      range(3, (axis) => Math[side](...boxes.map((box) => box[side][axis] ?? 0))),
    );
    expectClose(pick(random, [storeOf(splines), editedStore(random, splines)]).bounds, expected, 1e-13);
  }, 0.5));

test('a pick finds the nearest shown curve on the screen', () =>
  forSeeds((random) => {
    const splines = randomScene(random, { degrees: DEGREES, count: 8, weightRatio: pick(random, [4, 1e4]) });
    const store = editedStore(random, splines);
    store.setStyle(3, { ...store.styles.get(3), ink: [0, 0, 0, 0] });
    const camera = cameraAt(
      randomPlace(random, splines[0]),
      pick(random, [4, 0.01]),
      pick(random, ['flat', 'wide']),
      randomDirection(random),
    );
    const pixel = { x: 16 * (random() - 0.5), y: 16 * (random() - 0.5) };
    const nearest = splines.map((spline, index) =>
      index === 3
        ? Infinity
        : trace(spline, camera).reduce((least, segment) => Math.min(least, gap(pixel, segment)), Infinity),
    );
    const hit = nearestHit(store, viewOf(camera).beamThrough({ x: pixel.x / 320, y: pixel.y / 200 }, 6));
    expect(hit === undefined).toBe(Math.min(...nearest) > 6);
    if (!hit) return;
    const { x, y } = new Vector3(...hit.point).project(camera);
    expect(Math.abs(Math.hypot(320 * x - pixel.x, 200 * y - pixel.y) - Math.min(...nearest))).toBeLessThan(0.02);
    expect(pointAt(splines[hit.index], hit.t).distanceTo(new Vector3(...hit.point))).toBeLessThan(1e-3);
  }, 0.4));

test('a ray meets each curve within its threshold once, at the nearest place', () =>
  forSeeds((random) => {
    const splines = randomScene(random, { degrees: [1, 2, 3], count: 12, centre: [0, 0, 1e-9] });
    const target = [random() - 0.5, random() - 0.5];
    const caster = new Raycaster(new Vector3(2 * target[0], 2 * target[1], 9), new Vector3(0, 0, -1));
    caster.params.Line.threshold = 0.5;
    const hits = allHits(storeOf(splines), beamAlong(caster, new Matrix4().makeScale(2, 2, 0.1)));
    const shadow = (spline) =>
      transform(spline, [
        [1, 0, 0],
        [0, 1, 0],
      ]);
    const distances = splines.map((spline) => closestPoint(shadow(spline), target).distance);
    expect(hits.map(({ index }) => index)).toEqual(range(12).filter((index) => distances[index] <= 0.25));
    expectClose(
      hits.map(({ point: [x, y] }) => Math.hypot(x - target[0], y - target[1])),
      distances.filter((distance) => distance <= 0.25),
      1e-4,
    );
  }, 0.3));

test('of curves on top of each other the last wins, and a jump is hit on its own side', () => {
  const beam = (x, y) => viewOf(cameraAt(new Vector3(x, y, 0), 4, 'flat')).beamThrough({ x: 0, y: 0 }, 6);
  expect(nearestHit(storeOf(range(40, () => circle({ radius: 1 }))), beam(0.6, 0.81)).index).toBe(39);
  const broken = new Spline({ degree: 1, dimension: 2, knots: [0, 0, 1, 1, 2, 2], points: [0, 0, 1, 0, 2, 0, 3, 0] });
  const { t, point } = nearestHit(storeOf([broken]), beam(1.02, 0));
  expectClose([...point, ...broken.at(t)], [1, 0, 0, 1, 0], 1e-12);
  expect(nearestHit(storeOf([]), beam(0, 0))).toBeUndefined();
});

test('a pick reads a few curves of many, in any order and beside a far outlier', () => {
  const dash = (cell) => line([cell % 100, Math.floor(cell / 100)], [(cell % 100) + 0.5, Math.floor(cell / 100)]);
  const store = storeOf([...range(10_000, (i) => dash((7919 * i) % 10_000)), line([1e9, 0], [1e9, 1])]);
  const { tree } = store;
  const search = tree.search.bind(tree);
  let nodes = 0;
  tree.search = (limit, cost, visit) => search(limit, (node) => ++nodes && cost(node), visit);
  const hit = nearestHit(
    store,
    viewOf(cameraAt(new Vector3(40.2, 60.1, 0), 100, 'flat')).beamThrough({ x: 0, y: 0 }, 6),
  );
  expectClose(hit.point, [40.2, 60, 0], 1e-9);
  expect(nodes).toBeLessThan(100);
});
