// The mathematics of the page, with nothing about drawing.
import {
  evaluate,
  grevilleAbscissae,
  type InsertionStep,
  insertionSteps,
  refineKnots,
  removeKnot,
  Spline,
  verifySameShape,
} from 'deboor';
import type { Gpu } from 'deboor/gpu';
import { breakpointsOf, distance, fieldsOf, rowsOf, sequence, sizeOf } from '../shared/numbers.js';

export const SAMPLES = { count: 400 };
export const MAX_HALVINGS = 6;
/** As a share of the curve's size: too small to see, and large enough for f32. */
const NUDGE = 1e-4;
const MAX_REFINED_POINTS = 20_000;

/** One knot inserted into one curve, and what follows from that. */
export class Study {
  readonly steps: InsertionStep[];
  readonly after: Spline;
  /** The guaranteed bound on the distance between the two curves. */
  readonly bound: number;
  /** What rounding may account for. */
  readonly allowed: number;

  constructor(
    readonly before: Spline,
    readonly t: number,
    times: number,
    nudges: boolean,
  ) {
    this.steps = insertionSteps(before, t, times);
    const last = this.steps[times - 1];
    const fields = fieldsOf(last.spline);
    const index = last.cuts[last.cuts.length >> 1]?.index ?? 0;
    if (nudges) fields.points[index][1] += NUDGE * sizeOf(before);
    this.after = nudges ? new Spline(fields) : last.spline;
    this.bound = verifySameShape(before, this.after);
    this.allowed = 1e-12 * sizeOf(before) + 4 * verifySameShape(before, before);
  }

  get isSame(): boolean {
    return this.bound <= this.allowed;
  }

  cpuDistances(): number[] {
    return this.distances(evaluate(this.before, SAMPLES), evaluate(this.after, SAMPLES));
  }

  /** Each curve is within its own bound on the GPU, so equal curves are within the sum. */
  async gpuDistances(gpu: Gpu): Promise<{ distances: number[]; bound: number }> {
    const options = { origin: this.before.at(this.t) };
    const both = [this.before, this.after];
    const [a, b] = await Promise.all(both.map((spline) => gpu.evaluate(spline, SAMPLES, options)));
    const verdicts = await Promise.all(both.map((spline) => gpu.verify(spline, [], options)));
    return { distances: this.distances(a, b), bound: verdicts[0].bound + verdicts[1].bound };
  }

  /** Takes the knot out again. `gap` is how far the polygon then is from the first, if it would come out. */
  removal(): { spline: Spline; gap?: number } {
    const { spline, removed } = removeKnot(this.after, this.t, { tolerance: this.allowed, times: this.steps.length });
    const [now, first] = [spline, this.before].map(({ points, dimension }) => rowsOf(points, dimension));
    return {
      spline,
      gap: removed < this.steps.length ? undefined : Math.max(...now.map((point, i) => distance(point, first[i]))),
    };
  }

  private distances(a: ArrayLike<number>, b: ArrayLike<number>): number[] {
    const [first, second] = [a, b].map((values) => rowsOf(values, this.before.dimension));
    return first.map((point, i) => distance(point, second[i]));
  }
}

/** How many more times a knot may be inserted before the curve could jump there. */
export function roomAt({ knots, degree }: Spline, t: number): number {
  return Math.max(degree, 1) - knots.filter((knot) => knot === t).length;
}

/** The curve with every span halved 0, 1, 2, … times, and how far each polygon's points are from their places on it. */
export function halvings(spline: Spline): { spline: Spline; spans: number; gap: number }[] {
  let current = spline;
  const levels = Math.max(1, Math.min(MAX_HALVINGS, Math.floor(Math.log2(MAX_REFINED_POINTS / spline.basis.size))));
  return sequence(levels + 1, (level) => {
    const knots = breakpointsOf(current.basis);
    const middles = knots
      .slice(1)
      .map((knot, i) => (knot + knots[i]) / 2)
      .filter((middle, i) => middle > knots[i] && middle < knots[i + 1]);
    if (level > 0) current = refineKnots(current, middles);
    const abscissae = grevilleAbscissae(current.basis);
    const [start, end] = spline.domain;
    const gaps = rowsOf(current.points, spline.dimension).map((point, i) =>
      abscissae[i] < start || abscissae[i] > end ? 0 : distance(point, spline.at(abscissae[i])),
    );
    return {
      spline: current,
      spans: breakpointsOf(current.basis).length - 1,
      gap: gaps.reduce((a, b) => Math.max(a, b)),
    };
  });
}
