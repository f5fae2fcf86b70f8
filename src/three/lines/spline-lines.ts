import {
  Box3,
  type Camera,
  type Intersection,
  LOD,
  type Material,
  type Object3D,
  type Object3DEventMap,
  type Raycaster,
  type Scene,
  Vector3,
  Vector4,
} from 'three';
import { checkInteger } from '../../core/check.js';
import { DeboorError } from '../../core/errors.js';
import { checkNewPoints } from '../../core/flat-points.js';
import type { Spline } from '../../core/spline.js';
import { flattenCurves, type SplineSet } from '../../core/spline-set.js';
import { CurveStore } from '../../draw/curve-store.js';
import { LoadedCurves } from '../../draw/loaded-curves.js';
import { allHits, nearestHit } from '../../draw/pick.js';
import type { Context } from '../../gpu/device/context.js';
import { checkPointBuffer, isGpuBuffer } from '../../gpu/device/point-buffer.js';
import { CurveBuffers } from '../../gpu/draw/curve-buffers.js';
import { checkCoordinates, checkSpans } from '../../gpu/draw/limits.js';
import { checkRenderer, contextOf, isClassic, type Renderer } from '../backend.js';
import { checkDimension, checkDrawable } from '../spatial.js';
import { CameraMeshes } from './camera-meshes.js';
import { beamAlong, CameraView } from './camera-view.js';
import type { ChordMesh } from './chord-mesh.js';
import type { Chords } from './chords.js';
import { classicLineMaterial } from './classic-material.js';
import { CpuChords } from './cpu-chords.js';
import { GpuChords } from './gpu-chords.js';
import { INSTANCED_CHORDS, nodeLineMaterial } from './node-material.js';
import { DEFAULT_STYLE, type LineStyle, type PackedStyle, packStyles, restyle } from './style.js';
import { viewportsOf } from './viewports.js';

export interface SplineHit {
  index: number;
  t: number;
  /** In the object's own coordinates. */
  point: Vector3;
}

export interface SplineLinesEvents extends Object3DEventMap {
  /** The last frame was coarser than the next will be. A page that renders on demand should draw again. */
  change: object;
  /** The device has refused the curves, which stay hidden until they are set again. */
  error: { error: DeboorError };
}

/**
 * Any number of planar or 3D splines as wide, antialiased lines, in one draw call.
 * It is a LOD because its chords follow the camera: the renderer calls `update` before each draw.
 */
export class SplineLines extends LOD<SplineLinesEvents> {
  readonly renderer: Renderer;
  /** Where the chords are computed. */
  readonly backend: 'gpu' | 'cpu';
  opacity = 1;
  /** Whether other objects can hide the lines. */
  depthTest = true;
  private readonly context: Context | undefined;
  private readonly store = new CurveStore();
  private readonly meshes = new CameraMeshes(this);
  private defaultStyle: PackedStyle;
  /** The curves as objects, if they were given or asked for so. */
  private objects: Spline[] | undefined;
  private buffers: CurveBuffers | undefined;
  private hasFailed = false;

  constructor(renderer: Renderer, splines: readonly Spline[] | SplineSet = [], style: LineStyle = {}) {
    super();
    checkRenderer(renderer);
    this.renderer = renderer;
    this.context = contextOf(renderer);
    this.backend = this.context ? 'gpu' : 'cpu';
    this.defaultStyle = restyle(DEFAULT_STYLE, style);
    this.setSplines(splines);
  }

  /** The number of curves. */
  get size(): number {
    return this.store.size;
  }

  /** Every curve as an object. After a set or `setPoints` this makes them all, which `getSpline` spares you. */
  get splines(): readonly Spline[] {
    this.objects ??= Array.from({ length: this.size }, (_, index) => this.store.loaded.spline(index));
    return this.objects;
  }

  getSpline(index: number): Spline {
    this.checkIndex(index);
    return this.objects?.[index] ?? this.store.loaded.spline(index);
  }

  /** Replaces every curve. `style` gives each its own; otherwise they take the constructor's. */
  setSplines(splines: readonly Spline[] | SplineSet, style?: (index: number) => LineStyle): void {
    const flat = flattenCurves(splines);
    const undrawable = flat.dimensions.findIndex((dimension) => dimension !== 2 && dimension !== 3);
    if (undrawable >= 0) checkDimension(flat.dimensions[undrawable], `splines[${undrawable}]`);
    if (this.context) checkCoordinates(this.context, flat.points.length);
    const loaded = new LoadedCurves(flat);
    if (this.context) checkSpans(this.context, loaded.blocks.count, loaded.blocks.spanTotal);
    this.store.load(loaded, packStyles(flat.size, this.defaultStyle, style));
    this.objects = Array.isArray(splines) ? [...splines] : undefined;
    this.hasFailed = false;
  }

  /** Replaces one curve. The next frame uploads that curve alone. */
  setSpline(index: number, spline: Spline): void {
    this.checkIndex(index);
    checkDrawable(spline, 'spline');
    if (this.context) checkCoordinates(this.context, spline.points.length);
    this.store.setSpline(index, spline);
    if (this.objects) this.objects[index] = spline;
  }

  /**
   * Moves every control point: flat floats, curve after curve as in `SplineSet.points`, which are copied; or a
   * GPUBuffer of f32, which is read at every render until the next call. The host never sees into a buffer, so picks,
   * bounds and `splines` then keep to the points from before.
   */
  setPoints(points: ArrayLike<number> | GPUBuffer): void {
    const { store } = this;
    if (isGpuBuffer(points) && !this.context) {
      throw new DeboorError('UNSUPPORTED', "points is a GPUBuffer, and this object's backend is 'cpu'; pass an array.");
    }
    const flat = store.loaded.flattened();
    if (isGpuBuffer(points)) {
      store.setPointBuffer(flat, checkPointBuffer(points, flat.points.length));
    } else {
      store.setPoints(flat, checkNewPoints(flat, flat.points.length, points));
      this.objects = undefined;
    }
    this.hasFailed = false;
  }

  setStyle(index: number, style: LineStyle): void {
    this.checkIndex(index);
    this.store.setStyle(index, restyle([...this.store.styles.subarray(4 * index, 4 * index + 4)], style));
  }

  /** The box around the curves, in the object's own coordinates. */
  getBounds(target = new Box3()): Box3 {
    return this.size > 0 ? target.setFromArray(this.store.bounds) : target.makeEmpty();
  }

  /** The curve nearest to a point of the screen, given in normalised device coordinates, within `radius` CSS pixels. */
  pick(pointer: { x: number; y: number }, camera: Camera, radius = 6): SplineHit | undefined {
    camera.updateWorldMatrix(true, false);
    this.updateWorldMatrix(true, false);
    const { z: width, w: height } = this.renderer.getViewport(new Vector4());
    const view = new CameraView(camera, this.matrixWorld, { width, height, pixelRatio: 1 }, 0);
    const hit = view.isValid ? nearestHit(this.store, view.beamThrough(pointer, radius)) : undefined;
    return hit && { ...hit, point: new Vector3().fromArray(hit.point) };
  }

  /** Like a three.js Line: one hit for each curve within `raycaster.params.Line.threshold`, with `index` and `t`. */
  override raycast(raycaster: Raycaster, intersects: Intersection[]): void {
    for (const found of allHits(this.store, beamAlong(raycaster, this.matrixWorld))) {
      const point = new Vector3().fromArray(found.point).applyMatrix4(this.matrixWorld);
      const distance = point.distanceTo(raycaster.ray.origin);
      if (distance >= raycaster.near && distance <= raycaster.far) {
        intersects.push({ ...found, distance, point, object: this });
      }
    }
  }

  /** How many chords the last render drew, or the last with `camera`. On the GPU this reads the count back. */
  async countChords(camera?: Camera): Promise<number> {
    const counts = await Promise.all(this.meshes.drawn(camera).map(({ chords }) => (chords as Chords).count()));
    return counts.reduce((sum, count) => sum + count, 0);
  }

  override update(camera: Camera): void {
    const { store } = this;
    this.meshes.beginRender();
    if (this.size === 0 || this.hasFailed || this.context?.isOpen === false || isShadowPass(this)) return;
    for (const [index, [eye, viewport]] of viewportsOf(this.renderer, camera).entries()) {
      const view = new CameraView(eye, this.matrixWorld, viewport, (store.maxWidth * viewport.pixelRatio) / 2 + 2);
      if (!view.isValid) continue;
      const mesh = this.meshes.for(eye);
      try {
        mesh.prepare(mesh.chords ?? this.createChords(mesh), view, this.opacity);
      } catch (error) {
        if (!(error instanceof DeboorError)) throw error;
        this.fail(error);
        return;
      }
      mesh.uniforms.eye.x = index;
      mesh.boundingSphere.center.fromArray(store.centre);
      (mesh.material as Material).depthTest = this.depthTest;
      mesh.renderOrder = this.renderOrder;
      mesh.layers.mask = this.layers.mask;
      mesh.visible = true;
    }
  }

  override copy(source: this): this {
    this.position.copy(source.position);
    this.quaternion.copy(source.quaternion);
    this.scale.copy(source.scale);
    const { name, visible, renderOrder, opacity, depthTest } = source;
    this.objects = source.objects?.slice();
    this.store.copy(source.store, source.context === this.context);
    return Object.assign(this, { name, visible, renderOrder, opacity, depthTest });
  }

  override clone(): this {
    const clone = new SplineLines(this.renderer);
    clone.defaultStyle = this.defaultStyle;
    return clone.copy(this) as this;
  }

  /** Frees the buffers. Drawing the object again makes new ones. */
  override dispose(): void {
    this.meshes.release();
    this.buffers?.release();
    this.buffers = undefined;
  }

  private createChords({ uniforms }: ChordMesh): Chords {
    const { renderer, context, store } = this;
    if (!context) {
      const material = isClassic(renderer)
        ? classicLineMaterial(uniforms)
        : nodeLineMaterial(uniforms, INSTANCED_CHORDS);
      return new CpuChords(store, material);
    }
    if (!this.buffers) {
      const buffers = new CurveBuffers(context, store, (error) => {
        if (error && this.buffers === buffers && context.isOpen) this.fail(error);
      });
      this.buffers = buffers;
    }
    return new GpuChords(renderer, this.buffers, uniforms, () => this.dispatchEvent({ type: 'change' }));
  }

  /** Buffers that the device has refused would spoil the frames of the whole scene, so they go. */
  private fail(error: DeboorError): void {
    this.hasFailed = true;
    this.dispose();
    console.error(error);
    this.dispatchEvent({ type: 'error', error });
  }

  private checkIndex(index: number): void {
    checkInteger(index, 'index', 0, this.size - 1, 'INVALID_ARGUMENT');
  }
}

/** Lines cast no shadow, so a light's camera needs no chords. */
function isShadowPass(object: Object3D): boolean {
  return object.parent
    ? isShadowPass(object.parent)
    : 'isShadowPassMaterial' in ((object as Scene).overrideMaterial ?? {});
}
