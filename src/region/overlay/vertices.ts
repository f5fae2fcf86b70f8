/** A disc that stands for every end and crossing in it. Whatever enters the disc passes through the vertex. */
export interface Vertex {
  /** The number of the point at its centre. */
  readonly id: number;
  readonly point: readonly number[];
  radius: number;
  /** The half-edges that leave it. */
  readonly around: number[];
}

/** A direction along which the points of a drawing are unlikely to tie. */
const SWEEP = [Math.cos(1), Math.sin(1)];

/**
 * The vertex of each point. Discs that meet merge. The wider one keeps its centre, or else the earlier, so a corner of
 * the input stays where it is, and a disc grows by little more than `snap` for a point that it takes in.
 */
export function verticesOf(points: readonly (readonly number[])[], snap: number): Vertex[] {
  const vertices = points.map((point, id): Vertex => ({ id, point, radius: snap, around: [] }));
  const heights = points.map((point) => point[0] * SWEEP[0] + point[1] * SWEEP[1]);
  const spreads = points.map(() => 0);
  const absorbers = points.map((_, i) => i);
  let standing = absorbers.toSorted((i, j) => heights[i] - heights[j]);

  for (let hasGrown = true, widest = snap; hasGrown; standing = standing.filter((i) => absorbers[i] === i)) {
    hasGrown = false;
    for (let at = 0; at < standing.length; at++) {
      const i = standing[at];
      for (let next = at + 1; next < standing.length && absorbers[i] === i; next++) {
        const j = standing[next];
        if (heights[j] - heights[i] > 2 * widest) break;
        const gap = Math.hypot(points[j][0] - points[i][0], points[j][1] - points[i][1]);
        if (absorbers[j] !== j || gap > vertices[i].radius + vertices[j].radius) continue;
        const [kept, lost] = (vertices[i].radius - vertices[j].radius || j - i) > 0 ? [i, j] : [j, i];
        absorbers[lost] = kept;
        spreads[kept] = Math.max(spreads[kept], gap + spreads[lost]);
        if (spreads[kept] + snap / 2 <= vertices[kept].radius) continue;
        vertices[kept].radius = spreads[kept] + snap / 2;
        widest = Math.max(widest, vertices[kept].radius);
        hasGrown = true;
      }
    }
  }
  return absorbers.map((first) => {
    let i = first;
    while (absorbers[i] !== i) i = absorbers[i];
    return vertices[i];
  });
}
