// The twin of shaders/draw/tessellate.wgsl, in f64.
import { Bezier } from './bezier.js';
import type { CurveStore } from './curve-store.js';
import { divisorAt, isOutOfView, parallax, type View, viewTolerance } from './view.js';

/** A piece that needs more chords is halved, so that detail follows the curve and what is off screen drops out. */
export const MAX_CHORDS = 32;
/** A piece of more pixels is halved even if it is straight: a rasteriser clips long chords coarsely. */
export const MAX_PIECE_SIZE = 2 ** 14;
/** Stands in place of the curve at a polyline's last vertex. */
export const NO_CHORD = -1;

/** Polylines in view space whose chords stay within a tolerance of the curves, wherever they show. */
export class Tessellation {
  /** For each vertex x, y, z, and the curve whose chord starts there. */
  vertices = new Float32Array(256);
  count = 0;
  /** Whether anything was left out as off screen. */
  isCulled = false;
  private readonly tolerance: number;
  private readonly parallax: number;
  private readonly span = new Bezier();
  private curve = 0;
  private block = -1;
  /** Whether the last vertex is where the next piece starts. */
  private isOpen = false;

  constructor(
    private readonly store: CurveStore,
    readonly view: View,
    pixels: number,
  ) {
    this.tolerance = viewTolerance(view, pixels);
    this.parallax = parallax(view);
  }

  addBlock(block: number): void {
    const { blocks } = this.store;
    this.curve = blocks.curveOf(block);
    this.isOpen &&= block === this.block + 1 && blocks.continues(block);
    this.block = block;
    const data = this.store.read(this.curve);
    for (let span = blocks.firstSpan(block); span < blocks.endSpan(block); span++) {
      if (this.span.load(data, span, this.view.matrix)) this.addPiece(this.span);
    }
  }

  private addPiece(piece: Bezier): void {
    const { box } = piece;
    if (isOutOfView(this.view, box)) {
      this.isCulled = true;
      this.isOpen = false;
      return;
    }
    const w = divisorAt(this.view, box[2]);
    const tolerance = this.tolerance * w;
    const chords = piece.isFlat(tolerance) ? 1 : Math.ceil(Math.sqrt(piece.bend() / (8 * tolerance))) || 1;
    const size = Math.max(box[3] - box[0], box[4] - box[1], this.parallax * (box[5] - box[2]));
    if ((chords > MAX_CHORDS || size > MAX_PIECE_SIZE * w) && piece.canSplit) {
      const halves = piece.split();
      this.addPiece(halves[0]);
      this.addPiece(halves[1]);
    } else {
      this.addChords(piece, Math.min(chords, MAX_CHORDS));
    }
  }

  private addChords(piece: Bezier, chords: number): void {
    if (4 * (this.count + chords + 1) > this.vertices.length) {
      const grown = new Float32Array(2 * this.vertices.length);
      grown.set(this.vertices);
      this.vertices = grown;
    }
    const { vertices } = this;
    if (!this.isOpen) piece.writePoint(0, vertices, 4 * this.count++);
    for (let i = 1; i <= chords; i++) {
      vertices[4 * this.count - 1] = this.curve;
      piece.writePoint(i / chords, vertices, 4 * this.count++);
    }
    vertices[4 * this.count - 1] = NO_CHORD;
    this.isOpen = true;
  }
}
