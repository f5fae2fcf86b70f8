import { Basis, Spline, SplineSet } from 'deboor';
import { SplineLines } from 'deboor/three';
import { type Object3D, Vector3, Vector4 } from 'three';
import { NURBSCurve } from 'three/addons/curves/NURBSCurve.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';
import { LineSegments2 } from 'three/addons/lines/webgpu/LineSegments2.js';
import { Line2NodeMaterial, type WebGPURenderer } from 'three/webgpu';
import { randomNumbers } from '../cases.js';

const KNOTS = [0, 0, 0, 0, 0.15, 0.4, 0.55, 0.8, 1, 1, 1, 1];
const FLOATS = 24;
const THEIR_CHORDS = 16;
const STYLE = { color: 0, width: 1.5 };

/** 3D cubics of 8 random points, one in each cell of a grid that fills the square from −1 to 1. */
export function scenePoints(count: number): Float64Array {
  const side = Math.ceil(Math.sqrt(count));
  return randomNumbers(FLOATS * count, 5).map((random, at) => {
    const curve = Math.floor(at / FLOATS);
    const cell = [curve % side, Math.floor(curve / side), side / 2][at % 3];
    return (2 * (cell + random)) / side - 1;
  });
}

/** Each starts from plain numbers, and so pays for making its curves. */
export const LOADERS = {
  splines(renderer: WebGPURenderer, points: Float64Array): SplineLines {
    const splines = Array.from({ length: points.length / FLOATS }, (_, i) => {
      return new Spline({
        degree: 3,
        knots: KNOTS,
        dimension: 3,
        points: points.subarray(FLOATS * i, FLOATS * (i + 1)),
      });
    });
    return new SplineLines(renderer, splines, STYLE);
  },
  set(renderer: WebGPURenderer, points: Float64Array): SplineLines {
    const basis = new Basis({ degree: 3, knots: KNOTS });
    return new SplineLines(renderer, new SplineSet({ basis, points, dimension: 3 }), STYLE);
  },
  three(_: WebGPURenderer, points: Float64Array): Object3D {
    const positions = new Float32Array((6 * THEIR_CHORDS * points.length) / FLOATS);
    const point = new Vector3();
    for (let from = 0, at = 0; from < points.length; from += FLOATS) {
      const controls = Array.from({ length: 8 }, (_, j) => {
        return new Vector4(points[from + 3 * j], points[from + 3 * j + 1], points[from + 3 * j + 2], 1);
      });
      const curve = new NURBSCurve(3, KNOTS, controls);
      curve.getPoint(0, point);
      for (let chord = 1; chord <= THEIR_CHORDS; chord++, at += 6) {
        point.toArray(positions, at);
        curve.getPoint(chord / THEIR_CHORDS, point).toArray(positions, at + 3);
      }
    }
    const material = new Line2NodeMaterial({ color: STYLE.color, linewidth: STYLE.width });
    const lines = new LineSegments2(new LineSegmentsGeometry().setPositions(positions), material);
    return Object.assign(lines, { dispose: () => [lines.geometry, material].map((part) => part.dispose()) });
  },
};

export type Loader = keyof typeof LOADERS;
