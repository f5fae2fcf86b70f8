import { DeboorError } from '../../core/errors.js';
import { Arc, angleBetween, chordOf, dotOf, lengthOf, type Pair, turned } from './arc.js';
import type { Limits } from './gauge.js';
import type { Section } from './sections.js';
import { pointAlong, type Span, tangentAlong } from './spans.js';

const MAX_ARCS = 4e6;
/** A step that uses this fraction of the tolerance is long enough: it is within 6% of the longest. */
const GOOD_ENOUGH = 0.84;
const MAX_PROBES = 80;
/** Tangents that are symmetric about their chord within this angle take one arc. */
const SYMMETRIC = 1e-9;
/** In radians. */
const MAX_LEAN = 0.12;
/** The most that one chord of a biarc may be longer than the other, as a factor. */
const MAX_RATIO = 500;

/** Where the arcs have got to: a position along the spans, the point there, and the direction in which they go on. */
interface Pose {
  readonly position: number;
  readonly point: Pair;
  readonly tangent: Pair;
}

interface Step {
  readonly arcs: Arc[];
  readonly to: Pose;
  /** The proven distance from the curve, as a fraction of the tolerance. */
  readonly used: number;
}

/** Appends tangent-continuous arcs along a section, which leave and arrive in the given directions. */
export function fitBiarcs(section: Section, leaving: Pair, arriving: Pair, limits: Limits, arcs: Arc[]): void {
  const { spans, start, end } = section;
  const fitter = new Fitter(spans, { position: spans.length, point: end, tangent: arriving }, limits);
  let from: Pose = { position: 0, point: start, tangent: leaving };
  let biarcStart: Pose | undefined;
  for (let stride = Math.min(spans.length, 4); from.position < spans.length; ) {
    const step = fitter.longestStep(from, stride);
    const isLastBiarc = step.to.position === spans.length && step.arcs.length === 2;
    const ending = isLastBiarc && biarcStart && fitter.threeArcs(biarcStart);
    if (ending) arcs.splice(-2, 2, ...ending);
    else arcs.push(...step.arcs);
    if (arcs.length > MAX_ARCS)
      throw new DeboorError('TOO_LARGE', `That tolerance needs more than ${MAX_ARCS} arcs; raise it.`);
    biarcStart = step.arcs.length === 2 ? from : undefined;
    stride = (step.to.position - from.position) * growth(step.used);
    from = step.to;
  }
}

/** The distance of a short biarc grows with the cube of its length. */
function growth(used: number): number {
  return Math.min(Math.max(Math.cbrt(0.93 / used), 0.3), 3);
}

class Fitter {
  constructor(
    private readonly spans: readonly Span[],
    private readonly goal: Pose,
    private readonly limits: Limits,
  ) {}

  longestStep(from: Pose, stride: number): Step {
    const { position } = from;
    let best: Step | undefined;
    let [holds, fails] = [position, Infinity];
    for (let probes = 0; probes < MAX_PROBES; probes++) {
      // The end is tried from a little farther, since reaching it saves a whole step.
      const isEndNear = fails > this.goal.position && position + 1.3 * stride >= this.goal.position;
      const to = isEndNear ? this.goal.position : position + stride;
      const step = this.biarc(from, to);
      if (step.used <= 1) [best, holds] = [step, to];
      else fails = to;
      if (holds === this.goal.position || (step.used <= 1 && step.used >= GOOD_ENOUGH)) break;
      if (fails - holds <= 0.04 * (holds - position)) break;
      stride = (to - position) * growth(step.used);
      const isUseful = position + stride > holds && position + stride < fails;
      if (fails < Infinity && (!isUseful || (probes >= 3 && best))) stride = (holds + fails) / 2 - position;
    }
    if (best) return best;
    throw new DeboorError('TOLERANCE_TOO_SMALL', 'Rounding keeps the arcs from reaching the tolerance; raise it.');
  }

  /** One arc and a biarc to the goal, if they can stand for two biarcs. */
  threeArcs(from: Pose): Arc[] | undefined {
    const { spans, goal } = this;
    for (let probes = 0, low = from.position, high = goal.position; probes < 5; probes++) {
      const position = low + (high - low) * (probes ? 0.5 : 0.35);
      const arc = Arc.leaving(from.point, from.tangent, pointAlong(spans, position));
      if (!(this.usedBy(arc, from.position, position) <= 1)) {
        high = position;
        continue;
      }
      const rest = this.biarc({ position, point: arc.end, tangent: arc.endTangent }, goal.position);
      if (rest.used <= 1) return [arc, ...rest.arcs];
      low = position;
    }
    return undefined;
  }

  private biarc(from: Pose, position: number): Step {
    const { spans, goal } = this;
    const isLast = position === goal.position;
    const end = isLast ? goal.point : pointAlong(spans, position);
    const chord = chordOf(from.point, end);
    const curveLeaves = angleBetween(chord, tangentAlong(spans, from.position));
    const curveArrives = angleBetween(chord, tangentAlong(spans, position));
    const leaving = angleBetween(chord, from.tangent);
    const arriving = isLast ? angleBetween(chord, goal.tangent) : curveArrives - this.leanAt(from.position, position);
    const stepOf = (arcs: Arc[], used: number): Step => ({
      arcs,
      to: { position, point: end, tangent: arcs[arcs.length - 1].endTangent },
      used: used >= 0 ? used : Infinity,
    });
    if (Math.abs(leaving + arriving) <= SYMMETRIC) {
      const arc = Arc.leaving(from.point, from.tangent, end);
      const used = this.usedBy(arc, from.position, position);
      if (used <= 1) return stepOf([arc], used);
    }

    // At the joint of any biarc between two poses, its chords turn by the same angle. The best is near the curve.
    const turn = (arriving - leaving) / 2;
    const excessAt = (between: number): number => {
      const point = pointAlong(spans, between);
      return angleBetween(chordOf(from.point, point), chordOf(point, end)) - turn;
    };
    const precision = Math.abs(curveLeaves + curveArrives) / 100;
    const crossing = rootBetween(
      excessAt,
      from.position,
      position,
      -curveLeaves - turn,
      curveArrives - turn,
      precision,
    );
    // A hook at either end puts the crossing there, which would leave one arc no part of the curve.
    const margin = (position - from.position) / MAX_RATIO;
    const guess = Math.min(Math.max(crossing, from.position + margin), position - margin);
    const near = pointAlong(spans, guess);
    const ratio = lengthOf(chordOf(near, end)) / lengthOf(chordOf(from.point, near));
    const joint = apexOf(from.point, chord, turn, Math.min(Math.max(ratio, 1 / MAX_RATIO), MAX_RATIO));
    const first = Arc.leaving(from.point, from.tangent, joint);
    const second = Arc.leaving(joint, first.endTangent, end);
    const middle = this.positionBeside(first, from.position, guess, position);
    const used = Math.max(this.usedBy(first, from.position, middle), this.usedBy(second, middle, position));
    return stepOf([first, second], used);
  }

  /**
   * The angle at which a step should cross the curve at its end. Arcs of length ℓ that cross at κ′ℓ² / 12, rather than
   * touch, stray a third as far. That is twice the asymmetry of the step's last quarter; aiming a little short is steadier.
   */
  private leanAt(from: number, to: number): number {
    const { spans } = this;
    const before = to - (to - from) / 4;
    const chord = chordOf(pointAlong(spans, before), pointAlong(spans, to));
    const asymmetry = angleBetween(chord, tangentAlong(spans, before)) + angleBetween(chord, tangentAlong(spans, to));
    return Math.min(Math.max(1.6 * asymmetry, -MAX_LEAN), MAX_LEAN);
  }

  /** Where the curve crosses the normal at the end of an arc. */
  private positionBeside({ end, endTangent }: Arc, low: number, guess: number, high: number): number {
    const ahead = (position: number): number => dotOf(chordOf(end, pointAlong(this.spans, position)), endTangent);
    const [atGuess, precision] = [ahead(guess), this.limits.tolerance / 32];
    if (Math.abs(atGuess) <= precision) return guess;
    return atGuess < 0
      ? rootBetween(ahead, guess, high, atGuess, ahead(high), precision)
      : rootBetween(ahead, low, guess, ahead(low), atGuess, precision);
  }

  private usedBy(arc: Arc, from: number, to: number): number {
    const { gauge, tolerance } = this.limits;
    return arc.chord > 0 && to > from ? gauge.distance(this.spans, from, to, arc, tolerance) / tolerance : Infinity;
  }
}

/** The corner of a path along a chord in two legs, of which the second is turned by `turn` and `ratio` times as long. */
function apexOf(start: Pair, chord: Pair, turn: number, ratio: number): Pair {
  const [x, y] = [1 + ratio * Math.cos(turn), ratio * Math.sin(turn)];
  const leg = turned(chord, x / (x * x + y * y), -y / (x * x + y * y));
  return [start[0] + leg[0], start[1] + leg[1]];
}

/** A place where |f| ≤ precision, by false position with the Illinois rule. Without a change of sign, the middle. */
function rootBetween(
  f: (x: number) => number,
  low: number,
  high: number,
  atLow: number,
  atHigh: number,
  precision: number,
): number {
  let x = (low + high) / 2;
  for (let steps = 0, side = 0; atLow * atHigh < 0 && steps < 30; steps++) {
    x = low + ((high - low) * atLow) / (atLow - atHigh);
    const value = f(x);
    if (Math.abs(value) <= precision) break;
    if (value * atLow > 0) {
      if (side < 0) atHigh /= 2;
      [low, atLow, side] = [x, value, -1];
    } else {
      if (side > 0) atLow /= 2;
      [high, atHigh, side] = [x, value, 1];
    }
  }
  return x;
}
