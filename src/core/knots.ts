import { DeboorError } from './errors.js';

/** Finite knots must also be in order, with none more than degree + 1 times. */
export function checkKnots(knots: Float64Array, degree: number): Float64Array {
  for (let i = nextTie(knots, 1); i < knots.length; i = nextTie(knots, i + 1)) {
    if (knots[i] < knots[i - 1]) {
      throw invalidKnots(
        `knots[${i}] is ${knots[i]}, below knots[${i - 1}] = ${knots[i - 1]}; knots must not decrease.`,
      );
    }
    if (i > degree && knots[i] === knots[i - degree - 1]) {
      throw invalidKnots(
        `knots[${i}] is ${knots[i]}, which then occurs ${degree + 2} times; degree ${degree} allows ${degree + 1}.`,
      );
    }
  }
  checkExtent(knots);
  return knots;
}

/** The first index from `i` on whose knot doesn't exceed the one before it, or the length. */
function nextTie(knots: Float64Array, i: number): number {
  for (let previous = knots[i - 1]; i < knots.length && knots[i] > previous; i++) previous = knots[i];
  return i;
}

function checkExtent(knots: Float64Array): void {
  const last = knots[knots.length - 1];
  if (last - knots[0] === Infinity) {
    throw invalidKnots(`knots run from ${knots[0]} to ${last}, a range that overflows; scale them down.`);
  }
}

export function invalidKnots(message: string): DeboorError {
  return new DeboorError('INVALID_KNOTS', message);
}

/** Evenly spaced breakpoints of `spans` spans on [0, 1], with `padding` more copies of each end. */
export function uniformKnots(spans: number, padding: number): Float64Array {
  const knots = new Float64Array(spans + 1 + 2 * padding);
  for (let i = padding; i < knots.length; i++) knots[i] = Math.min((i - padding) / spans, 1);
  return knots;
}

/** One period's breakpoints, continued by `degree` knots at each end. */
export function wrapKnots(breakpoints: Float64Array, degree: number): Float64Array {
  const spans = breakpoints.length - 1;
  const start = breakpoints[0];
  const end = breakpoints[spans];
  if (!(start < end)) throw invalidKnots('knots span no interval; a periodic basis needs two different breakpoints.');
  const seam = breakpoints.lastIndexOf(start) + breakpoints.length - breakpoints.indexOf(end);
  if (seam > degree + 1) {
    throw invalidKnots(
      `knots repeat the seam (${start} and ${end}) ${seam} times; degree ${degree} allows ${degree + 1}. ` +
        'A periodic spline takes breakpoints, not clamped knots.',
    );
  }
  const knots = new Float64Array(breakpoints.length + 2 * degree);
  knots.set(breakpoints, degree);
  for (let i = 1; i <= degree; i++) {
    knots[degree - i] = start - (end - knots[degree + spans - i]);
    knots[degree + spans + i] = end + (knots[degree + i] - start);
  }
  checkExtent(knots);
  return knots;
}

/** The last index in [low, high] whose knot is at most t, or `low` if there is none. */
export function lastAtOrBelow(knots: Float64Array, t: number, low: number, high: number): number {
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (knots[middle] <= t) low = middle;
    else high = (middle - 1) | 0;
  }
  return low;
}

/** The last index in [low, high] whose knot is less than t, or `low` if there is none. */
export function lastBelow(knots: Float64Array, t: number, low: number, high: number): number {
  let index = lastAtOrBelow(knots, t, low, high);
  while (index > low && knots[index] === t) index--;
  return index;
}
