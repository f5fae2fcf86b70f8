import { largestMagnitude } from './vector.js';

export interface BandedShape {
  readonly unknowns: number;
  /** The most consecutive unknowns that a row touches. */
  readonly band: number;
  /** Right-hand sides, solved together. */
  readonly sides: number;
  /** Whether a row may run past the last unknown and on to the first. */
  readonly cyclic?: boolean;
}

/**
 * Least squares for rows that each touch a few consecutive unknowns, by Givens rotations, a row at a time.
 * Add rows in about the order of their first unknown, and time and memory are linear.
 *
 * A cyclic system moves its first unknowns to the end, as a dense border. So a row of the triangle R holds `band`
 * entries from its diagonal on, then the border's, then the right-hand sides.
 */
export class BandedQr {
  private readonly unknowns: number;
  private readonly band: number;
  private readonly border: number;
  private readonly sides: number;
  private readonly stride: number;
  private readonly triangle: Float64Array;
  private readonly row: Float64Array;
  private lightestRow = Infinity;

  constructor({ unknowns, band, sides, cyclic }: BandedShape) {
    this.unknowns = unknowns;
    this.band = band;
    this.border = cyclic ? Math.min(band - 1, unknowns) : 0;
    this.sides = sides;
    this.stride = band + this.border + sides;
    this.triangle = new Float64Array(unknowns * this.stride);
    this.row = new Float64Array(this.stride);
  }

  /** Adds the equation Σ values[j] · x[first + j] = rhs, scaled by `factor`. */
  addRow(first: number, values: ArrayLike<number>, rhs: ArrayLike<number>, factor = 1): void {
    const { row, band, border, unknowns } = this;
    const inner = unknowns - border;
    let lead = Math.max(first - border, 0);
    row.fill(0);
    for (let j = 0; j < values.length; j++) {
      if (values[j] === 0) continue;
      const unknown = (first + j) % unknowns;
      row[unknown < border ? band + unknown : unknown - border - lead] += factor * values[j];
    }
    if (factor > 0) this.lightestRow = Math.min(this.lightestRow, factor * largestMagnitude(values) || Infinity);
    for (let side = 0; side < this.sides; side++) row[band + border + side] = factor * rhs[side];

    for (let isLeft = true; isLeft && lead < inner; lead++) {
      this.rotate(lead, 0);
      isLeft = false;
      for (let j = 1; j < band; j++) {
        row[j - 1] = row[j];
        isLeft ||= row[j] !== 0;
      }
      row[band - 1] = 0;
    }
    for (let j = 0; j < border; j++) this.rotate(inner + j, band + j);
  }

  /** The first unknown whose pivot is under `precision` times the lightest row, or −1. */
  undetermined(precision: number): number {
    for (let unknown = 0; unknown < this.unknowns; unknown++) {
      const place = this.placeOf(unknown);
      if (!(Math.abs(this.entry(place, place)) > precision * this.lightestRow)) return unknown;
    }
    return -1;
  }

  /** The unknowns, with their sides interleaved. */
  solve(): Float64Array {
    const { unknowns, sides, stride, triangle } = this;
    const solution = new Float64Array(unknowns * sides);
    const later: number[] = [];
    for (let place = unknowns - 1; place >= 0; place--) {
      this.listLater(place, later);
      for (let side = 0; side < sides; side++) {
        let sum = triangle[(place + 1) * stride - sides + side];
        for (const other of later) sum -= this.entry(place, other) * solution[this.unknownAt(other) * sides + side];
        solution[this.unknownAt(place) * sides + side] = sum / this.entry(place, place);
      }
    }
    return solution;
  }

  /** Entries of (AᵀA)⁻¹ for unknowns that can share a row, by Takahashi's recurrence, in linear time. */
  inverse(): (a: number, b: number) => number {
    const entries = new Float64Array(this.triangle.length);
    const at = (a: number, b: number): number => entries[this.indexOf(Math.min(a, b), Math.max(a, b))];
    const later: number[] = [];
    for (let place = this.unknowns - 1; place >= 0; place--) {
      this.listLater(place, later);
      const pivot = this.entry(place, place);
      for (let i = 0; i <= later.length; i++) {
        const column = i < later.length ? later[i] : place;
        let sum = column === place ? 1 / pivot : 0;
        for (const other of later) sum -= this.entry(place, other) * at(other, column);
        entries[this.indexOf(place, column)] = sum / pivot;
      }
    }
    return (a, b) => at(this.placeOf(a % this.unknowns), this.placeOf(b % this.unknowns));
  }

  /** Zeroes `row[pivot]` against one row of the triangle. */
  private rotate(place: number, pivot: number): void {
    const { row, triangle, stride } = this;
    const at = place * stride;
    const a = triangle[at + pivot];
    const b = row[pivot];
    if (b === 0) return;
    const squared = a * a + b * b;
    const length = squared > 1e-280 && squared < Infinity ? Math.sqrt(squared) : Math.hypot(a, b);
    const cos = a / length;
    const sin = b / length;
    for (let j = pivot; j < stride; j++) {
      const kept = triangle[at + j];
      triangle[at + j] = cos * kept + sin * row[j];
      row[j] = cos * row[j] - sin * kept;
    }
    row[pivot] = 0;
  }

  private listLater(place: number, later: number[]): void {
    const inner = this.unknowns - this.border;
    later.length = 0;
    for (let other = place + 1; other < Math.min(place + this.band, inner); other++) later.push(other);
    for (let other = Math.max(place + 1, inner); other < this.unknowns; other++) later.push(other);
  }

  private indexOf(place: number, column: number): number {
    const inner = this.unknowns - this.border;
    return place * this.stride + (column < inner ? column - place : this.band + column - inner);
  }

  private entry(place: number, column: number): number {
    return this.triangle[this.indexOf(place, column)];
  }

  private placeOf(unknown: number): number {
    return (unknown - this.border + this.unknowns) % this.unknowns;
  }

  private unknownAt(place: number): number {
    return (place + this.border) % this.unknowns;
  }
}
