import type { Camera, Object3D, Scene } from 'three';
import type { Renderer } from '../backend.js';
import { CameraPasses, type Layering, type PassOwner } from './camera-passes.js';
import { CameraView } from './camera-view.js';
import type { Drawable } from './drawable.js';
import type { Pass, ViewUniforms } from './uniforms.js';
import { viewportsOf } from './viewports.js';

/** Past this many cameras, the one that has been idle longest gives up its passes. */
const MAX_CAMERAS = 16;
/** A camera that sits out this many renders is taken to be gone. */
const MAX_IDLE_RENDERS = 128;

/** How one kind of object is drawn. */
export interface Drawing<Own extends Drawable> {
  readonly order: readonly Pass[];
  create(uniforms: ViewUniforms): Own;
  layer(view: CameraView): Layering;
}

/** An object's passes for each camera that draws it. There are always some, whose meshes carry the bounds. */
export class CameraPool<Own extends Drawable> {
  private readonly all: CameraPasses<Own>[];
  private renders = 0;

  constructor(
    private readonly owner: PassOwner,
    private readonly drawing: Drawing<Own>,
  ) {
    this.all = [new CameraPasses(owner, drawing.order)];
  }

  /** Those of the last render, or of one camera's last. */
  drawn(camera?: Camera): Own[] {
    return this.all.flatMap((own) =>
      own.drawable && (camera ? own.camera === camera : own.isShown) ? own.drawable : [],
    );
  }

  /** Hides them all. A render that is under way has listed its own already. */
  beginRender(): void {
    this.renders++;
    for (const passes of this.all) {
      passes.hide();
      if (this.renders - passes.lastUse > MAX_IDLE_RENDERS) passes.release();
    }
  }

  /** Prepares the passes of each camera that a render draws with. `widths` are as for a CameraView. */
  show(renderer: Renderer, camera: Camera, widths: readonly number[]): void {
    const { owner, drawing } = this;
    if (isLeftOut(owner)) return;
    for (const [index, [eye, viewport]] of viewportsOf(renderer, camera).entries()) {
      const view = new CameraView(eye, owner.matrixWorld, viewport, widths);
      if (!view.isValid) continue;
      const passes = this.for(eye);
      passes.show(passes.drawable ?? drawing.create(passes.uniforms), view, index, () => drawing.layer(view));
    }
  }

  release(): void {
    for (const passes of this.all) passes.release();
  }

  private for(camera: Camera): CameraPasses<Own> {
    const { all, owner, drawing } = this;
    const idlest = all.reduce((a, b) => (b.lastUse < a.lastUse ? b : a));
    const passes =
      all.find((own) => own.camera === camera) ??
      all.find((own) => !own.drawable) ??
      (all.length >= MAX_CAMERAS && idlest.lastUse < this.renders
        ? idlest
        : new CameraPasses<Own>(owner, drawing.order));
    if (!all.includes(passes)) all.push(passes);
    if (passes.drawable?.isCurrent === false) passes.release();
    passes.camera = camera;
    passes.lastUse = this.renders;
    return passes;
  }
}

/**
 * No other material can place these vertices, so an object keeps its own under `overrideMaterial`. It sits the pass out
 * where three.js is too old to allow that, and in a light's pass, since it casts no shadow.
 */
function isLeftOut(object: Object3D): boolean {
  if (object.parent) return isLeftOut(object.parent);
  const material = (object as Scene).overrideMaterial;
  return material != null && ('isShadowPassMaterial' in material || !('allowOverride' in material));
}
