import type { CurveStore } from './curve-store.js';
import { Dasher } from './dasher.js';
import { Tessellation } from './tessellate.js';
import {
  type Affine,
  compose,
  divisorAt,
  IDENTITY,
  invert,
  isOutOfView,
  mapBox,
  mapPoint,
  parallax,
  stretchOf,
  type View,
  viewTolerance,
} from './view.js';

/** In pixels. Chords are made twice as fine as they must be, so that the camera can move a while. */
const TOLERANCE = 0.2;
const HEADROOM = 2;
/** They cover this many times the screen's width and height. */
const COVERAGE = 2;
/** The pixels that rounding the vertices to f32 may add. */
const ROUNDING = 0.03;

/** Chords for what is in and around one view, made on the CPU, and the test of whether they serve another view. */
export class CachedTessellation extends Tessellation {
  /** Curve i had the vertices from `starts[i]` up to `starts[i + 1]` when they were first made. */
  readonly starts: Uint32Array;
  private readonly inverse: Affine | undefined;
  private readonly box = Float64Array.of(Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity);

  constructor(
    curves: CurveStore,
    private readonly screen: View,
  ) {
    const covered = {
      ...screen,
      halfWidth: COVERAGE * screen.halfWidth,
      halfHeight: COVERAGE * screen.halfHeight,
      margin: COVERAGE * screen.margin,
    };
    super(curves, covered, TOLERANCE / HEADROOM);
    this.inverse = invert(screen.matrix);
    this.starts = new Uint32Array(curves.size + 1);
    let next = 0;
    for (const block of this.blocksInView()) {
      for (const curve = curves.blocks.curveOf(block); next <= curve; next++) this.starts[next] = this.count;
      this.addBlock(block);
    }
    this.starts.fill(this.count, next);
    this.enclose();
  }

  /** Replaces `vertices` with those of one curve. */
  redo(curve: number): void {
    const { starts } = this.store.blocks;
    this.clear();
    for (let block = starts[curve]; block < starts[curve + 1]; block++) this.addBlock(block);
    this.enclose();
  }

  /** Has later dashes measured as another view sees them. `map` is what `mapTo` gave for it. */
  measureIn(next: View, map: Affine): void {
    this.dasher = new Dasher(next, map);
  }

  /** The map from these vertices to another view's space, if they are complete and fine enough for it. */
  mapTo(next: View): Affine | undefined {
    const { screen, view, box } = this;
    if (next.isPerspective !== view.isPerspective) return undefined;
    if (next.near === screen.near && next.matrix.every((value, at) => value === screen.matrix[at])) {
      return next.halfWidth <= view.halfWidth && next.halfHeight <= view.halfHeight && next.margin <= view.margin
        ? IDENTITY
        : undefined;
    }
    const map = this.inverse && compose(next.matrix, this.inverse);
    if (!map || (this.isCulled && !this.covers(next, map))) return undefined;
    if (box[0] > box[3]) return map;

    // The tolerance grows with w, which is linear, so what holds at the corners of the box holds inside it.
    const zoom = (stretchOf(map) * viewTolerance(view, 1)) / viewTolerance(next, 1);
    let most = 0;
    for (const corner of cornersOf(box)) {
      const w = next.isPerspective ? mapPoint(map, corner)[2] / next.near : 1;
      const spread = [0, 4, 8].map((row) => corner.reduce((sum, x, axis) => sum + Math.abs(map[row + axis] * x), 0));
      const rounding = 2 ** -22 * (Math.max(spread[0], spread[1]) + parallax(next) * spread[2]);
      if (!(w >= 1 && rounding <= ROUNDING * w)) return undefined;
      most = Math.max(most, (zoom * divisorAt(view, corner[2])) / w);
    }
    return most <= HEADROOM && most >= 1 / (4 * HEADROOM) ? map : undefined;
  }

  /** Whether all that the next view can show of the curves' box lies in what this one covered. */
  private covers(next: View, map: Affine): boolean {
    const { view } = this;
    const { nodes, root } = this.store.tree;
    const scene = new Float64Array(6);
    mapBox(next.matrix, nodes, root, scene);
    const back = invert(map);
    if (!back) return false;
    const depths = [Math.max(scene[2], next.near), Math.max(scene[5], next.near)];
    return cornersOf([-1, -1, depths[0], 1, 1, depths[1]]).every(([across, up, depth]) => {
      const reach = divisorAt(next, depth);
      const [x, y, z] = mapPoint(back, [
        across * (next.halfWidth * reach + next.margin),
        up * (next.halfHeight * reach + next.margin),
        depth,
      ]);
      const w = divisorAt(view, z);
      return (
        z >= view.near &&
        Math.abs(x) <= view.halfWidth * w + view.margin &&
        Math.abs(y) <= view.halfHeight * w + view.margin
      );
    });
  }

  private blocksInView(): Uint32Array {
    const { tree } = this.store;
    const box = new Float64Array(6);
    const found: number[] = [];
    tree.walk((node, block) => {
      mapBox(this.view.matrix, tree.nodes, node, box);
      const isOut = isOutOfView(this.view, box);
      if (isOut) this.isCulled = true;
      else if (block >= 0) found.push(block);
      return !isOut;
    });
    return Uint32Array.from(found).sort();
  }

  private enclose(): void {
    const { vertices, box, stride } = this;
    for (let at = 0; at < stride * this.count; at += stride) {
      // A vertex that no chord uses may hold anything.
      if (vertices[at + 3] < 0 && !(vertices[at + 3 - stride] >= 0)) continue;
      for (let axis = 0; axis < 3; axis++) {
        if (vertices[at + axis] < box[axis]) box[axis] = vertices[at + axis];
        if (vertices[at + axis] > box[axis + 3]) box[axis + 3] = vertices[at + axis];
      }
    }
  }
}

function cornersOf(box: ArrayLike<number>): number[][] {
  return Array.from({ length: 8 }, (_, corner) => [0, 1, 2].map((axis) => box[axis + 3 * ((corner >> axis) & 1)]));
}
