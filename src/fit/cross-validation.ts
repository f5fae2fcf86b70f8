import { distance, dot, norm, sequence, subtract } from '../numeric/vector.js';
import type { Observation, PenalisedProblem, Row } from './penalised.js';

/** How well the fit with lambda = 10^exponent predicts a point that it hasn't seen, by three measures of squared error. */
interface Trial {
  readonly exponent: number;
  /** Generalised cross-validation, which gives every point the mean leverage. */
  readonly generalised: number;
  /** The mean over the points, each left out in turn. With parameters by distance, it is charged for length. */
  readonly leftOut: number;
  readonly medianLeftOut: number;
}

const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** This fraction of the points, those with most leverage, counts for less: left out, they are extrapolated to. */
const ISOLATED = 0.1;
/** Scores within this factor are as good as each other. */
const TIE = 1.05;
/** The most that smoothing further may multiply the median error by. */
const MEDIAN_LOSS = 4;
const STRONG_CORRELATION = 0.9;

/**
 * The lambda that generalised cross-validation picks, unless leaving points out shows that to keep noise. It does where
 * close sites have close values, as parameters by distance arrange: its score then heeds only those, and favours 0.
 */
export function crossValidate(problem: PenalisedProblem): number {
  const chargesLength = isSpacedByDistance(problem);
  const attempt = (exponent: number): Trial => trialOf(problem, exponent, chargesLength);
  const scan = exponentsFor(problem).map(attempt);
  const usual = leastOf(scan, 'generalised', attempt, 18);
  const smoother = scan.filter(({ exponent }) => exponent > usual.exponent);
  if (!smoother.some(({ leftOut }) => TIE * leftOut < usual.leftOut)) return 10 ** usual.exponent;

  const best = leastOf(smoother, 'leftOut', attempt, 6);
  // In clean data with a corner, the mean gains at the corner while most points lose.
  return 10 ** (best.medianLeftOut < MEDIAN_LOSS * usual.medianLeftOut ? best : usual).exponent;
}

/**
 * Whether the steps of the parameter follow the distances between the points. If so, they betray where a point that is
 * left out lies, and where noise outweighs the spacing, a curve that chases it scores as well as one a third as long.
 */
function isSpacedByDistance({ observations }: PenalisedProblem): boolean {
  const centred = (measure: (a: Observation, b: Observation) => number): number[] => {
    const values = sequence(observations.length - 1, (i) => measure(observations[i], observations[i + 1]));
    const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
    return values.map((value) => value - mean);
  };
  const [steps, chords] = [centred((a, b) => b.t - a.t), centred((a, b) => distance(a.point, b.point))];
  return dot(steps, chords) > STRONG_CORRELATION * norm(steps) * norm(chords);
}

/** By decades, from near interpolation to near a polynomial. */
function exponentsFor({ observations, penalties, order, basis }: PenalisedProblem): number[] {
  const sizeOf = ({ values, factor }: Row): number => factor ** 2 * dot(values, values);
  const typicalPenalty = Float64Array.from(penalties, sizeOf).sort()[penalties.length >> 1];
  const balance = Math.log10(
    observations.reduce((sum, row) => sum + sizeOf(row), 0) / penalties.length / typicalPenalty,
  );
  return sequence(Math.ceil(2 * order * Math.log10(basis.size)) + 9, (i) => balance - 4 + i);
}

/** The best of a scan, narrowed by golden sections. */
function leastOf(
  scan: Trial[],
  score: 'generalised' | 'leftOut',
  attempt: (exponent: number) => Trial,
  steps: number,
): Trial {
  const { exponent } = scan.reduce((best, trial) => (trial[score] < best[score] ? trial : best));
  let [far, near] = [exponent - 1, exponent + 1];
  let inner = attempt(far + 2 * GOLDEN);
  for (let step = 0; step < steps; step++) {
    const probe = attempt(far + GOLDEN * (inner.exponent - far));
    if (probe[score] < inner[score]) [near, inner] = [inner.exponent, probe];
    else [far, near] = [near, probe.exponent];
  }
  return inner;
}

/** One fit serves for all the points: left out, a point's residual grows by 1 / (1 − leverage). */
function trialOf(problem: PenalisedProblem, exponent: number, chargesLength: boolean): Trial {
  const { squares, freedoms, length } = residualsOf(problem, 10 ** exponent);
  const pooled = (cap: number): { square: number; freedom: number; weight: number } => {
    const sums = { square: 0, freedom: 0, weight: 0 };
    for (let i = 0; i < squares.length; i++) {
      const freedom = Math.min(freedoms[i], cap);
      sums.square += freedom < freedoms[i] ? squares[i] * (cap / freedoms[i]) ** 2 : squares[i];
      sums.freedom += freedom;
      sums.weight += freedom ** 2;
    }
    return sums;
  };
  const all = pooled(Infinity);
  if (!(all.freedom > 1e-6 && all.square >= 0))
    return { exponent, generalised: Infinity, leftOut: Infinity, medianLeftOut: Infinity };
  const cap = freedoms.slice().sort()[Math.floor(ISOLATED * freedoms.length)];
  const capped = pooled(cap);
  return {
    exponent,
    generalised: all.square / all.freedom ** 2,
    leftOut: cap > 0 ? (capped.square / capped.weight) * (chargesLength ? length : 1) : Infinity,
    medianLeftOut: squares.map((square, i) => square / freedoms[i] ** 2).sort()[squares.length >> 1],
  };
}

/** Each observation's weighted squared residual, and 1 less its leverage; and the length of the polygon of fitted points. */
function residualsOf(
  problem: PenalisedProblem,
  lambda: number,
): { squares: Float64Array; freedoms: Float64Array; length: number } {
  const { system } = problem.fit(lambda);
  const { observations } = problem;
  const [solution, inverse] = [system.solve(), system.inverse()];
  const [squares, freedoms] = sequence(2, () => new Float64Array(observations.length));
  let length = 0;
  let previous: number[] | undefined;
  for (const [i, { first, values, point, factor, copies }] of observations.entries()) {
    const residual = point.slice();
    let leverage = 0;
    for (let j = 0; j < values.length; j++) {
      for (let axis = 0; axis < point.length; axis++)
        residual[axis] -= values[j] * solution[((first + j) * point.length + axis) % solution.length];
      for (let k = 0; k < values.length; k++) leverage += values[j] * values[k] * inverse(first + j, first + k);
    }
    const fitted = subtract(point, residual);
    length += distance(fitted, previous ?? fitted);
    previous = fitted;
    squares[i] = (factor ** 2 * dot(residual, residual)) / copies;
    freedoms[i] = 1 - factor ** 2 * leverage;
  }
  return { squares, freedoms, length };
}
