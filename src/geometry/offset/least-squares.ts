import { solveTotallyPositive } from '../../numeric/banded-lu.js';
import { type Cubic, errorAt } from './cubic.js';
import type { Cell } from './hermite.js';

export interface Fit {
  readonly cubic: Cubic;
  /** The largest on each span, in tolerances. */
  readonly errors: number[];
  /** The spans that are not shown to keep the tolerance. */
  readonly failures: [from: number, to: number][];
}

const BAND = 7;

// Scratch for one span.
const extraction = /* @__PURE__ */ new Float64Array(16);
const moments = /* @__PURE__ */ new Float64Array(15);
const bezierPoints = /* @__PURE__ */ new Float64Array(8);
const CHOOSE = [1, 3, 3, 1];

/** The samples of consecutive cells, to be fitted on one knot vector after another. */
export class SampledOffset {
  /** t, x, y, with t counted from the first cell's start and the point from its first. */
  private readonly samples: Float64Array;
  private readonly first: Cell;
  private readonly last: Cell;

  constructor(
    cells: Cell[],
    private readonly tolerance: number,
  ) {
    [this.first, this.last] = [cells[0], cells[cells.length - 1]];
    const [start, [x, y]] = [this.first.from, this.first.points];
    this.samples = new Float64Array(cells.reduce((sum, { samples }) => sum + samples.length, 0));
    let at = 0;
    for (const { from, to, samples } of cells) {
      for (let i = 0; i < samples.length; i += 3) {
        this.samples[at++] = from - start + samples[i] * (to - from);
        this.samples[at++] = samples[i + 1] - x;
        this.samples[at++] = samples[i + 2] - y;
      }
    }
  }

  /**
   * The least-squares cubic with the cells' end points and end velocities. Every span counts alike, however narrow. There is none if a span has no sample.
   */
  fit(knots: number[]): Fit | undefined {
    const { first, last, samples, tolerance } = this;
    const count = knots.length - 4;
    const gram = new Float64Array(count * BAND);
    const points = new Float64Array(2 * count);
    let isSampled = true;
    this.forSpans(knots, (span, start, width, begin, end) => {
      isSampled &&= end > begin;
      sumMoments(samples, start, width, begin, end);
      addSpan(gram, points, span - 3);
    });

    const [origin, leaving, arriving] = [
      first.points,
      (knots[4] - knots[3]) / (first.to - first.from),
      (knots[count] - knots[count - 1]) / (last.to - last.from),
    ];
    for (let axis = 0; axis < 2; axis++) {
      const end = last.points[6 + axis] - origin[axis];
      points[axis] = 0;
      points[2 + axis] = leaving * (origin[2 + axis] - origin[axis]);
      points[2 * count - 4 + axis] = end + arriving * (last.points[4 + axis] - last.points[6 + axis]);
      points[2 * count - 2 + axis] = end;
    }
    const writeRow = (i: number, row: Float64Array): number => {
      const column = Math.max(i - 3, 0);
      row.fill(0);
      if (i < 2 || i >= count - 2) row[i - column] = 1;
      else for (let j = column; j <= i + 3; j++) row[j - column] = gram[i * BAND + j - i + 3];
      return column;
    };
    if (!isSampled || solveTotallyPositive(BAND, writeRow, points, 2) >= 0) return undefined;

    const errors: number[] = [];
    const failures: Fit['failures'] = [];
    this.forSpans(knots, (span, start, width, begin, end) => {
      bezierPoints.fill(0);
      for (let i = 0; i < 8; i++)
        for (let j = 0; j < 4; j++)
          bezierPoints[i] += extraction[4 * (i >> 1) + j] * points[2 * (span - 3 + j) + (i & 1)];
      let error = 0;
      for (let at = begin; at < end; at += 3) {
        const u = (samples[at] - start) / width;
        error = Math.max(error, errorAt(bezierPoints, u, samples[at + 1], samples[at + 2], tolerance));
      }
      errors.push(error);
      if (!(error <= passMark((end - begin) / 3))) failures.push([knots[span], knots[span + 1]]);
    });
    const placed: number[] = [];
    for (let i = 0; i < points.length - 2; i++) placed.push(points[i] + origin[i & 1]);
    return { cubic: { knots, points: [...placed, ...last.points.slice(6)] }, errors, failures };
  }

  /** Visits each span that has a width, with its samples from `begin` up to `end`, and its `extraction` written. */
  private forSpans(
    knots: number[],
    visit: (span: number, start: number, width: number, begin: number, end: number) => void,
  ): void {
    const { samples } = this;
    for (let span = 3, end = 0; span < knots.length - 4; span++) {
      if (knots[span] === knots[span + 1]) continue;
      const begin = end;
      const limit = span === knots.length - 5 ? Infinity : knots[span + 1] - knots[0];
      while (end < samples.length && samples[end] <= limit) end += 3;
      writeExtraction(knots, span);
      visit(span, knots[span] - knots[0], knots[span + 1] - knots[span], begin, end);
    }
  }
}

/** The error, in tolerances, that passes on a span with so many samples. The fewer, the more of a peak they can miss. */
function passMark(samples: number): number {
  return samples < 5 ? -1 : Math.min(1.08 - 8 / samples ** 2, 1);
}

/** Row i holds the weights of the span's four control points in its Bézier point i. */
function writeExtraction(knots: number[], span: number): void {
  const start = knots[span];
  const end = knots[span + 1];
  const low = (start - knots[span - 1]) / (knots[span + 2] - knots[span - 1]);
  const high = (end - knots[span - 1]) / (knots[span + 2] - knots[span - 1]);
  const before = (end - start) / (end - knots[span - 1]);
  const after = (end - start) / (knots[span + 2] - start);
  const previous = (end - start) / (end - knots[span - 2]);
  const next = (end - start) / (knots[span + 3] - start);
  extraction[0] = before * previous;
  extraction[2] = (1 - before) * low;
  extraction[1] = 1 - extraction[0] - extraction[2];
  extraction[5] = 1 - low;
  extraction[6] = low;
  extraction[9] = 1 - high;
  extraction[10] = high;
  extraction[13] = (1 - after) * (1 - high);
  extraction[15] = after * next;
  extraction[14] = 1 - extraction[13] - extraction[15];
}

/** By the trapezoid rule: the integrals of uᵏ(1 − u)⁶⁻ᵏ, then those of x and y times uᵏ(1 − u)³⁻ᵏ. */
function sumMoments(samples: Float64Array, start: number, width: number, begin: number, end: number): void {
  moments.fill(0);
  for (let at = begin; at < end; at += 3) {
    const weight = (samples[Math.min(at + 3, samples.length - 3)] - samples[Math.max(at - 3, 0)]) / width;
    const u = (samples[at] - start) / width;
    const v = 1 - u;
    for (let k = 0; k < 4; k++) {
      const term = weight * (k > 0 ? u : v) * (k > 1 ? u : v) * (k > 2 ? u : v);
      moments[k] += term * v * v * v;
      if (k > 0) moments[k + 3] += term * u * u * u;
      moments[7 + k] += term * samples[at + 1];
      moments[11 + k] += term * samples[at + 2];
    }
  }
}

/** Adds a span's `moments` to the normal equations of the control points from `first` on. */
function addSpan(gram: Float64Array, sides: Float64Array, first: number): void {
  for (let i = 0; i < 4; i++) {
    for (let j = 0; j < 4; j++) {
      const factor = extraction[4 * i + j] * CHOOSE[i];
      if (factor === 0) continue;
      sides[2 * (first + j)] += factor * moments[7 + i];
      sides[2 * (first + j) + 1] += factor * moments[11 + i];
      for (let k = 0; k < 4; k++) {
        const product = factor * CHOOSE[k] * moments[i + k];
        for (let l = 0; l < 4; l++) gram[(first + j) * BAND + l - j + 3] += product * extraction[4 * k + l];
      }
    }
  }
}
