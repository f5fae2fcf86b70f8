import { circle, closestPoint, Spline } from 'deboor';
import { SplineLines, SplinePath, splineFromCurve } from 'deboor/three';
import * as three from 'three';
import { NURBSCurve } from 'three/addons/curves/NURBSCurve.js';
import { expect, test } from 'vitest';
import { expectClose, expectError } from '../support/expect.js';

const SHARES = Array.from({ length: 24 }, (_, i) => i / 23);
const ROWS = [
  [0, 0, 0],
  [1, 3, 1],
  [4, 2, -2],
  [5, -1, 0],
  [9, 0, 3],
];
const [flat, spatial] = [three.Vector2, three.Vector3].map((Vector) => ROWS.map((row) => new Vector(...row)));

test('a path has the exact points, tangents and lengths of a circle', () => {
  const path = new SplinePath(circle({ radius: 2 }));
  expect(path.getLength()).toBeCloseTo(4 * Math.PI, 12);
  expectClose(
    path.getLengths(4),
    [0, 1, 2, 3, 4].map((quarters) => quarters * Math.PI),
    1e-12,
  );
  for (const u of SHARES) {
    const [cos, sin] = [Math.cos(2 * Math.PI * u), Math.sin(2 * Math.PI * u)];
    expectClose(path.getPointAt(u).toArray(), [2 * cos, 2 * sin, 0], 1e-10);
    expectClose(path.getTangentAt(u).toArray(), [-sin, cos, 0], 1e-10);
  }
});

test('a tube keeps its radius, and closes up without a twist', () => {
  const spline = new Spline({ degree: 3, points: ROWS, periodic: true });
  const { position } = new three.TubeGeometry(new SplinePath(spline), 40, 0.05, 6, true).attributes;
  const vertex = (index) => new three.Vector3().fromBufferAttribute(position, index);
  for (let i = 0; i < position.count; i++)
    expect(closestPoint(spline, vertex(i).toArray()).distance).toBeCloseTo(0.05, 5);
  const { normals } = new SplinePath(spline).computeFrenetFrames(40, true);
  expect(normals[40].distanceTo(normals[0])).toBeLessThan(1e-9);
});

test('a path survives cloning and JSON', () => {
  const path = new SplinePath(circle({ radius: 2 }));
  expect(path.clone().spline).toBe(path.spline);
  expect(new SplinePath().fromJSON(JSON.parse(JSON.stringify(path))).spline).toEqual(path.spline);
});

test.each([
  new three.LineCurve(...flat),
  new three.LineCurve3(...spatial),
  new three.QuadraticBezierCurve(...flat),
  new three.CubicBezierCurve3(...spatial),
  new three.SplineCurve(flat),
  new three.CatmullRomCurve3(spatial),
  new three.CatmullRomCurve3(spatial, true, 'chordal'),
  new three.CatmullRomCurve3(spatial, false, 'catmullrom', 0.2),
  new NURBSCurve(
    2,
    [0, 0, 0, 0.2, 0.7, 1, 1, 1],
    ROWS.map((row, i) => new three.Vector4(...row, 1 + i)),
  ),
])('three.js curve %# converts, point for point', (curve) => {
  const spline = splineFromCurve(curve);
  for (const t of SHARES) expectClose(spline.at(t), curve.getPoint(t).toArray(), 1e-11);
});

test.each([
  new three.EllipseCurve(1, 2, 3, 1, 0.5, 4, false, 0.3),
  new three.EllipseCurve(1, 2, 3, 1, 0.5, 4, true, 0.3),
  new three.ArcCurve(0, 0, 2, 0, 2 * Math.PI),
  new three.Path()
    .moveTo(0, 0)
    .lineTo(2, 0)
    .absarc(2, 1, 1, -Math.PI / 2, Math.PI / 2)
    .bezierCurveTo(1, 3, 0, 3, 0, 1),
])('three.js shape %# converts, with its ends and its length', (curve) => {
  const spline = splineFromCurve(curve);
  for (const t of [0, 1]) expectClose(spline.at(t), curve.getPoint(t).toArray(), 1e-11);
  for (const t of SHARES) expect(closestPoint(spline, curve.getPoint(t).toArray()).distance).toBeLessThan(1e-10);
  expect(new SplinePath(spline).getLength()).toBeCloseTo(curve.getLength(), 2);
});

test('what cannot be drawn or converted is refused', () => {
  expectError(() => splineFromCurve(new three.Curve()), 'UNSUPPORTED', /no exact spline/);
  expectError(() => new SplinePath(new Spline({ degree: 1, points: [0, 1] })), 'UNSUPPORTED', /dimension/);
  expectError(() => new SplineLines({}), 'INVALID_ARGUMENT', /WebGPURenderer/);
});
