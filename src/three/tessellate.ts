import { Vector3 } from 'three';
import type { Spline } from '../core/spline.js';
import type { Run, RunSource } from '../cpu/runs.js';
import { type Piece, piecesOf } from '../geometry/piece.js';
import type { Detail } from './detail.js';
import { boundingBall } from './spatial.js';

/** A piece that needs more chords is halved, so that detail follows the curve and what is off screen drops out. */
const MAX_CHORDS = 48;
const MAX_DEPTH = 40;
/** Samples a curve may gain by halving. Only a view finer than f64 can resolve asks for more. */
const MAX_EXTRA_SAMPLES = 2 ** 20;
const centre = /* @__PURE__ */ new Vector3();

/** Runs whose chords stay within the detail's tolerance. Each has both its ends, so no corner is cut and no jump joined. */
export class Tessellation implements RunSource {
  readonly runs: Run[] = [];
  count = 0;
  private readonly budget: number;

  constructor(spline: Spline, detail: Detail) {
    this.budget = MAX_EXTRA_SAMPLES + spline.basis.size * MAX_CHORDS;
    for (const piece of piecesOf(spline)) this.add(piece, detail, 0);
  }

  around(sample: number): Run {
    let [low, high] = [0, this.runs.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.runs[middle].last < sample) low = middle + 1;
      else high = middle;
    }
    return this.runs[low];
  }

  private add(piece: Piece, detail: Detail, depth: number): void {
    const radius = boundingBall(piece, centre);
    const tolerance = detail.tolerance(centre, radius, false);
    const needed = 2 * radius <= tolerance ? 1 : Math.ceil(Math.sqrt(piece.bend() / (8 * tolerance))) || 1;
    if (needed > MAX_CHORDS && depth < MAX_DEPTH && this.count < this.budget) {
      for (const half of piece.split()) this.add(half, detail, depth + 1);
      return;
    }
    if (piece.spline.degree > 1) detail.tolerance(centre, radius, true);
    const { span, from, to } = piece;
    const first = this.count;
    this.count += Math.min(needed, MAX_CHORDS) + 1;
    this.runs.push({ span, first, last: this.count - 1, firstU: from, firstV: 1 - from, lastU: to, lastV: 1 - to });
  }
}
