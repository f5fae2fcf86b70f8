import * as three from 'three';
import { type Camera, type Object3D, Plane, Vector3 } from 'three';
import type { Renderer } from './backend.js';
import { type HandleColors, Handles } from './handles.js';
import { Screen } from './screen.js';

export interface PointControlsEvents {
  /** Something that is drawn has changed. */
  change: object;
  /** The user has changed the selection. */
  select: object;
  dragstart: object;
  /** `cancelled` drags have been put back already. */
  dragend: { cancelled: boolean };
}

/** What a drag moves: `move` gets the whole displacement so far, and `cancel` puts things back. */
export interface Grip {
  readonly start: Vector3;
  /** Whether it must stay in the plane z = 0. */
  readonly isPlanar: boolean;
  move(displacement: Vector3): void;
  cancel(): void;
}

interface Drag {
  readonly grip: Grip;
  readonly press: PointerEvent;
  hasMoved: boolean;
}

/** CSS pixels within which a press takes a point. */
const REACH = { mouse: 9, touch: 20 };
/** CSS pixels that a press must travel to be a drag rather than a click. */
const SLACK = 3;
const AXES = { x: 0, y: 1, z: 2 } as const;
/** three.js has no Controls before r168. The module must load there too, for `checkRevision` to say what is wrong. */
const Controls: typeof three.Controls = three.Controls ?? three.EventDispatcher;

/**
 * Selects and drags the control points of some scene object. A press that it takes never reaches other controls on
 * the same element, so OrbitControls needs no switching off.
 */
export abstract class PointControls<Events extends PointControlsEvents = PointControlsEvents> extends Controls<
  Events,
  Camera
> {
  /** Confines drags to one axis of the edited object. Otherwise they move across the screen. */
  axis: 'x' | 'y' | 'z' | null = null;
  /** Changes, in place, the point that a drag is about to reach: for snapping. */
  snap: ((point: Vector3) => void) | null = null;
  protected readonly handles: Handles;
  private readonly edited: Object3D;
  private selected: readonly number[] = [];
  private drag: Drag | undefined;
  private listeners: AbortController | undefined;

  protected constructor(edited: Object3D & { renderer: Renderer }, camera: Camera) {
    super(camera);
    this.edited = edited;
    this.handles = new Handles(edited.renderer);
    edited.add(this.handles);
  }

  /** The points that can be dragged, in the edited object's own coordinates. */
  abstract get points(): Vector3[];
  protected abstract get polygons(): Vector3[][];
  protected abstract gripPoints(indices: readonly number[], start: Vector3): Grip;

  /** A press that hit no point. Returning true or a grip takes it. */
  protected pressElsewhere(_event: PointerEvent): Grip | boolean {
    return false;
  }

  /** Indices into `points`. */
  get selection(): readonly number[] {
    return this.selected;
  }

  set selection(indices: readonly number[]) {
    this.selected = [...new Set(indices)];
    this.update();
  }

  /** Whether the handles show. They can be dragged all the same, unless `enabled` is false. */
  get visible(): boolean {
    return this.handles.visible;
  }

  set visible(visible: boolean) {
    this.handles.visible = visible;
    this.emit({ type: 'change' });
  }

  get isDragging(): boolean {
    return this.drag?.hasMoved ?? false;
  }

  setColors(colors: Partial<HandleColors>): void {
    Object.assign(this.handles.colors, colors);
    this.update();
  }

  /** Redraws the handles. Call it after changing the edited object yourself. */
  override update(): void {
    const { points } = this;
    this.selected = this.selected.filter((index) => points[index]);
    this.handles.show(
      this.polygons,
      points,
      this.selected.map((index) => points[index]),
    );
    this.emit({ type: 'change' });
  }

  override connect(element: HTMLElement): void {
    // Not super.connect, which does nothing in the oldest releases.
    this.disconnect();
    this.domElement = element;
    this.listeners = new AbortController();
    const options = { capture: true, signal: this.listeners.signal };
    element.style.touchAction = 'none';
    element.addEventListener('pointerdown', (event) => this.press(event), options);
    element.addEventListener('pointermove', (event) => this.move(event), options);
    element.addEventListener('pointerup', (event) => this.release(event, false), options);
    element.addEventListener('pointercancel', (event) => this.release(event, true), options);
  }

  override disconnect(): void {
    this.cancelDrag();
    this.listeners?.abort();
  }

  override dispose(): void {
    this.disconnect();
    this.handles.removeFromParent().dispose();
  }

  /** Ends the drag under way, if any, and puts back what it moved. */
  cancelDrag(): void {
    if (this.drag) this.release(this.drag.press, true);
  }

  /** The index of the point under a pointer event, or −1. */
  pointAt(event: MouseEvent): number {
    const { left, top } = this.element.getBoundingClientRect();
    const view = this.view();
    let nearest = -1;
    let reach = this.reach(event);
    for (const [index, point] of this.points.entries()) {
      const [x, y] = view.toScreen(point) ?? [Infinity, Infinity];
      const distance = Math.hypot(left + x - event.clientX, top + y - event.clientY);
      // Among points on top of each other, a selected one wins.
      if (distance < reach || (distance === reach && this.selected.includes(index)))
        [nearest, reach] = [index, distance];
    }
    return nearest;
  }

  protected reach(event: MouseEvent): number {
    return (event as PointerEvent).pointerType === 'touch' ? REACH.touch : REACH.mouse;
  }

  protected toDevice({ clientX, clientY }: MouseEvent): { x: number; y: number } {
    const { left, top, width, height } = this.element.getBoundingClientRect();
    return { x: (2 * (clientX - left)) / width - 1, y: 1 - (2 * (clientY - top)) / height };
  }

  protected emit<Type extends keyof PointControlsEvents>(event: { type: Type } & PointControlsEvents[Type]): void {
    this.dispatchEvent(event as never);
  }

  private get element(): HTMLElement {
    return this.domElement as HTMLElement;
  }

  private view(): Screen {
    const { width, height } = this.element.getBoundingClientRect();
    this.object.updateWorldMatrix(true, false);
    this.edited.updateWorldMatrix(true, false);
    return new Screen(this.object, this.edited.matrixWorld, width, height);
  }

  private press(event: PointerEvent): void {
    if (this.drag) event.stopImmediatePropagation();
    if (!this.enabled || this.drag || event.button !== 0 || !event.isPrimary) return;
    const index = this.pointAt(event);
    const taken = index < 0 ? this.pressElsewhere(event) : this.pressPoint(index, event.shiftKey);
    if (!taken) return;
    event.stopImmediatePropagation();
    if (taken === true) return;
    this.element.setPointerCapture(event.pointerId);
    this.drag = { grip: taken, press: event, hasMoved: false };
  }

  private pressPoint(index: number, toggles: boolean): Grip | true {
    const isSelected = this.selected.includes(index);
    if (toggles || !isSelected) {
      const others = toggles ? this.selected.filter((other) => other !== index) : [];
      this.selection = isSelected ? others : [...others, index];
      this.emit({ type: 'select' });
    }
    return this.selected.includes(index) ? this.gripPoints(this.selected, this.points[index]) : true;
  }

  private move(event: PointerEvent): void {
    const { drag } = this;
    if (drag?.press.pointerId !== event.pointerId) return;
    if (!drag.hasMoved) {
      if (Math.hypot(event.clientX - drag.press.clientX, event.clientY - drag.press.clientY) < SLACK) return;
      drag.hasMoved = true;
      this.emit({ type: 'dragstart' });
    }
    const { start, isPlanar } = drag.grip;
    const view = this.view();
    const [from, to] = [drag.press, event].map((pointer) => this.pointUnder(pointer, view, drag.grip));
    if (!from || !to) return;
    const target = to.sub(from).add(start);
    this.snap?.(target);
    const displacement = target.sub(start);
    if (this.axis) displacement.multiply(new Vector3().setComponent(AXES[this.axis], 1));
    drag.grip.move(isPlanar ? displacement.setZ(0) : displacement);
  }

  /** Where a pointer meets the plane that a grip moves in. Nowhere if that plane is seen edge on. */
  private pointUnder(event: PointerEvent, view: Screen, { start, isPlanar }: Grip): Vector3 | null {
    const { x, y } = this.toDevice(event);
    const ray = view.rayThrough(x, y);
    const normal = view.rayThrough(0, 0).direction;
    if (this.axis) normal.setComponent(AXES[this.axis], 0);
    else if (isPlanar && Math.abs(normal.z) > 0.05) normal.set(0, 0, 1);
    if (normal.length() < 0.05) return null;
    return ray.intersectPlane(new Plane().setFromNormalAndCoplanarPoint(normal.normalize(), start), new Vector3());
  }

  private release(event: PointerEvent, cancelled: boolean): void {
    const { drag } = this;
    if (drag?.press.pointerId !== event.pointerId) return;
    this.drag = undefined;
    if (!drag.hasMoved) return;
    if (cancelled) drag.grip.cancel();
    this.emit({ type: 'dragend', cancelled });
  }
}
