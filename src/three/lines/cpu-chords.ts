import { BufferAttribute, InstancedBufferAttribute, InstancedBufferGeometry, type Material, Sphere } from 'three';
import { CachedTessellation } from '../../draw/cached-tessellation.js';
import type { Changes, CurveStore } from '../../draw/curve-store.js';
import { NO_CHORD } from '../../draw/tessellate.js';
import { type Affine, IDENTITY, type View } from '../../draw/view.js';
import type { Chords } from './chords.js';

const MIN_CAPACITY = 1024;
/** An instance sees four vertices in a row, each through an attribute that starts one vertex after the last. */
const NEIGHBOURS = ['before', 'start', 'end', 'after'];

/** Chords that the CPU makes for what is in view, drawn as one instance each. An edit rewrites one curve's. */
export class CpuChords implements Chords {
  geometry = new InstancedBufferGeometry();
  private readonly changes: Changes;
  private tessellation: CachedTessellation | undefined;
  /** The vertices of curves that have outgrown their first place. */
  private readonly moved = new Map<number, [begin: number, end: number]>();
  private vertices = new Float32Array();
  /** For each vertex, the colour and width of the chord that starts there. */
  private styles = new Float32Array();

  constructor(
    private readonly store: CurveStore,
    readonly material: Material,
  ) {
    this.changes = store.follow();
  }

  update(view: View): Affine {
    const { changes, tessellation } = this;
    this.store.settle();
    let map = changes.all || changes.points ? undefined : tessellation?.mapTo(view);
    if (map && changes.curves.size > 0) {
      // An edit may take a curve where the chords as they are no longer serve.
      map = [...changes.curves].every((curve) => this.redo(curve)) ? tessellation?.mapTo(view) : undefined;
    }
    if (map) for (const curve of changes.styles) this.paint(...this.rangeOf(curve));
    else this.redoAll(view);
    changes.clear();
    return map ?? IDENTITY;
  }

  async count(): Promise<number> {
    let count = 0;
    for (let vertex = 0; vertex < this.geometry.instanceCount; vertex++) if (this.styles[4 * vertex + 3] > 0) count++;
    return count;
  }

  dispose(): void {
    this.store.unfollow(this.changes);
    this.geometry.dispose();
    this.material.dispose();
  }

  private get capacity(): number {
    return this.styles.length / 4;
  }

  private rangeOf(curve: number): [number, number] {
    const { starts } = this.tessellation as CachedTessellation;
    return this.moved.get(curve) ?? [starts[curve], starts[curve + 1]];
  }

  private redoAll(view: View): void {
    const tessellation = new CachedTessellation(this.store, view);
    const { count } = tessellation;
    this.tessellation = tessellation;
    this.moved.clear();
    // Room to spare lets an edit or a zoom go by without new buffers.
    if (1.25 * count >= this.capacity) this.allocate(Math.max(Math.ceil(1.75 * count), MIN_CAPACITY));
    this.geometry.instanceCount = count;
    this.write(0, count);
  }

  /** False if there is no room. */
  private redo(curve: number): boolean {
    const { geometry } = this;
    const tessellation = this.tessellation as CachedTessellation;
    tessellation.redo(curve);
    const [begin, end] = this.rangeOf(curve);
    if (tessellation.count > end - begin) {
      const room = Math.ceil(1.5 * tessellation.count);
      if (geometry.instanceCount + room > this.capacity) return false;
      this.vertices.fill(NO_CHORD, 4 * begin, 4 * end);
      this.markVertices(begin, end);
      this.paint(begin, end);
      this.moved.set(curve, [geometry.instanceCount, geometry.instanceCount + room]);
      geometry.instanceCount += room;
    }
    this.write(...this.rangeOf(curve));
    return true;
  }

  private write(begin: number, end: number): void {
    const { vertices, count } = this.tessellation as CachedTessellation;
    this.vertices.fill(NO_CHORD, 4 * (begin + count), 4 * end).set(vertices.subarray(0, 4 * count), 4 * begin);
    this.markVertices(begin, end);
    this.paint(begin, end);
  }

  private paint(begin: number, end: number): void {
    const { vertices, styles, store } = this;
    for (let at = 4 * begin; at < 4 * end; at += 4) {
      const curve = vertices[at + 3];
      for (let i = 0; i < 4; i++) styles[at + i] = curve === NO_CHORD ? 0 : store.styles[4 * curve + i];
    }
    this.markChanged('style', begin, end);
  }

  private markVertices(begin: number, end: number): void {
    for (const name of NEIGHBOURS) this.markChanged(name, begin, Math.min(end + 1, this.capacity));
  }

  private markChanged(name: string, begin: number, end: number): void {
    const attribute = this.geometry.getAttribute(name) as BufferAttribute;
    if (begin === end) return;
    // The first upload takes the whole array and leaves the ranges, so one added now would go again with the next edit.
    if (attribute.version > 0) attribute.addUpdateRange(4 * begin, 4 * (end - begin));
    attribute.needsUpdate = true;
  }

  private allocate(capacity: number): void {
    const padded = new Float32Array(4 * (capacity + 3)).fill(NO_CHORD, 0, 4);
    this.vertices = padded.subarray(4);
    this.styles = new Float32Array(4 * capacity);
    this.geometry.dispose();
    this.geometry = new InstancedBufferGeometry();
    this.geometry.boundingSphere = new Sphere();
    this.geometry
      .setIndex([0, 1, 2])
      .setAttribute('side', new BufferAttribute(Float32Array.of(-1, 0, 1), 1))
      .setAttribute('style', new InstancedBufferAttribute(this.styles, 4));
    for (const [shift, name] of NEIGHBOURS.entries()) {
      this.geometry.setAttribute(
        name,
        new InstancedBufferAttribute(padded.subarray(4 * shift, 4 * (shift + capacity)), 4),
      );
    }
  }
}
