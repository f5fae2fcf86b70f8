import { Ink, type Mark, segments } from './ink.js';
import { roundStep } from './numbers.js';
import { type Rig, VIEW_AXES } from './rig.js';
import type { Stage } from './stage.js';

const LEAST_CELL_PIXELS = 22;

export function gridStep(rig: Rig): number {
  return roundStep(rig.pixelSize * LEAST_CELL_PIXELS * (rig.view === 'orbit' ? 2 : 1));
}

/** A grid on the view's drawing plane that follows the zoom. */
export function addGrid(stage: Stage, rig: Rig): Ink {
  const ink = new Ink(stage, -1);
  stage.listen(rig, 'change', () => ink.draw(gridMarks(rig)));
  ink.draw(gridMarks(rig));
  return ink;
}

function gridMarks(rig: Rig): Mark[] {
  const step = gridStep(rig);
  const axes = VIEW_AXES[rig.view];
  const reach = rig.view === 'orbit' ? [0.6, 0.6] : [rig.aspect / 2, 0.5];
  const cells = axes.map((axis, i) =>
    [-1, 1].map((side) => side * Math.ceil((side * rig.target.getComponent(axis) + reach[i] * rig.height) / step)),
  );
  const [minor, major, zero]: number[][][] = [[], [], []];
  for (const [i, axis] of axes.entries()) {
    for (let n = 0, cell = cells[i][0]; cell <= cells[i][1] && n < 1000; cell++, n++) {
      for (const end of cells[1 - i]) {
        const point = rig.view === 'orbit' ? [0, 0, 0] : rig.target.toArray();
        point[axis] = cell * step;
        point[axes[1 - i]] = end * step;
        (cell === 0 ? zero : cell % 5 === 0 ? major : minor).push(point);
      }
    }
  }
  return [segments(minor, 'grid', 1), segments(major, 'grid', 2), segments(zero, 'rule', 2)];
}
