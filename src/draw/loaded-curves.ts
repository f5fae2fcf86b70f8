import { type FlatCurves, flattenSplines, NO_WEIGHTS, splineAt } from '../core/flat-curves.js';
import type { FlatFloats } from '../core/flat-points.js';
import { OwnParts, Spline } from '../core/spline.js';
import { Blocks, type CurveData } from './blocks.js';

/** Flat curves, which are never written to, with what has replaced parts of them since, and their blocks. */
export class LoadedCurves {
  /** `flat.points`, until they are moved. */
  points: FlatFloats;
  /** Curves that replace those of `flat`. */
  readonly edits = new Map<number, Spline>();
  blocks: Blocks;
  private readonly data = {} as CurveData;

  constructor(readonly flat: FlatCurves) {
    this.points = flat.points;
    this.blocks = new Blocks(this, this.areAlike);
  }

  get size(): number {
    return this.flat.size;
  }

  /** Whether there are curves, and they differ in nothing but their points. */
  get areAlike(): boolean {
    const { basis, size, weights } = this.flat;
    return basis !== undefined && size > 0 && weights.length === 0 && this.edits.size === 0;
  }

  read(curve: number): CurveData {
    const { data, flat } = this;
    const edit = this.edits.size > 0 ? this.edits.get(curve) : undefined;
    data.degree = edit ? edit.degree : flat.degrees[curve];
    data.dimension = edit ? edit.dimension : flat.dimensions[curve];
    data.pointCount = edit ? edit.basis.size : flat.pointCounts[curve];
    data.points = edit ? edit.points : this.points;
    data.pointStart = edit ? 0 : flat.pointStarts[curve];
    data.knots = edit ? edit.knots : flat.knots;
    data.knotStart = edit ? 0 : flat.knotStarts[curve];
    data.weightStart = edit ? 0 : flat.weightStarts[curve];
    data.weights = edit ? edit.weights : data.weightStart === NO_WEIGHTS ? undefined : flat.weights;
    return data;
  }

  spline(curve: number): Spline {
    const edit = this.edits.get(curve);
    if (edit) return edit;
    const loaded = splineAt(this.flat, curve);
    if (this.points === this.flat.points) return loaded;
    const start = this.flat.pointStarts[curve];
    const points = Float64Array.from(this.points.subarray(start, start + loaded.points.length));
    return new Spline(new OwnParts(loaded.basis, points, loaded.dimension, loaded.weights));
  }

  /** The curves as they are now, one after another with no edits apart. */
  flattened(): FlatCurves {
    return this.edits.size > 0
      ? flattenSplines(Array.from({ length: this.size }, (_, i) => this.spline(i)))
      : this.flat;
  }
}
