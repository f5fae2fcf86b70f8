import { DeboorError } from '../../core/errors.js';
import { addScaled, scale } from '../../numeric/vector.js';
import { errorAt } from './cubic.js';
import type { Parallel } from './parallel.js';

/** Where two parallels meet, at the parameter of a breakpoint. Their widths are in that parameter too. */
export interface Joint {
  readonly parallels: readonly [Parallel, Parallel];
  readonly widths: readonly [number, number];
}

/** An interval on which one Hermite cubic holds the offset: part of a parallel, or several whole ones. */
export interface Cell {
  readonly from: number;
  readonly to: number;
  /** The cubic's Bézier points, interleaved. */
  readonly points: number[];
  /** The exact offset, as u, x, y, with u from 0 to 1 across the cell. */
  readonly samples: number[];
  /** The largest at the samples, in tolerances. */
  readonly error: number;
  /** At its start. */
  readonly joint: Joint | undefined;
}

const STEPS = 16;
const MAX_DEPTH = 46;
const MAX_CELLS = 1e6;

/**
 * Covers consecutive parallels with cells, by halving. Each cell starts at the point where the last one ends.
 * Parallel i runs from `breakpoints[i]` to `breakpoints[i + 1]`.
 */
export function* hermiteCells(parallels: Parallel[], breakpoints: number[], tolerance: number): Generator<Cell> {
  const widthOf = (i: number): number => breakpoints[i + 1] - breakpoints[i];
  const parameter = (i: number, u: number): number => (u === 1 ? breakpoints[i + 1] : breakpoints[i] + u * widthOf(i));
  const pending = [{ first: 0, last: parallels.length - 1, low: 0, high: 1 }];
  let [start, count] = [parallels[0].start, 0];

  for (let range = pending.pop(); range; range = pending.pop()) {
    const { first, last, low, high } = range;
    const [from, to] = [parameter(first, low), parameter(last, high)];
    const fractionOf = (i: number): number => (first === last ? 1 / (high - low) : widthOf(i) / (to - from));
    const points = hermitePoints(
      start,
      scale(parallels[first].velocity(low), 1 / fractionOf(first)),
      parallels[last].at(high),
      scale(parallels[last].velocity(high), 1 / fractionOf(last)),
    );
    const placeOf = (i: number, u: number): number =>
      (first === last ? 0 : (breakpoints[i] - from) / (to - from)) + (u - low) * fractionOf(i);

    // Most cubics that fail do so in the middle.
    const [middle, half] = [(first + last) >> 1, (low + high) / 2];
    const [x, y] = parallels[middle].at(half);
    let error = errorAt(points, placeOf(middle, half), x, y, tolerance);
    const samples: number[] = [];
    for (let i = first; i <= last && error <= 1; i++) {
      const own = parallels[i].sample(low, high, STEPS, tolerance);
      for (let j = 0; j < own.length; j += 3) {
        const u = placeOf(i, own[j]);
        error = Math.max(error, errorAt(points, u, own[j + 1], own[j + 2], tolerance));
        samples.push(u, own[j + 1], own[j + 2]);
      }
    }

    if (error <= 1 && count++ < MAX_CELLS) {
      const joint: Joint | undefined =
        low === 0 && first > 0
          ? { parallels: [parallels[first - 1], parallels[first]], widths: [widthOf(first - 1), widthOf(first)] }
          : undefined;
      yield { from, to, points, samples, error, joint };
      start = points.slice(6);
    } else if (first < last) {
      pending.push({ ...range, first: middle + 1 }, { ...range, last: middle });
    } else if (high - low > 2 ** -MAX_DEPTH && count < MAX_CELLS) {
      pending.push({ ...range, low: half }, { ...range, high: half });
    } else {
      const t = parallels[first].stretch.piece.parameter(low);
      throw new DeboorError(
        'TOLERANCE_TOO_SMALL',
        `The offset turns too sharply near t = ${t} for that tolerance; raise it.`,
      );
    }
  }
}

/** Whether one cubic holds the parallel at its own parameters, going by the middle, where an arc's is worst. */
export function isNearlyCubic(parallel: Parallel, tolerance: number): boolean {
  const points = hermitePoints(parallel.start, parallel.velocity(0), parallel.end, parallel.velocity(1));
  const [x, y] = parallel.at(0.5);
  return errorAt(points, 0.5, x, y, tolerance) <= 1;
}

function hermitePoints(start: number[], leaving: number[], end: number[], arriving: number[]): number[] {
  return [...start, ...addScaled(start, 1 / 3, leaving), ...addScaled(end, -1 / 3, arriving), ...end];
}
