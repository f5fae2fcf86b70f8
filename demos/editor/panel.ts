import { insertKnot } from 'deboor';
import GUI from 'lil-gui';
import type { Command } from '../shared/commands.js';
import { AXES } from '../shared/handles.js';
import { attempt } from '../shared/page.js';
import { removeSelectedKnot } from './curve-commands.js';
import { withCoordinate, withKnotMoved, withWeight } from './edits.js';
import type { Model } from './model.js';

export function addPanel(container: HTMLElement, model: Model, curveCommands: readonly Command[]): void {
  const gui = new GUI({ container });
  const fields = { x: 0, y: 0, z: 0, weight: 1, knot: 0 };
  const addButton = (folder: GUI, label: string, run: () => void): void =>
    void folder.add({ [label]: () => attempt(run) }, label);
  /** A refused value shows the old one again. */
  const addField = (folder: GUI, key: keyof typeof fields, apply: (value: number) => void): void => {
    folder.add(fields, key).onFinishChange((value: number) => {
      attempt(() => apply(value));
      model.changed();
    });
  };

  const point = gui.addFolder('Point');
  const keepingPoints = (): { points: readonly number[] } => ({ points: model.state.points });
  for (const [axis, key] of (['x', 'y', 'z'] as const).entries()) {
    addField(point, key, (value) =>
      model.replace(withCoordinate(model.needSpline(), model.state.points, axis, value), keepingPoints()),
    );
  }
  addField(point, 'weight', (value) =>
    model.replace(withWeight(model.needSpline(), model.state.points, value), keepingPoints()),
  );

  const knot = gui.addFolder('Knot');
  addField(knot, 'knot', (value) =>
    model.replace(withKnotMoved(model.needSpline(), model.state.knot as number, value), { knot: value }),
  );
  addButton(knot, 'Repeat knot', () =>
    model.replace(insertKnot(model.needSpline(), model.state.knot as number), { knot: model.state.knot }),
  );
  addButton(knot, 'Remove knot', () => removeSelectedKnot(model));

  const curve = gui.addFolder('Curve');
  curve.domElement.classList.add('paired');
  for (const { label, run } of curveCommands) addButton(curve, label, run);

  const { settings } = model;
  const options = gui.addFolder('Options').onChange(() => model.changed());
  options.add(settings, 'comb').name('Curvature comb');
  options.add(settings, 'grid').name('Grid');
  options.add(settings, 'snap').name('Snap');
  options.add(settings, 'axis', [...AXES]).name('Drag along');
  options.add(settings, 'degree', 1, 9, 1).name('Draw at degree');
  options.add(settings, 'offset').name('Offset by');
  options.add(settings, 'tolerance').min(1e-6).name('Tolerance, %').domElement.title =
    'How far removing a knot or lowering the degree may move a curve, as a share of its size';

  model.watch(() => {
    const { spline, state } = model;
    const index = state.points.at(-1);
    if (spline && index !== undefined) {
      const [x, y, z = 0] = spline.points.subarray(index * spline.dimension, (index + 1) * spline.dimension);
      Object.assign(fields, { x, y, z, weight: spline.weights?.[index] ?? 1 });
    }
    fields.knot = state.knot ?? 0;
    point.show(index !== undefined).title(state.points.length > 1 ? `${state.points.length} points` : `Point ${index}`);
    knot.show(state.knot !== undefined);
    for (const controller of curve.controllers) controller.enable(spline !== undefined);
    for (const controller of gui.controllersRecursive()) controller.updateDisplay();
  });
}
