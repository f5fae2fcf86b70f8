// The host's side of shaders/draw/blocks.wgsl and bezier.wgsl.
import type { FlatFloats } from '../../core/flat-points.js';
import { type Blocks, type CurveData, fractionOfDomain } from '../../draw/blocks.js';
import { repeatStart } from '../../numeric/repeat.js';

export const BLOCK_WORDS = 8;
const FLAG_SHIFT = 26;
/** In place of the address of weights or tints. */
export const NONE = 0xffffffff;
/** Knot intervals beside the domain, and weights beside a curve's largest, that leave f32 room to multiply and divide. */
const SMALLEST_INTERVAL = 2 ** -100;
const LARGEST_INTERVAL = 2 ** 20;
const SMALLEST_WEIGHT = 2 ** -60;
/** Past this ratio of weights, the kernel's halvings may run out before a piece is flat. */
const MAX_WEIGHT_RATIO = 2 ** 16;
/** Coordinates that are split for one upload, in arrays that stay in the cache. */
const STRETCH = 2 ** 15;
/** An engine optimises a function that is called often sooner than one long loop, and keeps it so. */
const RUN = 256;

let stretches: Float32Array[] | undefined;
const float = /* @__PURE__ */ new Float32Array(1);
const floatBits = /* @__PURE__ */ new Uint32Array(float.buffer);

/** Where a curve's points start in `high`, and its knot intervals, weights and tints in `shape`. */
export interface Address {
  point: number;
  knot: number;
  weight: number;
  tint: number;
}

/** Whether one float holds each coordinate. */
export function fitsFloats(points: FlatFloats): boolean {
  if (points instanceof Float32Array) return true;
  let at = 0;
  while (at < points.length && Math.fround(points[at]) === points[at]) at++;
  return at === points.length;
}

/** Each coordinate as the sum of two floats, a stretch at a time. The arrays hold only during the call of `take`. */
export function splitPoints(
  points: Float64Array,
  take: (at: number, high: Float32Array, low: Float32Array) => void,
): void {
  stretches ??= [new Float32Array(STRETCH), new Float32Array(STRETCH)];
  const [high, low] = stretches;
  for (let at = 0; at < points.length; at += STRETCH) {
    const count = Math.min(STRETCH, points.length - at);
    for (let i = 0; i < count; i += RUN) splitRun(points, at, i, Math.min(i + RUN, count), high, low);
    take(at, high.subarray(0, count), low.subarray(0, count));
  }
}

function splitRun(
  points: Float64Array,
  at: number,
  begin: number,
  end: number,
  high: Float32Array,
  low: Float32Array,
): void {
  for (let i = begin; i < end; i++) {
    const value = points[at + i];
    high[i] = value;
    low[i] = value - Math.fround(value);
  }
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
    target[at + 4] = (blocks.endSpan(block) - first) | (spans << 8) | (degree << 16) | (dimension << 24);
    writeFlags(blocks, block, target, at);
    float[0] = fractionOfDomain(data, first);
    target[at + 6] = floatBits[0];
    target[at + 7] = address.tint === NONE ? NONE : address.tint + 4 * (first - degree);
  }
}

/** Writes the blocks of all the other curves from those of the first, from which only their points differ. */
export function repeatBlocks(blocks: Blocks, { pointCount, dimension }: CurveData, target: Uint32Array): void {
  const each = blocks.starts[1];
  repeatStart(target, BLOCK_WORDS * each);
  for (let block = each, at = BLOCK_WORDS * each; block < blocks.count; block++, at += BLOCK_WORDS) {
    target[at] = blocks.curveOf(block);
    target[at + 1] += target[at] * pointCount * dimension;
    if (blocks.loops > 0) writeFlags(blocks, block, target, at);
  }
}

function writeFlags(blocks: Blocks, block: number, target: Uint32Array, at: number): void {
  target[at + 4] = (target[at + 4] & ((1 << FLAG_SHIFT) - 1)) | (blocks.flagsOf(block) << FLAG_SHIFT);
  target[at + 5] = blocks.loopLength(block);
}
