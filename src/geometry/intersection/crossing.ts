import type { Segment } from './segment.js';

/** A place on each of two segments, as shares of them. */
export interface Approach {
  readonly s: number;
  readonly r: number;
  readonly gap: number;
}

const [onA, onB]: number[][] = [[], []];

/** The closest approach that Gauss–Newton finds from that of the chords. On flat segments it is the closest of all. */
export function approach(a: Segment, b: Segment): Approach {
  const { dimension } = a.curve;
  for (let i = 0; i < dimension; i++) {
    onA[i] = a.curve.points[i];
    onB[i] = b.curve.points[i];
    onA[dimension + i] = a.axis[i];
    onB[dimension + i] = b.axis[i];
  }
  const [alongA, alongB] = stepsToMeet(dimension);
  let s = a.shareAtHeight(a.axis, alongA || 0);
  let r = b.shareAtHeight(b.axis, alongB || 0);
  let best: Approach = { s, r, gap: Infinity };
  for (let step = 0; step < 12; step++) {
    a.curve.move(s, onA);
    b.curve.move(r, onB);
    let squared = 0;
    for (let i = 0; i < dimension; i++) squared += (onB[i] - onA[i]) ** 2;
    const gap = Math.sqrt(squared);
    if (!(gap < best.gap)) break;
    best = { s, r, gap };
    if (gap <= a.rounding / 16) break;
    const [byA, byB] = stepsToMeet(dimension);
    s = Math.min(Math.max(s + byA, 0), 1);
    r = Math.min(Math.max(r + byB, 0), 1);
  }
  return best;
}

/** The multiples of their velocities that bring the two points nearest. Taken across b, they hold at shallow angles. */
function stepsToMeet(dimension: number): [number, number] {
  let [speed, shared, lead] = [0, 0, 0];
  for (let i = 0; i < dimension; i++) {
    speed += onB[dimension + i] ** 2;
    shared += onA[dimension + i] * onB[dimension + i];
    lead += (onB[i] - onA[i]) * onB[dimension + i];
  }
  let [closing, squared] = [0, 0];
  for (let i = 0; i < dimension; i++) {
    const across = onA[dimension + i] - (shared / speed) * onB[dimension + i];
    closing += across * (onB[i] - onA[i] - (lead / speed) * onB[dimension + i]);
    squared += across * across;
  }
  const step = closing / squared;
  return [step, (step * shared - lead) / speed];
}
