// The host's side of shaders/draw/blocks.wgsl and bezier.wgsl.
import type { FlatFloats } from '../../core/flat-points.js';
import { type Blocks, type CurveData, fractionOfDomain } from '../../draw/blocks.js';

export const BLOCK_WORDS = 8;
/** In place of the address of weights or tints. */
export const NONE = 0xffffffff;
/** Knot intervals beside the domain, and weights beside a curve's largest, that leave f32 room to multiply and divide. */
const SMALLEST_INTERVAL = 2 ** -100;
const LARGEST_INTERVAL = 2 ** 20;
const SMALLEST_WEIGHT = 2 ** -60;
/** Past this ratio of weights, the kernel's halvings may run out before a piece is flat. */
const MAX_WEIGHT_RATIO = 2 ** 16;

const float = /* @__PURE__ */ new Float32Array(1);
const floatBits = /* @__PURE__ */ new Uint32Array(float.buffer);

/** Where a curve's points start in `high`, and its knot intervals, weights and tints in `shape`. */
export interface Address {
  point: number;
  knot: number;
  weight: number;
  tint: number;
}

/** Each coordinate as the sum of two floats. There is no `low` if one float holds them all. */
export function splitPoints(points: FlatFloats): { high: Float32Array; low: Float32Array | undefined } {
  if (points instanceof Float32Array) return { high: points, low: undefined };
  const high = new Float32Array(points);
  const first = firstRounded(points, high);
  return { high, low: first < points.length ? remainders(points, high, first) : undefined };
}

function firstRounded(points: Float64Array, high: Float32Array): number {
  let at = 0;
  while (at < points.length && high[at] === points[at]) at++;
  return at;
}

function remainders(points: Float64Array, high: Float32Array, first: number): Float32Array {
  const low = new Float32Array(points.length);
  for (let at = first; at < points.length; at++) low[at] = points[at] - high[at];
  return low;
}

/** Writes the interval after each knot. False if f32 cannot tell their sizes apart. */
export function writeIntervals(curve: CurveData, target: Float32Array, at: number): boolean {
  const { knots, knotStart } = curve;
  const count = curve.pointCount + curve.degree;
  const extent = knots[knotStart + curve.pointCount] - knots[knotStart + curve.degree];
  let fits = true;
  for (let i = 0; i < count; i++) {
    const interval = knots[knotStart + i + 1] - knots[knotStart + i];
    target[at + i] = interval === 0 ? 0 : Math.min(Math.max(interval / extent, SMALLEST_INTERVAL), LARGEST_INTERVAL);
    if (target[at + i] === SMALLEST_INTERVAL || target[at + i] === LARGEST_INTERVAL) fits = false;
  }
  return fits;
}

/** False if they lie too far apart for the kernel to be sure of its tolerance. */
export function writeWeights(
  { weights, weightStart, pointCount }: CurveData,
  target: Float32Array,
  at: number,
): boolean {
  if (!weights) return true;
  let heaviest = 0;
  for (let i = 0; i < pointCount; i++) heaviest = Math.max(heaviest, weights[weightStart + i]);
  let fits = true;
  for (let i = 0; i < pointCount; i++) {
    target[at + i] = Math.max(weights[weightStart + i] / heaviest, SMALLEST_WEIGHT);
    if (target[at + i] * MAX_WEIGHT_RATIO < 1) fits = false;
  }
  return fits;
}

/** Writes a curve's blocks from word `at` on. Empty ones stay zero. */
export function writeBlocks(
  blocks: Blocks,
  curve: number,
  data: CurveData,
  address: Address,
  target: Uint32Array,
  at: number,
): void {
  const { degree, dimension, weights } = data;
  for (let block = blocks.starts[curve]; block < blocks.starts[curve + 1]; block++, at += BLOCK_WORDS) {
    const spans = blocks.spanCount(block);
    if (spans === 0) return;
    const first = blocks.firstSpan(block);
    target[at] = curve;
    target[at + 1] = address.point + (first - degree) * dimension;
    target[at + 2] = address.knot + first;
    target[at + 3] = weights ? address.weight + first - degree : NONE;
    target[at + 4] =
      (blocks.endSpan(block) - first) | (spans << 8) | (degree << 16) | ((dimension + 4 * blocks.flagsOf(block)) << 24);
    target[at + 5] = blocks.loopLength(block);
    float[0] = fractionOfDomain(data, first);
    target[at + 6] = floatBits[0];
    target[at + 7] = address.tint === NONE ? NONE : address.tint + 4 * (first - degree);
  }
}
