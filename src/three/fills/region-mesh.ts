import { Box3, type Camera, type Intersection, LOD, type Plane, type Raycaster, Vector3 } from 'three';
import { checkInteger } from '../../core/check.js';
import { RegionStore } from '../../draw/fill/region-store.js';
import { contains } from '../../region/contains.js';
import { checkRegion, type Region } from '../../region/region.js';
import { checkRenderer, isClassic, type Renderer, uploadsParts } from '../backend.js';
import { copySettings, type Layering } from '../camera/camera-passes.js';
import { CameraPool } from '../camera/camera-pool.js';
import type { ViewUniforms } from '../camera/uniforms.js';
import { checkEntry, nodeSupport } from '../node-support.js';
import { classicFillMaterial } from './classic-material.js';
import { FillGeometry } from './fill-geometry.js';
import { DEFAULT_INK, type Ink, inkAll, type RegionStyle, restyle } from './style.js';

/**
 * Any number of regions, filled in the plane z = 0, in one draw and a depth pass. Later ones cover earlier ones.
 * It is a LOD because its edges follow the camera: the renderer calls `update` before each draw.
 */
export class RegionMesh extends LOD {
  readonly renderer: Renderer;
  opacity = 1;
  /** Whether other objects hide the regions, and opaque regions hide them. */
  depthTest = true;
  /** As on a material, for a WebGLRenderer with `localClippingEnabled`. A WebGPURenderer takes a ClippingGroup. */
  clippingPlanes: Plane[] | null = null;
  clipIntersection = false;
  private readonly store = new RegionStore();
  /** Depth comes last, so that no region ever meets another's. */
  private readonly cameras: CameraPool<FillGeometry> = new CameraPool(this, {
    order: ['color', 'depth'],
    create: (uniforms) => this.createGeometry(uniforms),
    layer: () => this.layer(),
  });
  private defaultInk: Ink;

  constructor(renderer: Renderer, regions: Region | readonly Region[] = [], style: RegionStyle = {}) {
    super();
    checkRenderer(renderer);
    checkEntry(renderer, nodeSupport.fillMaterial);
    this.renderer = renderer;
    this.defaultInk = restyle(DEFAULT_INK, style);
    this.setRegions(regions);
  }

  /** The number of regions. */
  get size(): number {
    return this.store.size;
  }

  get regions(): readonly Region[] {
    return this.store.regions;
  }

  /** Replaces every region. `style` gives each its own; otherwise they take the constructor's. */
  setRegions(regions: Region | readonly Region[], style?: (index: number) => RegionStyle): void {
    const all: Region[] = Array.isArray(regions) ? [...regions] : [regions];
    for (const [index, region] of all.entries())
      checkRegion(region, Array.isArray(regions) ? `regions[${index}]` : 'regions');
    this.store.load(all, inkAll(all.length, this.defaultInk, style));
  }

  /** Replaces one region, which keeps its style. The next frame triangulates that one alone. */
  setRegion(index: number, region: Region): void {
    this.checkIndex(index);
    checkRegion(region);
    this.store.setRegion(index, region);
  }

  /** Changes what `style` names, and keeps the rest. No triangle is made again. */
  setStyle(index: number, style: RegionStyle): void {
    const { store } = this;
    this.checkIndex(index);
    store.setInk(index, restyle([...store.inks.subarray(4 * index, 4 * index + 4)], style));
  }

  /** The box around the regions, in the object's own coordinates. */
  getBounds(target = new Box3()): Box3 {
    const [left, bottom, right, top] = this.store.bounds;
    return left <= right ? target.setFromArray([left, bottom, 0, right, top, 0]) : target.makeEmpty();
  }

  /** One hit, with `index`, for each visible region that the ray meets from either side: the topmost first. */
  override raycast({ ray, near, far }: Raycaster, intersects: Intersection[]): void {
    const { store } = this;
    const [across, up, offset] = [0, 1, 3].map((column) => new Vector3().setFromMatrixColumn(this.matrixWorld, column));
    // Cramer's rule needs no inverse of the matrix, which a scale of 0 in z would deny.
    const volume = (a: Vector3, b: Vector3, c: Vector3): number => a.dot(b.clone().cross(c));
    const whole = volume(across, up, ray.direction);
    offset.subVectors(ray.origin, offset);
    const [x, y] = [volume(offset, up, ray.direction) / whole, volume(across, offset, ray.direction) / whole];
    const distance = -volume(across, up, offset) / whole;
    if (!(Number.isFinite(x + y) && distance >= near && distance <= far)) return;
    const { boxes, regions } = store;
    for (let index = store.size - 1, at = 4 * index; index >= 0; index--, at -= 4) {
      const isInBox = x >= boxes[at] && y >= boxes[at + 1] && x <= boxes[at + 2] && y <= boxes[at + 3];
      if (!isInBox || !store.isShown(index) || !contains(regions[index], [x, y])) continue;
      intersects.push({ index, distance, point: ray.at(distance, new Vector3()), object: this });
    }
  }

  override update(camera: Camera): void {
    this.cameras.beginRender();
    if (this.size > 0) this.cameras.show(this.renderer, camera, [0, 0]);
  }

  override copy(source: this): this {
    this.store.load([...source.regions], source.store.inks.slice());
    this.defaultInk = source.defaultInk;
    return copySettings(this, source);
  }

  override clone(): this {
    return new RegionMesh(this.renderer).copy(this) as this;
  }

  /** Frees the buffers. Drawing the object again makes new ones. */
  override dispose(): void {
    this.cameras.release();
  }

  /** Fills go before any lines of their order, so that those in their plane cover them. */
  private layer(): Layering {
    const [left, bottom, right, top] = this.store.box;
    const writesDepth = this.depthTest && this.opacity >= 1;
    return { bounds: [left, bottom, 0, right, top, 0], isPlanar: true, writesDepth, lead: 2 };
  }

  private createGeometry(uniforms: ViewUniforms): FillGeometry {
    const { renderer, store } = this;
    const material = (!isClassic(renderer) && nodeSupport.fillMaterial) || classicFillMaterial;
    return new FillGeometry(store, uploadsParts(renderer), (inks, pass) => material(uniforms, inks, pass));
  }

  private checkIndex(index: number): void {
    checkInteger(index, 'index', 0, this.size - 1, 'INVALID_ARGUMENT');
  }
}
