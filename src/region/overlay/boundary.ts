import type { Bezier } from '../../geometry/bezier.js';
import { type Edge, tailOf } from './graph.js';
import type { Vertex } from './vertices.js';

/** A part of an input curve, between two vertices. It runs backwards if `from` is the greater share. */
export interface Run {
  readonly source: Bezier;
  readonly from: number;
  readonly to: number;
  readonly start: readonly number[];
  readonly end: readonly number[];
}

/** The loops that have the inside on their left. None passes a vertex twice. */
export function traceBoundary(
  edges: readonly Edge[],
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
  const places = new Map<Vertex, number>();
  const path: number[] = [];
  for (let first = 0; first < isBoundary.length; first++) {
    for (let halfEdge = first; isBoundary[halfEdge] && !isTraced[halfEdge]; halfEdge = following(halfEdge)) {
      isTraced[halfEdge] = 1;
      places.set(tailOf(edges, halfEdge), path.push(halfEdge) - 1);
      const since = places.get(tailOf(edges, halfEdge ^ 1));
      if (since === undefined) continue;
      const loop = path.splice(since);
      for (const done of loop) places.delete(tailOf(edges, done));
      loops.push(loop.map(runOf));
    }
  }
  return loops;
}
