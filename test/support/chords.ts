// An oracle for drawn chords. It knows only `spline.at` and a camera's own matrices.
import { Spline } from 'deboor';
import { Matrix4, OrthographicCamera, PerspectiveCamera, Vector3 } from 'three';
import { flattenCurves } from '../../src/core/spline-set.js';
import { CurveStore } from '../../src/draw/curve-store.js';
import { LoadedCurves } from '../../src/draw/loaded-curves.js';
import { CameraView } from '../../src/three/camera/camera-view.js';
import { DEFAULT_STYLE, styleAll } from '../../src/three/lines/style.js';
import { pick, randomSpline, range } from './curves.js';

const [WIDTH, HEIGHT] = [640, 400];
/** A search stops at the first segment this near, so smaller errors are overstated. */
const NEAR_ENOUGH = 0.2;

export function storeOf(splines, style) {
  const store = new CurveStore();
  const flat = flattenCurves(splines);
  const loaded = new LoadedCurves(flat);
  store.load(loaded, styleAll(loaded, DEFAULT_STYLE, {}, style));
  return store;
}

export const viewOf = (camera, world = new Matrix4()) =>
  new CameraView(camera, world, { width: WIDTH, height: HEIGHT, pixelRatio: 1 }, [0, 0]);

export const pointAt = (spline, t, side) => {
  const [x, y, z = 0] = spline.at(t, { side, outside: 'clamp' });
  return new Vector3(x, y, z);
};

/** A camera that sees `height` units around `target`, from the side that `back` points to. */
export function cameraAt(target, height, kind, back = new Vector3(0, 0, 1)) {
  const aspect = WIDTH / HEIGHT;
  const distance = { flat: 10, wide: height / 2, narrow: 5 }[kind];
  const camera =
    kind === 'flat'
      ? new OrthographicCamera((-aspect * height) / 2, (aspect * height) / 2, height / 2, -height / 2, -1e9, 1e9)
      : new PerspectiveCamera((360 / Math.PI) * Math.atan(height / 2 / distance), aspect, distance / 100, 1e9);
  camera.position.copy(back).setLength(distance).add(target);
  camera.lookAt(target);
  camera.updateMatrixWorld();
  return camera;
}

export const randomDirection = (random) => new Vector3(random() - 0.5, random() - 0.5, random() - 0.5);

/** Curves of every kind around `centre`, with weights up to `weightRatio` apart. */
export function randomScene(random, { degrees, centre = [0, 0, 0], weightRatio = 4, count = 3 }) {
  return range(count, () => {
    const spline = randomSpline(random, { degrees, dimension: centre[2] ? 3 : pick(random, [2, 3]) });
    const { degree, dimension, periodic } = spline;
    const free = spline.basis.size - (periodic ? degree : 0);
    return new Spline({
      ...{ degree, dimension, periodic },
      knots: periodic ? spline.knots.subarray(degree, degree + free + 1) : spline.knots,
      points: spline.points.subarray(0, free * dimension).map((x, i) => x + centre[i % dimension]),
      weights: spline.weights && range(free, () => weightRatio ** pick(random, [0, 1, random()])),
    });
  });
}

/** A span's end, or a place inside it. */
export function randomPlace(random, spline) {
  const [start, end] = spline.domain;
  const knots = [...spline.knots].filter((knot) => knot >= start && knot <= end);
  return pointAt(spline, random() < 0.3 ? pick(random, knots) : start + random() * (end - start));
}

/** Pixels from the middle of the screen, and the depth past the near plane. */
function projector(camera, world) {
  const eyeFromLocal = camera.matrixWorldInverse.clone().multiply(world);
  return (point) => {
    const eye = point.clone().applyMatrix4(eyeFromLocal);
    const depth = -eye.z - camera.near;
    const { x, y } = eye.applyMatrix4(camera.projectionMatrix);
    return { x: (x * WIDTH) / 2, y: (y * HEIGHT) / 2, depth };
  };
}

const shows = ({ x, y, depth }, margin = 0) =>
  depth >= 0 && Math.abs(x) <= WIDTH / 2 + margin && Math.abs(y) <= HEIGHT / 2 + margin;

/** Each span as a polynomial of its own on [0, 1], from either end, so that a parameter near an end keeps its digits. */
function halfSpans(spline) {
  const { degree, dimension, knots, points, weights } = spline;
  return range(spline.basis.size - degree, (i) => i + degree)
    .filter((span) => knots[span] < knots[span + 1])
    .flatMap((span) =>
      [1, -1].map((sign) => {
        const order = (list) => (sign > 0 ? list : list.toReversed());
        const start = knots[sign > 0 ? span : span + 1];
        const own = range(degree + 1, (j) => span - degree + j);
        const half = new Spline({
          degree,
          knots: order(range(2 * degree + 2, (j) => sign * (knots[span - degree + j] - start))),
          points: order(own.map((j) => [...points.subarray(j * dimension, (j + 1) * dimension)])),
          weights: weights && order(own.map((j) => weights[j])),
        });
        return (u) => pointAt(half, (u * half.domain[1]) / 2);
      }),
    );
}

/** Short segments that follow the curve wherever it is near the screen. */
export function trace(spline, camera, world = new Matrix4()) {
  const project = projector(camera, world);
  const segments = [];
  let steps = 0;
  for (const at of halfSpans(spline)) {
    const sample = (u) => {
      const point = at(u);
      return { u, point, ...project(point) };
    };
    const follow = (a, b, depth) => {
      if (++steps > 1e6) throw new Error('The oracle cannot follow this curve.');
      const middle = sample((a.u + b.u) / 2);
      const three = [a, middle, b];
      const length = Math.hypot(a.x - middle.x, a.y - middle.y) + Math.hypot(b.x - middle.x, b.y - middle.y);
      const reach = a.point.distanceTo(middle.point) + middle.point.distanceTo(b.point);
      const isAhead = three.every((p) => p.depth >= 0);
      const isResolved = reach > 2 ** -50 * middle.point.length() && middle.u > a.u && middle.u < b.u;
      if (depth > 3 && (isAhead ? !shows(middle, 2 * length + 4) : middle.depth < -2 * reach)) return;
      if (depth > 3 && isAhead && (length < 0.05 || (length < 6 && gap(middle, [a, b]) < 0.01))) segments.push([a, b]);
      else if (depth <= 3 || (isResolved && (isAhead || reach > 1e-3 * Math.abs(camera.near)))) {
        follow(a, middle, depth + 1);
        follow(middle, b, depth + 1);
      }
    };
    follow(sample(0), sample(1), 0);
  }
  return segments;
}

export function gap(p, [a, b]) {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const along = Math.min(Math.max(((p.x - a.x) * dx + (p.y - a.y) * dy) / (dx * dx + dy * dy) || 0, 0), 1);
  return Math.hypot(p.x - a.x - along * dx, p.y - a.y - along * dy);
}

/** The least distance to any segment. The last one that was near is tried first. */
function distanceTo(segments) {
  let hint = 0;
  return (point, goodEnough) => {
    let least = Infinity;
    for (let i = 0; i < segments.length && least > goodEnough; i++) {
      const index = (hint + (i % 2 ? segments.length - ((i + 1) >> 1) : i >> 1)) % segments.length;
      const distance = gap(point, segments[index]);
      if (distance < least) least = distance;
      if (least <= goodEnough) hint = index;
    }
    return least;
  };
}

/** Each curve's chords on the screen, cut at the near plane as the vertex shader cuts them. */
export function chordsOf(vertices, view, toView = (point) => point) {
  const chords = new Map();
  for (let at = 0; at < vertices.length; at += 4) {
    const curve = vertices[at + 3];
    if (curve < 0) continue;
    const [a, b] = [at, at + 4].map((i) => new Vector3(...toView([...vertices.subarray(i, i + 3)])));
    if (a.z < view.near && b.z < view.near) continue;
    const cut = a.clone().lerp(b, (view.near - a.z) / (b.z - a.z));
    const ends = [a, b].map((end) => (end.z < view.near ? cut : end));
    if (!chords.has(curve)) chords.set(curve, []);
    chords.get(curve).push(
      ends.map(({ x, y, z }) => {
        const w = view.isPerspective ? z / view.near : 1;
        return { x: x / w, y: y / w, depth: view.isPerspective ? w - 1 : 1 };
      }),
    );
  }
  return chords;
}

/** The farthest, in pixels, that a curve on screen lies from its chords, or a chord from its curve. */
export function chordError(splines, chords, camera, world) {
  let [worst, compared] = [0, 0];
  for (const [index, spline] of splines.entries()) {
    const [curve, drawn] = [trace(spline, camera, world), chords.get(index) ?? []];
    const [toCurve, toDrawn] = [curve, drawn].map(distanceTo);
    // What lies right at the near plane may fall on either side of it.
    const isClear = ({ depth }) => !camera.isPerspectiveCamera || depth > 0.01 * camera.near;
    for (const point of curve.flat().filter((point) => shows(point) && isClear(point))) {
      worst = Math.max(worst, toDrawn(point, Math.max(worst, NEAR_ENOUGH)));
      compared++;
    }
    for (const [a, b] of drawn) {
      const steps = Math.min(Math.ceil(Math.hypot(a.x - b.x, a.y - b.y) / 20) + 1, 2000);
      for (let i = 0; i <= steps; i++) {
        const [x, y, depth] = ['x', 'y', 'depth'].map((key) => a[key] + ((b[key] - a[key]) * i) / steps);
        if (shows({ x, y, depth: Math.min(a.depth, b.depth) > 0.01 ? depth : -1 }))
          worst = Math.max(worst, toCurve({ x, y }, Math.max(worst, NEAR_ENOUGH)));
      }
    }
  }
  return { worst, compared };
}
