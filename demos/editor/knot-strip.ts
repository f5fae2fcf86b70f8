import { insertKnot, type Spline } from 'deboor';
import { BasisPlot } from '../shared/basis-plot.js';
import { breakpointsOf } from '../shared/numbers.js';
import { attempt } from '../shared/page.js';
import { removeSelectedKnot } from './curve-commands.js';
import { neighboursOf, withKnotMoved } from './edits.js';
import type { Model } from './model.js';

const SLACK = 3;

/** The active curve's basis. Drag a knot to move it; double-click a knot to remove it, or elsewhere to insert one. */
export function addKnotStrip(canvas: HTMLCanvasElement, model: Model): BasisPlot {
  const plot = new BasisPlot(canvas, 'Select a curve to see its basis functions and knots.');
  let drag: { spline: Spline; from: number; to: number; startX: number } | undefined;
  const knotAt = (event: MouseEvent): number | undefined => {
    const gap = (knot: number): number => Math.abs(plot.toX(knot) - event.offsetX);
    const inner = model.spline ? breakpointsOf(model.spline.basis).slice(1, -1) : [];
    return inner
      .filter((knot) => gap(knot) <= ((event as PointerEvent).pointerType === 'touch' ? 18 : 8))
      .sort((a, b) => gap(a) - gap(b))[0];
  };

  model.watch(() =>
    plot.show(
      model.spline && {
        basis: model.spline.basis,
        highlighted: model.state.points,
        markedKnot: drag?.to ?? model.state.knot,
      },
    ),
  );
  model.addEventListener('interrupt', () => {
    drag = undefined;
  });
  canvas.onpointerdown = (event: PointerEvent): void => {
    const knot = knotAt(event);
    model.select({ knot });
    if (knot === undefined || event.button !== 0) return;
    drag = { spline: model.needSpline(), from: knot, to: knot, startX: event.offsetX };
    canvas.setPointerCapture(event.pointerId);
  };
  canvas.onpointermove = (event: PointerEvent): void => {
    canvas.style.cursor = drag || knotAt(event) !== undefined ? 'ew-resize' : '';
    if (!drag || (drag.to === drag.from && Math.abs(event.offsetX - drag.startX) < SLACK)) return;
    const { spline, from, startX } = drag;
    const [low, high] = neighboursOf(spline, from);
    const margin = (high - low) / 1000;
    const to = Math.min(
      Math.max(plot.toParameter(plot.toX(from) + event.offsetX - startX), low + margin),
      high - margin,
    );
    drag.to = to;
    attempt(() => model.preview(withKnotMoved(spline, from, to)));
  };
  canvas.onpointerup = (): void => {
    if (drag && model.isDrafting) model.replace(model.needSpline(), { knot: drag.to, points: model.state.points });
    drag = undefined;
  };
  canvas.onpointercancel = (): void => {
    drag = undefined;
    model.preview(undefined);
  };
  canvas.ondblclick = (event: MouseEvent): void =>
    attempt(() => {
      const knot = plot.toParameter(event.offsetX);
      if (model.state.knot === undefined) model.replace(insertKnot(model.needSpline(), knot), { knot });
      else removeSelectedKnot(model);
    });
  return plot;
}
