import type { Region } from '../../region/region.js';
import { type Affine, compose, isSameView, type View } from '../view.js';
import { LoopFlattener } from './flatten-loop.js';
import { GRID_REACH, Outlines } from './outlines.js';
import { normOf, PlaneView, type Polygon, valueAt } from './plane-view.js';
import { triangulate } from './triangulate.js';

/** In pixels. Edges are made twice as fine as they must be, so that the camera can move a while. */
const TOLERANCE = 0.18;
const HEADROOM = 2;
/** The grid is far finer, but on the screen, so a plane that was seen edge-on outgrows it as it turns. */
const GRID_HEADROOM = 16;
/** Triangles cover this many times the screen's width and height. */
const COVERAGE = 2;
/** The pixels that rounding the vertices to f32 may add. */
const ROUNDING = 0.03;
/** In pixels. A rasteriser's rounding cannot turn over a triangle this thick, even after a zoom out. */
const THIN = 0.25;

/** One region's triangles. */
export interface Triangles {
  /** x and y in turn, in the space that `FillView.toView` maps from. */
  readonly points: readonly number[];
  readonly indices: readonly number[];
}

/** Triangulates regions for what is in and around one view, and tells whether the result serves another view. */
export class FillView {
  readonly flattener: LoopFlattener;
  private readonly plane: PlaneView;
  /** A power of two that brings lengths near to pixels, so that no size of scene strains f32. */
  private readonly scale: number;
  private readonly box: readonly number[];

  /** `box` holds all the regions. */
  constructor(
    private readonly view: View,
    box: readonly number[],
  ) {
    this.box = [...box];
    this.plane = new PlaneView(view, originFor(view, box), COVERAGE);
    this.flattener = new LoopFlattener(this.plane, TOLERANCE / HEADROOM);
    this.scale = 2 ** Math.round(Math.log2(this.plane.stretch || 1));
  }

  /** The work is done on the screen, where one grid is fine enough everywhere. The points keep their own places. */
  triangulate(region: Region): Triangles {
    const { plane, scale } = this;
    const cells = GRID_REACH / Math.max(plane.halfWidth, plane.halfHeight);
    const cellOf = (pixels: number): number =>
      Math.min(Math.max(Math.round(cells * pixels) || 0, -GRID_REACH), GRID_REACH);
    const outlines = new Outlines();
    const points: number[] = [];
    for (const loop of region.loops) {
      const polygon = this.flattener.flatten(loop);
      for (let at = 0; at < polygon.length; at += 2) {
        const x = polygon[at];
        const y = polygon[at + 1];
        const w = valueAt(plane.w, x, y);
        if (outlines.add(cellOf(valueAt(plane.x, x, y) / w), cellOf(valueAt(plane.y, x, y) / w)))
          points.push(scale * x, scale * y);
      }
      outlines.close();
      points.length = 2 * outlines.x.length;
    }
    const indices = triangulate(outlines, THIN * cells, (from, to, onScreen) => {
      const [start, end] = [from, to].map((i) => valueAt(plane.w, points[2 * i] / scale, points[2 * i + 1] / scale));
      const along = (onScreen * start) / (onScreen * start + (1 - onScreen) * end);
      for (let axis = 0; axis < 2; axis++)
        points.push((1 - along) * points[2 * from + axis] + along * points[2 * to + axis]);
    });
    return { points, indices };
  }

  /** From the triangles' points to a view's space. */
  toView(next: View): Affine {
    const [x, y] = this.plane.origin;
    return compose(next.matrix, [1 / this.scale, 0, 0, x, 0, 1 / this.scale, 0, y, 0, 0, 0, 0]);
  }

  /** Whether the triangles are complete and fine enough, and not far too fine, for what a view shows of `box`. */
  serves(next: View, box: readonly number[]): boolean {
    if (isSameView(next, this.view) && box.every((side, i) => side === this.box[i])) return true;
    const [old, now] = [this.plane, new PlaneView(next, this.plane.origin)];
    const corners = cornersOf(now.clipBox(box));
    // Each measure is a convex function over a linear one, of the plane or the old screen, and so greatest at a corner.
    let zoom = 0;
    for (const [x, y] of corners) {
      const w = valueAt(now.w, x, y);
      const nearer = valueAt(old.w, x, y) / w;
      const [[a, b, c, d], [e, f, g, h]] = [now.slopeAt(x, y), old.slopeAt(x, y)];
      const slope = normOf(a * h - b * g, b * e - a * f, c * h - d * g, d * e - c * f) / Math.abs(e * h - f * g);
      const rounding = (2 ** -23 * Math.hypot(x, y) * now.stretch) / w;
      if (!(old.shows(x, y) && rounding <= ROUNDING && nearer * slope <= GRID_HEADROOM)) return false;
      zoom = Math.max(zoom, (nearer * now.stretch) / old.stretch);
    }
    return corners.length === 0 || (zoom <= HEADROOM && zoom >= 1 / (2 * HEADROOM));
  }
}

function cornersOf(polygon: Polygon): number[][] {
  return Array.from({ length: polygon.length / 2 }, (_, i) => [polygon[2 * i], polygon[2 * i + 1]]);
}

/** The middle of what shows of a box, drawn towards the nearest of it, where f32 must be the most exact. */
function originFor(view: View, box: readonly number[]): number[] {
  const centre = box[0] <= box[2] ? [box[0] / 2 + box[2] / 2, box[1] / 2 + box[3] / 2] : [0, 0];
  const plane = new PlaneView(view, centre, COVERAGE);
  const corners = cornersOf(plane.clipBox(box));
  const weights = corners.map(([x, y]) => 1 / valueAt(plane.w, x, y));
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return centre.map((start, axis) =>
    corners.reduce((sum, corner, i) => sum + (corner[axis] * weights[i]) / total, start),
  );
}
