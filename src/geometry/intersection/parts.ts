import type { Spline } from '../../core/spline.js';
import { boxDistance, distance } from '../../numeric/vector.js';
import { type BoxTree, boxTree } from '../box-tree.js';
import type { Piece } from '../piece.js';
import { motionsOf, stretchesOf } from '../stretches.js';
import { gentleSegments, type Segment } from './segment.js';

/** A gentle segment of a spline. */
export interface Part {
  readonly index: number;
  readonly segment: Segment;
  /** What the segment was cut from. */
  readonly source: Piece;
  /** The segment's own curve, for the tree. */
  readonly piece: Segment['curve'];
  /** Numbers for its two ends. A part shares one with the next unless the curve jumps, and the last with the first if it is closed. */
  readonly joints: [number, number];
  /** Unless the curve starts or jumps here. */
  readonly previous: Part | undefined;
}

export function partsOf(spline: Spline, tolerance: number, rounding: number): Part[] {
  const stretches = stretchesOf(spline);
  const parts: Part[] = [];
  const meet = (a: Part, b: Segment): boolean => distance(a.piece.end, b.curve.start) <= tolerance;
  // A curve that never moves is its points.
  for (const { piece: source } of stretches.length > 0 ? stretches : motionsOf(spline)) {
    for (const segment of gentleSegments(source, rounding, tolerance / 32)) {
      const [index, before] = [parts.length, parts.at(-1)];
      const previous = before && meet(before, segment) ? before : undefined;
      const joints: [number, number] = [previous?.joints[1] ?? 2 * index, 2 * index + 1];
      parts.push({ index, segment, source, piece: segment.curve, joints, previous });
    }
  }
  const last = parts[parts.length - 1];
  if (meet(last, parts[0].segment)) last.joints[1] = 0;
  return parts;
}

/** The pairs of parts whose boxes are within reach. Of one list, only pairs of different parts, the earlier first. */
export function nearPairs(first: readonly Part[], second: readonly Part[], reach: number): [Part, Part][] {
  const pairs: [Part, Part][] = [];
  const visit = (a: BoxTree<Part>, b: BoxTree<Part>): void => {
    if ((first === second && a.begin >= b.end - 1) || boxDistance(a.box, b.box) > reach) return;
    if (a.children && (!b.children || a.end - a.begin >= b.end - b.begin)) {
      for (const child of a.children) visit(child, b);
    } else if (b.children) {
      for (const child of b.children) visit(a, child);
    } else {
      pairs.push([a.part, b.part]);
    }
  };
  const tree = boxTree(first);
  visit(tree, first === second ? tree : boxTree(second));
  return pairs;
}
