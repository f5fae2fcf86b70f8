import { DeboorError } from '../core/errors.js';
import type { Settings } from '../core/settings.js';
import type { Spline } from '../core/spline.js';
import type { Curve } from './curve.js';
import { derivativeOrigin, LocalPolygon } from './local-polygon.js';

/** Leaves room for the sums and differences that the kernels form. */
const MAX_COEFFICIENT = 1e306;
/** 32 MiB. */
const MAX_KEPT_LENGTH = 2 ** 22;
const MAX_SCRATCH_LENGTH = 2 ** 12;
/** A power of two. */
const SCRATCH_SPANS = 16;
/** Tables are kept for this many orders of derivative a spline; higher orders share the last place. */
const KEPT_ORDERS = 4;
const scratchData = /* @__PURE__ */ new Float64Array(2 * MAX_SCRATCH_LENGTH);
const keptTables = new WeakMap<Spline, (KeptTable | undefined)[]>();

/**
 * The Bernstein coefficients of a curve's derivative, worked out for each span when it is visited.
 * A rational derivative has the homogeneous curve's derivatives 0, 1, … one after the other.
 */
export abstract class BernsteinTable {
  readonly curve: Curve;
  readonly derivative: number;
  readonly needsQuotientRule: boolean;
  /** The degree of a span's first polynomial. */
  readonly degree: number;
  /** Numbers a coefficient: the dimension, and one more if rational. */
  readonly width: number;
  /** Replaced when it grows, so read it after `offsetOf`. Offsets stay valid until `clear`. */
  data: Float64Array;
  /** The largest coefficient so far. */
  largest = 0;
  /** Zero means not yet visited, so data[0] is unused. */
  readonly offsets: Int32Array;
  protected readonly origin: Float64Array | undefined;
  private readonly polygon: LocalPolygon;
  private readonly spanLength: number;
  private readonly maxLength: number;
  private used = 1;

  /** The table that is kept while the spline lives. */
  static of(spline: Spline, settings: Settings): KeptTable {
    let kept = keptTables.get(spline);
    if (!kept) {
      kept = [];
      keptTables.set(spline, kept);
    }
    const place = Math.min(settings.derivative, KEPT_ORDERS - 1);
    const table = kept[place];
    if (table?.serves(settings)) return table;
    kept[place] = new KeptTable(spline, settings, spline.knots.length, MAX_KEPT_LENGTH);
    return kept[place];
  }

  constructor(curve: Curve, { derivative, origin }: Settings, slots: number, maxLength: number, data?: Float64Array) {
    const { basis, degree, dimension, weights } = curve;
    this.curve = curve;
    this.derivative = derivative;
    this.origin = origin;
    this.needsQuotientRule = weights !== undefined && derivative > 0;
    this.degree = weights ? degree : Math.max(degree - derivative, 0);
    this.width = dimension + (weights ? 1 : 0);
    this.polygon = new LocalPolygon(basis, this.width);
    this.spanLength = this.polynomials * (this.degree + 1) * this.width;
    this.maxLength = maxLength;
    this.offsets = new Int32Array(slots);
    this.data = data ?? new Float64Array(1 + this.spanLength * Math.min(basis.size - degree, 16));
  }

  /** Polynomials a span. */
  get polynomials(): number {
    return this.needsQuotientRule ? Math.min(this.derivative, this.degree) + 1 : 1;
  }

  abstract offsetOf(span: number): number;

  clear(): void {
    this.offsets.fill(0);
    this.used = 1;
  }

  /** Call it when no offset is in use. The table exceeds its limit by at most what is added between two calls. */
  clearIfFull(): void {
    if (this.used > this.maxLength) this.clear();
  }

  protected add(span: number, slot: number): number {
    const { polygon, curve, used: offset } = this;
    if (offset + this.spanLength > this.data.length) {
      const grown = new Float64Array(2 * (this.data.length + this.spanLength));
      grown.set(this.data);
      this.data = grown;
    }
    polygon.loadSpline(curve, span, this.needsQuotientRule ? derivativeOrigin(curve, span) : this.origin);
    if (!this.needsQuotientRule) polygon.differentiateTimes(this.derivative);
    let end = polygon.writeBernstein(this.data, offset);
    for (let order = 1; order < this.polynomials; order++) {
      polygon.differentiate();
      end = polygon.writeBernstein(this.data, end);
    }

    let largest = this.largest;
    for (let i = offset; i < end; i++) largest = Math.max(largest, Math.abs(this.data[i]));
    if (!(largest < MAX_COEFFICIENT)) {
      throw new DeboorError('OVERFLOW', `The span at knots[${span}] overflows f64; rescale the points or the knots.`);
    }
    this.largest = largest;
    this.used = end;
    this.offsets[slot] = offset;
    return offset;
  }
}

/** Has a slot for every span: `offsets` is by span + 1, which makes room for NO_SPAN. */
export class KeptTable extends BernsteinTable {
  offsetOf(span: number): number {
    return this.offsets[span + 1] || this.add(span, span + 1);
  }

  serves({ derivative, origin }: Settings): boolean {
    if (derivative !== this.derivative) return false;
    return origin === this.origin || (origin?.every((value, axis) => value === this.origin?.[axis]) ?? false);
  }
}

/**
 * Serves one call, and remembers only a few spans, so its cost doesn't depend on the curve's length.
 * Scratch tables share their memory: `clear` one before going back to it.
 */
export class ScratchTable extends BernsteinTable {
  private readonly spans = new Int32Array(SCRATCH_SPANS);

  constructor(curve: Curve, settings: Settings) {
    super(curve, settings, SCRATCH_SPANS, MAX_SCRATCH_LENGTH, scratchData);
  }

  offsetOf(span: number): number {
    const slot = span & (SCRATCH_SPANS - 1);
    if (this.spans[slot] === span && this.offsets[slot] !== 0) return this.offsets[slot];
    this.spans[slot] = span;
    return this.add(span, slot);
  }
}
