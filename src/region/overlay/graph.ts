// Contours as a planar graph. Every crossing lies in the disc of a vertex, and every segment is cut at each disc that it
// enters, so that edges meet at vertices alone.
import type { Bezier } from '../../geometry/bezier.js';
import { commonPoint } from '../../geometry/intersection/closest.js';
import { gentleSegments, type Segment } from '../../geometry/intersection/segment.js';
import { onlyShareAnEnd } from '../../geometry/intersection/separation.js';
import { findZones } from '../../geometry/intersection/zones.js';
import type { BoxIndex } from '../../numeric/box-index.js';
import type { Contour } from '../contour.js';
import { indexOf } from '../winding.js';
import { type Vertex, verticesOf } from './vertices.js';

/** Contours whose winding numbers add up. */
export interface Layer {
  readonly contours: readonly Contour[];
  /** What each of them adds to the winding number on its left. */
  readonly weight: number;
  /** Known to cross neither themselves nor each other. */
  readonly isSimple: boolean;
}

export interface Precision {
  readonly rounding: number;
  /** Curves nearer than this can't be told apart. It is well above rounding, and far below `snap`. */
  readonly resolution: number;
  /** The least radius of a vertex. */
  readonly snap: number;
}

/** Half-edge 2i runs along edge i, and 2i + 1 against it. */
export interface Edge {
  readonly source: Bezier;
  readonly segment: Segment;
  readonly start: Vertex;
  readonly end: Vertex;
  /** The winding number on its left, less that on its right. It counts all the curves that run here. At 0 no vertex lists it. */
  weight: number;
}

export interface Graph {
  readonly edges: readonly Edge[];
  readonly vertices: readonly Vertex[];
  readonly widestVertex: number;
  /** Of the gentle segments, and the edges that are left of each. */
  readonly index: BoxIndex;
  readonly edgesOf: readonly (readonly Edge[])[];
}

/** A gentle segment of a contour. It starts at the point of its own number, and ends at that of `next`. */
interface Strand {
  readonly source: Bezier;
  readonly segment: Segment;
  readonly layer: Layer;
  next: number;
  readonly cuts: { share: number; vertex: Vertex }[];
}

export function buildGraph(layers: readonly Layer[], precision: Precision): Graph {
  const strands = strandsOf(layers, precision);
  const index = indexOf(strands.map(({ segment }) => segment));
  const pairs = index.pairs(precision.snap);
  const points = strands.map(({ segment }) => segment.curve.start);
  for (let at = 0; at < pairs.length; at += 2) {
    const a = strands[pairs[at]];
    const b = strands[pairs[at + 1]];
    if (a.layer.isSimple && a.layer === b.layer) continue;
    if (a.next === pairs[at + 1] && onlyShareAnEnd(a.segment, 1, b.segment, 0)) continue;
    if (b.next === pairs[at] && onlyShareAnEnd(a.segment, 0, b.segment, 1)) continue;
    addCrossings(points, a.segment, b.segment, precision);
  }

  const vertexOf = verticesOf(points, precision.snap);
  const vertices = vertexOf.filter(({ id }, i) => id === i);
  const cutAt = (vertex: Vertex, i: number): void => {
    const { point, radius } = vertex;
    const { segment, next, cuts } = strands[i];
    if (vertexOf[i] === vertex || vertexOf[next] === vertex) return;
    if (segment.distanceToChord(point) > segment.bulge + radius) return;
    const { share, distance } = segment.project(point, 0, radius);
    if (distance <= radius) cuts.push({ share, vertex });
  };
  // What enters the least disc about a strand's start is paired with that strand. Other vertices need a search.
  const isPaired = ({ id, radius }: Vertex): boolean => id < strands.length && radius === precision.snap;
  for (let at = 0; at < pairs.length; at++) {
    const vertex = vertexOf[pairs[at]];
    if (vertex.id === pairs[at] && isPaired(vertex)) cutAt(vertex, pairs[at ^ 1]);
  }
  for (const vertex of vertices) {
    if (isPaired(vertex)) continue;
    const [x, y] = vertex.point;
    for (const i of index.near(x, y, x, y, vertex.radius)) cutAt(vertex, i);
  }

  const edgesOf = strands.map((strand, i) => cutUp(strand, vertexOf[i], vertexOf[strand.next]));
  const edges = mergeCoincident(edgesOf);
  for (let i = 0; i < edges.length; i++) {
    if (edges[i].weight !== 0) continue;
    for (const { around } of [edges[i].start, edges[i].end])
      around.splice(
        around.findIndex((halfEdge) => halfEdge >> 1 === i),
        1,
      );
  }
  const widestVertex = vertices.reduce((widest, { radius }) => Math.max(widest, radius), 0);
  return { edges, vertices, widestVertex, index, edgesOf };
}

function strandsOf(layers: readonly Layer[], { rounding, snap }: Precision): Strand[] {
  const strands: Strand[] = [];
  for (const layer of layers) {
    for (const contour of layer.contours) {
      const first = strands.length;
      for (const source of contour) {
        for (const segment of gentleSegments(source, rounding, snap / 4))
          strands.push({ source, segment, layer, next: strands.length + 1, cuts: [] });
      }
      if (strands.length > first) strands[strands.length - 1].next = first;
    }
  }
  return strands;
}

/** One point for each zone, unless it holds an end of either segment, which is a vertex anyway. */
function addCrossings(points: number[][], a: Segment, b: Segment, { resolution }: Precision): void {
  for (const zone of findZones(a, b, resolution)) {
    if (zone.contacts.some(({ end }) => end !== undefined)) continue;
    const { point } = commonPoint(a, b, zone);
    // A line that runs along an axis stays exactly so.
    const coordinate = (axis: number): number =>
      b.bulge === 0 && b.axis[axis] === 0 ? b.curve.points[axis] : point[axis];
    points.push([coordinate(0), coordinate(1)]);
  }
}

function cutUp({ source, segment, layer: { weight }, cuts }: Strand, first: Vertex, last: Vertex): Edge[] {
  if (cuts.length === 0) return first === last ? [] : [{ source, segment, start: first, end: last, weight }];
  const edges: Edge[] = [];
  let from = 0;
  let start = first;
  for (const { share, vertex } of [...cuts.sort((x, y) => x.share - y.share), { share: 1, vertex: last }]) {
    edges.push({ source, segment: segment.between(from, share), start, end: vertex, weight });
    from = share;
    start = vertex;
  }
  return edges;
}

/**
 * Numbers the edges, and lists them at their vertices. Of those that join the same vertices and keep within their discs'
 * width of each other, the first takes all the weight and the rest are left out.
 */
function mergeCoincident(edgesOf: readonly (readonly Edge[])[]): Edge[] {
  const edges: Edge[] = [];
  for (const own of edgesOf) {
    for (const edge of own) {
      const { start, end } = edge;
      const twin = start.around.find(
        (halfEdge) => tailOf(edges, halfEdge ^ 1) === end && coincide(edge, edges[halfEdge >> 1]),
      );
      if (twin === undefined) {
        start.around.push(2 * edges.length);
        end.around.push(2 * edges.length + 1);
        edges.push(edge);
      } else {
        edges[twin >> 1].weight += twin & 1 ? -edge.weight : edge.weight;
        edge.weight = 0;
      }
    }
  }
  return edges;
}

export function tailOf(edges: readonly Edge[], halfEdge: number): Vertex {
  return halfEdge & 1 ? edges[halfEdge >> 1].end : edges[halfEdge >> 1].start;
}

/** They don't cross, so samples do: a wrong yes would take a gap that nearly closes at every one. */
function coincide({ segment, start, end }: Edge, { segment: other }: Edge): boolean {
  const width = 2.5 * Math.max(start.radius, end.radius);
  if (segment.bulge + other.bulge <= width / 8) return true;
  const steps = segment.curve.degree + other.curve.degree + 1;
  for (let i = 1; i < steps; i++)
    if (other.project(segment.curve.move(i / steps, []), 0, width).distance > width) return false;
  return true;
}
