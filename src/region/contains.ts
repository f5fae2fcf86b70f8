import { memoise } from '../core/memo.js';
import { copyPoint } from '../core/points.js';
import { piecesOf } from '../geometry/piece.js';
import { Frame } from './frame.js';
import { Outline } from './outline.js';
import { checkRegion, type Region } from './region.js';

/** A point on the boundary, to rounding, is inside. The first call builds an index that is kept with the region. */
export function contains(region: Region, point: ArrayLike<number>): boolean {
  checkRegion(region);
  const target = copyPoint(point, 'point', 2);
  const { outline, rounding } = indexed(region);
  return outline.isNear(target, rounding, rounding) || outline.winding(target) > 0;
}

const indexed = /* @__PURE__ */ memoise(({ loops }: Region) => {
  const rounding = new Frame(loops).outerRounding;
  return { outline: new Outline(loops.map(piecesOf), rounding), rounding };
});
