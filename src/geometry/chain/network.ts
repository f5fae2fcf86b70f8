import type { Spline } from '../../core/spline.js';
import { roundingOf, sizeOf } from '../../core/tolerance.js';
import { Partition } from '../../numeric/partition.js';
import { diagonal, itemOf } from '../../numeric/vector.js';
import { clamp } from '../../refine/cut.js';
import { elevateDegree } from '../../refine/elevate.js';

/** One of the caller's curves. */
export interface Edge {
  readonly index: number;
  readonly input: Spline;
  /** The same curve, starting and ending on control points. */
  readonly spline: Spline;
  readonly size: number;
  /** Whether it runs from its odd end to its even one. */
  readonly descends: boolean;
}

/** Edges in a row, each given as the end by which it is entered. */
export type Path = number[];

/**
 * Edges, and the nodes at which their ends meet. Edge i has the ends 2i and 2i + 1, the lesser point first.
 * Edges are sorted by their geometry, so no choice made by number depends on the caller's order.
 */
export class Network {
  readonly edges: readonly Edge[];
  readonly tolerance: number;
  /** x, y and z of each end. */
  readonly points: Float64Array;
  readonly nodes: Partition;

  constructor(splines: readonly Spline[], tolerance: number) {
    const given = splines.map(edgeOf);
    const unsorted = new Float64Array(6 * given.length);
    for (const { index, spline, descends } of given) {
      const { points, dimension } = spline;
      for (let axis = 0; axis < dimension; axis++) {
        unsorted[6 * index + (descends ? 3 : 0) + axis] = points[axis];
        unsorted[6 * index + (descends ? 0 : 3) + axis] = points[points.length - dimension + axis];
      }
    }
    const order = given.map((_, i) => i);
    order.sort((a, b) => compareAt(unsorted, 6 * a, unsorted, 6 * b, 6) || compareCurves(splines[a], splines[b]));
    this.edges = order.map((index) => given[index]);
    this.tolerance = tolerance;
    this.points = unsorted.map((_, i) => unsorted[6 * order[Math.floor(i / 6)] + (i % 6)]);
    this.nodes = new Partition(2 * given.length);
  }

  edgeAt(end: number): Edge {
    return this.edges[end >> 1];
  }

  /** Whether an edge that is entered by this end is run against its own direction. */
  isReversed(end: number): boolean {
    return this.edgeAt(end).descends === (end % 2 === 0);
  }

  /** In the dimension of the end's curve. */
  pointAt(end: number): number[] {
    return itemOf(this.points, 3, end).slice(0, this.edgeAt(end).spline.dimension);
  }

  /** From an end to the nearest control point in order that differs from it, in three dimensions. */
  legAt(end: number): number[] {
    const { points, dimension, basis } = this.edgeAt(end).spline;
    const leg = [0, 0, 0];
    for (let j = 1; j < basis.size && !(leg[0] || leg[1] || leg[2]); j++) {
      const at = (this.isReversed(end) ? basis.size - 1 - j : j) * dimension;
      for (let axis = 0; axis < dimension; axis++) leg[axis] = points[at + axis] - this.points[3 * end + axis];
    }
    return leg;
  }

  gap(a: number, b: number): number {
    const { points } = this;
    const x = points[3 * a] - points[3 * b];
    const y = points[3 * a + 1] - points[3 * b + 1];
    const z = points[3 * a + 2] - points[3 * b + 2];
    return Math.sqrt(x * x + y * y + z * z);
  }

  /** A gap that is this small between two ends is rounding, not a gap. */
  roundingAt(a: number, b: number): number {
    const [first, second] = [this.edgeAt(a), this.edgeAt(b)];
    return Math.max(4 * roundingOf(first.spline, second.spline), 1e-12 * Math.min(first.size, second.size));
  }

  /** The nodes at which a path starts and ends. */
  terminals(path: Path): [number, number] {
    return [this.nodes.find(path[0]), this.nodes.find(path[path.length - 1] ^ 1)];
  }

  /** Whether the box around a path is no larger than the tolerance. */
  isTiny(path: Path): boolean {
    if (path.some((end) => this.edgeAt(end).size > this.tolerance)) return false;
    const [min, max] = [itemOf(this.points, 3, path[0]), itemOf(this.points, 3, path[0])];
    for (const end of path) {
      const { points, dimension } = this.edgeAt(end).spline;
      for (const [i, value] of points.entries()) {
        min[i % dimension] = Math.min(min[i % dimension], value);
        max[i % dimension] = Math.max(max[i % dimension], value);
      }
    }
    return diagonal({ min, max }) <= this.tolerance;
  }

  /** How many ends of these edges each node has. */
  valences(edges: readonly number[]): Int32Array {
    const valences = new Int32Array(2 * this.edges.length);
    for (const edge of edges) for (let end = 2 * edge; end < 2 * edge + 2; end++) valences[this.nodes.find(end)]++;
    return valences;
  }

  /** These edges as the longest paths that pass only nodes with two ends, and of those only the ones that `passes`. */
  runs(edges: readonly number[], passes?: (a: number, b: number) => boolean): Path[] {
    const valences = this.valences(edges);
    const partners = new Int32Array(valences.length).fill(-1);
    const waiting = partners.slice();
    for (const edge of edges) {
      for (let end = 2 * edge; end < 2 * edge + 2; end++) {
        const node = this.nodes.find(end);
        const other = waiting[node];
        waiting[node] = end;
        if (valences[node] !== 2 || other < 0 || passes?.(other, end) === false) continue;
        partners[end] = other;
        partners[other] = end;
      }
    }
    const runs: Path[] = [];
    const taken = new Uint8Array(this.edges.length);
    for (const edge of edges) {
      if (taken[edge]) continue;
      let first = 2 * edge;
      while (partners[first] >= 0 && partners[first] >> 1 !== edge) first = partners[first] ^ 1;
      const run: Path = [];
      for (let end = first; end >= 0 && !taken[end >> 1]; end = partners[end ^ 1]) {
        taken[end >> 1] = 1;
        run.push(end);
      }
      runs.push(run);
    }
    return runs;
  }
}

export function reversePath(path: Path): Path {
  return path.map((end) => end ^ 1).reverse();
}

function edgeOf(input: Spline, index: number): Edge {
  const { degree, knots, basis } = input;
  const isClamped =
    knots[0] === knots[degree] &&
    knots[degree] < knots[degree + 1] &&
    knots[basis.size - 1] < knots[basis.size] &&
    knots[basis.size] === knots[basis.size + degree];
  const spline = degree === 0 ? elevateDegree(clamp(input)) : isClamped ? input : clamp(input);
  const { points, dimension } = spline;
  const descends = compareAt(points, 0, points, points.length - dimension, dimension) > 0;
  return { index, input, spline, size: sizeOf(spline), descends };
}

function compareAt(a: ArrayLike<number>, inA: number, b: ArrayLike<number>, inB: number, count: number): number {
  for (let i = 0; i < count; i++) if (a[inA + i] !== b[inB + i]) return a[inA + i] - b[inB + i];
  return 0;
}

/** The simpler representation first. Only identical ones tie. */
function compareCurves(a: Spline, b: Spline): number {
  const compare = (first: ArrayLike<number> = [], second: ArrayLike<number> = []): number =>
    first.length - second.length || compareAt(first, 0, second, 0, first.length);
  return (
    a.degree - b.degree || compare(a.points, b.points) || compare(a.weights, b.weights) || compare(a.knots, b.knots)
  );
}
