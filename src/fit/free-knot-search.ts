import { Basis } from '../core/basis.js';
import { BandedQr } from '../numeric/banded-qr.js';
import { dot, sequence } from '../numeric/vector.js';
import { writeBasisRow } from './equations.js';

/** Row i must equal Σⱼ jumpⱼ · Bᵢ(knotⱼ), where Bᵢ is the B-spline whose knots are the sites from i on. */
export interface Moments {
  readonly degree: number;
  readonly sites: Float64Array;
  readonly rows: readonly number[][];
}

/** Knots with the jumps that suit them best, and how far off that leaves each row. */
interface Guess {
  readonly knots: number[];
  readonly jumps: Float64Array;
  readonly residuals: number[][];
  readonly cost: number;
}

const MAX_STARTS = 120;
const MAX_STEPS = 150;
const MAX_LEAPS = 25;
/** A residual this small, beside the rows, is worth checking against the data. */
const PROMISING = 1e-7;
/** Keeps a system solvable when a knot has no effect, or two coincide. */
const RIDGE = 1e-14;

/**
 * Newton's method, safeguarded: the jumps are solved for at every step, the step is damped until the knots interlace
 * and the residual falls, and after a stall the knots where it is largest start again from elsewhere.
 */
export function* searchKnots(moments: Moments): Generator<{ knots: number[]; iterations: number }> {
  const search = new Search(moments);
  let best: Guess | undefined;
  for (let start = 0; start < MAX_STARTS + 8 * search.count; start++) {
    const found = search.leap(search.descend(search.guess(best ? search.scatter(best, start) : search.middles())));
    if (found.cost <= PROMISING ** 2 * search.total) yield { knots: found.knots, iterations: search.iterations };
    if (!best || found.cost < best.cost) best = found;
  }
}

class Search {
  readonly count: number;
  iterations = 0;
  /** The sum of the squared rows. */
  readonly total: number;
  private readonly converged: number;
  private readonly basis: Basis;
  private readonly padding: number;
  private readonly dimension: number;
  private seed = 1;

  constructor(private readonly moments: Moments) {
    const { degree, sites, rows } = moments;
    const [start, end] = [sites[0], sites[sites.length - 1]];
    this.count = rows.length / 2;
    this.total = rows.reduce((sum, row) => sum + dot(row, row), 0);
    this.converged = 1e-30 * this.total;
    this.dimension = rows[0].length;
    this.padding = degree - sites.lastIndexOf(start);
    const after = degree + 1 - (sites.length - sites.indexOf(end));
    this.basis = new Basis({
      degree,
      knots: [...new Array(this.padding).fill(start), ...sites, ...new Array(after).fill(end)],
    });
  }

  middles(): number[] {
    return sequence(this.count, (j) => this.within(j, 0.5));
  }

  /** New places for the knots around a row that is badly off. Some starts move them all. */
  scatter({ knots, residuals }: Guess, start: number): number[] {
    const misses = residuals.map((residual) => dot(residual, residual) * this.random());
    const centre = misses.indexOf(misses.reduce((a, b) => Math.max(a, b))) / 2;
    const reach = start % 5 === 0 ? Infinity : (start % 5) + this.moments.degree / 2;
    return knots
      .map((knot, j) => (Math.abs(j - centre) <= reach ? this.within(j, 0.05 + 0.9 * this.random()) : knot))
      .sort((a, b) => a - b);
  }

  guess(knots: number[]): Guess {
    const { dimension, count } = this;
    const { rows, degree } = this.moments;
    const values = this.entries(knots, 0);
    const system = new BandedQr({ unknowns: count, band: degree + 2, sides: dimension });
    for (const [i, row] of rows.entries()) {
      if (i % 2 === 0)
        system.addRow(
          i / 2,
          [RIDGE],
          row.map(() => 0),
        );
      system.addRow(values[i].first, values[i].entries, row);
    }
    const jumps = system.solve();
    const residuals = rows.map((row, i) =>
      row.map((target, axis) =>
        values[i].entries.reduce(
          (rest, value, k) => rest - value * jumps[(values[i].first + k) * dimension + axis],
          target,
        ),
      ),
    );
    return { knots, jumps, residuals, cost: residuals.reduce((sum, residual) => sum + dot(residual, residual), 0) };
  }

  descend(start: Guess): Guess {
    let current = start;
    for (
      let step = 0, damping = 1e-2, slow = 0;
      step < MAX_STEPS && damping < 1e3 && slow < 8 && current.cost > this.converged;
      step++
    ) {
      this.iterations++;
      const next = this.guess(this.newtonStep(current, damping));
      if (next.cost < current.cost) {
        slow = next.cost > 0.97 * current.cost ? slow + 1 : 0;
        current = next;
        damping = Math.max(damping / 6, 1e-12);
      } else {
        damping *= 8;
      }
    }
    return current;
  }

  /** Damped steps crawl along a narrow, curved valley. Full ones cross it, although the residual may rise on the way. */
  leap(start: Guess): Guess {
    let [best, current] = [start, start];
    for (let step = 0; step < MAX_LEAPS && best.cost > this.converged; step++) {
      this.iterations++;
      current = this.guess(this.newtonStep(current, 1e-13));
      if (current.cost < best.cost) best = current;
    }
    return best;
  }

  /** The unknowns of each knot are its jump's axes, then its move. A knot goes at most 90% of the way to its limit. */
  private newtonStep({ knots, jumps, residuals }: Guess, damping: number): number[] {
    const { dimension, count } = this;
    const stride = dimension + 1;
    const [values, slopes] = [this.entries(knots, 0), this.entries(knots, 1)];
    const system = new BandedQr({ unknowns: count * stride, band: (this.moments.degree + 2) * stride, sides: 1 });
    for (const [i, residual] of residuals.entries()) {
      if (i % 2 === 0) {
        const j = i / 2;
        const size =
          Math.hypot(...jumps.subarray(j * dimension, (j + 1) * dimension)) / (this.within(j, 1) - this.within(j, 0));
        for (let k = 0; k < stride; k++)
          system.addRow(j * stride + k, [k < dimension ? RIDGE : damping * size || 1], [0]);
      }
      const { first, entries } = values[i];
      for (const [axis, miss] of residual.entries()) {
        const row = entries.flatMap((value, k) => [
          ...sequence(dimension, (other) => (other === axis ? value : 0)),
          slopes[i].entries[k] * jumps[(first + k) * dimension + axis],
        ]);
        system.addRow(first * stride, row, [miss]);
      }
    }
    const moves = system.solve();
    const moved = knots.map((knot, j) => {
      const [back, on] = [0.9 * (this.within(j, 0) - knot), 0.9 * (this.within(j, 1) - knot)];
      return knot + Math.min(Math.max(moves[j * stride + dimension] || 0, back), on);
    });
    return moved.sort((a, b) => a - b);
  }

  /** For each row, its B-spline or that one's derivative at the consecutive knots that it reaches. */
  private entries(knots: number[], derivative: number): { first: number; entries: number[] }[] {
    const rows = this.moments.rows.map(() => ({ first: 0, entries: [] as number[] }));
    const values = new Float64Array(this.basis.degree + 1);
    for (const [j, knot] of knots.entries()) {
      const first = writeBasisRow(this.basis, knot, derivative, values) - this.padding;
      for (const [k, value] of values.entries()) {
        const row = rows[first + k];
        if (row?.entries.push(value) === 1) row.first = j;
      }
    }
    return rows;
  }

  /** The place at `share` of the interval in which knot j must lie. */
  private within(j: number, share: number): number {
    const { sites, degree } = this.moments;
    return sites[2 * j + 1] + share * (sites[2 * j + degree + 1] - sites[2 * j + 1]);
  }

  /** Lehmer's generator, so that the same data always give the same knots. */
  private random(): number {
    this.seed = (this.seed * 48271) % 2147483647;
    return this.seed / 2147483647;
  }
}
