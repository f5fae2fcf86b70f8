import { evaluate, type Spline } from 'deboor';
import { Vector3 } from 'three';
import { breakpointsOf, fieldsOf, rowsOf, sequence } from '../shared/numbers.js';
import type { Rig } from '../shared/rig.js';
import type { Model } from './model.js';

const CHORDS_A_SPAN = 12;

/** Selects the active curve's points in a box of the screen or, if it has none there, the curves that the box touches. */
export function selectInBox(model: Model, rig: Rig, corners: number[][], adds: boolean): void {
  const [low, high] = [Math.min, Math.max].map((pick) =>
    [0, 1].map((axis) => pick(corners[0][axis], corners[1][axis])),
  );
  const onScreen = (point: number[]): number[] => rig.toScreen(new Vector3(...point));
  const crosses = (from: number[], to: number[]): boolean => {
    const shares = [0, 1].map((axis) =>
      [low, high].map((side) => (side[axis] - from[axis]) / (to[axis] - from[axis] || 1e-9)),
    );
    return (
      Math.max(0, ...shares.map((pair) => Math.min(...pair))) <= Math.min(1, ...shares.map((pair) => Math.max(...pair)))
    );
  };
  const touches = (spline: Spline): boolean => {
    const knots = breakpointsOf(spline.basis);
    const parameters = knots.flatMap((knot, i) =>
      i
        ? sequence(CHORDS_A_SPAN, (j) => knot - ((knot - knots[i - 1]) * (CHORDS_A_SPAN - 1 - j)) / CHORDS_A_SPAN)
        : [knot],
    );
    return rowsOf(evaluate(spline, parameters), spline.dimension)
      .map(onScreen)
      .some((point, i, all) => i > 0 && crosses(all[i - 1], point));
  };

  const { curves, selected, points } = model.state;
  const inside = (model.spline ? fieldsOf(model.spline).points : [])
    .map(onScreen)
    .flatMap((point, index) => (crosses(point, point) ? [index] : []));
  const together = (old: readonly number[], found: number[]): number[] => [
    ...new Set([...(adds ? old : []), ...found]),
  ];
  if (inside.length > 0) model.select({ points: together(points, inside), knot: undefined });
  else
    model.select({
      selected: together(
        selected,
        [...curves.keys()].filter((index) => touches(curves[index].spline)),
      ),
      points: [],
      knot: undefined,
    });
}
