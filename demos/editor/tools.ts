import { insertKnot, split } from 'deboor';
import type { SplineHit } from 'deboor/three';
import { Vector3 } from 'three';
import { byId } from '../shared/dom.js';
import { distance } from '../shared/numbers.js';
import { attempt } from '../shared/page.js';
import type { Rig } from '../shared/rig.js';
import { selectInBox } from './box-select.js';
import type { CurvesView } from './curves-view.js';
import { withPoint } from './edits.js';
import type { Model, ToolName } from './model.js';
import { Pen } from './pen.js';
import { showCursor } from './readout.js';
import { snapPoint } from './snapping.js';

export const TOOLS: Record<ToolName, { label: string; key: string; hint: string }> = {
  select: {
    label: 'Select',
    key: 'V',
    hint: 'Drag a point or the curve itself. Right-drag to move the view, and scroll to zoom.',
  },
  box: { label: 'Box', key: 'B', hint: 'Drag a box around points of the selected curve, or across curves.' },
  control: {
    label: 'Control points',
    key: 'P',
    hint: 'Click to place control points. Click the last again or press Enter to finish, or the first to close.',
  },
  fit: {
    label: 'Fit points',
    key: 'I',
    hint: 'Click points for the curve to pass through. Click the last again or press Enter to finish, or the first to close.',
  },
  freehand: { label: 'Freehand', key: 'D', hint: 'Drag to draw.' },
  point: { label: 'Add point', key: 'A', hint: 'Click to add a control point to the selected curve.' },
  knot: { label: 'Knot', key: 'K', hint: "Click a curve to insert a knot. Its shape won't change." },
  split: { label: 'Split', key: 'S', hint: 'Click a curve to cut it in two.' },
};

/** Pixels that a press may travel and still be a click. */
const SLACK = 4;

interface Press {
  readonly start: number[];
  readonly id: number;
  readonly kind: 'click' | 'box' | 'stroke';
}

/** What the pointer does on the stage, apart from dragging points and curves, which the controls see to. */
export class Tools {
  view: CurvesView | undefined;
  private press: Press | undefined;
  private pen: Pen | undefined;

  constructor(
    private readonly surface: HTMLElement,
    private readonly rig: Rig,
    private readonly model: Model,
  ) {
    // This runs before the controls on the canvas and the camera's controls, and can take a press from both.
    surface.addEventListener('pointerdown', (event) => this.down(event), { capture: true });
    addEventListener('pointermove', (event) => attempt(() => this.move(event)));
    addEventListener('pointerup', (event) => attempt(() => this.up(event)));
    addEventListener('pointercancel', () => this.endPress());
    surface.addEventListener('pointerleave', () => this.view?.sketch.draw(this.penMarks()));
    model.watch(() => {
      byId('hint').textContent = TOOLS[model.tool].hint;
      surface.style.cursor = model.tool === 'select' ? '' : 'crosshair';
      if (this.pen && this.pen.kind !== model.tool) attempt(() => this.finish());
    });
  }

  /** Adds the curve that is being drawn, if there is one. */
  finish(closed = false): void {
    const spline = this.pen?.curve(this.model.settings.degree, this.rig.pixelSize, closed);
    this.discard();
    if (spline) this.model.add({ spline });
  }

  /** Whether there was anything to drop. */
  discard(): boolean {
    const { pen } = this;
    this.pen = undefined;
    this.view?.sketch.draw([]);
    return pen !== undefined;
  }

  /** Takes back the last point of the curve that is being drawn. False if there is none. */
  takeBack(): boolean {
    const taken = this.pen?.points.pop();
    this.view?.sketch.draw(this.penMarks());
    return taken !== undefined;
  }

  private down(event: PointerEvent): void {
    const { model, rig, view } = this;
    // A second finger means that the first was the start of a pinch.
    if (!event.isPrimary && this.press?.kind === 'stroke') this.discard();
    this.endPress();
    if (!view || event.button !== 0 || !event.isPrimary) return;
    const start = rig.pointerOf(event);
    const selects = model.tool === 'select';
    if (selects && view.controls.pointAt(event) >= 0) return;
    const hit = selects ? this.pick(event) : undefined;
    if (hit && !event.shiftKey) return;
    if (hit) {
      event.stopPropagation();
      const { selected } = model.state;
      model.select({
        selected: selected.includes(hit.index)
          ? selected.filter((index) => index !== hit.index)
          : [...selected, hit.index],
      });
      return;
    }
    const boxes =
      model.tool === 'box' || (selects && (event.shiftKey || (event.pointerType !== 'touch' && rig.view !== 'orbit')));
    this.press = { start, id: event.pointerId, kind: boxes ? 'box' : model.tool === 'freehand' ? 'stroke' : 'click' };
    rig.setDragNavigates(this.press.kind === 'click');
    if (this.press.kind === 'stroke') this.addToPen(start);
  }

  private move(event: PointerEvent): void {
    const { press, view, rig } = this;
    if (!view) return;
    const pixel = rig.pointerOf(event);
    if (press?.id === event.pointerId && press.kind === 'box') {
      const [left, top] = pixel.map((value, axis) => Math.min(value, press.start[axis]));
      const [width, height] = pixel.map((value, axis) => Math.abs(value - press.start[axis]));
      Object.assign(byId('marquee'), {
        hidden: false,
        style: `left: ${left}px; top: ${top}px; width: ${width}px; height: ${height}px`,
      });
    } else if (press?.id === event.pointerId && press.kind === 'stroke') {
      this.addToPen(pixel);
    } else if (event.buttons === 0 && this.surface.contains(event.target as Node)) {
      const point = this.pointAt(pixel);
      showCursor(point, this.pick(event), this.model, rig);
      if (this.pen) view.sketch.draw(this.penMarks(point?.toArray()));
    }
  }

  private up(event: PointerEvent): void {
    const { press, model, rig } = this;
    if (press?.id !== event.pointerId) return;
    this.endPress();
    const pixel = rig.pointerOf(event);
    if (press.kind === 'stroke') this.finish();
    else if (distance(pixel, press.start) <= SLACK) this.click(event, pixel);
    else if (press.kind === 'box') selectInBox(model, rig, [press.start, pixel], event.shiftKey);
  }

  private click(event: PointerEvent, pixel: number[]): void {
    const { model } = this;
    const { tool } = model;
    if (tool === 'control' || tool === 'fit') {
      const points = this.pen?.points ?? [];
      const isOn = (point: number[]): boolean =>
        distance(this.rig.toScreen(new Vector3(...point)), pixel) <= reachOf(event);
      if (points.length > 2 && isOn(points[0])) this.finish(true);
      else if (points.length > 1 && isOn(points[points.length - 1])) this.finish();
      else this.addToPen(pixel);
    } else if (tool === 'point') {
      const spline = model.needSpline();
      const nearest = this.view?.controls.points.reduce((a, b) =>
        distance(this.rig.toScreen(b), pixel) < distance(this.rig.toScreen(a), pixel) ? b : a,
      );
      const point = this.pointAt(pixel, nearest);
      if (!point) return;
      const [longer, index] = withPoint(spline, point.toArray());
      model.replace(longer, { points: [index] });
    } else if (tool === 'knot' || tool === 'split') {
      const hit = this.pick(event);
      if (!hit) throw new Error('Click on a curve.');
      const { spline } = model.state.curves[hit.index];
      const result = tool === 'knot' ? insertKnot(spline, hit.t) : split(spline, hit.t);
      model.select({ selected: [hit.index] });
      model.replace(result, { knot: tool === 'knot' && !spline.domain.includes(hit.t) ? hit.t : undefined });
    } else if (!event.shiftKey) {
      model.select({ selected: [] });
    }
  }

  private addToPen(pixel: number[]): void {
    const point = this.pointAt(pixel);
    this.pen ??= new Pen(this.model.tool as Pen['kind']);
    if (point) this.pen.add(point.toArray(), this.rig.pixelSize);
    this.view?.sketch.draw(this.penMarks());
  }

  private penMarks(cursor?: number[]): ReturnType<Pen['marks']> {
    return this.pen?.marks(this.model.settings.degree, this.rig.pixelSize, cursor) ?? [];
  }

  private pointAt(pixel: number[], through?: Vector3): Vector3 | undefined {
    const point = this.rig.toPlane(pixel, through);
    if (point && ['control', 'fit', 'point'].includes(this.model.tool)) snapPoint(point, this.model, this.rig);
    return point;
  }

  private pick(event: PointerEvent): SplineHit | undefined {
    const { rig } = this;
    return this.view?.lines.pick(rig.toDevice(rig.pointerOf(event)), rig.camera, reachOf(event));
  }

  private endPress(): void {
    this.press = undefined;
    this.rig.setDragNavigates(true);
    byId('marquee').hidden = true;
  }
}

/** As far as the controls reach. */
function reachOf({ pointerType }: PointerEvent): number {
  return pointerType === 'touch' ? 20 : 9;
}
