// The order of edges around a vertex. Tangents can't give it where curves touch, so it is read off a circle about the
// vertex. No two of the edges cross before one ends, and so any circle will do on which rounding doesn't blur them.
import type { Edge, Precision } from './graph.js';
import type { Vertex } from './vertices.js';

/** Radii to try for two edges that leave together, as shares of the shorter. */
const RADII = [0.5, 0.25, 0.75, 0.1, 0.9];
const TURN = 2 * Math.PI;

const motion: number[] = [];

/** Sorts the vertex's half-edges anticlockwise. */
export function sortAround(vertex: Vertex, edges: readonly Edge[], { resolution }: Precision): void {
  const { around, point } = vertex;
  if (around.length < 3) return;
  /** How far the edge runs between the discs at its ends. */
  const lengthOf = (halfEdge: number): number => {
    const { start, end } = edges[halfEdge >> 1];
    return (
      Math.sqrt((end.point[0] - start.point[0]) ** 2 + (end.point[1] - start.point[1]) ** 2) - start.radius - end.radius
    );
  };
  const exitOf = (halfEdge: number, radius: number): number[] =>
    exit(edges[halfEdge >> 1], halfEdge & 1, point, radius);
  const lead = (a: number, b: number): number => {
    let widest = 0;
    for (const share of RADII) {
      const radius = vertex.radius + share * Math.min(lengthOf(a), lengthOf(b));
      const p = exitOf(a, radius);
      const q = exitOf(b, radius);
      const gap = (q[0] * (p[1] - q[1]) - q[1] * (p[0] - q[0])) / radius;
      if (Math.abs(gap) > Math.abs(widest)) widest = gap;
      if (Math.abs(widest) > 4 * resolution) break;
    }
    return widest;
  };

  const radius = vertex.radius + around.reduce((least, halfEdge) => Math.min(least, lengthOf(halfEdge)), Infinity) / 2;
  const exits = around
    .map((halfEdge) => {
      const [x, y] = exitOf(halfEdge, radius);
      return { halfEdge, angle: Math.atan2(y, x) };
    })
    .sort((a, b) => a.angle - b.angle);
  const bundles: number[][] = [];
  const isBlurred = (angle: number): boolean => angle * radius <= 4 * resolution;
  for (const [i, { halfEdge, angle }] of exits.entries()) {
    if (i > 0 && isBlurred(angle - exits[i - 1].angle)) bundles[bundles.length - 1].push(halfEdge);
    else bundles.push([halfEdge]);
  }
  if (bundles.length > 1 && isBlurred(exits[0].angle + TURN - exits[exits.length - 1].angle))
    bundles[0].push(...(bundles.pop() as number[]));
  around.length = 0;
  for (const bundle of bundles) around.push(...bundle.sort(lead));
}

/** Where the edge leaves a circle about one of its ends, from the centre. */
function exit({ segment }: Edge, end: number, centre: readonly number[], radius: number): number[] {
  let inside = 0;
  let outside = 1;
  let share = Math.min(radius / segment.length, 0.9);
  for (let step = 0; step < 100; step++) {
    segment.curve.move(end ? 1 - share : share, motion);
    const x = motion[0] - centre[0];
    const y = motion[1] - centre[1];
    const reach = Math.sqrt(x * x + y * y);
    if (Math.abs(reach - radius) <= segment.rounding) break;
    if (reach < radius) inside = share;
    else outside = share;
    const newton = share + ((end ? -1 : 1) * (radius - reach) * reach) / (x * motion[2] + y * motion[3]);
    share = newton > inside && newton < outside ? newton : (inside + outside) / 2;
  }
  return [motion[0] - centre[0], motion[1] - centre[1]];
}
