import type { Box } from '../numeric/vector.js';
import type { Bezier } from './bezier.js';

/** Boxes around ever shorter runs of consecutive parts. Neighbours on a curve are near in space, so nothing is sorted. */
export interface BoxTree<Part> {
  readonly box: Box;
  readonly children?: readonly [BoxTree<Part>, BoxTree<Part>];
  /** The run's first part: in a leaf, its only one. */
  readonly part: Part;
  readonly begin: number;
  readonly end: number;
}

export function boxTree<Part extends { piece: Bezier }>(
  parts: readonly Part[],
  begin = 0,
  end = parts.length,
): BoxTree<Part> {
  const part = parts[begin];
  if (end - begin === 1) return { box: part.piece.box(), children: undefined, part, begin, end };
  const middle = (begin + end) >> 1;
  const [left, right] = [boxTree(parts, begin, middle), boxTree(parts, middle, end)];
  const min = left.box.min.map((value, axis) => Math.min(value, right.box.min[axis]));
  const max = left.box.max.map((value, axis) => Math.max(value, right.box.max[axis]));
  return { box: { min, max }, children: [left, right], part, begin, end };
}
