// A curve as edges between its corners. An edge that crosses a smooth seam starts at parameters a period too low.

import { DeboorError } from '../../core/errors.js';
import { Spline } from '../../core/spline.js';
import { diagonal, distance } from '../../numeric/vector.js';
import { trim } from '../../refine/cut.js';
import { withDomain } from '../../refine/reparametrise.js';
import { isClosed } from '../closed.js';
import { piecesOf } from '../piece.js';
import { CORNER } from '../smooth-runs.js';
import { headingAt, motionsOf, partAt, type Stretch } from '../stretches.js';
import { joinAsBuilt } from './continuation.js';
import { showPoint } from './picks.js';
import { angleBetween, extentOf, movingStretches } from './tips.js';

export interface Edge {
  readonly from: number;
  readonly to: number;
  /** The sum of its stretches' sizes, which is about its length. */
  readonly size: number;
  readonly first: Stretch;
  readonly last: Stretch;
}

export interface Outline {
  readonly spline: Spline;
  readonly edges: readonly Edge[];
  /** Corner i follows edge i. If there are as many corners as edges, the last leads back into the first edge. */
  readonly corners: number;
}

export function outlineOf(spline: Spline): Outline {
  const stretches = movingStretches(spline);
  const { tolerance } = extentOf(spline);
  checkConnected(spline, tolerance);
  const sizeOf = ({ piece }: Stretch): number => diagonal(piece.box());
  const isCorner = (before: Stretch, after: Stretch): boolean =>
    angleBetween(headingAt(before, 1), headingAt(after, 0)) >
    Math.max(CORNER, tolerance / 2 / Math.min(sizeOf(before), sizeOf(after)));
  const linked = (head: Edge, tail: Edge): Edge => ({
    ...head,
    to: tail.to,
    last: tail.last,
    size: head.size + tail.size,
  });

  const edges: Edge[] = [];
  for (const stretch of stretches) {
    const { piece } = stretch;
    const edge = {
      from: piece.parameter(0),
      to: piece.parameter(1),
      size: sizeOf(stretch),
      first: stretch,
      last: stretch,
    };
    const previous = edges.at(-1);
    if (previous && !isCorner(previous.last, stretch)) edges[edges.length - 1] = linked(previous, edge);
    else edges.push(edge);
  }
  if (!isClosed(spline)) return { spline, edges, corners: edges.length - 1 };
  const tail = edges[edges.length - 1];
  if (!isCorner(tail.last, edges[0].first)) {
    if (edges.length === 1) return { spline, edges, corners: 0 };
    edges.pop();
    edges[0] = linked({ ...tail, from: tail.from - periodOf(spline) }, edges[0]);
  }
  return { spline, edges, corners: edges.length };
}

function checkConnected(spline: Spline, tolerance: number): void {
  const pieces = piecesOf(spline);
  const jump = pieces.find((piece, i) => i > 0 && distance(pieces[i - 1].end, piece.start) > tolerance);
  if (!jump) return;
  throw new DeboorError(
    'NOT_CONNECTED',
    `The curve jumps at t = ${jump.parameter(0)}, to ${showPoint(jump.start)}; split it there and treat each part.`,
  );
}

export function periodOf({ domain }: Spline): number {
  return domain[1] - domain[0];
}

/** The corner nearest to the curve's point at t, of the two that its edge has. */
export function cornerNear({ spline, edges, corners }: Outline, t: number): number {
  let [low, high] = [0, edges.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (edges[middle].to >= t) high = middle;
    else low = middle + 1;
  }
  if (low < corners && edges[low].to === t) return low;
  const point = spline.at(t);
  const gap = (corner: number): number => distance(edges[corner].last.piece.end, point);
  return [low, low - 1]
    .map((corner) =>
      corners === edges.length ? (corner + corners) % corners : Math.min(Math.max(corner, 0), corners - 1),
    )
    .reduce((next, previous) => (gap(previous) < gap(next) ? previous : next));
}

/** Like `trim`, but in time that grows with the part rather than the curve, and `from` may lie before the seam. */
export function portion(spline: Spline, from: number, to: number): Spline {
  const { degree, dimension, knots, points, weights, domain } = spline;
  const [start, end] = domain;
  if (from < start) {
    const wrapped = (t: number): number => Math.min(Math.max(end + (t - start), start), end);
    const stop = Math.min(to, start);
    const head = withDomain(portion(spline, wrapped(from), wrapped(stop)), from, stop);
    return to > start ? joinAsBuilt([head, portion(spline, start, to)]) : head;
  }
  const pieces = motionsOf(spline);
  const first = pieces[partAt(pieces, from)].piece.span - degree;
  const stop = pieces[partAt(pieces, to, 'left')].piece.span + 1;
  const window = new Spline({
    degree,
    dimension,
    knots: knots.subarray(first, stop + degree + 1),
    points: points.subarray(first * dimension, stop * dimension),
    weights: weights?.subarray(first, stop),
  });
  return trim(window, from, to);
}
