import { type Box3, type Camera, type Material, Mesh, type Object3D, type Plane, Sphere, type Vector3 } from 'three';
import type { CurveStore } from '../../draw/curve-store.js';
import type { CameraView } from './camera-view.js';
import type { Chords } from './chords.js';
import { isDeep, setBias } from './depth-bias.js';
import { LineUniforms } from './uniforms.js';

/** What the lines of every camera take from their object. */
export interface LinesOwner extends Object3D {
  readonly opacity: number;
  readonly depthTest: boolean;
  readonly clippingPlanes: Plane[] | null;
  readonly clipIntersection: boolean;
  getBounds(): Box3;
}

/** Lines that write depth go just before the other transparent things of their order, as opaque things would. */
const EARLIER = 1e-6;

class PassMesh extends Mesh {
  override frustumCulled = false;
  override visible = false;
  /** Its centre is what the renderer sorts by. */
  readonly boundingSphere = new Sphere();

  constructor(private readonly lines: CameraLines) {
    super();
  }

  /** The geometry holds no curve, so the bounds come from the curves. */
  get boundingBox(): Box3 {
    return this.lines.owner.getBounds();
  }

  override getVertexPosition(corner: number, target: Vector3): Vector3 {
    const { min, max } = this.boundingBox;
    return target.set((corner & 1 ? max : min).x, (corner & 2 ? max : min).y, (corner & 4 ? max : min).z);
  }

  /** A WebGLRenderer draws each mesh with every camera of an ArrayCamera, and this one is for one of them. */
  override onBeforeRender(_renderer: unknown, _scene: unknown, camera: Camera): void {
    this.lines.chords?.bind?.();
    const isOwn = camera === this.lines.camera || 'cameras' in camera;
    if (this.geometry.index) this.geometry.drawRange.count = isOwn ? Infinity : 0;
  }

  override raycast(): void {}
}

/**
 * What one camera draws. Each camera has its own, since a mirror or a shadow renders in the middle of another camera's
 * frame, whose chords must still be there afterwards.
 */
export class CameraLines {
  readonly uniforms = new LineUniforms();
  camera: Camera | undefined;
  chords: Chords | undefined;
  /** When it was last prepared, counted in renders. */
  lastUse = 0;
  /** At equal depth the renderer draws in the order of making, so the depth pass comes first. */
  private readonly meshes = { depth: new PassMesh(this), color: new PassMesh(this) };

  constructor(readonly owner: LinesOwner) {
    for (const mesh of Object.values(this.meshes)) {
      // The renderer has updated the scene's matrices already.
      mesh.matrixWorld.copy(owner.matrixWorld);
      owner.add(mesh);
    }
  }

  get isShown(): boolean {
    return this.meshes.color.visible;
  }

  hide(): void {
    this.meshes.depth.visible = this.meshes.color.visible = false;
  }

  /** `eye` is the camera's index in an ArrayCamera. */
  show(chords: Chords, store: CurveStore, view: CameraView, eye: number): void {
    const { uniforms, owner } = this;
    this.chords = chords;
    view.fill(uniforms, chords.update(view));
    uniforms.screen.z = eye;
    uniforms.look.z = owner.opacity;
    setBias(uniforms.bias, view, this.camera as Camera, store.isPlanar);

    const bounds = store.roughBounds;
    const writesDepth = owner.depthTest && owner.opacity >= 1 && (!bounds || isDeep(view, bounds));
    for (const pass of writesDepth ? (['depth', 'color'] as const) : (['color'] as const)) {
      const mesh = this.meshes[pass];
      const { depthTest, clippingPlanes, clipIntersection } = owner;
      const { center } = mesh.boundingSphere;
      if (bounds) center.set(bounds[0] + bounds[3], bounds[1] + bounds[4], bounds[2] + bounds[5]).divideScalar(2);
      chords.geometry.boundingSphere = mesh.boundingSphere;
      mesh.geometry = chords.geometry;
      mesh.material = Object.assign<Material, object>(chords.materials.get(pass), {
        depthTest,
        clippingPlanes,
        clipIntersection,
      });
      mesh.renderOrder = owner.renderOrder - (writesDepth ? EARLIER : 0);
      mesh.layers.mask = owner.layers.mask;
      mesh.visible = true;
    }
  }

  release(): void {
    this.chords?.dispose();
    this.chords = undefined;
    this.hide();
  }
}
