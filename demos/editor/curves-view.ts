import { curvature, evenlySpaced, type Spline, tangent } from 'deboor';
import { SplineControls, SplineLines } from 'deboor/three';
import { Vector3 } from 'three';
import { addGrid } from '../shared/grid.js';
import { attachControls } from '../shared/handles.js';
import { dots, Ink, type Mark, polygon, segments } from '../shared/ink.js';
import { breakpointsOf, inSpace, sizeOf } from '../shared/numbers.js';
import type { Rig } from '../shared/rig.js';
import type { Stage } from '../shared/stage.js';
import { color } from '../shared/theme.js';
import type { Model, State } from './model.js';
import { snapPoint } from './snapping.js';

const COMB_TEETH = 160;

/** Draws the model on a stage, and hands drags back to it. */
export class CurvesView {
  readonly lines: SplineLines;
  readonly controls: SplineControls;
  /** For what a tool is making. */
  readonly sketch: Ink;
  private shown: State | undefined;
  private shownSpline: Spline | undefined;

  constructor(
    readonly stage: Stage,
    private readonly rig: Rig,
    private readonly model: Model,
  ) {
    const grid = addGrid(stage, rig);
    const details = new Ink(stage, 1);
    this.lines = new SplineLines(stage.renderer);
    this.controls = new SplineControls(this.lines, rig.camera);
    this.sketch = new Ink(stage, 2);
    stage.scene.add(this.lines);
    attachControls(this.controls, stage, rig);
    this.forwardDrags();
    stage.onTheme(() => {
      this.shown = undefined;
      this.showCurves();
    });
    stage.listen(this.lines, 'change', () => stage.invalidate());
    stage.listen(rig, 'view', () => this.configure());
    model.watch(() => {
      this.showCurves();
      this.configure();
      grid.lines.visible = model.settings.grid;
      details.draw(this.details());
    }, stage.signal);
  }

  private forwardDrags(): void {
    const { controls, model, rig } = this;
    controls.snap = (point: Vector3): void => snapPoint(point, model, rig, model.index);
    controls.addEventListener('select', () => {
      model.select({
        selected: controls.index === model.index ? model.state.selected : [controls.index],
        points: controls.selection,
        knot: undefined,
      });
    });
    controls.addEventListener('edit', ({ spline }) => model.preview(spline));
    controls.addEventListener('dragend', ({ cancelled }) => {
      if (cancelled || !model.isDrafting) model.preview(undefined);
      else model.replace(model.needSpline(), { points: model.state.points });
    });
    model.addEventListener('interrupt', () => controls.cancelDrag(), { signal: this.stage.signal });
  }

  private configure(): void {
    const { controls, model, rig } = this;
    const { axis } = model.settings;
    controls.enabled = model.tool === 'select';
    controls.axis = axis === 'free' ? null : axis;
    controls.keepsPlanar = rig.view === 'top' || (rig.view === 'orbit' && axis !== 'z');
  }

  /** Sends only what differs from what is shown. */
  private showCurves(): void {
    const { lines, controls, model, shown } = this;
    const { state, spline, index } = model;
    if (state === shown && spline === this.shownSpline) return;
    this.shown = state;
    this.shownSpline = spline;
    if (state !== shown) {
      const selected = new Set(state.selected);
      const style = (i: number): { color: string; width: number } =>
        selected.has(i) ? { color: color('accent'), width: 2.75 } : { color: color('curve'), width: 1.5 };
      if (!shown || shown.curves.length !== state.curves.length) {
        lines.setSplines(
          state.curves.map((curve) => curve.spline),
          style,
        );
      } else {
        for (const [i, curve] of state.curves.entries())
          if (lines.splines[i] !== curve.spline) lines.setSpline(i, curve.spline);
        for (const i of [...shown.selected, ...state.selected]) lines.setStyle(i, style(i));
      }
      if (controls.index !== index) controls.index = index;
    }
    if (spline && lines.splines[index] !== spline) lines.setSpline(index, spline);
    controls.selection = state.points;
  }

  private details(): Mark[] {
    const { spline, state, settings } = this.model;
    if (!spline) return [];
    const pointsAt = (parameters: number[]): number[][] => parameters.map((t) => spline.at(t, { outside: 'clamp' }));
    const knots = [
      dots(pointsAt(breakpointsOf(spline.basis)), 'accent', 7),
      dots(pointsAt(state.knot === undefined || this.model.isDrafting ? [] : [state.knot]), 'warm', 10),
    ];
    return settings.comb && sizeOf(spline) > 0 && spline.degree > 1 ? [...comb(inSpace(spline)), ...knots] : knots;
  }
}

/** Teeth that point away from the centre of curvature, scaled so that a few sharp bends don't dwarf the rest. */
function comb(spline: Spline): Mark[] {
  const { parameters } = evenlySpaced(spline, { count: COMB_TEETH });
  const curvatures = parameters.map((t) => curvature(spline, t));
  const typical = curvatures.toSorted()[Math.floor(0.9 * COMB_TEETH)] + 0.1 / sizeOf(spline);
  const teeth = Array.from(parameters, (t, i) => {
    const [point, heading, bend] = [spline.at(t), tangent(spline, t), spline.at(t, { derivative: 2 })].map((vector) =>
      new Vector3().fromArray(vector),
    );
    const length = 0.08 * sizeOf(spline) * (Math.min(curvatures[i] / typical, 2.5) || 0);
    return [point.toArray(), bend.projectOnPlane(heading).setLength(-length).add(point).toArray()];
  });
  return [
    segments(teeth.flat(), 'teal', 0.75),
    polygon(
      teeth.map(([, tip]) => tip),
      'teal',
      1,
    ),
  ];
}
