import type { Basis } from '../core/basis.js';
import { type FlatCurves, NO_WEIGHTS } from '../core/flat-curves.js';
import type { Spline } from '../core/spline.js';

/** What the kernels read of a curve: a Spline, or the current curve of a SetReader. */
export type Curve = Pick<Spline, 'basis' | 'degree' | 'dimension' | 'points' | 'weights'>;

/** Up to this many numbers, a copy costs less than a view. */
const LONGEST_COPY = 128;
const EMPTY: Float64Array = /* @__PURE__ */ new Float64Array();

/** One curve of a set at a time. It and its basis are overwritten in place, so never cache anything by them. */
export class SetReader implements Curve {
  readonly basis = { degree: 0, knots: EMPTY, size: 0, domain: [0, 1] as [number, number], periodic: false };
  degree = 0;
  dimension = 0;
  points = EMPTY;
  weights: Float64Array | undefined = undefined;
  private readonly curves: FlatCurves;
  /** Arrays to copy into, by length. */
  private readonly knotCopies: Float64Array[] = [];
  private readonly pointCopies: Float64Array[] = [];
  private readonly weightCopies: Float64Array[] = [];

  constructor(curves: FlatCurves) {
    this.curves = curves;
  }

  read(curve: number): this {
    const { curves } = this;
    const basis = this.basis satisfies Basis;
    const size = curves.pointCounts[curve];
    const weightStart = curves.weightStarts[curve];
    this.degree = curves.degrees[curve];
    this.dimension = curves.dimensions[curve];
    this.points = part(curves.points, curves.pointStarts[curve], size * this.dimension, this.pointCopies);
    this.weights = weightStart === NO_WEIGHTS ? undefined : part(curves.weights, weightStart, size, this.weightCopies);
    basis.degree = this.degree;
    basis.size = size;
    basis.periodic = curves.periodic[curve] === 1;
    basis.knots = part(curves.knots, curves.knotStarts[curve], size + this.degree + 1, this.knotCopies);
    basis.domain[0] = basis.knots[this.degree];
    basis.domain[1] = basis.knots[size];
    return this;
  }
}

function part(values: Float64Array, start: number, length: number, copies: Float64Array[]): Float64Array {
  if (length > LONGEST_COPY) return values.subarray(start, start + length);
  copies[length] ??= new Float64Array(length);
  const copy = copies[length];
  for (let i = 0; i < length; i++) copy[i] = values[start + i];
  return copy;
}
