const LEAF_SIZE = 8;
const MIXED = -1;

/** A static k-d tree over some of a list of interleaved points. Node i has the children 2i and 2i + 1. */
export class PointTree {
  /** The points' indices, with neighbours in space near one another. */
  readonly items: Int32Array;
  private readonly points: Float64Array;
  private readonly width: number;
  /** For each node its least coordinates, then its greatest. */
  private readonly boxes: Float64Array;
  private readonly nodeGroups: Int32Array;
  private readonly nodeReaches: Float64Array;
  private groups: ArrayLike<number> = [];
  private reaches: ArrayLike<number> = [];
  private found = -1;
  private squaredLimit = 0;

  constructor(points: Float64Array, width: number, items: ArrayLike<number>) {
    const nodes = 2 ** (1 + Math.ceil(Math.log2(Math.max(items.length / LEAF_SIZE, 1))));
    this.items = Int32Array.from(items);
    this.points = points;
    this.width = width;
    this.boxes = new Float64Array(2 * width * nodes);
    this.nodeGroups = new Int32Array(nodes);
    this.nodeReaches = new Float64Array(nodes);
    this.build(1, 0, items.length);
  }

  /** Sets what `nearest` goes by: each point's group, and from how far it can be found. A negative reach hides it. */
  regroup(groups: ArrayLike<number>, reaches: ArrayLike<number>): void {
    const { items, nodeGroups, nodeReaches } = this;
    const visit = (node: number, begin: number, end: number): void => {
      let [group, reach] = [groups[items[begin]], -1];
      if (end - begin <= LEAF_SIZE) {
        for (let i = begin; i < end; i++) {
          if (groups[items[i]] !== group) group = MIXED;
          reach = Math.max(reach, reaches[items[i]]);
        }
      } else {
        visit(2 * node, begin, (begin + end) >> 1);
        visit(2 * node + 1, (begin + end) >> 1, end);
        group = nodeGroups[2 * node] === nodeGroups[2 * node + 1] ? nodeGroups[2 * node] : MIXED;
        reach = Math.max(nodeReaches[2 * node], nodeReaches[2 * node + 1]);
      }
      nodeGroups[node] = group;
      nodeReaches[node] = reach;
    };
    this.groups = groups;
    this.reaches = reaches;
    visit(1, 0, items.length);
  }

  /** The nearest point of another group that is within `limit` and within its own reach, or −1. */
  nearest(point: number, limit: number): number {
    this.found = -1;
    this.squaredLimit = limit * limit * (1 + 4 * Number.EPSILON) + Number.MIN_VALUE;
    this.search(point, 1, 0, this.items.length, 0);
    return this.found;
  }

  /** Every point within `radius` of this one, itself included. */
  within(point: number, radius: number): number[] {
    const found: number[] = [];
    const visit = (node: number, begin: number, end: number): void => {
      if (this.squaredGap(point, node) > radius * radius) return;
      if (end - begin > LEAF_SIZE) {
        visit(2 * node, begin, (begin + end) >> 1);
        visit(2 * node + 1, (begin + end) >> 1, end);
        return;
      }
      for (let i = begin; i < end; i++)
        if (this.squaredDistance(point, this.items[i]) <= radius * radius) found.push(this.items[i]);
    };
    visit(1, 0, this.items.length);
    return found;
  }

  private search(point: number, node: number, begin: number, end: number, squaredGap: number): void {
    const group = this.groups[point];
    if (squaredGap >= this.squaredLimit || this.nodeGroups[node] === group) return;
    if (Math.sqrt(squaredGap) > this.nodeReaches[node]) return;
    if (end - begin <= LEAF_SIZE) {
      for (let i = begin; i < end; i++) {
        const other = this.items[i];
        const squared = this.squaredDistance(point, other);
        if (squared >= this.squaredLimit || this.groups[other] === group) continue;
        if (Math.sqrt(squared) > this.reaches[other]) continue;
        this.found = other;
        this.squaredLimit = squared;
      }
      return;
    }
    const middle = (begin + end) >> 1;
    const left = this.squaredGap(point, 2 * node);
    const right = this.squaredGap(point, 2 * node + 1);
    if (right < left) this.search(point, 2 * node + 1, middle, end, right);
    this.search(point, 2 * node, begin, middle, left);
    if (right >= left) this.search(point, 2 * node + 1, middle, end, right);
  }

  private squaredDistance(a: number, b: number): number {
    const { points, width } = this;
    let sum = 0;
    for (let axis = 0; axis < width; axis++) sum += (points[a * width + axis] - points[b * width + axis]) ** 2;
    return sum;
  }

  private squaredGap(point: number, node: number): number {
    const { points, width, boxes } = this;
    let sum = 0;
    for (let axis = 0, at = 2 * width * node; axis < width; axis++, at++) {
      const value = points[point * width + axis];
      if (value < boxes[at]) sum += (boxes[at] - value) ** 2;
      else if (value > boxes[at + width]) sum += (value - boxes[at + width]) ** 2;
    }
    return sum;
  }

  private build(node: number, begin: number, end: number): void {
    const { points, width, items, boxes } = this;
    let [widest, extent] = [0, 0];
    for (let axis = 0; axis < width; axis++) {
      let [low, high] = [Infinity, -Infinity];
      for (let i = begin; i < end; i++) {
        const value = points[items[i] * width + axis];
        if (value < low) low = value;
        if (value > high) high = value;
      }
      boxes[2 * width * node + axis] = low;
      boxes[2 * width * node + width + axis] = high;
      if (high - low > extent) [widest, extent] = [axis, high - low];
    }
    if (end - begin <= LEAF_SIZE) return;
    const middle = (begin + end) >> 1;
    this.select(begin, end - 1, middle, widest);
    this.build(2 * node, begin, middle);
    this.build(2 * node + 1, middle, end);
  }

  /** Hoare's selection. The pivots are scattered by a fixed sequence, so that ordered input is no worse than any. */
  private select(low: number, high: number, rank: number, axis: number): void {
    const { points, width, items } = this;
    for (let scatter = 0.5; low < high; scatter = (scatter + 0.618033988749895) % 1) {
      const pivot = points[items[low + Math.floor(scatter * (high - low))] * width + axis];
      let [i, j] = [low, high];
      while (i <= j) {
        while (points[items[i] * width + axis] < pivot) i++;
        while (points[items[j] * width + axis] > pivot) j--;
        if (i > j) break;
        const item = items[i];
        items[i++] = items[j];
        items[j--] = item;
      }
      if (j < rank) low = i;
      if (rank < i) high = j;
    }
  }
}
