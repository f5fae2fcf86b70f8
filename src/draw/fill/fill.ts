import type { Changes } from '../changes.js';
import type { Affine, View } from '../view.js';
import { FillView, type Triangles } from './fill-view.js';
import type { RegionStore } from './region-store.js';

/** A vertex is x, y and its region. */
export const VERTEX_FLOATS = 3;
const MIN_CAPACITY = 3 * 256;
const NO_TRIANGLES: Triangles = { points: [], indices: [] };

/** An array in which each region has a stretch of its own, in the regions' order. */
export class Stretches<Values extends Float32Array | Uint32Array> {
  /** Replaced when it grows. */
  values: Values;
  /** Region i has the values from `starts[i]` up to `starts[i + 1]`. */
  starts = new Uint32Array(1);
  /** What has changed lies between these. Whoever uploads it resets them. */
  changed: [begin: number, end: number] | undefined;

  constructor(private readonly type: new (length: number) => Values) {
    this.values = new type(MIN_CAPACITY);
  }

  get length(): number {
    return this.starts[this.starts.length - 1];
  }

  /** Room to spare lets an edit or a zoom go by without new buffers. */
  reserve(length: number): void {
    if (length <= this.values.length) return;
    const grown = new this.type(3 * Math.ceil(length / 2));
    grown.set(this.values);
    this.values = grown;
  }

  /** Makes a region's stretch hold `length` values, and returns by how many places the later ones moved up. */
  fit(region: number, length: number): number {
    const { starts } = this;
    const [begin, end] = [starts[region], starts[region + 1]];
    const added = length > end - begin ? 3 * Math.ceil(length / 2) - (end - begin) : 0;
    if (added > 0) {
      this.reserve(this.length + added);
      this.values.copyWithin(end + added, end, this.length);
      for (let later = region + 1; later < starts.length; later++) starts[later] += added;
    }
    this.touch(begin, added > 0 ? this.length : end);
    return added;
  }

  touch(begin: number, end: number): void {
    const [least, most] = this.changed ?? [begin, end];
    this.changed = [Math.min(least, begin), Math.max(most, end)];
  }
}

/** The triangles of all the regions for one camera, kept until it has moved too far. An edit redoes one region's. */
export class Fill {
  readonly vertices = new Stretches(Float32Array);
  readonly indices = new Stretches(Uint32Array);
  private made: FillView | undefined;

  constructor(private readonly store: RegionStore) {}

  /** Returns the map from the vertices to the view's space. */
  update(view: View, changes: Changes): Affine {
    const { store } = this;
    if (changes.all || changes.curves.size > Math.max(store.size / 8, 16) || !this.made?.serves(view, store.box)) {
      this.made = new FillView(view, store.box);
      this.redoAll(this.made);
    } else {
      for (const region of changes.curves) this.redo(this.made, region);
    }
    return this.made.toView(view);
  }

  private redoAll(view: FillView): void {
    const { vertices, indices, store } = this;
    for (const part of [vertices, indices]) part.starts = new Uint32Array(store.size + 1);
    for (let region = 0; region < store.size; region++) {
      const triangles = this.trianglesOf(view, region);
      vertices.starts[region + 1] = vertices.starts[region] + (VERTEX_FLOATS * triangles.points.length) / 2;
      indices.starts[region + 1] = indices.starts[region] + triangles.indices.length;
      vertices.reserve(vertices.starts[region + 1]);
      indices.reserve(indices.starts[region + 1]);
      this.write(region, triangles);
    }
    for (const part of [vertices, indices]) part.changed = [0, part.length];
  }

  private redo(view: FillView, region: number): void {
    const { vertices, indices } = this;
    const triangles = this.trianglesOf(view, region);
    const moved = vertices.fit(region, (VERTEX_FLOATS * triangles.points.length) / 2) / VERTEX_FLOATS;
    indices.fit(region, triangles.indices.length);
    if (moved > 0) {
      const { values, starts, length } = indices;
      for (let at = starts[region + 1]; at < length; at++) values[at] += moved;
      indices.touch(starts[region + 1], length);
    }
    this.write(region, triangles);
  }

  private trianglesOf(view: FillView, region: number): Triangles {
    const { boxes, regions } = this.store;
    return view.flattener.hides(boxes, 4 * region) ? NO_TRIANGLES : view.triangulate(regions[region]);
  }

  /** Spare indices make triangles of no size. */
  private write(region: number, { points, indices: corners }: Triangles): void {
    const { vertices, indices } = this;
    for (let i = 0, at = vertices.starts[region]; i < points.length; i += 2) {
      vertices.values[at++] = points[i];
      vertices.values[at++] = points[i + 1];
      vertices.values[at++] = region;
    }
    const first = vertices.starts[region] / VERTEX_FLOATS;
    for (let i = 0, at = indices.starts[region]; at < indices.starts[region + 1]; i++, at++) {
      indices.values[at] = first + (i < corners.length ? corners[i] : 0);
    }
  }
}
