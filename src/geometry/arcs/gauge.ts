import { binomials } from '../../numeric/bernstein.js';
import { farthestFromSegment } from '../../numeric/vector.js';
import { type Arc, chordOf, dotOf, lengthOf, type Pair } from './arc.js';
import { pointAlong, type Span } from './spans.js';

/** A polynomial is halved at most this often to tighten the bound that its coefficients give. */
const MAX_HALVINGS = 4;
/** A bound within this factor of a value that the polynomial takes is tight enough. */
const TIGHT = 1.04;

export interface Limits {
  readonly gauge: Gauge;
  readonly tolerance: number;
  /** How far a point may be from where it was meant to be. */
  readonly rounding: number;
  /** The widest gap between spans that is no jump. */
  readonly gap: number;
}

/** Proves bounds on the two-sided distance between a part of a curve and an arc, from Bernstein coefficients. */
export class Gauge {
  private readonly degree: number;
  /** The part in hand, about the arc's start, with its weights multiplied in. */
  private readonly x: number[];
  private readonly y: number[];
  private readonly w: number[];
  /** For each level of halving, the numerator and the denominator of the circle's equation along the part. */
  private readonly numerators: number[];
  private readonly denominators: number[];
  private isRational = false;
  private attained = 0;
  private lowest = 0;
  private highest = 0;

  constructor(degree: number) {
    const zeros = (count: number): number[] => new Array(count).fill(0);
    this.degree = degree;
    this.x = zeros(degree + 1);
    this.y = zeros(degree + 1);
    this.w = zeros(degree + 1);
    this.numerators = zeros((2 * degree + 1) * (MAX_HALVINGS + 1));
    this.denominators = this.numerators.slice();
  }

  /** Between the positions `from` and `to` and the whole arc. It is tight only where it is near `wanted`. */
  distance(spans: readonly Span[], from: number, to: number, arc: Arc, wanted: number): number {
    const [first, last] = [pointAlong(spans, from), pointAlong(spans, to)];
    const { start, end, startTangent, endTangent } = arc;
    let near = Infinity;
    if (Math.abs(arc.bulge) <= 1 + 1e-9) {
      const ends = Math.max(dotOf(chordOf(start, first), startTangent), dotOf(chordOf(last, end), endTangent), 0);
      near = this.fromSector(spans, from, to, arc, [start, startTangent, end, endTangent], ends, wanted);
    }
    if (near <= wanted || !(arc.sagitta < wanted)) return near;
    // In a turn that is tight for the tolerance, it is enough that both keep to the chord.
    let stray = Math.max(lengthOf(chordOf(start, first)), lengthOf(chordOf(end, last)));
    for (let index = Math.floor(from); index < to; index++) {
      const { points } = spans[index].piece.between(Math.max(from - index, 0), Math.min(to - index, 1));
      stray = Math.max(stray, farthestFromSegment(points, start, end));
    }
    return Math.min(near, stray + arc.sagitta);
  }

  /** Between a span that turns by less than π and the part of the arc's circle that lies beside it. */
  distanceFromCircle(span: Span, arc: Arc, wanted: number): number {
    const { start, end } = span;
    return this.fromSector([span], 0, 1, arc, [start, arc.tangentNear(start), end, arc.tangentNear(end)], 0, wanted);
  }

  /**
   * A curve that stays within d of a circle, and runs from one side of a sector to the other without leaving it by more
   * than s, is within √(d² + 4s²) of the sector's arc, and the arc of it. That needs s, and d on the inside, to be under
   * half the radius.
   */
  private fromSector(
    spans: readonly Span[],
    from: number,
    to: number,
    arc: Arc,
    [entry, inward, exit, outward]: readonly [Pair, Pair, Pair, Pair],
    shortfall: number,
    wanted: number,
  ): number {
    const { x, y, w, degree } = this;
    const entrySide = dotOf(chordOf(arc.start, entry), inward);
    const exitSide = dotOf(chordOf(arc.start, exit), outward);
    let outside = shortfall;
    this.attained = wanted / 4;
    this.lowest = this.highest = 0;
    for (let index = Math.floor(from); index < to; index++) {
      this.load(spans[index], Math.max(from - index, 0), Math.min(to - index, 1), arc.start);
      for (let j = 0; j <= degree; j++) {
        const before = entrySide - (x[j] * inward[0] + y[j] * inward[1]) / w[j];
        outside = Math.max(outside, before, (x[j] * outward[0] + y[j] * outward[1]) / w[j] - exitSide);
      }
      this.substitute(arc);
      this.tighten(0);
    }
    // At a distance d to the left of the circle, its equation has the value κ d² / 2 − d.
    const { curvature } = arc;
    const left = (-2 * this.lowest) / (1 + Math.sqrt(1 + 2 * curvature * this.lowest));
    const right = (2 * this.highest) / (1 + Math.sqrt(1 + 2 * curvature * this.highest));
    const applies = Math.max(left * curvature, -right * curvature, outside * Math.abs(curvature)) < 0.5;
    return applies ? Math.sqrt(Math.max(left, right) ** 2 + 4 * outside * outside) : Infinity;
  }

  private load({ piece: { points }, weights }: Span, from: number, to: number, origin: Pair): void {
    const { x, y, w, degree } = this;
    this.isRational = weights !== undefined;
    for (let j = 0; j <= degree; j++) {
      w[j] = weights ? weights[j] / weights[0] : 1;
      x[j] = w[j] * (points[2 * j] - origin[0]);
      y[j] = w[j] * (points[2 * j + 1] - origin[1]);
    }
    narrow(x, from, to);
    narrow(y, from, to);
    if (weights) narrow(w, from, to);
  }

  /** Puts the part into κ |p|² / 2 − n · p, which is zero on the circle, has slope 1 there, and holds for a line too. */
  private substitute({ curvature, startTangent }: Arc): void {
    const { x, y, w, degree, numerators, denominators } = this;
    const choose = binomials(degree);
    const chooseTwice = binomials(2 * degree);
    for (let k = 0; k <= 2 * degree; k++) numerators[k] = denominators[k] = 0;
    for (let i = 0; i <= degree; i++) {
      const alongX = choose[i] * (0.5 * curvature * x[i] + startTangent[1] * w[i]);
      const alongY = choose[i] * (0.5 * curvature * y[i] - startTangent[0] * w[i]);
      for (let j = 0; j <= degree; j++) {
        numerators[i + j] += choose[j] * (alongX * x[j] + alongY * y[j]);
        denominators[i + j] += choose[i] * choose[j] * w[i] * w[j];
      }
    }
    for (let k = 0; k <= 2 * degree; k++) {
      numerators[k] /= chooseTwice[k];
      denominators[k] /= chooseTwice[k];
    }
  }

  /** Widens `lowest` and `highest` to cover the quotient at this level, which it uses up. */
  private tighten(level: number): void {
    const { numerators, denominators, isRational } = this;
    const count = 2 * this.degree + 1;
    const at = level * count;
    for (let halvings = level; ; halvings++) {
      let [lowest, highest] = [0, 0];
      for (let k = 0; k < count; k++) {
        const value = isRational ? numerators[at + k] / denominators[at + k] : numerators[at + k];
        if (k === 0 || k === count - 1) this.attained = Math.max(this.attained, Math.abs(value));
        lowest = Math.min(lowest, value);
        highest = Math.max(highest, value);
      }
      if (halvings === MAX_HALVINGS || !(Math.max(-lowest, highest) > TIGHT * this.attained)) {
        this.lowest = Math.min(this.lowest, lowest);
        this.highest = Math.max(this.highest, highest);
        return;
      }
      halve(numerators, at, (halvings + 1) * count, count);
      if (isRational) halve(denominators, at, (halvings + 1) * count, count);
      this.attained = Math.max(this.attained, Math.abs(numerators[at] / (isRational ? denominators[at] : 1)));
      this.tighten(halvings + 1);
    }
  }
}

/** Restricts a polynomial to [from, to], in place. */
function narrow(values: number[], from: number, to: number): void {
  const degree = values.length - 1;
  for (let level = 1; to < 1 && level <= degree; level++)
    for (let j = degree; j >= level; j--) values[j] = values[j - 1] + to * (values[j] - values[j - 1]);
  const u = from / to;
  for (let level = 1; from > 0 && level <= degree; level++)
    for (let j = 0; j <= degree - level; j++) values[j] += u * (values[j + 1] - values[j]);
}

/** Leaves the right half of the polynomial at `at` in its place, and writes the left half at `left`. */
function halve(values: number[], at: number, left: number, count: number): void {
  for (let level = 0; level < count; level++) {
    values[left + level] = values[at];
    for (let j = at; j < at + count - 1 - level; j++) values[j] = 0.5 * (values[j] + values[j + 1]);
  }
}
