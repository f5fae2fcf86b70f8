import type { Spline } from 'deboor';
import type { DrawingCurve } from 'deboor/io';
import type { Axis } from '../shared/handles.js';
import { History } from '../shared/history.js';
import type { Work } from '../shared/saved-work.js';

export type ToolName = 'select' | 'box' | 'control' | 'fit' | 'freehand' | 'point' | 'knot' | 'split';

/** The work with what is picked in it. The last selected curve is the active one, whose points and knots show. */
export interface State extends Work {
  readonly points: readonly number[];
  readonly knot: number | undefined;
}

export type Selection = Partial<Pick<State, 'selected' | 'points' | 'knot'>>;

/** Everything that the editor knows, and nothing about how it is drawn. So it outlives a lost device. */
export class Model extends EventTarget {
  readonly history: History<State>;
  readonly settings = {
    grid: true,
    snap: false,
    comb: false,
    axis: 'free' as Axis,
    degree: 3,
    tolerance: 5,
    offset: 5,
  };
  tool: ToolName = 'select';
  /** The active curve as a drag has it so far. It enters the history only when the drag ends. */
  private draft: Spline | undefined;

  constructor(work: Work) {
    super();
    this.history = new History<State>({ ...work, points: [], knot: undefined });
  }

  get state(): State {
    return this.history.state;
  }

  get index(): number {
    return this.state.selected.at(-1) ?? -1;
  }

  get spline(): Spline | undefined {
    return this.draft ?? this.state.curves[this.index]?.spline;
  }

  get isDrafting(): boolean {
    return this.draft !== undefined;
  }

  /** The active curve, for a command that needs one. */
  needSpline(): Spline {
    if (!this.spline) throw new Error('Select a curve first.');
    return this.spline;
  }

  /** `listener` runs now and after every change. It must take constant time while a draft changes. */
  watch(listener: () => void, signal?: AbortSignal): void {
    this.addEventListener('change', listener, { signal });
    listener();
  }

  changed(): void {
    this.dispatchEvent(new Event('change'));
  }

  setTool(tool: ToolName): void {
    this.tool = tool;
    this.changed();
  }

  /** Selecting is no edit, so it isn't undone. */
  select(selection: Selection): void {
    const keepsActive = (selection.selected ?? this.state.selected).at(-1) === this.state.selected.at(-1);
    this.history.state = { ...this.state, ...(!keepsActive && { points: [], knot: undefined }), ...selection };
    this.changed();
  }

  preview(spline: Spline | undefined): void {
    this.draft = spline;
    this.changed();
  }

  commit(changes: Partial<State>): void {
    this.leaveDrag();
    this.history.push({ ...this.state, points: [], knot: undefined, ...changes });
    this.changed();
  }

  /** Replaces the active curve by one or more, which keep its name and layer. */
  replace(splines: Spline | Spline[], selection?: Selection): void {
    const { index } = this;
    const parts = [splines].flat().map((spline) => ({ ...this.state.curves[index], spline }));
    const selected = parts.length === 1 ? this.state.selected : parts.map((_, i) => index + i);
    this.commit({ curves: this.state.curves.toSpliced(index, 1, ...parts), selected, ...selection });
  }

  add(curve: DrawingCurve): void {
    this.commit({ curves: [...this.state.curves, curve], selected: [this.state.curves.length] });
  }

  travel(direction: 'undo' | 'redo'): void {
    this.leaveDrag();
    this.history[direction]();
    this.changed();
  }

  /** Tells whatever is dragging to stop, since the curve that it started from is about to go. */
  leaveDrag(): void {
    this.dispatchEvent(new Event('interrupt'));
    this.draft = undefined;
  }
}
