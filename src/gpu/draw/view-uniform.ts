// The host's side of `View` in shaders/draw/frame.wgsl.
import { mapPoint, parallax, type View, viewTolerance } from '../../draw/view.js';
import type { CurveBuffers } from './curve-buffers.js';
import { SCAN_LEVELS, SCAN_WIDTH } from './stages.js';
import { CHORD_TOLERANCE } from './survey.js';

export const VIEW_BYTES = 288;

/** Where each level of the scan starts among the sums, and last where the total is. */
export function scanLevels(blockCount: number): number[] {
  const starts = [0];
  for (let level = 0; level < SCAN_LEVELS; level++)
    starts.push(starts[level] + Math.ceil(blockCount / SCAN_WIDTH ** level));
  return starts;
}

export function viewUniform(
  { store: { blocks }, lowFrom }: CurveBuffers,
  view: View,
  origin: readonly number[],
  counts: { capacity: number; hostBlocks: number; hostVertices: number },
): Uint32Array<ArrayBuffer> {
  const words = new Uint32Array(VIEW_BYTES / 4);
  const floats = new Float32Array(words.buffer);
  const high = origin.map(Math.fround);
  const low = origin.map((value, axis) => Math.fround(value - high[axis]));
  const rounded = high.map((value, axis) => value + low[axis]);
  floats.set(view.matrix);
  // The large translations cancel here, in f64.
  [floats[3], floats[7], floats[11]] = mapPoint(view.matrix, rounded);
  floats.set([...high, view.near, ...low, viewTolerance(view, CHORD_TOLERANCE)], 12);
  floats.set(
    [view.halfWidth, view.halfHeight, ...(view.isPerspective ? [1 / view.near, 0] : [0, 1]), parallax(view)],
    20,
  );
  const levels = scanLevels(blocks.count);
  words.set(
    [blocks.count, counts.capacity, lowFrom, 0, counts.hostBlocks, counts.hostVertices, levels[SCAN_LEVELS]],
    25,
  );
  words.set(levels.slice(0, SCAN_LEVELS), 32);
  for (let degree = 0, start = 2 * blocks.count; degree < 32; start += blocks.byDegree[degree++])
    words[36 + degree] = start;
  floats[68] = view.margin;
  return words;
}
