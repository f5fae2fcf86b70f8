import type { Bezier } from '../../geometry/bezier.js';
import { type Graph, tailOf } from './graph.js';

/** A part of an input curve, between two vertices. It runs backwards if `from` is the greater share. */
export interface Run {
  readonly source: Bezier;
  readonly from: number;
  readonly to: number;
  readonly start: readonly number[];
  readonly end: readonly number[];
}

/** A new curve, in the run's direction. Its ends are the source's own, not the vertices. */
export function curveAlong({ source, from, to }: Run): Bezier {
  return from < to ? source.between(from, to) : source.between(to, from).reversed();
}

/** The loops that have the inside on their left. None passes a vertex twice. */
export function traceBoundary(
  { edges, vertices }: Graph,
  windings: readonly number[],
  isInside: (winding: number) => boolean,
): Run[][] {
  const isBoundary = new Uint8Array(2 * edges.length);
  for (let i = 0; i < edges.length; i++) {
    const left = isInside(windings[i]);
    if (left !== isInside(windings[i] - edges[i].weight)) isBoundary[left ? 2 * i : 2 * i + 1] = 1;
  }
  const runOf = (halfEdge: number): Run => {
    const { source, segment } = edges[halfEdge >> 1];
    const [from, to] = halfEdge & 1 ? [segment.to, segment.from] : [segment.from, segment.to];
    return { source, from, to, start: tailOf(edges, halfEdge).point, end: tailOf(edges, halfEdge ^ 1).point };
  };
  const following = (halfEdge: number): number => {
    const { around } = tailOf(edges, halfEdge ^ 1);
    let at = around.indexOf(halfEdge ^ 1);
    while (!isBoundary[around[at]]) at = (at + around.length - 1) % around.length;
    return around[at];
  };

  const loops: Run[][] = [];
  const isTraced = new Uint8Array(isBoundary.length);
  /** By a vertex's id, where the path last left it. */
  const places = new Uint32Array((vertices.at(-1)?.id ?? 0) + 1);
  const path: number[] = [];
  for (let first = 0; first < isBoundary.length; first++) {
    for (let halfEdge = first; isBoundary[halfEdge] && !isTraced[halfEdge]; halfEdge = following(halfEdge)) {
      isTraced[halfEdge] = 1;
      places[tailOf(edges, halfEdge).id] = path.push(halfEdge) - 1;
      const head = tailOf(edges, halfEdge ^ 1);
      const since = places[head.id];
      if (since < path.length && tailOf(edges, path[since]) === head) loops.push(path.splice(since).map(runOf));
    }
  }
  return loops;
}
