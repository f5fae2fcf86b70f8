import { Box3, Vector3 } from 'three';
import { DeboorError } from '../core/errors.js';
import { memoise } from '../core/memo.js';
import { mapPoints } from '../core/rebuild.js';
import { checkSpline, type Spline } from '../core/spline.js';
import { bounds } from '../geometry/bounds.js';
import type { Piece } from '../geometry/piece.js';

const lifted = /* @__PURE__ */ memoise((spline: Spline) => mapPoints(spline, ([x, y]) => [x, y, 0]));

export function checkDrawable(spline: Spline, name: string): void {
  checkSpline(spline, name);
  if (spline.dimension !== 2 && spline.dimension !== 3) {
    throw new DeboorError('UNSUPPORTED', `${name} has dimension ${spline.dimension}; three.js takes 2 or 3.`);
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

const box = /* @__PURE__ */ new Box3();
const corner = /* @__PURE__ */ new Vector3();

/** Sets `centre` and returns the radius of a ball around a 3D piece. */
export function boundingBall({ points }: Piece, centre: Vector3): number {
  box.setFromArray(points).getCenter(centre);
  return box.getSize(corner).length() / 2;
}

/** The tight box. It is kept while the spline lives, so don't change it. */
export const boundsOf: (spline: Spline) => Box3 = /* @__PURE__ */ memoise((spline: Spline) => {
  const { min, max } = bounds(inSpace(spline));
  return new Box3().setFromArray([...min, ...max]);
});
