import type { Outlines } from './outlines.js';
import { type CrossingListener, sweep } from './sweep.js';

/** Slivers among many points in a row could otherwise take quadratic time. */
const FLIPS_PER_CORNER = 8;

/**
 * Triangles that cover, once, every point that the outlines wind around, and that meet only at whole edges. A rasteriser
 * rounds their corners, which can turn a sliver over and so blend its pixels thrice. So those that are thinner than
 * `thin` are flipped away where Delaunay's test allows.
 */
export function triangulate(outlines: Outlines, thin: number, onCrossing: CrossingListener): number[] {
  if (isConvex(outlines)) return halvingTriangles(outlines.next.length);
  const triangles = sweep(outlines, onCrossing);
  flipSlivers(outlines, triangles, thin);
  return triangles;
}

/** Whether it is one loop that always turns the same way, and only once around. */
function isConvex(outlines: Outlines): boolean {
  const { next, previous } = outlines;
  if (outlines.loops !== 1) return false;
  const sign = Math.sign(outlines.turn(previous[0], 0, 1));
  let lowest = 0;
  for (let corner = 0; corner < next.length; corner++) {
    if (sign * outlines.turn(previous[corner], corner, next[corner]) <= 0) return false;
    if (outlines.timeOf(corner) < Math.min(outlines.timeOf(previous[corner]), outlines.timeOf(next[corner]))) lowest++;
  }
  return lowest === 1;
}

/** Cuts off every other corner, again and again, so that thin triangles lie only along the outline. */
function halvingTriangles(count: number): number[] {
  const triangles: number[] = [];
  for (let step = 1; 2 * step < count; step *= 2) {
    for (let at = 0; at + step < count; at += 2 * step)
      triangles.push(at, at + step, at + 2 * step < count ? at + 2 * step : 0);
  }
  return triangles;
}

/** Half-edge i runs from `triangles[i]` to the next corner of its triangle. */
const following = (edge: number): number => (edge % 3 === 2 ? edge - 2 : edge + 1);

function flipSlivers(outlines: Outlines, triangles: number[], thin: number): void {
  const { x, y } = outlines;
  const dot = (a: number, b: number, c: number): number =>
    (x[b] - x[a]) * (x[c] - x[a]) + (y[b] - y[a]) * (y[c] - y[a]);
  /** Whether the triangle of a half-edge is thin across it, and it is the longest side. */
  const isBase = (edge: number): boolean => {
    const a = triangles[edge];
    const b = triangles[following(edge)];
    const c = triangles[following(following(edge))];
    return dot(c, a, b) <= 0 && outlines.turn(a, b, c) ** 2 < thin * thin * dot(a, b, b);
  };
  const pending: number[] = [];
  for (let edge = 0; edge < triangles.length; edge++) if (isBase(edge)) pending.push(edge);
  if (pending.length === 0) return;
  const twins = twinsOf(triangles);
  const link = (edge: number, twin: number): void => {
    twins[edge] = twin;
    if (twin >= 0) twins[twin] = edge;
  };
  for (let flips = FLIPS_PER_CORNER * triangles.length; flips > 0 && pending.length > 0; ) {
    const ab = pending.pop() as number;
    const ba = twins[ab];
    if (ba < 0 || !(isBase(ab) || isBase(ba))) continue;
    const bc = following(ab);
    const ad = following(ba);
    const ca = following(bc);
    const db = following(ad);
    const a = triangles[ab];
    const b = triangles[ba];
    const c = triangles[ca];
    const d = triangles[db];
    // The angles at c and d add up to more than a half turn.
    const isIllegal = outlines.turn(a, b, c) * dot(d, a, b) + outlines.turn(b, a, d) * dot(c, a, b) < 0;
    if (!isIllegal || outlines.turn(c, a, d) <= 0 || outlines.turn(d, b, c) <= 0) continue;
    triangles[ab] = d;
    triangles[ba] = c;
    link(ab, twins[db]);
    link(ba, twins[ca]);
    link(ca, db);
    pending.push(ab, bc, ba, ad);
    flips--;
  }
}

/** For each half-edge, the one that runs the other way, or −1. */
function twinsOf(triangles: readonly number[]): Int32Array {
  const twins = new Int32Array(triangles.length).fill(-1);
  const mask = 2 ** Math.ceil(Math.log2(2 * triangles.length)) - 1;
  const table = new Int32Array(mask + 1).fill(-1);
  for (let edge = 0; edge < triangles.length; edge++) {
    const from = triangles[edge];
    const to = triangles[following(edge)];
    let at = ((Math.imul(Math.min(from, to), 0x9e3779b1) ^ Math.imul(Math.max(from, to), 0x85ebca6b)) >>> 5) & mask;
    const isTwin = (other: number): boolean =>
      twins[other] < 0 && triangles[other] === to && triangles[following(other)] === from;
    while (table[at] >= 0 && !isTwin(table[at])) at = (at + 1) & mask;
    if (table[at] < 0) table[at] = edge;
    else [twins[edge], twins[table[at]]] = [table[at], edge];
  }
  return twins;
}
