import type { FlatFloats } from '../core/flat-points.js';
import { weightRatio } from '../core/points.js';
import { repeatStart } from '../numeric/repeat.js';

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

  /** If the curves `areAlike`, with one basis and dimension and no weights, only the first is cut. */
  constructor(curves: CurveReader, areAlike = false) {
    this.starts = new Uint32Array(curves.size + 1);
    this.fields = new Uint32Array(FIELDS * (curves.size + 1));
    for (let curve = 0; curve < (areAlike ? 1 : curves.size); curve++) {
      this.append(curve, curves.read(curve));
      this.starts[curve + 1] = this.count;
    }
    if (areAlike) this.repeatFirst(curves.size);
    for (let curve = 0; curve < curves.size; curve++) if (looksClosed(curves.read(curve))) this.closeLoop(curve);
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
    const isMild = weightRatio(weightsOf(data, 0, pointCount)) <= MILD_WEIGHT_RATIO;
    const most = !isMild || degree > 7 ? 1 : degree > 3 ? 2 : 8;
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
  }

  private repeatFirst(curves: number): void {
    const each = this.count;
    this.count *= curves;
    this.spanTotal *= curves;
    this.byDegree[this.fields[DEGREE]] = this.count;
    this.reserve(this.count, 1);
    const { fields, starts, count } = this;
    repeatStart(fields.subarray(0, FIELDS * count), FIELDS * each);
    for (let curve = 1, block = each; curve < curves; starts[++curve] = block) {
      for (const end = block + each; block < end; block++) fields[FIELDS * block + CURVE] = curve;
    }
  }

  private closeLoop(curve: number): void {
    const [first, end] = [this.starts[curve], this.starts[curve + 1]];
    this.fields[FIELDS * first + LOOP_LENGTH] = end - first;
    this.fields[FIELDS * (end - 1) + FLAGS] |= CLOSES_LOOP;
    this.loops++;
  }

  private reserve(count: number, growth = 1.5): void {
    if (FIELDS * count <= this.fields.length) return;
    const grown = new Uint32Array(FIELDS * Math.ceil(growth * count));
    grown.set(this.fields);
    this.fields = grown;
  }
}

/** Those of the points from `begin` up to `end`. */
export function weightsOf({ weights, weightStart }: CurveData, begin: number, end: number): Float64Array | undefined {
  return weights?.subarray(weightStart + begin, weightStart + end);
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
