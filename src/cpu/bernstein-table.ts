import { DeboorError } from '../core/errors.js';
import type { Settings } from '../core/settings.js';
import type { Spline } from '../core/spline.js';
import { derivativeOrigin, LocalPolygon } from './local-polygon.js';

/** 32 MiB. A table that fills up starts over. */
const MAX_LENGTH = 2 ** 22;
/** Leaves room for the sums and differences that the kernels form. */
const MAX_COEFFICIENT = 1e306;
/** Tables are kept for this many orders of derivative a spline; higher orders share the last place. */
const KEPT_ORDERS = 4;
const tables = new WeakMap<Spline, (BernsteinTable | undefined)[]>();

/**
 * The Bernstein coefficients of a spline's derivative, worked out for each span when it is first visited, and kept
 * while the spline lives. A rational derivative has the homogeneous curve's derivatives 0, 1, … one after the other.
 */
export class BernsteinTable {
  readonly spline: Spline;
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
  private readonly origin: Float64Array | undefined;
  private readonly polygon: LocalPolygon;
  private readonly spanLength: number;
  /** By span + 1, which makes room for NO_SPAN. Zero means not yet visited, so data[0] is unused. */
  readonly offsets: Int32Array;
  private used = 1;

  static of(spline: Spline, settings: Settings): BernsteinTable {
    let kept = tables.get(spline);
    if (!kept) {
      kept = [];
      tables.set(spline, kept);
    }
    const place = Math.min(settings.derivative, KEPT_ORDERS - 1);
    const table = kept[place];
    if (table?.serves(settings)) return table;
    kept[place] = new BernsteinTable(spline, settings);
    return kept[place];
  }

  private constructor(spline: Spline, { derivative, origin }: Settings) {
    const { degree, dimension, weights } = spline;
    this.spline = spline;
    this.derivative = derivative;
    this.origin = origin;
    this.needsQuotientRule = weights !== undefined && derivative > 0;
    this.degree = weights ? degree : Math.max(degree - derivative, 0);
    this.width = dimension + (weights ? 1 : 0);
    this.polygon = new LocalPolygon(spline.basis, this.width);
    this.spanLength = this.polynomials * (this.degree + 1) * this.width;
    this.offsets = new Int32Array(spline.knots.length);
    this.data = new Float64Array(1 + this.spanLength * Math.min(spline.basis.size - degree, 16));
  }

  /** Polynomials a span. */
  get polynomials(): number {
    return this.needsQuotientRule ? Math.min(this.derivative, this.degree) + 1 : 1;
  }

  offsetOf(span: number): number {
    return this.offsets[span + 1] || this.add(span);
  }

  /** Call it when no offset is in use. The table passes its limit by at most what is added between two calls. */
  clearIfFull(): void {
    if (this.used <= MAX_LENGTH) return;
    this.offsets.fill(0);
    this.used = 1;
  }

  private serves({ derivative, origin }: Settings): boolean {
    if (derivative !== this.derivative) return false;
    return origin === this.origin || (origin?.every((value, axis) => value === this.origin?.[axis]) ?? false);
  }

  private add(span: number): number {
    const { polygon, spline, used: offset } = this;
    if (offset + this.spanLength > this.data.length) {
      const grown = new Float64Array(2 * this.data.length);
      grown.set(this.data);
      this.data = grown;
    }
    polygon.loadSpline(spline, span, this.needsQuotientRule ? derivativeOrigin(spline, span) : this.origin);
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
    this.offsets[span + 1] = offset;
    return offset;
  }
}
