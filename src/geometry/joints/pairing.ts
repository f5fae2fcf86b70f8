import { DeboorError } from '../../core/errors.js';
import { checkFields } from '../../core/fields.js';
import { checkSpline, type Spline } from '../../core/spline.js';
import { crossOf, distance, dot, norm, scale, subtract, unit } from '../../numeric/vector.js';
import { planar } from '../planar.js';
import { headingAt, vectorAt } from '../stretches.js';
import { MAX_RADIUS, type Turn, turnBetween } from './connectors.js';
import { offsetCrossings } from './offset-crossings.js';
import { checkPair, pickedParameter } from './picks.js';
import { enclose, type Foot } from './rails.js';
import { extentOf, movingStretches } from './tips.js';
import { type Keep, Track } from './track.js';

/** One way to join two curves: for each, where it is cut and which side stays. */
export interface Cuts {
  readonly parameters: readonly number[];
  readonly keeps: readonly Keep[];
  readonly turn?: Turn;
}

/** Straight continuations are followed this many times as far as the curves and the fillet reach. */
const REACH = 1e6;
/** Of equally good solutions the first is taken: the one in which `a` leads into `b`. */
const KEEPS: readonly (readonly Keep[])[] = [
  [-1, 1],
  [-1, -1],
  [1, 1],
  [1, -1],
];

/** False in a bend so tight that it is a corner in all but name. A circle can lean on that, but not be tangent to it. */
function keepsHeading({ rail: { stretch, tolerance }, u, heading, turning }: Foot, t: number): boolean {
  const speed = norm(vectorAt(stretch.hodograph, u));
  const isResolved = u === 0 || u === 1 || Math.abs(turning) * tolerance <= 1e-4 * speed;
  return isResolved && distance(heading, headingAt(stretch, stretch.piece.shareOf(t))) <= 1e-4;
}

/** Two planar curves and a pick on each: the ways to join them, and the choice among those. */
export class Pairing {
  readonly tracks: readonly Track[];
  readonly size: number;
  readonly tolerance: number;
  /** The parameters at which the curves or their continuations meet. */
  readonly meetings: readonly number[][];
  /** Lengths along the curves that differ by less are the same. */
  private readonly margin: number;
  private readonly origin: number[];
  /** The picks and the meetings, as lengths along the curves. */
  private readonly picks: readonly number[] | undefined;
  private readonly crossings: readonly number[][];

  constructor(a: Spline, b: Spline, extent: number, options: { picks?: unknown }) {
    checkSpline(a, 'a');
    checkSpline(b, 'b');
    checkFields(options, ['picks']);
    if (a === b) {
      throw new DeboorError(
        'INVALID_ARGUMENT',
        'a and b are the same curve; use filletCorners or chamferCorners, or split it.',
      );
    }
    const curves = [planar(a, 'a'), planar(b, 'b')];
    const starts = curves.map((curve, side) => movingStretches(curve, 'ab'[side])[0].piece.start);
    const [first, second] = curves.map(extentOf);
    this.origin = starts[0];
    this.size = first.size + second.size + distance(starts[0], starts[1]);
    this.tolerance = Math.max(first.tolerance, second.tolerance);
    this.margin = 1e-9 * this.size + 4 * this.tolerance;
    const reach = REACH * (this.size + Math.min(extent, MAX_RADIUS * this.size));
    this.tracks = curves.map((curve) => new Track(curve, reach, this.tolerance));
    if (options.picks !== undefined) {
      this.picks = checkPair(options.picks, 'picks').map((pick, side) =>
        this.tracks[side].lengthAt(pickedParameter([a, b][side], pick, `picks[${side}]`)),
      );
    }
    const [onA, onB] = this.tracks.map(({ stretches }) => enclose(stretches, 0, this.origin));
    this.meetings = offsetCrossings(onA, onB).map((feet) => this.parametersOf(feet));
    this.crossings = this.meetings.map((parameters) => this.lengthsOf(parameters));
  }

  /** The best sharp corner. */
  corner(): Cuts | undefined {
    return this.best(KEEPS.flatMap((keeps) => this.meetings.map((parameters) => ({ parameters, keeps }))));
  }

  /** The best arc of this radius that touches both curves. */
  fillet(radius: number): Cuts | undefined {
    if (radius > MAX_RADIUS * this.size) return undefined;
    const [onA, onB] = this.tracks.map(({ stretches }) =>
      [radius, -radius].map((by) => enclose(stretches, by, this.origin)),
    );
    const circles = onA.flatMap((first) => onB.flatMap((second) => offsetCrossings(first, second)));
    const candidates = this.sidesToKeep().flatMap((keeps) =>
      circles.flatMap(([a, b]) => {
        // Along the path through the fillet, its centre stays on one side.
        const offset = -keeps[0] * a.rail.offset;
        if (offset !== keeps[1] * b.rail.offset) return [];
        const noise = 16 * (a.rail.tolerance + b.rail.tolerance);
        const turn = turnBetween(scale(a.heading, -keeps[0]), scale(b.heading, keeps[1]), offset, noise);
        if (!turn) return [];
        const parameters = this.parametersOf([a, b]);
        return [a, b].every((foot, side) => keepsHeading(foot, parameters[side])) ? [{ parameters, keeps, turn }] : [];
      }),
    );
    return this.best(candidates);
  }

  /** For two parallel lines, the half circle from an end of the first. */
  halfCircle(): Cuts | undefined {
    const [a, b] = this.tracks.map(({ line }) => line);
    if (!a || !b) return undefined;
    const [along, alongB] = [a, b].map(([start, end]) => unit(subtract(end, start)));
    const noise = this.tolerance / Math.min(...this.tracks.map(({ length }) => length));
    const gap = crossOf(along, subtract(b[0], a[0]));
    if (Math.abs(crossOf(along, alongB)) > noise || Math.abs(gap) <= noise * this.size) return undefined;
    const candidates = ([-1, 1] as const).flatMap((keep) => {
      const end = keep < 0 ? 1 : 0;
      const heading = scale(along, -keep);
      const u = this.tracks[1].parameterAt(dot(subtract(a[end], b[0]), alongB));
      if (u === undefined) return [];
      const offset = crossOf(heading, subtract(this.tracks[1].at(u), a[end])) / 2;
      const parameters = [this.tracks[0].spline.domain[end], this.tracks[1].snap(u)];
      const turn = { heading, radius: Math.abs(offset), sweep: Math.sign(offset) * Math.PI };
      return [{ parameters, keeps: [keep, dot(heading, alongB) > 0 ? -1 : 1] as Keep[], turn }];
    });
    return this.best(candidates);
  }

  /** Without picks, curves that meet end to end are rounded at that corner or not at all. */
  private sidesToKeep(): readonly (readonly Keep[])[] {
    const isAtEnd = (lengths: number[], keep: Keep, side: number): boolean =>
      !this.tracks[side].closed && Math.abs(lengths[side] - (keep < 0 ? this.tracks[side].length : 0)) <= this.margin;
    const shared = KEEPS.filter((keeps) =>
      this.crossings.some((lengths) => keeps.every((keep, side) => isAtEnd(lengths, keep, side))),
    );
    return shared.length > 0 && !this.picks ? shared : KEEPS;
  }

  private parametersOf(feet: readonly Foot[]): number[] {
    return feet.map(({ rail, u }, side) => this.tracks[side].snap(rail.stretch.piece.parameter(u)));
  }

  private lengthsOf(parameters: readonly number[]): number[] {
    return parameters.map((t, side) => this.tracks[side].lengthAt(t));
  }

  private best(candidates: readonly Cuts[]): Cuts | undefined {
    let [best, least]: [Cuts | undefined, number] = [undefined, Infinity];
    for (const cuts of candidates) {
      const { parameters, keeps, turn } = cuts;
      if (!this.tracks.every((track, side) => track.allows(parameters[side], keeps[side]))) continue;
      const lengths = this.lengthsOf(parameters);
      const arc = turn && !this.picks ? turn.radius * Math.abs(turn.sweep) : 0;
      const cost = arc + this.cost(0, lengths[0], keeps[0]) + this.cost(1, lengths[1], keeps[1]);
      if (cost < least - this.margin && !lengths.some((cut, side) => this.overshoots(side, cut)))
        [best, least] = [cuts, cost];
    }
    return best;
  }

  /**
   * Without picks, how much of a curve is removed or added. With them, how far the cut is from the pick. A pick may lie
   * on the part that is cut off, but not past a crossing: it would then ask for the other side.
   */
  private cost(side: number, cut: number, keep: Keep): number {
    const track = this.tracks[side];
    if (!this.picks) return track.closed ? 0 : Math.abs(keep < 0 ? track.length - cut : cut);
    const near = this.margin;
    const lost = (length: number): number => -keep * track.offset(cut, length);
    const picked = lost(this.picks[side]);
    const isPast = this.crossings.some(
      (lengths) => lost(lengths[side]) >= -near && lost(lengths[side]) < picked - near,
    );
    if (isPast) return track.closed ? track.length - picked : Infinity;
    // Of two half circles in one place, the one that keeps the pick wins.
    return Math.abs(picked) * (picked > 0 ? 1 + 1e-6 : 1);
  }

  /** Whether a curve would have to be extended through the other to reach the cut. */
  private overshoots(side: number, cut: number): boolean {
    const near = this.margin;
    const [own, other] = [this.tracks[side].length, this.tracks[1 - side].length];
    const [from, to] = cut < 0 ? [cut + near, near] : [own - near, cut - near];
    const isOnOther = (length: number): boolean => length >= -near && length <= other + near;
    return (
      (cut < -near || cut > own + near) &&
      this.crossings.some((lengths) => lengths[side] > from && lengths[side] < to && isOnOther(lengths[1 - side]))
    );
  }
}
