import type { Basis } from '../core/basis.js';
import { DeboorError } from '../core/errors.js';
import { lastAtOrBelow, lastBelow } from '../core/knots.js';
import { freePointCount, splineOn } from '../core/rebuild.js';
import type { Spline } from '../core/spline.js';
import { basisValues } from '../cpu/basis-kernels.js';
import { BandedQr } from '../numeric/banded-qr.js';
import { largestMagnitude, sequence } from '../numeric/vector.js';

/** A pivot this small beside the rows is rounding. */
const SINGULAR = 1e-13;

/** Writes the basis functions that act at a t of the domain, or their derivatives, and returns the index of the first. */
export function writeBasisRow(basis: Basis, t: number, derivative: number, row: Float64Array): number {
  const { knots, degree, size } = basis;
  const span = t < knots[size] ? lastAtOrBelow(knots, t, degree, size - 1) : lastBelow(knots, t, degree, size - 1);
  const width = knots[span + 1] - knots[span];
  basisValues(basis, { span, u: (t - knots[span]) / width, v: (knots[span + 1] - t) / width }, derivative, row, 0);
  return span - degree;
}

/** Conditions on a spline, met exactly if they can be and otherwise by least squares. Add them in the order of t. */
export class Equations {
  readonly system: BandedQr;
  private readonly row: Float64Array;

  /** `band` is for rows that touch more than degree + 1 functions. */
  constructor(
    readonly basis: Basis,
    private readonly dimension: number,
    band = basis.degree + 1,
  ) {
    this.system = new BandedQr({ unknowns: freePointCount(basis), band, sides: dimension, cyclic: basis.periodic });
    this.row = new Float64Array(basis.degree + 1);
  }

  add(t: number, value: ArrayLike<number>, factor = 1): void {
    this.system.addRow(writeBasisRow(this.basis, t, 0, this.row), this.row, value, factor);
  }

  /** Scaled to the size of a condition on the value, whatever the unit of t. */
  addDerivative(t: number, order: number, value: ArrayLike<number>): void {
    const first = writeBasisRow(this.basis, t, order, this.row);
    this.system.addRow(first, this.row, value, 1 / (largestMagnitude(this.row) || 1));
  }

  /** Asks that no derivative jump at a periodic basis's seam, as if it were no knot. It needs a band of degree + 2. */
  addIdleSeam(): void {
    const { basis } = this;
    const { degree, domain } = basis;
    const [before, after] = [new Float64Array(degree + 1), new Float64Array(degree + 1)];
    const first = writeBasisRow(basis, domain[1], degree, before);
    writeBasisRow(basis, domain[0], degree, after);
    const jump = sequence(degree + 2, (j) => (after[j - 1] ?? 0) - (before[j] ?? 0));
    this.system.addRow(first, jump, new Array(this.dimension).fill(0), 1 / largestMagnitude(jump));
  }

  /** Undefined if the conditions leave a coefficient free. */
  trySolve(): Spline | undefined {
    return this.system.undetermined(SINGULAR) < 0
      ? splineOn(this.basis, this.system.solve(), this.dimension)
      : undefined;
  }

  solve(): Spline {
    const spline = this.trySolve();
    if (!spline) throw undetermined(this.basis, this.system.undetermined(SINGULAR));
    return spline;
  }
}

export function undetermined({ knots, degree }: Basis, index: number): DeboorError {
  return new DeboorError(
    'SINGULAR',
    `The data don't determine control point ${index}, which acts on [${knots[index]}, ${knots[index + degree + 1]}]; ` +
      'add data there, or use fewer knots.',
  );
}
