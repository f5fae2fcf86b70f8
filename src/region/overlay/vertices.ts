/** A disc that stands for every end and crossing in it. Whatever enters the disc passes through the vertex. */
export interface Vertex {
  readonly point: readonly number[];
  radius: number;
  /** The half-edges that leave it. */
  readonly around: number[];
}

/** A direction along which the points of a drawing are unlikely to tie. */
const SWEEP = [Math.cos(1), Math.sin(1)];

/**
 * The vertex of each point. Vertices are more than twice either's radius apart, and each is centred on the first of
 * its points, so a corner of the input stays where it is.
 */
export function verticesOf(points: readonly (readonly number[])[], snap: number): Vertex[] {
  const vertices = points.map((point): Vertex => ({ point, radius: snap, around: [] }));
  const heights = points.map(([x, y]) => x * SWEEP[0] + y * SWEEP[1]);
  const spreads = points.map(() => 0);
  const absorbers = points.map((_, i) => i);
  let standing = absorbers.toSorted((i, j) => heights[i] - heights[j]);

  for (let hasGrown = true, widest = snap; hasGrown; standing = standing.filter((i) => absorbers[i] === i)) {
    hasGrown = false;
    for (let at = 0; at < standing.length; at++) {
      const i = standing[at];
      for (let next = at + 1; absorbers[i] === i && heights[standing[next]] - heights[i] <= 2 * widest; next++) {
        const j = standing[next];
        const gap = Math.hypot(points[j][0] - points[i][0], points[j][1] - points[i][1]);
        if (absorbers[j] !== j || gap > 2 * Math.max(vertices[i].radius, vertices[j].radius)) continue;
        const [kept, lost] = [Math.min(i, j), Math.max(i, j)];
        absorbers[lost] = kept;
        spreads[kept] = Math.max(spreads[kept], gap + spreads[lost]);
        if (spreads[kept] + snap / 2 <= vertices[kept].radius) continue;
        vertices[kept].radius = spreads[kept] + snap / 2;
        widest = Math.max(widest, vertices[kept].radius);
        hasGrown = true;
      }
    }
  }
  for (let i = 0; i < points.length; i++) vertices[i] = vertices[absorbers[i]];
  return vertices;
}
