import type { FlatFloats } from '../core/flat-points.js';

/** Where one curve's numbers are. A reader reuses the object, so it holds only until the next curve is read. */
export interface CurveData {
  degree: number;
  dimension: number;
  pointCount: number;
  points: FlatFloats;
  pointStart: number;
  knots: Float64Array;
  knotStart: number;
  weights: Float64Array | undefined;
  weightStart: number;
}

export interface CurveReader {
  readonly size: number;
  read(curve: number): CurveData;
}

/** Past this ratio of weights a span may need many halvings, so it gets a block to itself. */
const MILD_WEIGHT_RATIO = 16;
const FIELDS = 6;

/**
 * The curves cut into blocks: a few consecutive spans with no jump between them. A block is what is culled, what a GPU
 * thread tessellates, and a leaf of the tree. Blocks are numbered in drawing order.
 */
export class Blocks {
  count = 0;
  /** Curve i has the blocks from `starts[i]` up to `starts[i + 1]`. After an edit its last ones may be empty. */
  readonly starts: Uint32Array;
  /** Non-empty spans in all. */
  spanTotal = 0;
  /** Blocks of each degree, the empty ones left out. */
  readonly byDegree = new Uint32Array(32);
  private fields: Uint32Array;

  constructor(curves: CurveReader) {
    this.starts = new Uint32Array(curves.size + 1);
    this.fields = new Uint32Array(FIELDS * (curves.size + 1));
    for (let curve = 0; curve < curves.size; curve++) {
      this.append(curve, curves.read(curve));
      this.starts[curve + 1] = this.count;
    }
  }

  get maxDegree(): number {
    return this.byDegree.findLastIndex((count) => count > 0);
  }

  curveOf(block: number): number {
    return this.fields[FIELDS * block];
  }

  /** Spans are numbered by their first knot. Those from `firstSpan` up to `endSpan` include any empty ones between. */
  firstSpan(block: number): number {
    return this.fields[FIELDS * block + 1];
  }

  endSpan(block: number): number {
    return this.fields[FIELDS * block + 2];
  }

  /** Non-empty spans. */
  spanCount(block: number): number {
    return this.fields[FIELDS * block + 3];
  }

  /** Whether it starts where the block before it ends. */
  continues(block: number): boolean {
    return this.fields[FIELDS * block + 5] === 1;
  }

  /** Cuts one curve anew, and returns by how many places the later blocks moved up. */
  replace(curve: number, data: CurveData): number {
    const fresh = new Blocks({ size: 1, read: () => data });
    const [begin, end] = [this.starts[curve], this.starts[curve + 1]];
    // Room to spare keeps a curve that grows point by point from moving the others each time.
    const added = fresh.count > end - begin ? fresh.count + (fresh.count >> 2) - (end - begin) : 0;
    for (let block = begin; block < end && this.spanCount(block) > 0; block++) {
      this.spanTotal -= this.spanCount(block);
      this.byDegree[this.fields[FIELDS * block + 4]]--;
    }
    if (added > 0) {
      this.reserve(this.count + added);
      this.fields.copyWithin(FIELDS * (end + added), FIELDS * end, FIELDS * this.count);
      for (let later = curve + 1; later < this.starts.length; later++) this.starts[later] += added;
      this.count += added;
    }
    this.fields.fill(0, FIELDS * begin, FIELDS * (end + added));
    this.fields.set(fresh.fields.subarray(0, FIELDS * fresh.count), FIELDS * begin);
    for (let block = begin; block < end + added; block++) this.fields[FIELDS * block] = curve;
    this.spanTotal += fresh.spanTotal;
    this.byDegree[data.degree] += fresh.count;
    return added;
  }

  private append(curve: number, data: CurveData): void {
    const { degree, pointCount, knots, knotStart } = data;
    const isMild = weightRatioOf(data, 0, pointCount) <= MILD_WEIGHT_RATIO;
    const most = !isMild || degree > 7 ? 1 : degree > 3 ? 2 : 8;
    let at = -1;
    for (let span = degree; span < pointCount; span++) {
      if (knots[knotStart + span] === knots[knotStart + span + 1]) continue;
      // degree + 1 equal knots, and so `degree` empty spans, let the curve jump.
      const continues = at >= 0 && span - this.fields[at + 2] < degree;
      if (!continues || this.fields[at + 3] === most) {
        this.reserve(this.count + 1);
        at = FIELDS * this.count++;
        this.fields[at] = curve;
        this.fields[at + 1] = span;
        this.fields[at + 4] = degree;
        this.fields[at + 5] = Number(continues);
        this.byDegree[degree]++;
      }
      this.fields[at + 2] = span + 1;
      this.fields[at + 3]++;
      this.spanTotal++;
    }
  }

  private reserve(count: number): void {
    if (FIELDS * count <= this.fields.length) return;
    const grown = new Uint32Array(FIELDS * Math.ceil(1.5 * count));
    grown.set(this.fields);
    this.fields = grown;
  }
}

/** The largest weight over the smallest, among the points from `begin` up to `end`. */
export function weightRatioOf({ weights, weightStart }: CurveData, begin: number, end: number): number {
  if (!weights) return 1;
  let least = Infinity;
  let most = 0;
  for (let i = weightStart + begin; i < weightStart + end; i++) {
    least = Math.min(least, weights[i]);
    most = Math.max(most, weights[i]);
  }
  return most / least;
}
