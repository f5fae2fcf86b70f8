import { Vector3 } from 'three';
import { DeboorError } from '../core/errors.js';
import { memoise } from '../core/memo.js';
import { mapPoints } from '../core/rebuild.js';
import { checkSpline, type Spline } from '../core/spline.js';

const lifted = /* @__PURE__ */ memoise((spline: Spline) => mapPoints(spline, ([x, y]) => [x, y, 0]));

export function checkDrawable(spline: Spline, name: string): void {
  checkSpline(spline, name);
  checkDimension(spline.dimension, name);
}

export function checkDimension(dimension: number, name: string): void {
  if (dimension !== 2 && dimension !== 3) {
    throw new DeboorError('UNSUPPORTED', `${name} has dimension ${dimension}; three.js takes 2 or 3.`);
  }
}

/** A planar curve in the plane z = 0; a 3D curve as it is. */
export function inSpace(spline: Spline): Spline {
  return spline.dimension === 3 ? spline : lifted(spline);
}

export function controlPoint({ points, dimension }: Spline, index: number, target = new Vector3()): Vector3 {
  const at = index * dimension;
  return target.set(points[at], points[at + 1], dimension > 2 ? points[at + 2] : 0);
}
