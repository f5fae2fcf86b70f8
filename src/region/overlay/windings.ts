import { Ray } from '../winding.js';
import { type Edge, type Graph, type Precision, tailOf } from './graph.js';

/** Where along an edge a ray starts. Shapes touch at their middles, but not here. */
const PROBES = [0.4142, 0.618];

/**
 * The winding number on the left of each edge, or the place where the graph contradicts itself. In each connected part a
 * ray gives one number, and the order around the vertices the rest. Every cycle of the part checks them, as does a second ray.
 */
export function windingsOf(graph: Graph, precision: Precision): number[] | { conflict: readonly number[] } {
  const { edges } = graph;
  const windings = edges.map(() => Number.NaN);
  const isVisited = new Uint8Array(2 * edges.length);
  for (let seed = 0; seed < edges.length; seed++) {
    if (!Number.isNaN(windings[seed]) || edges[seed].weight === 0) continue;
    windings[seed] = 0;
    const part = [seed];
    for (let reached = 0; reached < part.length; reached++) {
      for (let arrival = 2 * part[reached]; arrival <= 2 * part[reached] + 1; arrival++) {
        if (isVisited[arrival]) continue;
        const vertex = tailOf(edges, arrival);
        const { around } = vertex;
        const first = around.indexOf(arrival);
        let winding = windings[part[reached]] - (arrival & 1 ? edges[part[reached]].weight : 0);
        for (let step = 1; step <= around.length; step++) {
          const halfEdge = around[(first + step) % around.length];
          isVisited[halfEdge] = 1;
          const edge = halfEdge >> 1;
          const left = halfEdge & 1 ? winding : winding + edges[edge].weight;
          winding += halfEdge & 1 ? -edges[edge].weight : edges[edge].weight;
          if (Number.isNaN(windings[edge])) part.push(edge);
          else if (windings[edge] !== left) return { conflict: vertex.point };
          windings[edge] = left;
        }
      }
    }
    const longest = twoLongest(part, edges);
    const [shift, again] = longest.map(
      (edge, i) => windingBeside(edges[edge], PROBES[i], graph, precision) - windings[edge],
    );
    if (shift !== again) return { conflict: edges[longest[0]].start.point };
    for (const edge of part) windings[edge] += shift;
  }
  return windings;
}

function twoLongest(part: readonly number[], edges: readonly Edge[]): number[] {
  const longer = (a: number, b: number): number => (edges[b].segment.length > edges[a].segment.length ? b : a);
  const first = part.reduce(longer);
  return [first, part.filter((edge) => edge !== first).reduce(longer)];
}

function windingBeside(
  { segment }: Edge,
  share: number,
  { index, edgesOf, widestVertex }: Graph,
  { resolution }: Precision,
): number {
  const [x, y, dx, dy] = segment.curve.move(share, []);
  const step = resolution / 2 / Math.hypot(dx, dy);
  const ray = new Ray([x - step * dy, y + step * dx], index);
  let winding = 0;
  for (const strand of ray.candidates(2 * widestVertex)) {
    for (const { start, segment, end, weight } of edgesOf[strand])
      if (weight !== 0) winding += weight * ray.crossings(start.point, segment, end.point);
  }
  return winding;
}
