import { Vector3 } from 'three';
import { gridStep } from '../shared/grid.js';
import { type Rig, VIEW_AXES } from '../shared/rig.js';
import type { Model } from './model.js';

const REACH_PIXELS = 10;

type End = { point: Vector3; curve: number };

/** The curves' ends by the cell of the screen that they fall in, kept until the curves or the camera change. */
let index: { curves: unknown; camera: string; cells: Map<string, End[]> } | undefined;

function cellOf([x, y]: number[], dx = 0, dy = 0): string {
  return `${Math.floor(x / REACH_PIXELS) + dx} ${Math.floor(y / REACH_PIXELS) + dy}`;
}

function endsNear(pixel: number[], { state: { curves } }: Model, rig: Rig): End[] {
  const camera = String([rig.camera.matrixWorld.elements, rig.camera.projectionMatrix.elements]);
  if (index?.curves !== curves || index.camera !== camera) {
    index = { curves, camera, cells: new Map() };
    for (const [curve, { spline }] of curves.entries()) {
      for (const t of spline.domain) {
        const point = new Vector3(...spline.at(t));
        const cell = cellOf(rig.toScreen(point));
        if (!index.cells.get(cell)?.push({ point, curve })) index.cells.set(cell, [{ point, curve }]);
      }
    }
  }
  const { cells } = index;
  return [-1, 0, 1].flatMap((dx) => [-1, 0, 1].flatMap((dy) => cells.get(cellOf(pixel, dx, dy)) ?? []));
}

/** If snapping is on, moves a point to the end of a curve close by on screen, or else to the grid. */
export function snapPoint(point: Vector3, model: Model, rig: Rig, exceptCurve = -1): void {
  if (!model.settings.snap) return;
  const [x, y] = rig.toScreen(point);
  let [nearest, reach]: [Vector3 | undefined, number] = [undefined, REACH_PIXELS];
  for (const end of endsNear([x, y], model, rig)) {
    const [endX, endY] = rig.toScreen(end.point);
    const gap = Math.hypot(endX - x, endY - y);
    if (end.curve !== exceptCurve && gap < reach) [nearest, reach] = [end.point, gap];
  }
  if (nearest) {
    point.copy(nearest);
    return;
  }
  const step = gridStep(rig);
  for (const axis of rig.view === 'orbit' ? [0, 1, 2] : VIEW_AXES[rig.view]) {
    point.setComponent(axis, Number((Math.round(point.getComponent(axis) / step) * step).toPrecision(14)));
  }
}
