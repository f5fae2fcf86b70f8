import { type Box3, type Camera, Mesh, Sphere } from 'three';
import type { CameraView } from './camera-view.js';
import type { Chords } from './chords.js';
import { LineUniforms } from './uniforms.js';

/**
 * What one camera draws. Each camera has its own, since a mirror or a shadow renders in the middle of another camera's
 * frame, whose chords must still be there afterwards.
 */
export class ChordMesh extends Mesh {
  override frustumCulled = false;
  override visible = false;
  /** Its centre is what the renderer sorts by. */
  readonly boundingSphere = new Sphere();
  readonly uniforms = new LineUniforms();
  camera: Camera | undefined;
  chords: Chords | undefined;
  /** When it was last prepared, counted in renders. */
  lastUse = 0;

  /** The geometry has no positions, so the bounds come from the curves. */
  constructor(private readonly owner: { getBounds(): Box3 }) {
    super();
  }

  get boundingBox(): Box3 {
    return this.owner.getBounds();
  }

  prepare(chords: Chords, view: CameraView, opacity: number): void {
    const { uniforms } = this;
    const { width, height, pixelRatio } = view.viewport;
    this.chords = chords;
    const toView = chords.update(view);
    this.geometry = chords.geometry;
    this.material = chords.material;
    view.pixelsFrom(toView, uniforms.pixelsFromVertex);
    uniforms.nearPlane.set(toView[8], toView[9], toView[10], toView[11] - view.near);
    uniforms.halfViewport.set(Math.max(width, 1) / 2, Math.max(height, 1) / 2);
    uniforms.look.set(pixelRatio, opacity);
  }

  /** A WebGLRenderer draws each mesh with every camera of an ArrayCamera, and this one is for one of them. */
  override onBeforeRender(_renderer: unknown, _scene: unknown, camera: Camera): void {
    if (this.geometry.index)
      this.geometry.drawRange.count = camera === this.camera || 'cameras' in camera ? Infinity : 0;
  }

  override raycast(): void {}

  release(): void {
    this.chords?.dispose();
    this.chords = this.camera = undefined;
    this.visible = false;
  }
}
