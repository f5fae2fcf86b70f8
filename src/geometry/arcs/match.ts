// Whether a row of spans is one line or one arc, exactly or as a file has rounded it.
import { Arc, angleBetween, chordOf, dotOf, lengthOf, type Pair } from './arc.js';
import type { Limits } from './gauge.js';
import type { Span } from './spans.js';

/** An arc that a file has rounded may be off by this fraction of its sagitta, and by this angle. */
export const ROUNDED = 5e-3;
/** The angle by which a match may leave the curve where that would put a kink into a smooth joint. */
const MAX_KINK = 1e-4;
/** An arc that is nearer than this angle to a full turn has too short a chord to hang on, and takes two pieces. */
const LEAST_OPENING = 1e-4;
const TURN = 2 * Math.PI;

interface Row {
  readonly spans: readonly Span[];
  readonly start: Pair;
  /** The same object as `start` if the row is closed. */
  readonly end: Pair;
  readonly isStartSmooth: boolean;
  readonly isEndSmooth: boolean;
}

interface Match {
  readonly arcs: Arc[];
  /** Proven. */
  readonly distance: number;
}

export function matchOf(row: Row, limits: Limits): Match | undefined {
  const isStraight = row.spans.every((span) => span.isStraight(limits.rounding));
  const mayBeArc = !isStraight && row.spans.some((span) => span.weights);
  return (mayBeArc && matchArc(row, limits)) || matchLine(row, isStraight, limits);
}

function keepsDirections({ spans }: Row, arcs: Arc[], atStart: number, atEnd: number): boolean {
  return (
    Math.abs(angleBetween(spans[0].tangentAt(0), arcs[0].startTangent)) <= atStart &&
    Math.abs(angleBetween(spans[spans.length - 1].tangentAt(1), arcs[arcs.length - 1].endTangent)) <= atEnd
  );
}

function matchLine(row: Row, isStraight: boolean, { gauge, tolerance, rounding, gap }: Limits): Match | undefined {
  const { spans } = row;
  const line = new Arc(row.start, row.end, 0);
  const isAlone = !row.isStartSmooth && !row.isEndSmooth;
  // Within a smooth curve only an exact line counts, and not one so short that any span would pass for it.
  if (!(isAlone ? line.chord > 0 : isStraight && line.chord > Math.min(tolerance, 1e6 * rounding))) return undefined;
  const isPlain = isAlone && isStraight && spans.length === 1;
  if (!isPlain && !keepsDirections(row, [line], MAX_KINK, MAX_KINK)) return undefined;
  const allowed = isAlone ? tolerance : Math.min(tolerance, 2 * gap);
  const distance = gauge.distance(spans, 0, spans.length, line, allowed);
  return distance <= allowed ? { arcs: [line], distance } : undefined;
}

function matchArc(row: Row, { gauge, tolerance, gap }: Limits): Match | undefined {
  const { start, end } = row;
  const parts = row.spans.flatMap((span) => inQuarterTurns(span, 3));
  // The halves of a circle meet without a kink, wherever the curve points.
  const [atStart, atEnd] = [row.isStartSmooth, row.isEndSmooth].map((isSmooth) =>
    isSmooth && start !== end ? MAX_KINK : ROUNDED,
  );
  for (const { arcs, circle, misfit } of arcsAlong(parts, start, end)) {
    if (!keepsDirections(row, arcs, atStart, atEnd)) continue;
    const allowed = Math.min(tolerance, ROUNDED * arcs[0].sagitta + gap);
    let distance = 0;
    for (let i = 0; i < parts.length && distance <= allowed; i++)
      distance = Math.max(distance, misfit + gauge.distanceFromCircle(parts[i], circle, allowed));
    if (distance <= allowed) return { arcs, distance };
  }
  return undefined;
}

function inQuarterTurns(span: Span, halvings: number): Span[] {
  const chord = chordOf(span.start, span.end);
  if (halvings === 0 || dotOf(span.tangentAt(0), chord) > 0.7 * lengthOf(chord)) return [span];
  return [span.between(0, 0.5), span.between(0.5, 1)].flatMap((half) => inQuarterTurns(half, halvings - 1));
}

/** Guesses at the arc that some parts follow, the best first. `arcs` lie within `misfit` of the circle of `circle`. */
function* arcsAlong(parts: Span[], start: Pair, end: Pair): Generator<{ arcs: Arc[]; circle: Arc; misfit: number }> {
  let [sweep, heading] = [0, parts[0].tangentAt(0)];
  const turns = parts.map((part) => {
    sweep += angleBetween(heading, part.tangentAt(1));
    heading = part.tangentAt(1);
    return Math.abs(sweep);
  });
  const pointNear = (turn: number): Pair =>
    parts[turns.reduce((best, each, i) => (Math.abs(each - turn) < Math.abs(turns[best] - turn) ? i : best), 0)].end;
  const size = Math.abs(sweep);
  if (start !== end && size < TURN - LEAST_OPENING) {
    // By its tangents, an arc stays tangent to its neighbours however its weights were rounded.
    const byTangents = Arc.sweeping(start, end, sweep);
    yield { arcs: [byTangents], circle: byTangents, misfit: 0 };
    const byPoints = Arc.through(start, parts.length > 1 ? pointNear(size / 2) : parts[0].at(0.5), end);
    if (Math.abs(byPoints.sweep - sweep) <= 2 * ROUNDED) yield { arcs: [byPoints], circle: byPoints, misfit: 0 };
  }
  if (size < 0.9 * TURN) return;
  const circle = Arc.through(start, pointNear(TURN / 3), pointNear((2 * TURN) / 3));
  const missing = angleBetween(circle.startTangent, circle.tangentNear(end));
  sweep = TURN * Math.round((sweep - missing) / TURN) + (start === end ? 0 : missing);
  const count = Math.max(2, Math.ceil((2 * Math.abs(sweep)) / TURN - ROUNDED));
  const arcs: Arc[] = [];
  for (let i = 1; i <= count; i++) {
    const to = i < count ? circle.pointAfter((sweep * i) / count) : end;
    arcs.push(Arc.sweeping(arcs.at(-1)?.end ?? start, to, sweep / count));
  }
  yield { arcs, circle, misfit: start === end ? 0 : 2 * lengthOf(chordOf(circle.pointAfter(sweep), end)) };
}
