import { elevateDegree, type Reduction, reduceDegree, removeKnot, reverse, type Spline } from 'deboor';
import type { Command } from '../shared/commands.js';
import { fieldsOf, rounded, sizeOf } from '../shared/numbers.js';
import { notify } from '../shared/page.js';
import type { Rig } from '../shared/rig.js';
import { joinNearestEnds, levelOffset, withClosureToggled, withoutPoints } from './edits.js';
import type { Model } from './model.js';

/** Ends that look this close on screen count as meeting. */
const JOIN_PIXELS = 10;

/** Makes a change that may move the curve, if it stays within the panel's tolerance. */
function simplify(model: Model, subject: string, reduce: (spline: Spline, tolerance: number) => Reduction): void {
  const spline = model.needSpline();
  const percent = sizeOf(spline) / 100;
  const { spline: result, error } = reduce(spline, model.settings.tolerance * percent);
  if (result === spline) {
    const reason =
      error === Infinity
        ? 'would make a weight negative'
        : `would move the curve by up to ${rounded(error, 3)} (${rounded(error / percent, 2)}%), more than the tolerance`;
    throw new Error(`${subject} ${reason}. Nothing was changed.`);
  }
  model.replace(result);
  if (error > 1e-7 * percent) notify(`The curve moved by at most ${rounded(error, 3)}.`);
}

export function removeSelectedKnot(model: Model): void {
  const { knot } = model.state;
  if (knot === undefined) throw new Error('Select a knot on the strip first.');
  simplify(model, 'Removing the knot', (spline, tolerance) => removeKnot(spline, knot, { tolerance }));
}

/** The selected knot, or else the selected points, or else the selected curves. */
function deleteSelection(model: Model): void {
  const { knot, points, selected, curves } = model.state;
  const spline = model.needSpline();
  const gone = new Set(selected);
  if (knot !== undefined) removeSelectedKnot(model);
  else if (points.length > 0 && points.length < fieldsOf(spline).points.length)
    model.replace(withoutPoints(spline, points));
  else model.commit({ curves: curves.filter((_, index) => !gone.has(index)), selected: [] });
}

function joinSelection(model: Model, rig: Rig): void {
  const { curves, selected } = model.state;
  if (selected.length < 2) throw new Error('Select two or more curves to join: hold Shift, or drag a box.');
  const spline = joinNearestEnds(
    selected.map((index) => curves[index].spline),
    JOIN_PIXELS * rig.pixelSize,
  );
  const others = curves.filter((_, index) => !selected.includes(index));
  model.commit({ curves: [...others, { ...curves[selected[0]], spline }], selected: [others.length] });
}

export function curveCommands(model: Model, rig: Rig): Command[] {
  const edit = (change: (spline: Spline) => Spline) => (): void => model.replace(change(model.needSpline()));
  const addOffset = (): void => {
    const spline = model.needSpline();
    const { layer } = model.state.curves[model.index];
    model.add({ layer, spline: levelOffset(spline, model.settings.offset) });
  };
  return [
    { label: 'Raise degree', keys: ['+', '='], run: edit(elevateDegree) },
    {
      label: 'Lower degree',
      keys: ['-'],
      run: () => simplify(model, 'Lowering the degree', (spline, tolerance) => reduceDegree(spline, { tolerance })),
    },
    { label: 'Close or open', keys: ['C'], run: edit(withClosureToggled) },
    { label: 'Reverse', keys: ['R'], run: edit(reverse) },
    { label: 'Join', keys: ['J'], run: () => joinSelection(model, rig) },
    { label: 'Offset', keys: ['O'], run: addOffset },
    { label: 'Delete', keys: ['Delete', 'Backspace'], run: () => deleteSelection(model) },
  ];
}
