// Where two curves come within a tolerance of each other, found part by part.
import { DeboorError } from '../core/errors.js';
import type { Spline } from '../core/spline.js';
import { restrict, valueAt } from '../numeric/bernstein.js';
import {
  addScaled,
  boxDistance,
  diagonal,
  distance,
  dot,
  farthestFromSegment,
  norm,
  reject,
  sequence,
  subtract,
  unit,
} from '../numeric/vector.js';
import type { BoxTree } from './box-tree.js';
import { closestOnMotion } from './closest-point.js';
import type { Piece } from './piece.js';
import { coefficientsOf, type Motion, motionsOf, splitMotion, stretchesOf, vectorAt } from './stretches.js';

export interface Contact {
  readonly t: number;
  readonly u: number;
  readonly gap: number;
  /** Where the stretch ends, if the curves run together from here on. `gap` is then the largest on the way. */
  readonly until?: Contact;
}

/** The cosine of the most that a gentle part turns from its middle. Such a part can't cross or double back on itself. */
const GENTLE = 0.94;
const MAX_DEPTH = 52;
const MAX_SPLITS_A_PAIR = 1e6;

/** The curve in parts that are each gentle, or smaller than the tolerance. */
export function gentleParts(spline: Spline, tolerance: number): Motion[] {
  const cut = (motion: Motion, heading: readonly (readonly number[])[], depth: number): Motion[] => {
    const middle = unit(vectorAt(heading, 0.5));
    const isGentle = coefficientsOf(heading).every((leg) => dot(leg, middle) >= GENTLE * norm(leg));
    if (isGentle || depth === MAX_DEPTH || diagonal(motion.piece.box()) <= tolerance / 4) return [motion];
    const half = (side: number): (readonly number[])[] =>
      heading.map((axis) => restrict(axis, side / 2, (side + 1) / 2));
    return splitMotion(motion, 0.5).flatMap((part, side) => cut(part, half(side), depth + 1));
  };
  const stretches = stretchesOf(spline);
  // A curve that never moves is its points.
  return stretches.length > 0
    ? stretches.flatMap((stretch) => cut(stretch, stretch.heading, 0))
    : [...motionsOf(spline)];
}

/** With `ordered`, the trees are one, and only pairs of different parts are tried, the earlier first. */
export function findContacts(
  a: BoxTree<Motion>,
  b: BoxTree<Motion>,
  tolerance: number,
  ordered: boolean,
  found: Contact[] = [],
): Contact[] {
  if ((ordered && a.begin >= b.end - 1) || boxDistance(a.box, b.box) > tolerance) return found;
  if (a.children && (!b.children || a.end - a.begin >= b.end - b.begin)) {
    for (const child of a.children) findContacts(child, b, tolerance, ordered, found);
  } else if (b.children) {
    for (const child of b.children) findContacts(a, child, tolerance, ordered, found);
  } else {
    new Pair(a.part, b.part, tolerance, found).search();
  }
  return found;
}

/** A place on each of two parts, as shares of them. */
interface Approach {
  s: number;
  r: number;
  gap: number;
}

class Pair {
  private splits = 0;

  constructor(
    private readonly a: Motion,
    private readonly b: Motion,
    private readonly tolerance: number,
    private readonly found: Contact[],
  ) {}

  search(): void {
    const { a, b, tolerance } = this;
    if (areApart(a.piece, b.piece, tolerance)) return;
    const ends = this.endsInTouch();
    const overlap = this.overlap(ends);
    if (overlap) {
      this.found.push(overlap);
      return;
    }
    for (const end of ends) this.found.push(this.contact(end));
    this.subdivide(a.piece, b.piece, [0, 1, 0, 1]);
  }

  private endsInTouch(): Approach[] {
    const { a, b } = this;
    const approaches = [0, 1].flatMap((end) => {
      const [onB, onA] = [closestOnMotion(b, a.piece.at(end)), closestOnMotion(a, b.piece.at(end))];
      return [
        { s: end, r: onB.u, gap: onB.distance },
        { s: onA.u, r: end, gap: onA.distance },
      ];
    });
    return approaches.filter(({ gap }) => gap <= this.tolerance).sort((x, y) => x.s - y.s);
  }

  /** Rational curves that share a stretch share it until one of them ends. */
  private overlap(ends: Approach[]): Contact | undefined {
    const { a, b, tolerance } = this;
    const [first, last] = [ends[0], ends[ends.length - 1]];
    if (!first || distance(a.piece.at(first.s), a.piece.at(last.s)) <= 2 * tolerance) return undefined;
    const checks = 2 * (a.piece.spline.degree + b.piece.spline.degree);
    let gap = Math.max(first.gap, last.gap);
    for (let i = 1; i < checks && gap <= tolerance; i++) {
      gap = Math.max(gap, closestOnMotion(b, a.piece.at(first.s + ((last.s - first.s) * i) / checks)).distance);
    }
    return gap <= tolerance ? { ...this.contact(first), gap, until: this.contact(last) } : undefined;
  }

  private subdivide(a: Piece, b: Piece, [s0, s1, r0, r1]: number[]): void {
    const { tolerance } = this;
    if (areApart(a, b, tolerance)) return;
    const [bendA, bendB] = [a, b].map((piece) => farthestFromSegment(piece.points, piece.start, piece.end));
    const [s, r] = [(s0 + s1) / 2, (r0 + r1) / 2];
    if (Math.max(bendA, bendB) <= tolerance / 2) {
      const nearest = this.descend(s, r);
      if (nearest.gap <= tolerance) this.found.push(this.contact(nearest));
    } else if (++this.splits > MAX_SPLITS_A_PAIR) {
      throw new DeboorError('NOT_CONVERGED', 'The curves run side by side just outside the tolerance; raise it.');
    } else if (bendA > bendB) {
      const [left, right] = a.split();
      this.subdivide(left, b, [s0, s, r0, r1]);
      this.subdivide(right, b, [s, s1, r0, r1]);
    } else {
      const [left, right] = b.split();
      this.subdivide(a, left, [s0, s1, r0, r]);
      this.subdivide(a, right, [s0, s1, r, r1]);
    }
  }

  /** Gauss–Newton on the distance from a point of `a` to the whole of `b`, halving any step that doesn't help. */
  private descend(s: number, r: number): Approach {
    const { a, b } = this;
    const approach = (share: number): Approach => {
      const { u, distance: gap } = closestOnMotion(b, a.piece.at(share));
      return { s: share, r: u, gap };
    };
    let best = [approach(s), approach(closestOnMotion(a, b.piece.at(r)).u)].reduce((x, y) => (y.gap < x.gap ? y : x));
    for (let steps = 0, damping = 1; steps < 80 && best.gap > 0 && damping > 1e-3; steps++) {
      const velocity = vectorAt(a.hodograph, best.s).map((value) => value / valueAt(a.weight, best.s) ** 2);
      const along = vectorAt(b.hodograph, best.r);
      const closing = best.r > 0 && best.r < 1 && norm(along) > 0 ? reject(velocity, unit(along)) : velocity;
      const step = dot(subtract(b.piece.at(best.r), a.piece.at(best.s)), closing) / dot(closing, closing);
      if (!(Math.abs(step) > Number.EPSILON)) break;
      const next = approach(Math.min(Math.max(best.s + damping * Math.min(Math.max(step, -1), 1), 0), 1));
      if (next.gap < best.gap) best = next;
      else damping /= 4;
    }
    return best;
  }

  private contact({ s, r, gap }: Approach): Contact {
    return { t: this.a.piece.ownParameter(s), u: this.b.piece.ownParameter(r), gap };
  }
}

/** True if some direction parts the two hulls by more than the tolerance. Across the chords works best near a touch. */
function areApart(a: Piece, b: Piece, tolerance: number): boolean {
  if (boxDistance(a.box(), b.box()) > tolerance) return true;
  const between = subtract(addScaled(b.start, 1, b.end), addScaled(a.start, 1, a.end));
  const [alongA, alongB] = [a, b].map((piece) => unit(subtract(piece.end, piece.start)));
  const [acrossA, acrossB] = [reject(between, alongA), reject(between, alongB)];
  const skew = reject(acrossA, unit(reject(alongB, alongA)));
  const origin = a.start;
  return [acrossA, acrossB, skew].some((direction) => {
    const axis = unit(direction);
    const heights = (piece: Piece): number[] =>
      sequence(piece.spline.degree + 1, (j) => dot(subtract(piece.point(j), origin), axis));
    return Math.min(...heights(b)) - Math.max(...heights(a)) > tolerance;
  });
}
