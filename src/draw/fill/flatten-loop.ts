import { memoise } from '../../core/memo.js';
import type { Spline } from '../../core/spline.js';
import { Bezier } from '../bezier.js';
import type { CurveData } from '../blocks.js';
import { MAX_CHORDS } from '../tessellate.js';
import type { PlaneView, Polygon } from './plane-view.js';
import { EMPTY_BOX, enclose } from './region-store.js';

/** A long loop is culled this many spans at a time. */
const RUN = 32;

const runBoxes = /* @__PURE__ */ memoise(({ points, degree, basis }: Spline) =>
  Array.from({ length: Math.ceil((basis.size - degree) / RUN) }, (_, run) =>
    enclose([...EMPTY_BOX], points, 2 * RUN * run, 2 * Math.min(RUN * (run + 1) + degree, basis.size)),
  ),
);

/**
 * Turns closed planar splines into polygons, less the view's origin, that are within `pixels` of them where they show.
 * A hidden piece becomes one chord, which is hidden too, so every point in view keeps its winding number.
 */
export class LoopFlattener {
  private readonly span = new Bezier();
  private readonly point = new Float64Array(3);
  private readonly shift: number[];
  private readonly tolerance: number;
  private polygon: Polygon = [];

  constructor(
    private readonly view: PlaneView,
    pixels: number,
  ) {
    this.shift = [1, 0, 0, -view.origin[0], 0, 1, 0, -view.origin[1], 0, 0, 0, 0];
    this.tolerance = pixels / view.stretch;
  }

  /** Whether a box in the plane's own coordinates is out of view. */
  hides(boxes: ArrayLike<number>, at = 0): boolean {
    const [x, y] = this.view.origin;
    return this.view.hides(boxes[at] - x, boxes[at + 1] - y, boxes[at + 2] - x, boxes[at + 3] - y);
  }

  /** The polygon is clipped to the view. */
  flatten(loop: Spline): Polygon {
    const { degree, points, knots, weights, basis } = loop;
    const starts = { pointStart: 0, knotStart: 0, weightStart: 0 };
    const data: CurveData = { degree, dimension: 2, pointCount: basis.size, points, knots, weights, ...starts };
    const boxes = basis.size - degree > RUN ? runBoxes(loop) : undefined;
    this.polygon = [];
    for (let run = 0, first = degree; first < basis.size; run++, first += RUN) {
      const isHidden = boxes !== undefined && this.hides(boxes[run]);
      for (let span = first; span < Math.min(first + RUN, basis.size); span++) {
        if (!this.span.load(data, span, this.shift)) continue;
        this.addPiece(this.span);
        if (isHidden) break;
      }
    }
    return this.view.clip(this.polygon);
  }

  /** Adds all its vertices but the last, which is the next piece's first. */
  private addPiece(piece: Bezier): void {
    const { view, point, polygon } = this;
    const { box } = piece;
    const tolerance = this.tolerance * view.nearest(box[0], box[1], box[3], box[4]);
    const isOneChord = piece.degree < 2 || view.hides(box[0], box[1], box[3], box[4]) || piece.isFlat(tolerance);
    const needed = isOneChord ? 1 : Math.ceil(Math.sqrt(piece.bend() / (8 * tolerance))) || 1;
    if (needed > MAX_CHORDS && piece.canSplit) {
      for (const half of piece.split()) this.addPiece(half);
      return;
    }
    for (let i = 0, chords = Math.min(needed, MAX_CHORDS); i < chords; i++) {
      piece.writePoint(i / chords, point, 0);
      polygon.push(point[0], point[1]);
    }
  }
}
