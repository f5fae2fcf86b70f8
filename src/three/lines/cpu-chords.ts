import {
  BufferAttribute,
  InstancedBufferGeometry,
  InstancedInterleavedBuffer,
  InterleavedBufferAttribute,
  type Material,
  type Texture,
} from 'three';
import { CachedTessellation } from '../../draw/cached-tessellation.js';
import type { Changes } from '../../draw/changes.js';
import type { CurveStore } from '../../draw/curve-store.js';
import { NO_CHORD, vertexFloats } from '../../draw/polylines.js';
import { type Affine, IDENTITY, isSameView, type View } from '../../draw/view.js';
import { FIXED_REVISION, revision } from '../backend.js';
import { PassMaterials } from '../camera/drawable.js';
import { StyleTexture } from '../camera/style-texture.js';
import type { Pass } from '../camera/uniforms.js';
import { type Chords, cornerPositions } from './chords.js';

const MIN_CAPACITY = 1024;
/** Past this many stretches of a buffer, one upload of all that is in use costs less. */
const MAX_RANGES = 32;
/** An instance sees four vertices in a row, each through an attribute that starts one vertex after the last. */
const NEIGHBOURS = ['before', 'start', 'end', 'after'];

/** Chords that the CPU makes for what is in view, drawn as one instance each. An edit rewrites one curve's. */
export class CpuChords implements Chords {
  geometry = new InstancedBufferGeometry();
  readonly materials: PassMaterials;
  private readonly changes: Changes;
  private readonly stride: number;
  private readonly inks: StyleTexture;
  private readonly forms: StyleTexture | undefined;
  private tessellation: CachedTessellation | undefined;
  private view: View | undefined;
  /** The vertices of curves that have outgrown their first place. */
  private readonly moved = new Map<number, [begin: number, end: number]>();
  private vertices = new Float32Array();
  private buffers: InstancedInterleavedBuffer[] = [];
  private written: [begin: number, end: number][] = [];

  /** WebGL lets an attribute reach into later vertices, so one buffer serves. Without `overlaps` there are four. */
  constructor(
    private readonly store: CurveStore,
    private readonly overlaps: boolean,
    makeMaterial: (inks: Texture, forms: Texture | undefined, pass: Pass) => Material,
  ) {
    this.changes = store.follow();
    this.stride = vertexFloats(store.isStyled);
    this.inks = new StyleTexture(store.size);
    this.forms = store.isStyled ? new StyleTexture(store.size) : undefined;
    this.materials = new PassMaterials((pass) => makeMaterial(this.inks, this.forms, pass));
  }

  get isCurrent(): boolean {
    return this.stride === vertexFloats(this.store.isStyled) && this.store.size <= this.inks.capacity;
  }

  update(view: View): Affine {
    const { changes, store } = this;
    store.settle();
    const map = changes.all || changes.points ? undefined : this.patch(view);
    if (!map) this.redoAll(view);
    this.upload();
    for (const name of ['inks', 'forms'] as const) {
      this[name]?.write(store.styles[name] as Float32Array, changes.all ? undefined : changes[name]);
    }
    changes.clear();
    this.view = view;
    return map ?? IDENTITY;
  }

  async count(): Promise<number> {
    let count = 0;
    for (let vertex = 0; vertex < this.geometry.instanceCount; vertex++) {
      const curve = this.vertices[this.stride * vertex + 3];
      if (curve >= 0 && this.store.styles.isShown(curve)) count++;
    }
    return count;
  }

  dispose(): void {
    this.store.unfollow(this.changes);
    for (const part of [this.geometry, this.inks, this.forms, this.materials]) part?.dispose();
  }

  private get capacity(): number {
    return this.vertices.length / this.stride - NEIGHBOURS.length;
  }

  /** Redoes the curves that have changed, if the others' chords serve this view. Dashes change with any view. */
  private patch(view: View): Affine | undefined {
    const { changes, tessellation, store } = this;
    const map = tessellation?.mapTo(view);
    const dashed = isSameView(view, this.view) ? [] : store.styles.dashed;
    const curves = new Set([...changes.curves, ...changes.restyled, ...dashed]);
    if (!tessellation || !map || curves.size === 0) return map;
    if (curves.size > Math.max(MAX_RANGES, store.size / 2)) return undefined;
    tessellation.measureIn(view, map);
    // An edit may take a curve where the chords as they are no longer serve.
    return [...curves].every((curve) => this.redo(tessellation, curve)) ? tessellation.mapTo(view) : undefined;
  }

  private redoAll(view: View): void {
    const tessellation = new CachedTessellation(this.store, view);
    const { count } = tessellation;
    this.tessellation = tessellation;
    this.moved.clear();
    this.written = [];
    // Room to spare lets an edit or a zoom go by without new buffers.
    if (1.25 * count >= this.capacity) this.allocate(Math.max(Math.ceil(1.75 * count), MIN_CAPACITY));
    this.geometry.instanceCount = count;
    this.write(tessellation, 0, count);
  }

  /** False if there is no room. */
  private redo(tessellation: CachedTessellation, curve: number): boolean {
    const { geometry, stride } = this;
    tessellation.redo(curve);
    let [begin, end] = this.moved.get(curve) ?? tessellation.starts.subarray(curve, curve + 2);
    if (tessellation.count > end - begin) {
      const room = Math.ceil(1.5 * tessellation.count);
      if (geometry.instanceCount + room > this.capacity) return false;
      this.vertices.fill(NO_CHORD, stride * begin, stride * end);
      this.written.push([begin, end]);
      [begin, end] = [geometry.instanceCount, geometry.instanceCount + room];
      this.moved.set(curve, [begin, end]);
      geometry.instanceCount = end;
    }
    this.write(tessellation, begin, end);
    return true;
  }

  private write({ vertices, count, stride }: CachedTessellation, begin: number, end: number): void {
    this.vertices
      .fill(NO_CHORD, stride * (begin + count), stride * end)
      .set(vertices.subarray(0, stride * count), stride * begin);
    this.written.push([begin, end]);
  }

  private upload(): void {
    const { stride, written } = this;
    for (const [begin, end] of written.length > MAX_RANGES ? [[0, this.geometry.instanceCount]] : written) {
      for (const [shift, buffer] of this.buffers.entries()) {
        const first = Math.max(begin + 1 - shift, 0);
        // The first upload takes the whole array and leaves the ranges, so one added now would go again with the next.
        if (buffer.version > 0 && (this.overlaps || revision() >= FIXED_REVISION))
          buffer.addUpdateRange(stride * first, stride * Math.max(end + 1 - shift - first, 1));
        buffer.needsUpdate = true;
      }
    }
    this.written = [];
  }

  private allocate(capacity: number): void {
    const { stride, overlaps } = this;
    const padded = new Float32Array(stride * (capacity + NEIGHBOURS.length + 1)).fill(NO_CHORD, 0, stride);
    this.vertices = padded.subarray(stride);
    this.buffers = (overlaps ? [0] : [0, 1, 2, 3]).map(
      (shift) => new InstancedInterleavedBuffer(padded.subarray(stride * shift), stride),
    );
    this.geometry.dispose();
    if (revision() < FIXED_REVISION) this.materials.dispose();
    this.geometry = new InstancedBufferGeometry();
    this.geometry.setIndex([0, 1, 2]).setAttribute('position', new BufferAttribute(cornerPositions(), 3));
    for (const [shift, name] of NEIGHBOURS.entries()) {
      const [buffer, offset] = overlaps ? [this.buffers[0], stride * shift] : [this.buffers[shift], 0];
      this.geometry.setAttribute(name, new InterleavedBufferAttribute(buffer, 4, offset));
      if (stride > 4) this.geometry.setAttribute(`${name}Style`, new InterleavedBufferAttribute(buffer, 4, offset + 4));
    }
  }
}
