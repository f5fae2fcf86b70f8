// An oracle for filled regions. It knows only `contains`, the traced loops and a camera's own matrices.
import { contains } from 'deboor';
import { Matrix4, Vector3 } from 'three';
import { gap, trace } from './chords.js';

/**
 * A part 2 across, around `[x, y]`: a wavy outline, a hole that touches it, an island that touches the hole, a hole a
 * hair inside another, and square holes in a row. It takes the library as an argument, so that a page can run it too.
 */
export function part({ Region, Spline, circle, polyline }, [x, y] = [0, 0]) {
  const at = (across, up) => [x + across, y + up];
  const round = (across, up, radius) => circle({ center: at(across, up), radius });
  const wave = Array.from({ length: 40 }, (_, i) => {
    const radius = 0.2 + 0.07 * Math.sin(2.2 * i);
    return at(radius * Math.cos((i * Math.PI) / 20) - 0.5, radius * Math.sin((i * Math.PI) / 20));
  });
  const squares = Array.from({ length: 6 }, (_, i) => {
    const [left, right] = [i / 8 - 0.375, i / 8 - 0.3125];
    return polyline([at(left, 0.625), at(right, 0.625), at(right, 0.75), at(left, 0.75)], { closed: true });
  });
  const rounds = [
    round(0, 0, 1),
    round(0.5, 0, 0.5),
    round(0.25, 0, 0.25),
    round(0, -0.7, 0.2),
    round(0, -0.7, 0.1999),
  ];
  return new Region([...rounds, new Spline({ degree: 5, points: wave, periodic: true }), ...squares], {
    rule: 'evenodd',
  });
}

/**
 * Places within 3 pixels of a region's edge but no nearer than a quarter of one, and some all over a screen of 640 × 400,
 * each with whether it is inside. `snap` adjusts a place's coordinates.
 */
export function probes(region, camera, world = new Matrix4(), snap = (value) => value) {
  const segments = region.loops.flatMap((loop) => trace(loop, camera, world));
  const cells = new Map();
  const cellOf = (x, y) => 1000 * Math.floor(x / 8) + Math.floor(y / 8);
  for (const segment of segments) {
    for (const cell of new Set(
      [-7, 0, 7].flatMap((x) => [-7, 0, 7].map((y) => cellOf(segment[0].x + x, segment[0].y + y))),
    )) {
      cells.get(cell)?.push(segment) ?? cells.set(cell, [segment]);
    }
  }
  const stride = Math.ceil(segments.length / 200);
  const places = segments.flatMap(([a, b], i) => {
    const length = Math.hypot(b.x - a.x, b.y - a.y);
    const beside = (by) => ({ x: a.x + (by * (b.y - a.y)) / length, y: a.y - (by * (b.x - a.x)) / length });
    return i % stride === 0 && length > 0 ? [-0.7, -0.26, 0.26, 0.7].map(beside) : [];
  });
  for (let i = 0; i < 100; i++) places.push({ x: ((i * 395.53) % 640) - 320, y: 3.97 * i - 198.3 });

  const eyeFromLocal = camera.matrixWorldInverse.clone().multiply(world);
  const [across, up, origin] = [0, 1, 3].map((column) => new Vector3().setFromMatrixColumn(eyeFromLocal, column));
  const normal = across.clone().cross(up);
  const p = camera.projectionMatrix.elements;
  return places.flatMap((given) => {
    const place = { x: snap(given.x), y: snap(given.y) };
    if (Math.abs(place.x) > 319 || Math.abs(place.y) > 199) return [];
    if (cells.get(cellOf(place.x, place.y))?.some((segment) => gap(place, segment) < 0.25)) return [];
    const side = new Vector3(place.x / 320 / p[0], place.y / 200 / p[5], 0);
    const [start, direction] = camera.isPerspectiveCamera
      ? [new Vector3(), side.setZ(-1)]
      : [side, new Vector3(0, 0, -1)];
    const depth = origin.clone().sub(start).dot(normal) / direction.dot(normal);
    if (Math.abs(depth / camera.near - 1) < 0.05) return [];
    const hit = start.addScaledVector(direction, depth).sub(origin);
    const local = [hit.clone().cross(up), across.clone().cross(hit)].map(
      (area) => area.dot(normal) / normal.lengthSq(),
    );
    return [{ ...place, isInside: depth > camera.near && contains(region, local) }];
  });
}
