import type { Spline } from '../../core/spline.js';
import { type Bernstein, innerProduct, restrict, signChanges, slopeOf, valueAt } from '../../numeric/bernstein.js';
import { crossOf, farthestFromSegment } from '../../numeric/vector.js';
import type { Piece } from '../piece.js';
import { type Stretch, stretchesOf } from '../stretches.js';
import { chordOf, directionOf, dotOf, lengthOf, type Pair } from './arc.js';

const pairAt = (axes: readonly Bernstein[], u: number): Pair => [valueAt(axes[0], u), valueAt(axes[1], u)];

/** A planar Bézier curve with no cusp inside. */
export class Span {
  readonly piece: Piece;
  readonly start: Pair;
  readonly end: Pair;
  /** The length of the control polygon, which the curve's doesn't exceed. */
  readonly size: number;
  /** Only where they differ. */
  readonly weights: readonly number[] | undefined;
  private readonly heading: readonly Bernstein[];
  private readonly axes: readonly Bernstein[];

  /** `heading` points along the piece everywhere. */
  constructor(piece: Piece, heading: readonly Bernstein[]) {
    const { points, weights } = piece;
    const last = points.length - 2;
    this.piece = piece;
    this.heading = heading;
    this.start = [points[0], points[1]];
    this.end = [points[last], points[last + 1]];
    this.weights = weights?.some((weight) => Math.abs(weight - weights[0]) > 8 * Number.EPSILON * weight)
      ? weights
      : undefined;
    const axes: number[][] = [[], []];
    let size = 0;
    for (let i = 0; i <= last; i += 2) {
      const weight = this.weights?.[i / 2] ?? 1;
      axes[0].push(weight * (points[i] - points[0]));
      axes[1].push(weight * (points[i + 1] - points[1]));
      if (i > 0) size += lengthOf([points[i] - points[i - 2], points[i + 1] - points[i - 1]]);
    }
    this.size = size;
    this.axes = axes;
  }

  at(u: number): Pair {
    if (u === 1) return this.end;
    const weight = this.weights ? valueAt(this.weights, u) : 1;
    return [this.start[0] + valueAt(this.axes[0], u) / weight, this.start[1] + valueAt(this.axes[1], u) / weight];
  }

  tangentAt(u: number): Pair {
    return directionOf(pairAt(this.heading, u));
  }

  /** Signed, at the start or the end. Not finite where the curve stops. */
  curvatureAt(side: 0 | 1): number {
    const { points, spline } = this.piece;
    const { degree } = spline;
    if (degree < 2) return 0;
    const [a, b, c] = side ? [degree, degree - 1, degree - 2] : [0, 1, 2];
    const leg: Pair = [points[2 * b] - points[2 * a], points[2 * b + 1] - points[2 * a + 1]];
    const next: Pair = [points[2 * c] - points[2 * b], points[2 * c + 1] - points[2 * b + 1]];
    const factor = this.weights ? (this.weights[a] * this.weights[c]) / this.weights[b] ** 2 : 1;
    return ((side ? -1 : 1) * factor * (1 - 1 / degree) * crossOf(leg, next)) / lengthOf(leg) ** 3;
  }

  isStraight(rounding: number): boolean {
    return farthestFromSegment(this.piece.points, this.start, this.end) <= rounding;
  }

  between(from: number, to: number): Span {
    return new Span(
      this.piece.between(from, to),
      this.heading.map((axis) => restrict(axis, from, to)),
    );
  }
}

/**
 * The spans of a planar curve that move. Rows of spans shorter than `speck` are left out, as their direction is mostly
 * rounding. `slack` is the longest row that was.
 */
export function spansOf(spline: Spline, rounding: number, speck: number): { spans: Span[]; slack: number } {
  const all = stretchesOf(spline).flatMap((stretch) => cutAtTips(stretch, rounding));
  const spans: Span[] = [];
  let slack = 0;
  for (let begin = 0, end = 0; begin < all.length; begin = end) {
    let length = 0;
    for (; end < all.length && all[end].size <= speck; end++) {
      length += all[end].size + (end > 0 ? lengthOf(chordOf(all[end - 1].end, all[end].start)) : 0);
    }
    if (end > begin && end < all.length) length += lengthOf(chordOf(all[end - 1].end, all[end].start));
    if (end === begin) spans.push(all[end++]);
    else if (length <= speck && end - begin < all.length) slack = Math.max(slack, length);
    else for (let i = begin; i < end; i++) if (all[i].size > 0) spans.push(all[i]);
  }
  return { spans, slack };
}

/** Rounding turns a cusp into a bend whose radius f64 can't hold. This makes it a cusp again. */
function cutAtTips({ piece, heading, hodograph, weight }: Stretch, rounding: number): Span[] {
  const middle = pairAt(heading, 0.5);
  if (heading[0].every((x, j) => dotOf([x, heading[1][j]], middle) > 0)) return [new Span(piece, heading)];
  const slope = hodograph.map(slopeOf);
  const tips = signChanges(innerProduct(hodograph, slope)).filter((u) => {
    const [velocity, change] = [pairAt(hodograph, u), pairAt(slope, u)];
    const [speed, pull] = [lengthOf(velocity), lengthOf(change)];
    const isInside = 100 * speed < Math.min(u, 1 - u) * pull;
    return isInside && speed * speed <= rounding * pull * valueAt(weight, u) ** 2;
  });
  return [0, ...tips].map((from, i) => {
    const to = tips[i] ?? 1;
    // Dropping an end coefficient, all but zero, divides by u or 1 − u up to a positive factor.
    const axes = heading.map((axis) => {
      let part = restrict(axis, from, to);
      if (from > 0) part = part.slice(1).map((value, j) => value / (j + 1));
      return to < 1 ? part.slice(0, -1).map((value, j, rest) => value / (rest.length - j)) : part;
    });
    return new Span(piece.between(from, to), axes);
  });
}

// A position along a row of spans counts whole spans, with a fraction for the last.

export function pointAlong(spans: readonly Span[], position: number): Pair {
  const index = Math.max(Math.ceil(position) - 1, 0);
  return spans[index].at(position - index);
}

export function tangentAlong(spans: readonly Span[], position: number): Pair {
  const index = Math.max(Math.ceil(position) - 1, 0);
  return spans[index].tangentAt(position - index);
}
