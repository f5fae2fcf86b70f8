// What the host works out for a view before the GPU tessellates it. It visits a few nodes of the tree, never every curve.
import { NODE } from '../../draw/block-tree.js';
import { STYLE_CHORDS } from '../../draw/tessellate.js';
import {
  divisorAt,
  invert,
  isOutOfView,
  mapBox,
  mapPoint,
  parallax,
  stretchOf,
  type View,
  viewTolerance,
} from '../../draw/view.js';
import type { CurveBuffers } from './curve-buffers.js';

/** In pixels. Together they stay under the quarter of a pixel that is promised. */
export const CHORD_TOLERANCE = 0.18;
const ROUNDING_TOLERANCE = 0.05;
/** The tree is followed this deep to bound the chords, and through this many deeper nodes that hold much of the bound. */
const BOUND_DEPTH = 4;
const DEEPER_NODES = 24;
/** Halving rounds each half's chords up, and hidden halves take one each. */
const HALVING_ALLOWANCE = 1.25;
/** Past these sizes f32 overflows: a coordinate, and a length that the kernel squares. */
const MAX_COORDINATE = 1e37;
const MAX_LENGTH = 1e17;

export interface Survey {
  /** A point near what is on screen. The kernels measure from it, so that f32 keeps the digits that show. */
  readonly origin: readonly number[];
  /** The blocks in view that are dashed, or that f32 would misplace, in order. */
  readonly hostBlocks: Uint32Array;
  /** The others have no more vertices than this. Infinity if the host cannot tell. */
  readonly vertexBound: number;
}

const box = /* @__PURE__ */ new Float64Array(6);

/** A bound of `enough` or less is not tightened further. */
export function survey(buffers: CurveBuffers, view: View, enough: number): Survey {
  const { store, hostCurves } = buffers;
  const degree = store.blocks.maxDegree;
  if (store.hasOnlyMoved && (store.pointBuffer || hostCurves.size + store.styles.dashed.size === 0)) {
    // Points that move each frame aren't worth a tree while a cube around them all shows that f32 will do.
    const { reach } = store;
    const cube = [-reach, -reach, -reach, reach, reach, reach];
    const origin = originFor(view, cube, 0);
    if (store.pointBuffer || !isMisplaced(view, origin, cube, 0, degree)) {
      return { origin, hostBlocks: new Uint32Array(), vertexBound: Infinity };
    }
  }
  const { tree, blocks } = store;
  const origin = originFor(view, tree.nodes, tree.root);
  if (store.pointBuffer) return { origin, hostBlocks: new Uint32Array(), vertexBound: Infinity };

  const found = new Set<number>();
  tree.walk((node, block) => {
    const needsHost = isMisplaced(view, origin, tree.nodes, node, degree);
    if (needsHost && block >= 0) found.add(block);
    return needsHost;
  });
  for (const curve of [...hostCurves, ...store.styles.dashed]) {
    for (let block = blocks.starts[curve]; block < blocks.starts[curve + 1]; block++) {
      mapBox(view.matrix, tree.nodes, tree.nodeOf(block), box);
      if (blocks.spanCount(block) > 0 && !isOutOfView(view, box)) found.add(block);
    }
  }

  const detail = Math.sqrt(stretchOf(view.matrix) / viewTolerance(view, CHORD_TOLERANCE));
  const perSpan = 2 + (blocks.loops > 0 ? 2 : 0) + (store.isStyled ? STYLE_CHORDS : 0);
  let vertexBound = 0;
  let deeper = 0;
  tree.walk((node, block, depth) => {
    mapBox(view.matrix, tree.nodes, node, box);
    if (found.has(block) || isOutOfView(view, box, divisorAt(view, box[5]))) return false;
    const chords = (tree.nodes[node + NODE.complexity] * detail) / Math.sqrt(divisorAt(view, box[2]));
    const own = perSpan * tree.nodes[node + NODE.spans] + HALVING_ALLOWANCE * chords;
    // At a deep zoom nearly all of a node is off screen, and counting it would make the bound grow with the curves.
    const opens = depth < BOUND_DEPTH ? own > enough / 4 ** depth : own > enough / 4 && deeper++ < DEEPER_NODES;
    if (block < 0 && opens) return true;
    vertexBound += own;
    return false;
  });
  return { origin, hostBlocks: Uint32Array.from(found).sort(), vertexBound: vertexBound || 0 };
}

/** Where the line of sight enters a box, or passes it. */
function originFor(view: View, boxes: ArrayLike<number>, at: number): number[] {
  const inverse = invert(view.matrix);
  if (!inverse) return [0, 1, 2].map((axis) => boxes[at + axis] / 2 + boxes[at + 3 + axis] / 2);
  let entry = -Infinity;
  for (let axis = 0; axis < 3; axis++) {
    const [slope, start] = [inverse[4 * axis + 2], inverse[4 * axis + 3]];
    if (slope !== 0) entry = Math.max(entry, (boxes[at + axis + (slope > 0 ? 0 : 3)] - start) / slope);
  }
  mapBox(view.matrix, boxes, at, box);
  return mapPoint(inverse, [0, 0, Math.max(Math.min(Math.max(entry, box[2]), box[5]), view.near)]);
}

/** Whether the kernels' rounding could show for anything in a box. What holds for a box holds for those inside it. */
function isMisplaced(
  view: View,
  origin: readonly number[],
  boxes: ArrayLike<number>,
  at: number,
  degree: number,
): boolean {
  const { matrix } = view;
  mapBox(matrix, boxes, at, box);
  let error = 0;
  for (let row = 0; row < 3; row++) {
    let offset = matrix[4 * row + 3];
    let reach = 0;
    for (let axis = 0; axis < 3; axis++) {
      const [least, most, factor] = [boxes[at + axis], boxes[at + 3 + axis], matrix[4 * row + axis]];
      const magnitude = Math.max(-least, most, Math.abs(origin[axis]));
      if (magnitude > MAX_COORDINATE || Math.abs(factor) > MAX_COORDINATE) return true;
      offset += factor * origin[axis];
      // The low parts round too, and a GPU may flush the smallest floats to zero.
      reach +=
        Math.abs(factor) * (Math.max(origin[axis] - least, most - origin[axis]) + 2 ** -24 * magnitude + 2 ** -100);
    }
    if (!(reach + Math.abs(offset) < MAX_LENGTH)) return true;
    const size = box[row + 3] - box[row];
    const rounding = 2 ** -24 * (4 * reach + Math.abs(offset) + (4 + degree) * size);
    // Depth shows only by parallax, but its rounding must not pass for a bend either.
    error = row < 2 ? Math.max(error, rounding) : Math.max(error + parallax(view) * rounding, 2 ** -26 * size);
  }
  // A box that is just out of view could be misplaced into it.
  return error > ROUNDING_TOLERANCE * divisorAt(view, box[2]) && !isOutOfView(view, box, error);
}
