// The other JavaScript libraries, each called as its own docs recommend, with its set-up outside the timing.
import { createRequire } from 'node:module';
import type { Spline } from 'deboor';
import { Vector3, Vector4 } from 'three';
import { NURBSCurve } from 'three/addons/curves/NURBSCurve.js';
import { pointList } from './cases.js';

/** Fills `out` with the curve's 3D points at the parameters. */
export type Sampler = (parameters: Float64Array, out: Float64Array) => void;

const require = createRequire(import.meta.url);
const rhino = await require('rhino3dm')();
const bSpline = require('b-spline');
export const nurbs = require('nurbs');
Object.assign(globalThis, { window: globalThis });
// It prints its version as it loads.
const { log } = console;
console.log = (): void => {};
export const verb = require('verb-nurbs');
console.log = log;
Reflect.deleteProperty(globalThis, 'window');

const weightList = ({ weights }: Spline): number[] | undefined => weights && [...weights];

function threeCurve(spline: Spline): NURBSCurve {
  const points = pointList(spline).map(([x, y, z], i) => new Vector4(x, y, z, spline.weights?.[i] ?? 1));
  return new NURBSCurve(spline.degree, [...spline.knots], points);
}

export function verbCurve(spline: Spline): ReturnType<typeof require> {
  return verb.geom.NurbsCurve.byKnotsControlPointsWeights(
    spline.degree,
    [...spline.knots],
    pointList(spline),
    weightList(spline),
  );
}

function store(point: ArrayLike<number>, out: Float64Array, sample: number): void {
  out[3 * sample] = point[0];
  out[3 * sample + 1] = point[1];
  out[3 * sample + 2] = point[2];
}

// Each has a loop of its own, so that the compiler can inline the library into it.
export const PEERS: Record<string, (spline: Spline) => Sampler> = {
  nurbs(spline) {
    const curve = nurbs({
      points: pointList(spline),
      degree: spline.degree,
      knots: [...spline.knots],
      weights: weightList(spline),
    });
    const point = [0.5, 0.5, 0.5];
    return (parameters, out) => {
      for (let i = 0; i < parameters.length; i++) store(curve.evaluate(point, parameters[i]), out, i);
    };
  },
  'three.js'(spline) {
    const curve = threeCurve(spline);
    const point = new Vector3();
    return (parameters, out) => {
      for (let i = 0; i < parameters.length; i++) curve.getPoint(parameters[i], point).toArray(out, 3 * i);
    };
  },
  'verb-nurbs'(spline) {
    const curve = verbCurve(spline);
    return (parameters, out) => {
      for (let i = 0; i < parameters.length; i++) store(curve.point(parameters[i]), out, i);
    };
  },
  rhino3dm(spline) {
    const curve = new rhino.NurbsCurve(3, spline.weights !== undefined, spline.degree + 1, spline.basis.size);
    const [points, knots] = [curve.points(), curve.knots()];
    for (const [i, point] of pointList(spline).entries()) {
      const weight = spline.weights?.[i] ?? 1;
      points.set(i, [...point.map((x) => x * weight), weight]);
    }
    for (const [i, knot] of spline.knots.subarray(1, -1).entries()) knots.set(i, knot);
    return (parameters, out) => {
      for (let i = 0; i < parameters.length; i++) store(curve.pointAt(parameters[i]), out, i);
    };
  },
  'b-spline'(spline) {
    const [points, knots, weights] = [pointList(spline), [...spline.knots], weightList(spline)];
    const point = [0.5, 0.5, 0.5];
    return (parameters, out) => {
      for (let i = 0; i < parameters.length; i++)
        store(bSpline(parameters[i], spline.degree, points, knots, weights, point), out, i);
    };
  },
};
