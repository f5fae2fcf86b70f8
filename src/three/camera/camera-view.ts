import { type Camera, Matrix4, type Raycaster, Vector3 } from 'three';
import type { Beam } from '../../draw/pick.js';
import { type Affine, compose, IDENTITY, invert, type View } from '../../draw/view.js';
import type { ViewUniforms } from './uniforms.js';

/** Of a beam's radius. */
const PICK_PRECISION = 1e-4;

/** How far a line shows from its curve: the corner of a square cap, in widths, and then these pixels. */
const REACH = Math.SQRT1_2;
const SOFT_EDGE = 2;
/** In pixels. A chord that draws a pixel must cover all its samples, or the joints show as gaps. */
const SAMPLE_REACH = 0.5;

/** A viewport in device pixels, and how many of those make a CSS pixel. */
export interface Viewport {
  readonly width: number;
  readonly height: number;
  readonly pixelRatio: number;
  readonly isMultisampled?: boolean;
}

/** A three.js camera as a view of one object. `widths` are the widest line's, in CSS pixels and in world units. */
export class CameraView implements View {
  readonly matrix: Affine;
  readonly isPerspective: boolean;
  readonly near: number;
  readonly halfWidth: number;
  readonly halfHeight: number;
  readonly margin: number;
  readonly pixelRatio: number;
  readonly pixelsPerUnit: number;
  readonly eyeFromView: Affine;
  private readonly eyeFromLocal: Affine;

  constructor(
    private readonly camera: Camera,
    worldFromLocal: Matrix4,
    readonly viewport: Viewport,
    widths: readonly number[],
  ) {
    const p = camera.projectionMatrix.elements;
    const { near = 0 } = camera as { near?: number };
    this.isPerspective = p[15] === 0;
    // In perspective, lengths are in units of the near distance, so that no size of scene strains f32.
    const nearest = this.isPerspective ? (near > 0 ? near : 1e-6) : near;
    const unit = this.isPerspective ? nearest : 1;
    const [x, y] = [viewport.width, viewport.height].map((size) => Math.max(size, 1) / (2 * unit));
    const z = Math.max(x * Math.hypot(p[0], p[4]), y * Math.hypot(p[1], p[5]));
    // biome-ignore format: the rows of a matrix
    const viewFromEye = [
      x * p[0], x * p[4], x * p[8], x * p[12],
      y * p[1], y * p[5], y * p[9], y * p[13],
      0, 0, -z, 0,
    ];
    this.eyeFromLocal = compose(toAffine(camera.matrixWorldInverse), toAffine(worldFromLocal));
    this.matrix = compose(viewFromEye, this.eyeFromLocal);
    this.eyeFromView = invert(viewFromEye) ?? IDENTITY.map(() => Number.NaN);
    this.pixelRatio = viewport.pixelRatio;
    this.pixelsPerUnit = z;
    this.near = z * nearest;
    this.halfWidth = viewport.width / 2 + REACH * widths[0] * viewport.pixelRatio + SOFT_EDGE;
    this.halfHeight = viewport.height / 2 + REACH * widths[0] * viewport.pixelRatio + SOFT_EDGE;
    this.margin = REACH * widths[1] * z;
  }

  /** False for a camera of no size, or with NaN in it. */
  get isValid(): boolean {
    return this.matrix.every(Number.isFinite) && this.eyeFromView.every(Number.isFinite);
  }

  /** Sets what a material needs of the camera, for vertices that `toView` takes to view space. */
  fill(uniforms: ViewUniforms, toView: Affine): void {
    const [x, y] = [this.viewport.width, this.viewport.height].map((size) => Math.max(size, 1) / 2);
    toMatrix(compose(this.eyeFromView, toView), uniforms.pixelsFromVertex)
      .premultiply(this.camera.projectionMatrix)
      .premultiply(scratch.makeScale(x, y, 1));
    uniforms.nearPlane.set(toView[8], toView[9], toView[10], toView[11] - this.near);
    // Clip w is in world units, and the view's w in near distances.
    const unit = this.isPerspective ? this.near / this.pixelsPerUnit : 1;
    const eyeFromPixels = compose(this.eyeFromView, [1 / unit, 0, 0, 0, 0, 1 / unit, 0, 0, 0, 0, 1, this.near]);
    toMatrix(eyeFromPixels, uniforms.eyeFromPixels);
    toMatrix(compose(invert(this.eyeFromLocal) ?? IDENTITY, eyeFromPixels), uniforms.localFromPixels);
    uniforms.screen.set(x, y, 0, this.viewport.isMultisampled ? SAMPLE_REACH : 0);
    uniforms.look.set(this.pixelRatio, this.pixelsPerUnit * unit, 1, 0);
  }

  /** What lies within `radius` pixels of a point given in normalised device coordinates. */
  beamThrough(pointer: { x: number; y: number }, radius: number): Beam {
    const [x, y] = [(-pointer.x * this.viewport.width) / 2, (-pointer.y * this.viewport.height) / 2];
    const { isPerspective, near } = this;
    const shift = isPerspective
      ? [1, 0, x / near, 0, 0, 1, y / near, 0, 0, 0, 1, 0]
      : [1, 0, 0, x, 0, 1, 0, y, 0, 0, 1, 0];
    return beam(compose(shift, this.matrix), isPerspective, near, radius, Math.min(radius, 8));
  }
}

/** What lies within a raycaster's line threshold of its ray, in world units. */
export function beamAlong({ ray, params }: Raycaster, worldFromLocal: Matrix4): Beam {
  const { origin, direction } = ray;
  const across = new Vector3()
    .setComponent(Math.abs(direction.x) < 0.5 ? 0 : 1, 1)
    .cross(direction)
    .normalize();
  const axes = [across, direction.clone().cross(across).normalize(), direction];
  const rayFromWorld = axes.flatMap((axis) => [...axis, -axis.dot(origin)]);
  const { threshold } = params.Line;
  return beam(compose(rayFromWorld, toAffine(worldFromLocal)), false, 0, threshold, Math.min(threshold, 1e6));
}

function beam(matrix: Affine, isPerspective: boolean, near: number, radius: number, scale: number): Beam {
  const precision = PICK_PRECISION * scale;
  return { matrix, isPerspective, near, radius, precision, parallax: isPerspective ? radius / near : 0 };
}

const scratch = /* @__PURE__ */ new Matrix4();

function toAffine({ elements: e }: Matrix4): Affine {
  return [e[0], e[4], e[8], e[12], e[1], e[5], e[9], e[13], e[2], e[6], e[10], e[14]];
}

function toMatrix(affine: Affine, target: Matrix4): Matrix4 {
  return target.fromArray([...affine, 0, 0, 0, 1]).transpose();
}
