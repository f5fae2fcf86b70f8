// The twin of shaders/draw/tessellate.wgsl, in f64. Only this one makes dashes.
import { Bezier } from './bezier.js';
import { type CurveData, fractionOfDomain } from './blocks.js';
import type { CurveStore } from './curve-store.js';
import { Dasher } from './dasher.js';
import { Polylines, packColor, vertexFloats } from './polylines.js';
import { divisorAt, IDENTITY, isOutOfView, parallax, type View, viewTolerance } from './view.js';

/** A piece that needs more chords is halved, so that detail follows the curve and what is off screen drops out. */
export const MAX_CHORDS = 32;
/** A piece of more pixels is halved even if it is straight: a rasteriser clips long chords coarsely. */
export const MAX_PIECE_SIZE = 2 ** 14;
/** Where a style doesn't vary evenly along a chord, a span gets this many, but none shorter than so many pixels. */
export const STYLE_CHORDS = 24;
export const STYLE_CHORD_SIZE = 4;
/** In pixels. Ends that are this near make a closed curve. */
export const SEAM_GAP = 0.1;

/** Polylines in view space whose chords stay within a tolerance of the curves, wherever they show. */
export class Tessellation extends Polylines {
  /** Whether anything was left out as off screen. */
  isCulled = false;
  protected dasher: Dasher;
  private readonly tolerance: number;
  private readonly parallax: number;
  private readonly span = new Bezier();
  /** The span's tints as two curves: red, green and blue, and green, blue and the width. */
  private readonly tints = [new Bezier(), new Bezier()];
  private readonly chords = new Float64Array(8 * (MAX_CHORDS + 1));
  private readonly vertex = new Float64Array(8);
  private curve = -1;
  private block = -1;
  private isTinted = false;
  private isDashed = false;
  /** The span's ends, as fractions of the domain. */
  private from = 0;
  private to = 1;
  /** The vertex kept free before a curve that may be closed. */
  private spare = -1;

  constructor(
    protected readonly store: CurveStore,
    readonly view: View,
    pixels: number,
  ) {
    super(vertexFloats(store.isStyled));
    this.tolerance = viewTolerance(view, pixels);
    this.parallax = parallax(view);
    this.dasher = new Dasher(view);
  }

  /** Forgets the vertices so far. */
  clear(): void {
    this.count = 0;
    this.curve = -1;
  }

  /** A curve's blocks must come in order. */
  addBlock(block: number): void {
    const { blocks, styles } = this.store;
    const curve = blocks.curveOf(block);
    const data = this.store.read(curve);
    const isSameCurve = curve === this.curve && block > this.block;
    const dash = styles.dashOf(curve);
    this.isOpen &&= isSameCurve && block === this.block + 1 && blocks.continues(block);
    if (dash && !isSameCurve) this.dasher.begin(dash);
    for (
      let span = isSameCurve ? blocks.endSpan(this.block) : data.degree;
      dash && span < blocks.firstSpan(block);
      span++
    ) {
      if (this.span.load(data, span, this.view.matrix)) this.dasher.skip(this.span);
    }
    if (!isSameCurve) this.spare = -1;
    if (blocks.loopLength(block) > 0 && !dash) {
      this.spare = this.count;
      this.add(this.vertex.fill(0), curve);
      this.isOpen = false;
    }
    this.curve = curve;
    this.block = block;
    this.isDashed = dash !== undefined;
    for (let span = blocks.firstSpan(block); span < blocks.endSpan(block); span++) {
      if (!this.span.load(data, span, this.view.matrix)) continue;
      if (this.stride > 4) this.loadStyle(data, span);
      this.addPiece(this.span);
    }
    if (blocks.closesLoop(block) && this.spare >= 0 && this.meetsStart()) this.closeSeam(this.spare);
  }

  private loadStyle(data: CurveData, span: number): void {
    this.from = fractionOfDomain(data, span);
    this.to = fractionOfDomain(data, span + 1);
    const points = this.store.styles.tints.get(this.curve);
    this.isTinted = points !== undefined;
    for (let pointStart = 0; points && pointStart < 2; pointStart++) {
      this.tints[pointStart].load({ ...data, points, pointStart, dimension: 4 }, span, IDENTITY);
    }
  }

  private addPiece(piece: Bezier): void {
    const { box, isRational } = piece;
    if (isOutOfView(this.view, box)) {
      this.isCulled = true;
      this.isOpen = false;
      if (this.isDashed) this.dasher.skip(piece);
      return;
    }
    const w = divisorAt(this.view, box[2]);
    const tolerance = this.tolerance * w;
    const size = Math.max(box[3] - box[0], box[4] - box[1], this.parallax * (box[5] - box[2]));
    // A straight piece may still run unevenly in t, which a style would show.
    const isOneChord = (this.stride === 4 || isRational) && piece.isFlat(tolerance);
    let chords = isOneChord ? 1 : Math.ceil(Math.sqrt(piece.bend() / (8 * tolerance))) || 1;
    if (this.stride > 4 && (isRational || (this.isTinted && piece.degree > 1))) {
      chords = Math.max(
        chords,
        Math.ceil(Math.min(STYLE_CHORDS * (piece.to - piece.from), size / (STYLE_CHORD_SIZE * w))),
      );
    }
    if ((chords > MAX_CHORDS || size > MAX_PIECE_SIZE * w) && piece.canSplit) {
      const halves = piece.split();
      this.addPiece(halves[0]);
      this.addPiece(halves[1]);
    } else {
      this.addChords(piece, Math.min(chords, MAX_CHORDS));
    }
  }

  private addChords(piece: Bezier, chords: number): void {
    if (this.isDashed && piece.degree > 0) {
      for (let i = 0; i <= chords; i++) this.writeVertex(piece, i / chords, this.chords, this.stride * i);
      this.dasher.add(piece, this.chords, chords + 1, this.curve, this);
      return;
    }
    for (let i = this.isOpen ? 1 : 0; i <= chords; i++) {
      this.writeVertex(piece, i / chords, this.vertex, 0);
      this.add(this.vertex, this.curve);
    }
  }

  private writeVertex(piece: Bezier, along: number, target: Float64Array, at: number): void {
    if (this.stride > 4) {
      const u = piece.from + along * (piece.to - piece.from);
      if (this.isTinted) {
        this.tints[1].writePoint(u, target, at + 4);
        this.tints[0].writePoint(u, target, at);
      }
      target[at + 4] = this.from + u * (this.to - this.from);
      target[at + 5] = this.isTinted ? packColor(target[at], target[at + 1], target[at + 2]) : -1;
      if (!this.isTinted) target[at + 6] = -1;
    }
    piece.writePoint(along, target, at);
  }

  private meetsStart(): boolean {
    const { vertices, stride } = this;
    const [first, last] = [stride * (this.spare + 1), stride * (this.count - 1)];
    const gap = SEAM_GAP * divisorAt(this.view, vertices[last + 2]);
    return (
      this.isOpen && last > first && [0, 1].every((i) => Math.abs(vertices[first + i] - vertices[last + i]) <= gap)
    );
  }
}
