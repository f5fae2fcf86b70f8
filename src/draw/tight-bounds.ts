import { Bezier } from './bezier.js';
import type { CurveStore } from './curve-store.js';
import { IDENTITY } from './view.js';

/** The box around the curves themselves, to rounding: the least x, y and z, then the greatest. There must be a curve. */
export function tightBounds(store: CurveStore): number[] {
  const span = new Bezier();
  return [0, 1, 2, 3, 4, 5].map((side) => extreme(store, span, side));
}

/** Only blocks whose control points reach past the best so far are looked at, and halved where they still do. */
function extreme(store: CurveStore, whole: Bezier, side: number): number {
  const { tree, blocks } = store;
  const axis = side % 3;
  const sign = side < 3 ? 1 : -1;
  let best = Infinity;
  const improve = (piece: Bezier, rounding: number): void => {
    const { points, base, degree } = piece;
    best = Math.min(best, sign * (base[axis] + points[axis]), sign * (base[axis] + points[4 * degree + axis]));
    if (sign * piece.box[side] >= best - rounding || !piece.canSplit) return;
    const halves = piece.split();
    const first = sign * halves[0].box[side] <= sign * halves[1].box[side] ? 0 : 1;
    improve(halves[first], rounding);
    improve(halves[1 - first], rounding);
  };
  const cost = (node: number): number => {
    const reach = sign * tree.nodes[node + side];
    return reach < best ? reach : Infinity;
  };
  tree.search(Infinity, cost, (block) => {
    const data = store.read(blocks.curveOf(block));
    for (let span = blocks.firstSpan(block); span < blocks.endSpan(block); span++) {
      if (whole.load(data, span, IDENTITY)) improve(whole, 2 ** -50 * (whole.box[axis + 3] - whole.box[axis]));
    }
    return best;
  });
  return sign * best + 0;
}
