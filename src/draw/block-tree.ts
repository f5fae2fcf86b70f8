import { weightRatio } from '../core/points.js';
import { type Blocks, type CurveReader, weightsOf } from './blocks.js';
import { spatialOrder } from './spatial-order.js';

/** A node is eight numbers: its box's least x, y and z, the greatest, and these two sums over its blocks. */
export const NODE = { length: 8, spans: 6, complexity: 7 } as const;
const FAN_OUT = 4;

/**
 * Boxes around the blocks' control points, packed level by level. The leaves come first, in the blocks' own order.
 * Callers name a node by where it starts in `nodes`. A block's complexity over √tolerance bounds the chords that it needs beyond one a span.
 */
export class BlockTree {
  readonly nodes: Float64Array;
  readonly root: number;
  private readonly blockOfLeaf: Uint32Array;
  /** Made for the first edit. */
  private leafOfBlock: Uint32Array | undefined;
  /** Each level's first node, and then the number of nodes. */
  private readonly levels: number[];

  /** There must be at least one block. */
  constructor(
    private readonly curves: CurveReader,
    private readonly blocks: Blocks,
  ) {
    const { count } = blocks;
    this.levels = [0, count];
    while (this.widthOf(this.levels.length - 2) > 1) {
      const last = this.levels.length - 1;
      this.levels.push(this.levels[last] + Math.ceil(this.widthOf(last - 1) / FAN_OUT));
    }
    this.nodes = new Float64Array(NODE.length * this.levels[this.levels.length - 1]);
    this.root = this.nodes.length - NODE.length;

    for (let block = 0; block < count; block++) this.measure(block);
    this.blockOfLeaf = spatialOrder(this.nodes, NODE.length, count);
    for (let level = 1; level < this.levels.length - 1; level++) {
      for (let index = 0; index < this.widthOf(level); index++) this.merge(level, index);
    }
  }

  nodeOf(block: number): number {
    return NODE.length * block;
  }

  /** Follows a change to one block. */
  refit(block: number): void {
    this.measure(block);
    this.leafOfBlock ??= inverseOf(this.blockOfLeaf);
    for (let level = 1, index = this.leafOfBlock[block]; level < this.levels.length - 1; level++) {
      index = Math.floor(index / FAN_OUT);
      this.merge(level, index);
    }
  }

  /** Visits the root, and the children of each node for which `visit` returns true. `block` is −1 above the leaves. */
  walk(visit: (node: number, block: number, depth: number) => boolean): void {
    const top = this.levels.length - 2;
    const enter = (level: number, index: number): void => {
      const node = this.nodeAt(level, index);
      if (this.nodes[node + NODE.spans] === 0) return;
      if (!visit(node, level ? -1 : this.blockOfLeaf[index], top - level) || level === 0) return;
      const end = Math.min(FAN_OUT * (index + 1), this.widthOf(level - 1));
      for (let child = FAN_OUT * index; child < end; child++) enter(level - 1, child);
    };
    enter(top, 0);
  }

  /**
   * Branch and bound. `cost` is the least that anything in a node can cost. `visit` gets the blocks that may cost
   * `limit` or less, the more promising first, and returns the new limit.
   */
  search(limit: number, cost: (node: number) => number, visit: (block: number) => number): void {
    const costs = new Float64Array(FAN_OUT * this.levels.length);
    const enter = (level: number, first: number): void => {
      const count = Math.min(FAN_OUT, this.widthOf(level) - first);
      const at = FAN_OUT * level;
      for (let i = 0; i < count; i++) {
        const node = this.nodeAt(level, first + i);
        costs[at + i] = this.nodes[node + NODE.spans] > 0 ? cost(node) : Infinity;
      }
      for (let turn = 0; turn < count; turn++) {
        let best = 0;
        for (let i = 1; i < count; i++) if (costs[at + i] < costs[at + best]) best = i;
        if (costs[at + best] > limit || costs[at + best] === Infinity) return;
        costs[at + best] = Infinity;
        if (level > 0) enter(level - 1, FAN_OUT * (first + best));
        else limit = visit(this.blockOfLeaf[first + best]);
      }
    };
    enter(this.levels.length - 2, 0);
  }

  private nodeAt(level: number, index: number): number {
    return NODE.length * (level > 0 ? this.levels[level] + index : this.blockOfLeaf[index]);
  }

  private widthOf(level: number): number {
    return this.levels[level + 1] - this.levels[level];
  }

  private measure(block: number): void {
    const { blocks, nodes } = this;
    const at = this.nodeOf(block);
    const spans = blocks.spanCount(block);
    nodes[at + NODE.spans] = spans;
    if (spans === 0) {
      nodes.fill(Infinity, at, at + 3).fill(-Infinity, at + 3, at + 6)[at + NODE.complexity] = 0;
      return;
    }
    const data = this.curves.read(blocks.curveOf(block));
    const { degree, dimension, points, pointStart } = data;
    const begin = blocks.firstSpan(block) - degree;
    const end = blocks.endSpan(block);
    let diagonal = 0;
    let leg = 0;
    for (let axis = 0; axis < dimension; axis++) {
      const first = pointStart + begin * dimension + axis;
      const stop = pointStart + end * dimension;
      let least = points[first];
      let most = least;
      let step = 0;
      for (let i = first + dimension; i < stop; i += dimension) {
        const value = points[i];
        const change = Math.abs(value - points[i - dimension]);
        if (value < least) least = value;
        if (value > most) most = value;
        if (change > step) step = change;
      }
      nodes[at + axis] = least;
      nodes[at + 3 + axis] = most;
      diagonal += (most - least) * (most - least);
      leg += step * step;
    }
    if (dimension < 3) nodes[at + 2] = nodes[at + 5] = 0;
    // Second differences of Bézier points are at most twice the longest leg. Weights need the looser bound.
    const difference = data.weights
      ? 6 * weightRatio(weightsOf(data, begin, end)) * Math.sqrt(diagonal)
      : 2 * Math.sqrt(leg);
    // Even a line is halved while it is far larger than the screen.
    nodes[at + NODE.complexity] = spans * Math.sqrt((Math.max(degree * (degree - 1), 0.01) * difference) / 8);
  }

  private merge(level: number, index: number): void {
    const { nodes } = this;
    const node = this.nodeAt(level, index);
    const first = this.nodeAt(level - 1, FAN_OUT * index);
    const end = Math.min(FAN_OUT * (index + 1), this.widthOf(level - 1));
    for (let i = 0; i < NODE.length; i++) nodes[node + i] = nodes[first + i];
    for (let next = FAN_OUT * index + 1; next < end; next++) {
      const child = this.nodeAt(level - 1, next);
      for (let i = 0; i < 3; i++) {
        if (nodes[child + i] < nodes[node + i]) nodes[node + i] = nodes[child + i];
        if (nodes[child + 3 + i] > nodes[node + 3 + i]) nodes[node + 3 + i] = nodes[child + 3 + i];
      }
      nodes[node + NODE.spans] += nodes[child + NODE.spans];
      nodes[node + NODE.complexity] += nodes[child + NODE.complexity];
    }
  }
}

function inverseOf(order: Uint32Array): Uint32Array {
  const inverse = new Uint32Array(order.length);
  for (let i = 0; i < order.length; i++) inverse[order[i]] = i;
  return inverse;
}
