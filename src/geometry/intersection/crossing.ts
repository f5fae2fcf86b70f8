import type { Segment } from './segment.js';

/** A place on each of two segments, as shares of them. */
export interface Approach {
  readonly s: number;
  readonly r: number;
  readonly gap: number;
}

/** The closest approach that Gauss–Newton finds from that of the chords. On flat segments it is the closest of all. */
export function approach(a: Segment, b: Segment): Approach {
  const { dimension } = a.curve;
  const onA = a.curve.start;
  const onB = b.curve.start;
  for (let i = 0; i < dimension; i++) {
    onA.push(a.axis[i]);
    onB.push(b.axis[i]);
  }
  const [alongA, alongB] = stepsToMeet(onA, onB);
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
    const [byA, byB] = stepsToMeet(onA, onB);
    s = Math.min(Math.max(s + byA, 0), 1);
    r = Math.min(Math.max(r + byB, 0), 1);
  }
  return best;
}

/** The multiples of their velocities that bring two moving points nearest. Taken across b, they hold at shallow angles. */
function stepsToMeet(onA: readonly number[], onB: readonly number[]): [number, number] {
  const dimension = onA.length / 2;
  let speed = 0;
  let shared = 0;
  let lead = 0;
  for (let i = 0; i < dimension; i++) {
    speed += onB[dimension + i] ** 2;
    shared += onA[dimension + i] * onB[dimension + i];
    lead += (onB[i] - onA[i]) * onB[dimension + i];
  }
  let closing = 0;
  let squared = 0;
  for (let i = 0; i < dimension; i++) {
    const across = onA[dimension + i] - (shared / speed) * onB[dimension + i];
    closing += across * (onB[i] - onA[i] - (lead / speed) * onB[dimension + i]);
    squared += across * across;
  }
  const step = closing / squared;
  return [step, (step * shared - lead) / speed];
}
