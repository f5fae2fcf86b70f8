// Where the exact offsets of two planar curves meet: the centres of the circles that touch both.
import { addScaled, crossOf, distance, dot, subtract } from '../../numeric/vector.js';
import { areApart, type Enclosure, type Foot, LEAF_TURN } from './rails.js';

const MAX_STEPS = 60;
/** Offsets that meet at less than this angle may only touch. */
const GRAZING = 1e-3;

/** The places where two offsets cross or touch, to rounding. One may be listed twice; of a shared stretch, a few are. */
export function offsetCrossings(a: Enclosure, b: Enclosure, found: Foot[][] = []): Foot[][] {
  if (areApart(a, b)) return found;
  if (a.halves && (!b.halves || a.along + a.across >= b.along + b.across)) {
    for (const half of a.halves()) offsetCrossings(half, b, found);
  } else if (b.halves) {
    for (const half of b.halves()) offsetCrossings(a, half, found);
  } else if (a.ends && b.ends) {
    searchLeaves(a.ends, b.ends, a.along <= b.along, found);
  }
  return found;
}

/**
 * Where an offset crosses itself, with the later foot first. Loops that turn by less than half a circle may be left
 * out: they are the swallowtails inside tight bends.
 */
export function offsetLoops(whole: Enclosure, found: Foot[][] = []): Foot[][] {
  if (!whole.halves || whole.turn < 3) return found;
  const [earlier, later] = whole.halves();
  return offsetCrossings(later, earlier, offsetLoops(later, offsetLoops(earlier, found)));
}

/** Two crossings close together, on either side of a touch or of an offset's cusp, are found from opposite ends. */
function searchLeaves(a: readonly Foot[], b: readonly Foot[], isFirstShorter: boolean, found: Foot[][]): void {
  if (areNeighbours(a, b)) return;
  const [onA, onB] = [a, b].map(([start, end]) => start.rail.at((start.u + end.u) / 2));
  const isEven = (ends: readonly Foot[], middle: Foot): boolean =>
    ends.every(({ speed }) => Math.abs(speed / middle.speed - 1) < 0.5);
  const mayTouch = sineOf([onA, onB]) <= 4 * LEAF_TURN;
  const seeds = [[onA, onB]];
  if (!isEven(a, onA) || (mayTouch && isFirstShorter)) seeds.push(...a.map((end) => [end, onB]));
  if (!isEven(b, onB) || (mayTouch && !isFirstShorter)) seeds.push(...b.map((end) => [onA, end]));
  for (const seed of seeds) {
    const feet = settle(seed);
    if (feet && !found.slice(-4).some((known) => isSamePlace(known, feet))) found.push(feet);
  }
}

/** Whether two parts of one offset are the same or adjacent, so that they meet for that reason alone. */
function areNeighbours(a: readonly Foot[], b: readonly Foot[]): boolean {
  const [first, second] = [a[0].rail, b[0].rail];
  if (first.stretch.piece.spline !== second.stretch.piece.spline || first.offset !== second.offset) return false;
  const [a0, a1, b0, b1] = [...a, ...b].map(({ rail, u }) => rail.stretch.piece.parameter(u));
  return a0 <= b1 && b0 <= a1 && dot(a[1].heading, b[0].heading) > 1 - 4 * LEAF_TURN ** 2;
}

function gapOf(feet: readonly Foot[]): number {
  return distance(feet[0].point, feet[1].point);
}

function sineOf(feet: readonly Foot[]): number {
  return Math.abs(crossOf(feet[0].heading, feet[1].heading));
}

function toleranceOf([a, b]: readonly Foot[]): number {
  return a.rail.tolerance + b.rail.tolerance;
}

function isSamePlace(known: readonly Foot[], feet: readonly Foot[]): boolean {
  return feet.every(
    ({ rail, base }, side) => rail === known[side].rail && distance(base, known[side].base) <= rail.tolerance,
  );
}

function settle(seed: Foot[]): Foot[] | undefined {
  const tolerance = toleranceOf(seed);
  const crossing = iterate(seed, towardsCrossing, gapOf, tolerance);
  const [a, b] = crossing;
  // Where the offsets only touch, the gap gives half of the digits and the directions give all.
  if (sineOf(crossing) < GRAZING && Math.sign(a.rail.offset) * b.rail.offset * dot(a.heading, b.heading) <= 0) {
    const touch = iterate(crossing, towardsTouch, sineOf, 16 * Number.EPSILON);
    if (gapOf(touch) <= tolerance) return touch;
  }
  return gapOf(crossing) <= tolerance ? crossing : undefined;
}

/** The best of the iterates. They stop once they no longer improve: at once below `goal`, and else after a few more. */
function iterate(
  seed: Foot[],
  step: (feet: Foot[]) => Foot[],
  errorOf: (feet: Foot[]) => number,
  goal: number,
): Foot[] {
  let [feet, best, least] = [seed, seed, errorOf(seed)];
  for (let steps = 0, idle = 0; steps < MAX_STEPS && idle < (least <= goal ? 1 : 4) && least > 0; steps++) {
    const next = step(feet);
    if (next[0].u === feet[0].u && next[1].u === feet[1].u) break;
    feet = next;
    const error = errorOf(feet);
    idle = error < 0.9 * least ? 0 : idle + 1;
    if (error < least) [best, least] = [feet, error];
  }
  return best;
}

/** The parameter after a step, kept within the stretch. */
function stepped({ u }: Foot, step: number): number {
  return Number.isNaN(step) ? u : Math.min(Math.max(u + step, 0), 1);
}

/** Newton's step. Where one foot stops at the end of its stretch, or they are parallel, the other comes abreast of it. */
function towardsCrossing([a, b]: Foot[]): Foot[] {
  const abreast = (foot: Foot, other: Foot, u: number): number => {
    const target = addScaled(other.point, (u - other.u) * other.speed, other.heading);
    return stepped(foot, dot(subtract(target, foot.point), foot.heading) / foot.speed);
  };
  const sine = crossOf(a.heading, b.heading);
  const ahead = Math.abs(sine) > 4 * Number.EPSILON ? crossOf(subtract(b.point, a.point), b.heading) / sine : 0;
  const onA = stepped(a, ahead / a.speed);
  const onB = abreast(b, a, onA);
  return [a.rail.at(onB === 0 || onB === 1 ? abreast(a, b, onB) : onA), b.rail.at(onB)];
}

/** Newton's step towards feet that are parallel and abreast. */
function towardsTouch([a, b]: Foot[]): Foot[] {
  const cosine = dot(a.heading, b.heading);
  const [angle, ahead] = [crossOf(a.heading, b.heading) / cosine, dot(subtract(b.point, a.point), a.heading)];
  const determinant = b.turning * a.speed - a.turning * b.speed * cosine;
  if (determinant === 0) return [a, b];
  return [
    a.rail.at(stepped(a, (b.turning * ahead - angle * b.speed * cosine) / determinant)),
    b.rail.at(stepped(b, (a.turning * ahead - angle * a.speed) / determinant)),
  ];
}
