import {
  Box3,
  BufferAttribute,
  BufferGeometry,
  DoubleSide,
  type Intersection,
  type Material,
  Mesh,
  MeshStandardMaterial,
  type Raycaster,
  Sphere,
} from 'three';
import { checkInteger } from '../core/check.js';
import { DeboorError } from '../core/errors.js';
import { checkSpatial, checkSurface, type Surface } from '../core/surface.js';
import { evaluateSurface, surfaceNormals } from '../cpu/evaluate-surface.js';
import { spanSamples } from '../geometry/span-samples.js';
import { SurfaceGrid, sharesLayout } from '../gpu/surface/grid.js';
import { SurfacePlan } from '../gpu/surface/plan.js';
import { adoptBuffer, checkRenderer, contextOf, type Renderer } from './backend.js';

const MAX_SEGMENTS = 2048;

/**
 * A surface as a mesh that takes any material. On WebGPU its positions and normals are a compute shader's output, and
 * the arrays on the CPU are filled only for a raycast.
 */
export class SurfaceMesh extends Mesh {
  readonly renderer: Renderer;
  readonly backend: 'gpu' | 'cpu';
  private readonly segments: number;
  private current: Surface;
  private samples: [number[], number[]] = [[], []];
  private grid: SurfaceGrid | undefined;
  private hasStaleArrays = false;

  /** `segments` is about how many cells each way; every knot is a line of the mesh. Default 96. */
  constructor(renderer: Renderer, surface: Surface, options: { material?: Material; segments?: number } = {}) {
    super(undefined, options.material ?? new MeshStandardMaterial({ side: DoubleSide }));
    checkRenderer(renderer);
    this.renderer = renderer;
    this.backend = contextOf(renderer) ? 'gpu' : 'cpu';
    this.segments = checkInteger(options.segments ?? 96, 'segments', 1, MAX_SEGMENTS, 'INVALID_OPTION');
    this.current = surface;
    this.surface = surface;
  }

  get surface(): Surface {
    return this.current;
  }

  /** With the same knots as before, only the control points are uploaded. */
  set surface(surface: Surface) {
    checkSurface(surface);
    checkSpatial(surface);
    if (this.samples[0].length > 0 && sharesLayout(surface, this.current)) this.grid?.update(surface);
    else this.layOut(surface);
    this.current = surface;
    // The control points' box holds the surface.
    this.geometry.boundingBox = new Box3().setFromArray(surface.points);
    this.geometry.boundingSphere = this.geometry.boundingBox.getBoundingSphere(new Sphere());

    const device = contextOf(this.renderer)?.device;
    if (this.grid && device) {
      const encoder = device.createCommandEncoder();
      this.grid.encode(encoder);
      device.queue.submit([encoder.finish()]);
      this.hasStaleArrays = true;
    } else {
      this.fillArrays();
      for (const name of ['position', 'normal']) this.geometry.attributes[name].needsUpdate = true;
    }
  }

  /** A hit's `uv` is its place in the two domains, from 0 to 1. */
  override raycast(raycaster: Raycaster, intersects: Intersection[]): void {
    if (this.hasStaleArrays) this.fillArrays();
    super.raycast(raycaster, intersects);
  }

  override clone(): this {
    const copy = new SurfaceMesh(this.renderer, this.current, {
      material: this.material as Material,
      segments: this.segments,
    });
    const { geometry } = copy;
    return Object.assign(copy.copy(this, false), { geometry }) as this;
  }

  /** Frees the geometry and the compute buffers, but not the material. */
  override dispose(): void {
    this.geometry.dispose();
    this.grid?.dispose();
    this.samples = [[], []];
  }

  private layOut(surface: Surface): void {
    const [us, vs] = [surface.u, surface.v].map((basis) => spanSamples(basis, this.segments));
    const context = contextOf(this.renderer);
    const plan = context && new SurfacePlan(surface, us, vs, { normals: true }, context.tuning);
    const grid =
      context &&
      plan &&
      new SurfaceGrid(context, plan, [
        [0, us.length],
        [0, vs.length],
      ]);
    this.dispose();
    this.grid = grid;
    this.samples = [us, vs];
    this.geometry = gridGeometry(us, vs);
    if (grid?.normals) {
      adoptBuffer(this.renderer, this.geometry.attributes.position, grid.output);
      adoptBuffer(this.renderer, this.geometry.attributes.normal, grid.normals);
    }
  }

  private fillArrays(): void {
    const { position, normal } = this.geometry.attributes;
    evaluateSurface(this.current, ...this.samples, { out: position.array as Float32Array });
    try {
      normal.array.set(surfaceNormals(this.current, ...this.samples));
    } catch (error) {
      if (!(error instanceof DeboorError) || error.code !== 'DEGENERATE') throw error;
      // A part with no area has no normal, but nor does it show.
      const approximate = new BufferGeometry().setIndex(this.geometry.index).setAttribute('position', position);
      approximate.computeVertexNormals();
      normal.array.set(approximate.attributes.normal.array);
    }
    this.hasStaleArrays = false;
  }
}

function gridGeometry(us: number[], vs: number[]): BufferGeometry {
  const share = (values: number[], index: number): number =>
    (values[index] - values[0]) / (values[values.length - 1] - values[0]);
  const count = us.length * vs.length;
  const uv = new Float32Array(2 * count);
  const index = new Uint32Array(6 * (us.length - 1) * (vs.length - 1));
  for (let vertex = 0, at = 0; vertex < count; vertex++) {
    const [i, j] = [Math.floor(vertex / vs.length), vertex % vs.length];
    uv.set([share(us, i), share(vs, j)], 2 * vertex);
    if (i + 1 === us.length || j + 1 === vs.length) continue;
    const across = vertex + vs.length;
    index.set([vertex, across, across + 1, vertex, across + 1, vertex + 1], at);
    at += 6;
  }
  return new BufferGeometry()
    .setIndex(new BufferAttribute(index, 1))
    .setAttribute('position', new BufferAttribute(new Float32Array(3 * count), 3))
    .setAttribute('normal', new BufferAttribute(new Float32Array(3 * count), 3))
    .setAttribute('uv', new BufferAttribute(uv, 2));
}
