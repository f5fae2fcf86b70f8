import {
  Box3,
  type Camera,
  Color,
  type ColorRepresentation,
  type Intersection,
  LOD,
  Matrix4,
  Mesh,
  type Raycaster,
  Sphere,
  Vector3,
  Vector4,
} from 'three';
import { checkFinite, checkInteger } from '../core/check.js';
import { DeboorError, show } from '../core/errors.js';
import type { Spline } from '../core/spline.js';
import { checkRenderer, contextOf, type Renderer } from './backend.js';
import { Detail } from './detail.js';
import { LineBuffers, type Stroke } from './line-buffers.js';
import { LineUniforms } from './line-material.js';
import { type Beam, nearestInBeam } from './nearest-to-ray.js';
import { boundsOf, checkDrawable, inSpace } from './spatial.js';
import { Tessellation } from './tessellate.js';
import { View } from './view.js';

export interface LineStyle {
  color?: ColorRepresentation;
  /** In CSS pixels. 0 hides the curve. */
  width?: number;
}

export interface SplineHit {
  index: number;
  t: number;
  /** In the object's own coordinates. */
  point: Vector3;
}

const MIN_CAPACITY = 4096;

/** The one mesh that is drawn. Its geometry is a quad, so it takes its bounds from the curves. */
class Chords extends Mesh {
  override frustumCulled = false;
  readonly boundingSphere = new Sphere();

  get boundingBox(): Box3 {
    return (this.parent as SplineLines).getBounds();
  }

  override raycast(): void {}
}

/**
 * Any number of planar or 3D splines as wide, antialiased lines, in one draw call.
 * It is a LOD because its sampling follows the camera: the renderer calls `update` before each draw.
 */
export class SplineLines extends LOD {
  readonly renderer: Renderer;
  /** Where the samples are computed. */
  readonly backend: 'gpu' | 'cpu';
  opacity = 1;
  /** Whether other objects can hide the lines. */
  depthTest = true;
  private readonly mesh = new Chords();
  private readonly uniforms = new LineUniforms();
  private readonly defaultStyle: { color: Color; width: number };
  private curves: Spline[] = [];
  private styles: { color: Color; width: number }[] = [];
  private readonly changed = new Set<number>();
  private buffers: LineBuffers | undefined;
  /** Absent when everything must be sampled anew. */
  private detail: Detail | undefined;

  constructor(renderer: Renderer, splines: readonly Spline[] = [], style: LineStyle = {}) {
    super();
    checkRenderer(renderer);
    this.renderer = renderer;
    this.backend = contextOf(renderer) ? 'gpu' : 'cpu';
    this.defaultStyle = restyle({ color: new Color(0xffffff), width: 2 }, style);
    this.mesh.visible = false;
    this.add(this.mesh);
    this.setSplines(splines);
  }

  get splines(): readonly Spline[] {
    return this.curves;
  }

  /** Replaces every curve. `style` gives each its own; otherwise they take the constructor's. */
  setSplines(splines: readonly Spline[], style?: (index: number) => LineStyle): void {
    if (!Array.isArray(splines)) {
      throw new DeboorError('INVALID_ARGUMENT', `splines is ${show(splines)}; pass an array of Spline.`);
    }
    for (const [index, spline] of splines.entries()) checkDrawable(spline, `splines[${index}]`);
    this.styles = splines.map((_, index) => (style ? restyle(this.defaultStyle, style(index)) : this.defaultStyle));
    this.curves = [...splines];
    this.detail = undefined;
  }

  /** Replaces one curve. The next frame uploads that curve alone. */
  setSpline(index: number, spline: Spline): void {
    this.checkIndex(index);
    checkDrawable(spline, 'spline');
    this.curves[index] = spline;
    this.changed.add(index);
  }

  setStyle(index: number, style: LineStyle): void {
    this.checkIndex(index);
    this.styles[index] = restyle(this.styles[index], style);
    if (this.detail) this.buffers?.setStyle(index, this.styles[index].color, this.styles[index].width);
  }

  /** The box around the curves, in the object's own coordinates. */
  getBounds(target = new Box3()): Box3 {
    target.makeEmpty();
    for (const spline of this.curves) target.union(boundsOf(spline));
    return target;
  }

  /** The curve nearest to a point of the screen, given in normalised device coordinates, within `radius` CSS pixels. */
  pick(pointer: { x: number; y: number }, camera: Camera, radius = 6): SplineHit | undefined {
    camera.updateWorldMatrix(true, false);
    this.updateWorldMatrix(true, false);
    const { z: width, w: height } = this.renderer.getViewport(new Vector4());
    const beam = new View(camera, this.matrixWorld, width, height).beamThrough(pointer.x, pointer.y, radius);
    return this.hits(beam).reduce<(SplineHit & { miss: number }) | undefined>(
      (best, hit) => (best && best.miss < hit.miss ? best : hit),
      undefined,
    );
  }

  /** Like a three.js Line: one hit for each curve within `raycaster.params.Line.threshold`, with `index` and `t`. */
  override raycast(raycaster: Raycaster, intersects: Intersection[]): void {
    const localFromWorld = this.matrixWorld.clone().invert();
    const ray = raycaster.ray.clone().applyMatrix4(localFromWorld);
    const radius = raycaster.params.Line.threshold * localFromWorld.getMaxScaleOnAxis();
    for (const { index, t, point } of this.hits({ ray, radius, spread: 0 })) {
      const distance = point.applyMatrix4(this.matrixWorld).distanceTo(raycaster.ray.origin);
      const hit = { distance, point, index, t, object: this };
      if (distance >= raycaster.near && distance <= raycaster.far) intersects.push(hit);
    }
  }

  override update(camera: Camera): void {
    const { renderer, uniforms, mesh } = this;
    const ratio = renderer.getPixelRatio();
    const { z: width, w: height } = renderer.getViewport(new Vector4()).multiplyScalar(ratio);
    const view = new View(camera, this.matrixWorld, width, height);
    mesh.visible = this.curves.length > 0 && view.pixelSize > 0 && contextOf(renderer)?.isOpen !== false;
    if (!mesh.visible) return;

    const { origin } =
      this.detail?.holdsFor(view) && this.sampleChanged(this.detail) ? this.detail : this.sampleAll(view);
    const buffers = this.buffers as LineBuffers;
    this.changed.clear();
    buffers.flush();
    buffers.material.depthTest = this.depthTest;
    mesh.renderOrder = this.renderOrder;
    mesh.layers.mask = this.layers.mask;
    mesh.boundingSphere.center.copy(origin);
    // The large translations cancel here, in f64.
    uniforms.clipFromSample.multiplyMatrices(view.clipFromLocal, new Matrix4().makeTranslation(origin));
    uniforms.nearPlane.copy(view.nearPlane).setW(view.nearPlane.dot(new Vector4(...origin, 1)));
    uniforms.halfViewport.set(width / 2, height / 2);
    uniforms.look.set(ratio, this.opacity);
  }

  override copy(source: this): this {
    this.position.copy(source.position);
    this.quaternion.copy(source.quaternion);
    this.scale.copy(source.scale);
    const { name, visible, renderOrder, opacity, depthTest } = source;
    this.setSplines(source.curves, (index) => source.styles[index]);
    return Object.assign(this, { name, visible, renderOrder, opacity, depthTest });
  }

  override clone(): this {
    return new SplineLines(this.renderer, [], this.defaultStyle).copy(this) as this;
  }

  /** Frees the buffers. Drawing the object again makes new ones. */
  override dispose(): void {
    this.buffers?.dispose();
    this.buffers = undefined;
    this.detail = undefined;
  }

  private hits(beam: Beam): (SplineHit & { miss: number })[] {
    return this.curves.flatMap((spline, index) => {
      const hit = this.styles[index].width > 0 ? nearestInBeam(spline, beam) : undefined;
      return hit ? [{ ...hit, index, point: new Vector3().fromArray(inSpace(spline).at(hit.t)) }] : [];
    });
  }

  private sampleChanged(detail: Detail): boolean {
    return [...this.changed].every((index) => this.buffers?.set(index, this.stroke(index, detail)));
  }

  private sampleAll(view: View): Detail {
    const detail = new Detail(view, this.getBounds());
    const strokes = this.curves.map((_, index) => this.stroke(index, detail));
    const needed = strokes.reduce((sum, { runs }) => sum + runs.count, 0);
    // Room to spare lets an edit or a zoom go by without new buffers.
    if (!this.buffers || 1.25 * needed > this.buffers.capacity) {
      this.buffers?.dispose();
      this.buffers = new LineBuffers(this.renderer, this.uniforms, Math.max(2 * needed, MIN_CAPACITY));
      this.mesh.geometry = this.buffers.geometry;
      this.mesh.material = this.buffers.material;
    }
    this.buffers.setAll(strokes, detail.origin.toArray());
    this.detail = detail;
    return detail;
  }

  private stroke(index: number, detail: Detail): Stroke {
    const spline = inSpace(this.curves[index]);
    return { spline, runs: new Tessellation(spline, detail), ...this.styles[index] };
  }

  private checkIndex(index: number): void {
    checkInteger(index, 'index', 0, this.curves.length - 1, 'INVALID_ARGUMENT');
  }
}

function restyle(base: { color: Color; width: number }, { color, width }: LineStyle): { color: Color; width: number } {
  return {
    color: color === undefined ? base.color : new Color(color),
    width: width === undefined ? base.width : checkFinite(width, 'width', 'INVALID_OPTION'),
  };
}
