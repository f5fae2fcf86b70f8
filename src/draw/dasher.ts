import type { Bezier } from './bezier.js';
import type { Polylines } from './polylines.js';
import type { Dash } from './styles.js';
import { type Affine, compose, divisorAt, IDENTITY, type View } from './view.js';

/** A pattern whose period shows shorter than this many pixels is drawn solid. */
const MIN_PERIOD = 2;
/** Of a period, and of a piece's own length. */
const LENGTH_TOLERANCE = { ofPeriod: 1e-3, ofLength: 1e-6 };
const LENGTH_CHORDS = 16;

/** Cuts a curve's chords into dashes, by the length of the curve itself from its start. */
export class Dasher {
  /** From the curve's start to where the next piece starts. */
  private length = 0;
  private dash: Dash = { pattern: [], offset: 0, isInWorld: false };
  private period = 0;
  private readonly toEye: Affine;
  private readonly samples = new Float64Array(3 * (LENGTH_CHORDS + 1));
  private readonly cut = new Float64Array(8);

  /** `toView` takes the chords' space to that of `view`, in which they are seen. */
  constructor(
    private readonly view: View,
    private readonly toView: Affine = IDENTITY,
  ) {
    this.toEye = compose(view.eyeFromView, toView);
  }

  begin(dash: Dash): void {
    this.dash = dash;
    this.period = dash.pattern.reduce((sum, length) => sum + length);
    this.length = 0;
  }

  /** Passes a piece that is not drawn. */
  skip(piece: Bezier): void {
    this.length += this.lengthOf(piece);
  }

  /** Adds what is dashed of a piece's chords, whose `count` vertices are the rows of `chords`. */
  add(piece: Bezier, chords: Float64Array, count: number, curve: number, target: Polylines): void {
    const { stride } = target;
    let total = 0;
    for (let i = 1; i < count; i++) total += this.distance(chords, stride * (i - 1), stride * i, this.dash.isInWorld);
    // Chords fall short of their arcs, and the shortfall must not add up along the curve.
    const stretch = this.lengthOf(piece) / total;
    for (let i = 1; i < count; i++) {
      const [start, end] = [stride * (i - 1), stride * i];
      const length = stretch * this.distance(chords, start, end, this.dash.isInWorld);
      if (!(length > 0)) continue;
      const periods = length / this.period;
      if (periods * MIN_PERIOD > this.pixels(chords, start, end, length))
        this.stroke(chords, start, 0, 1, curve, target);
      else this.addDashes(chords, start, length, curve, target);
      this.length += length;
    }
  }

  /** The pixels that a chord's length would cover if it lay across the line of sight. */
  private pixels(chords: Float64Array, start: number, end: number, length: number): number {
    if (!this.dash.isInWorld) return length * this.view.pixelRatio;
    const nearest = Math.min(this.divisor(chords, start), this.divisor(chords, end));
    return (length * this.view.pixelsPerUnit) / nearest;
  }

  private addDashes(chords: Float64Array, start: number, length: number, curve: number, target: Polylines): void {
    const { pattern, offset, isInWorld } = this.dash;
    const near = isInWorld ? 1 : this.divisor(chords, start);
    const far = isInWorld ? 1 : this.divisor(chords, start + target.stride);
    // In perspective, even steps on the screen are uneven along the chord.
    const fraction = (along: number): number => (along * near) / (along * near + (length - along) * far);
    const phase = (this.length + offset) % this.period;
    let on = -(phase < 0 ? phase + this.period : phase);
    let isOn = false;
    for (let index = 0; on < length; index = (index + 2) % pattern.length) {
      const off = on + pattern[index];
      if (off > 0 || on === 0) {
        if (on >= 0) target.isOpen = false;
        this.stroke(chords, start, fraction(Math.max(on, 0)), fraction(Math.min(off, length)), curve, target);
        isOn = off > length;
      }
      on = off + pattern[index + 1];
    }
    target.isOpen = isOn;
  }

  private stroke(
    chords: Float64Array,
    start: number,
    from: number,
    to: number,
    curve: number,
    target: Polylines,
  ): void {
    const { stride } = target;
    for (const fraction of target.isOpen ? [to] : [from, to]) {
      for (let i = 0; i < stride; i++)
        this.cut[i] = (1 - fraction) * chords[start + i] + fraction * chords[start + stride + i];
      // A packed colour doesn't blend as one number.
      if (stride > 4) this.cut[5] = blendPacked(chords[start + 5], chords[start + stride + 5], fraction);
      target.add(this.cut, curve);
    }
  }

  /** Richardson's extrapolation of chord sums, halving the piece until it settles. */
  private lengthOf(piece: Bezier): number {
    const { samples } = this;
    for (let i = 0; i <= LENGTH_CHORDS; i++) piece.writePoint(i / LENGTH_CHORDS, samples, 3 * i);
    const [fine, middle, coarse] = [1, 2, 4].map((step) => {
      let sum = 0;
      for (let i = 0; i < LENGTH_CHORDS; i += step)
        sum += this.distance(samples, 3 * i, 3 * (i + step), this.dash.isInWorld);
      return sum;
    });
    const length = (4 * fine - middle) / 3;
    const change = Math.abs(length - (4 * middle - coarse) / 3) / 15;
    const tolerance = Math.max(LENGTH_TOLERANCE.ofPeriod * this.period, LENGTH_TOLERANCE.ofLength * length) / 16;
    if (!(change > tolerance) || !piece.canSplit) return length;
    const halves = piece.split();
    return this.lengthOf(halves[0]) + this.lengthOf(halves[1]);
  }

  /** In world units, or in CSS pixels on the screen. */
  private distance(points: Float64Array, a: number, b: number, isInWorld: boolean): number {
    const m = isInWorld ? this.toEye : this.toView;
    const wa = isInWorld ? 1 : this.divisor(points, a);
    const wb = isInWorld ? 1 : this.divisor(points, b);
    let squared = 0;
    for (let row = 0; row < (isInWorld ? 12 : 8); row += 4)
      squared += (dot(m, row, points, a) / wa - dot(m, row, points, b) / wb) ** 2;
    return Math.sqrt(squared) / (isInWorld ? 1 : this.view.pixelRatio);
  }

  private divisor(points: Float64Array, at: number): number {
    return divisorAt(this.view, dot(this.toView, 8, points, at));
  }
}

function dot(matrix: Affine, row: number, points: Float64Array, at: number): number {
  return (
    matrix[row] * points[at] + matrix[row + 1] * points[at + 1] + matrix[row + 2] * points[at + 2] + matrix[row + 3]
  );
}

function blendPacked(a: number, b: number, fraction: number): number {
  if (a < 0) return a;
  const channel = (shift: number): number =>
    Math.round(Math.sqrt((1 - fraction) * ((a >> shift) & 255) ** 2 + fraction * ((b >> shift) & 255) ** 2)) << shift;
  return channel(0) + channel(8) + channel(16);
}
