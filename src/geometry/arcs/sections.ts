// Finds the lines and arcs that a curve is made of. What lies between them is free-form.
import { CORNER as LEAST_CORNER } from '../smooth-runs.js';
import { type Arc, angleBetween, chordOf, lengthOf, type Pair } from './arc.js';
import type { Limits } from './gauge.js';
import { matchOf, ROUNDED } from './match.js';
import type { Span } from './spans.js';

/** How a span follows the one before, from the loosest way to the smoothest. At a step only the curvature jumps. */
const JUMP = 0;
export const CORNER = 1;
const STEP = 2;
const SMOOTH = 3;

export interface Section {
  readonly spans: Span[];
  /** How it follows the section before. */
  readonly joint: number;
  /** The end of the section before, unless there is a jump. */
  readonly start: Pair;
  end: Pair;
  /** Set if it is a line or an arc. */
  arcs?: Arc[];
}

const last = <Item>(items: readonly Item[]): Item => items[items.length - 1];

/** The curve as lines, arcs, and free-form sections that are as long as they can be. It runs from `start` to `end`. */
export function sectionsOf(
  spans: readonly Span[],
  start: Pair,
  end: Pair,
  isSeamSmooth: boolean,
  limits: Limits,
): Section[] {
  const parts = cutAtJoints(spans, start, limits);
  last(parts).end = end;
  const isSmoothAt = (i: number): boolean => (i % parts.length ? parts[i].joint > CORNER : isSeamSmooth);
  const sections: Section[] = [];
  for (let begin = 0, stop = 1; begin < parts.length; begin = stop++) {
    while (stop < parts.length && mayShareCircle(parts[stop - 1], parts[stop])) stop++;
    for (const section of recogniseRow(parts.slice(begin, stop), (i) => isSmoothAt(begin + i), limits)) {
      const previous = last(sections);
      if (section.joint <= CORNER || section.arcs || previous.arcs) sections.push(section);
      else {
        for (const span of section.spans) previous.spans.push(span);
        previous.end = section.end;
      }
    }
  }
  return sections;
}

/** Rounding in a file puts small steps and corners into an arc, so a row may be one. Between exact arcs they are meant. */
function recogniseRow(row: Section[], isSmoothAt: (joint: number) => boolean, limits: Limits): Section[] {
  const recognise = (section: Section, before: number, after: number): number => {
    const match = matchOf({ ...section, isStartSmooth: isSmoothAt(before), isEndSmooth: isSmoothAt(after) }, limits);
    section.arcs = match?.arcs;
    return match?.distance ?? Infinity;
  };
  const areExact = row.map((part, i) => recognise(part, i, i + 1) <= limits.gap);
  if (row.length === 1) return row;
  const whole = { ...row[0], spans: row.flatMap((part) => part.spans), end: last(row).end };
  const distance = recognise(whole, 0, row.length);
  return distance <= limits.gap || (whole.arcs && areExact.includes(false)) ? [whole] : row;
}

function cutAtJoints(spans: readonly Span[], start: Pair, limits: Limits): Section[] {
  const sections: Section[] = [{ spans: [spans[0]], joint: JUMP, start, end: spans[0].end }];
  // A span that is too short to have a curvature must not hide a step, so the next is compared with the one before.
  let [reference, passed] = [spans[0], 0];
  for (let i = 1; i < spans.length; i++) {
    const [span, section] = [spans[i], last(sections)];
    let joint = jointBetween(spans[i - 1], span, limits);
    passed += span.size;
    if (joint <= CORNER || passed > 1e-6 * reference.size) {
      if (joint > CORNER && isStep(reference, span, limits.rounding)) joint = STEP;
      [reference, passed] = [span, 0];
    }
    if (joint === SMOOTH) {
      section.spans.push(span);
      section.end = span.end;
    } else sections.push({ spans: [span], joint, start: joint === JUMP ? span.start : section.end, end: span.end });
  }
  return sections;
}

export function jointBetween(before: Span, after: Span, { rounding, gap }: Limits): number {
  if (lengthOf(chordOf(before.end, after.start)) > gap) return JUMP;
  const noise = Math.min(rounding / Math.min(before.size, after.size), ROUNDED);
  const least = before.piece.spline.degree === 1 ? noise : LEAST_CORNER + noise;
  return lengthOf(chordOf(before.tangentAt(1), after.tangentAt(0))) > least ? CORNER : SMOOTH;
}

function isStep(before: Span, after: Span, rounding: number): boolean {
  const [left, right] = [before.curvatureAt(1), after.curvatureAt(0)];
  const size = Math.min(before.size, after.size);
  const noise = (8 * before.piece.spline.degree ** 2 * rounding) / size ** 2;
  const [wasStraight, isStraight] = [before.isStraight(rounding), after.isStraight(rounding)];
  if (wasStraight && isStraight) return false;
  if (!(Math.abs(left - right) <= 1e-6 * Math.abs(left) + noise)) return true;
  return wasStraight !== isStraight && size >= 1e-3 * Math.max(before.size, after.size);
}

function mayShareCircle(first: Section, second: Section): boolean {
  const [before, after] = [last(first.spans), second.spans[0]];
  return (
    second.joint !== JUMP &&
    [first, second].every(({ spans }) => spans.some((span) => span.weights)) &&
    Math.abs(angleBetween(before.tangentAt(1), after.tangentAt(0))) <= ROUNDED &&
    Math.abs(before.curvatureAt(1) / after.curvatureAt(0) - 1) <= 10 * ROUNDED
  );
}
