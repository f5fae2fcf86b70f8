import { repeatStart } from '../numeric/repeat.js';

export const CAPS = ['round', 'butt', 'square'] as const;
/** Added to the cap's number if the width is in world units. */
export const WORLD_WIDTH = 4;

export interface Dash {
  /** Lengths on and off in turn, an even number of them. */
  readonly pattern: readonly number[];
  readonly offset: number;
  readonly isInWorld: boolean;
}

/** One curve's style, checked. */
export interface CurveStyle {
  /** Red, green, blue and the width. */
  readonly ink: readonly number[];
  /** The opacity, the cap with `WORLD_WIDTH`, and the drawn range as fractions of the domain. */
  readonly form: readonly number[];
  /** Red, green, blue and the width at each control point. A negative one leaves it to the ink. */
  readonly tints: Float32Array | undefined;
  readonly dash: Dash | undefined;
}

export const PLAIN_FORM: readonly number[] = [1, 0, 0, 1];
export const SOLID: Dash = { pattern: [], offset: 0, isInWorld: false };

/** Every curve's style. Objects whose curves have only an ink keep nothing else, and draw by a cheaper shader. */
export class Styles {
  readonly inks: Float32Array<ArrayBuffer>;
  /** Absent while every curve is plain. */
  forms: Float32Array<ArrayBuffer> | undefined;
  readonly tints = new Map<number, Float32Array>();
  /** With those that have only an offset or a unit so far. */
  private readonly dashes = new Map<number, Dash>();
  readonly dashed = new Set<number>();
  /** No curve has been wider: in CSS pixels, and in world units. */
  readonly maxWidths = [0, 0];

  constructor(readonly size: number) {
    this.inks = new Float32Array(4 * size);
  }

  get(curve: number): CurveStyle {
    const { inks, forms } = this;
    const at = 4 * curve;
    return {
      ink: [inks[at], inks[at + 1], inks[at + 2], inks[at + 3]],
      form: forms ? [forms[at], forms[at + 1], forms[at + 2], forms[at + 3]] : PLAIN_FORM,
      tints: this.tints.get(curve),
      dash: this.dashes.get(curve),
    };
  }

  set(curve: number, { ink, form, tints, dash }: CurveStyle): void {
    for (let i = 0; i < 4; i++) this.inks[4 * curve + i] = ink[i];
    if (!this.forms && (tints || (form !== PLAIN_FORM && form.some((value, i) => value !== PLAIN_FORM[i])))) {
      this.forms = new Float32Array(4 * this.size);
      this.forms.set(PLAIN_FORM);
      repeatStart(this.forms, 4);
    }
    for (let i = 0; this.forms && i < 4; i++) this.forms[4 * curve + i] = form[i];
    if (tints) this.tints.set(curve, tints);
    else if (this.tints.size > 0) this.tints.delete(curve);
    if (dash) this.dashes.set(curve, dash);
    if (dash?.pattern.length) this.dashed.add(curve);
    else if (dash) this.dashed.delete(curve);

    const unit = form[1] < WORLD_WIDTH ? 0 : 1;
    this.maxWidths[unit] = Math.max(this.maxWidths[unit], ink[3]);
    for (let at = 3; tints && at < tints.length; at += 4)
      this.maxWidths[unit] = Math.max(this.maxWidths[unit], tints[at]);
  }

  /** Gives every curve a style that has neither tints nor a dash. */
  fill(style: CurveStyle): void {
    if (this.size > 0) this.set(0, style);
    repeatStart(this.inks, 4);
    if (this.forms) repeatStart(this.forms, 4);
  }

  isShown(curve: number): boolean {
    return this.inks[4 * curve + 3] > 0;
  }

  dashOf(curve: number): Dash | undefined {
    return this.dashed.size > 0 && this.dashed.has(curve) ? this.dashes.get(curve) : undefined;
  }

  /** Spreads a curve's tints over another number of points, so that they outlast an edit. */
  fitTints(curve: number, count: number): void {
    const old = this.tints.get(curve);
    if (!old || old.length === 4 * count) return;
    const last = old.length / 4 - 1;
    const fitted = new Float32Array(4 * count).map((_, at) => {
      const place = ((at >> 2) * last) / Math.max(count - 1, 1);
      const [below, above] = [Math.floor(place), Math.ceil(place)].map((point) => old[4 * point + (at & 3)]);
      return below + (above - below) * (place % 1);
    });
    this.tints.set(curve, fitted);
  }

  clone(): Styles {
    const copy = new Styles(this.size);
    for (let curve = 0; curve < this.size; curve++) copy.set(curve, this.get(curve));
    return copy;
  }
}
