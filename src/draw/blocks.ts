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
/** A block's numbers. */
const [CURVE, FIRST_SPAN, END_SPAN, SPAN_COUNT, DEGREE, FLAGS, LOOP_LENGTH, FIELDS] = [0, 1, 2, 3, 4, 5, 6, 7];
export const CONTINUES = 1;
export const CLOSES_LOOP = 2;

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
  /** Curves that look closed. */
  loops = 0;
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

  /** The vertices of one chord a block: what any view must have room for. */
  get leastVertices(): number {
    return 2 * (this.count + this.loops);
  }

  curveOf(block: number): number {
    return this.fields[FIELDS * block + CURVE];
  }

  /** Spans are numbered by their first knot. Those from `firstSpan` up to `endSpan` include any empty ones between. */
  firstSpan(block: number): number {
    return this.fields[FIELDS * block + FIRST_SPAN];
  }

  endSpan(block: number): number {
    return this.fields[FIELDS * block + END_SPAN];
  }

  /** Non-empty spans. */
  spanCount(block: number): number {
    return this.fields[FIELDS * block + SPAN_COUNT];
  }

  /** Whether it starts where the block before it ends. */
  continues(block: number): boolean {
    return (this.flagsOf(block) & CONTINUES) > 0;
  }

  /** For the first block of a curve that looks closed, how many it has; for any other, 0. */
  loopLength(block: number): number {
    return this.fields[FIELDS * block + LOOP_LENGTH];
  }

  closesLoop(block: number): boolean {
    return (this.flagsOf(block) & CLOSES_LOOP) > 0;
  }

  flagsOf(block: number): number {
    return this.fields[FIELDS * block + FLAGS];
  }

  /** Cuts one curve anew, and returns by how many places the later blocks moved up. */
  replace(curve: number, data: CurveData): number {
    const fresh = new Blocks({ size: 1, read: () => data });
    const [begin, end] = [this.starts[curve], this.starts[curve + 1]];
    // Room to spare keeps a curve that grows point by point from moving the others each time.
    const added = fresh.count > end - begin ? fresh.count + (fresh.count >> 2) - (end - begin) : 0;
    for (let block = begin; block < end && this.spanCount(block) > 0; block++) {
      this.spanTotal -= this.spanCount(block);
      this.byDegree[this.fields[FIELDS * block + DEGREE]]--;
    }
    this.loops += fresh.loops - Math.sign(this.loopLength(begin));
    if (added > 0) {
      this.reserve(this.count + added);
      this.fields.copyWithin(FIELDS * (end + added), FIELDS * end, FIELDS * this.count);
      for (let later = curve + 1; later < this.starts.length; later++) this.starts[later] += added;
      this.count += added;
    }
    this.fields.fill(0, FIELDS * begin, FIELDS * (end + added));
    this.fields.set(fresh.fields.subarray(0, FIELDS * fresh.count), FIELDS * begin);
    for (let block = begin; block < end + added; block++) this.fields[FIELDS * block + CURVE] = curve;
    this.spanTotal += fresh.spanTotal;
    this.byDegree[data.degree] += fresh.count;
    return added;
  }

  private append(curve: number, data: CurveData): void {
    const { degree, pointCount, knots, knotStart } = data;
    const isMild = weightRatioOf(data, 0, pointCount) <= MILD_WEIGHT_RATIO;
    const most = !isMild || degree > 7 ? 1 : degree > 3 ? 2 : 8;
    const first = this.count;
    let at = -1;
    for (let span = degree; span < pointCount; span++) {
      if (knots[knotStart + span] === knots[knotStart + span + 1]) continue;
      // degree + 1 equal knots, and so `degree` empty spans, let the curve jump.
      const continues = at >= 0 && span - this.fields[at + END_SPAN] < degree;
      if (!continues || this.fields[at + SPAN_COUNT] === most) {
        this.reserve(this.count + 1);
        at = FIELDS * this.count++;
        this.fields[at + CURVE] = curve;
        this.fields[at + FIRST_SPAN] = span;
        this.fields[at + DEGREE] = degree;
        this.fields[at + FLAGS] = continues ? CONTINUES : 0;
        this.byDegree[degree]++;
      }
      this.fields[at + END_SPAN] = span + 1;
      this.fields[at + SPAN_COUNT]++;
      this.spanTotal++;
    }
    if (!looksClosed(data)) return;
    this.fields[FIELDS * first + LOOP_LENGTH] = this.count - first;
    this.fields[at + FLAGS] |= CLOSES_LOOP;
    this.loops++;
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

/** Where a knot lies in the curve's domain, from 0 to 1. */
export function fractionOfDomain({ knots, knotStart, degree, pointCount }: CurveData, knot: number): number {
  const start = knots[knotStart + degree];
  return (knots[knotStart + knot] - start) / (knots[knotStart + pointCount] - start);
}

/** Whether it ends on its first point, or its first `degree` points, to rounding. Its chords decide in the end. */
function looksClosed(data: CurveData): boolean {
  const { degree, pointCount } = data;
  if (degree === 0 || pointCount < 3) return false;
  const leg = 1e-9 * gapBetween(data, 0, pointCount >> 1);
  return gapBetween(data, 0, pointCount - 1) < leg || gapBetween(data, 0, pointCount - degree) < leg;
}

function gapBetween({ points, pointStart, dimension }: CurveData, a: number, b: number): number {
  let gap = 0;
  for (let axis = 0; axis < dimension; axis++)
    gap += Math.abs(points[pointStart + a * dimension + axis] - points[pointStart + b * dimension + axis]);
  return gap;
}
