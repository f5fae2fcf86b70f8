import type { Recurrence } from './gauss.js';
import { dot, sequence } from './vector.js';

/** A weight on [−1, 1]. It also gets the distances to both ends, which keep their digits where x can't. */
export type UnitWeight = (x: number, fromStart: number, toEnd: number) => number;

const REACH = 6;
const MAX_LEVEL = 12;

/** For the weight (1 − x)^a (1 + x)^b. */
export function jacobi(count: number, a: number, b: number): Recurrence {
  const alpha = sequence(count, (k) =>
    k === 0 ? (b - a) / (a + b + 2) : (b * b - a * a) / ((2 * k + a + b) * (2 * k + a + b + 2)),
  );
  const beta = sequence(count, (k) => {
    const s = 2 * k + a + b;
    if (k === 0) return 2 ** (a + b + 1) * betaFunction(a + 1, b + 1);
    return (4 * k * (k + a) * (k + b) * (k === 1 ? 1 : (k + a + b) / (s - 1))) / (s * s * (s + 1));
  });
  return { alpha, beta };
}

/** Both arguments are raised until the integrand is smooth, so no gamma function is needed. */
function betaFunction(x: number, y: number): number {
  if (x < 2) return (betaFunction(x + 1, y) * (x + y)) / x;
  if (y < 2) return betaFunction(y, x);
  return (
    discretise((_, left, right) => (left / 2) ** (x - 1) * (right / 2) ** (y - 1), 7).masses.reduce((a, b) => a + b) / 2
  );
}

/** The tanh-sinh rule, whose nodes crowd the ends fast enough for any integrable singularity there. */
function discretise(weight: UnitWeight, level: number): { nodes: number[]; masses: number[] } {
  const step = 2 ** -level;
  const steps = sequence(2 * REACH * 2 ** level + 1, (i) => i * step - REACH);
  const angles = steps.map((s) => (Math.PI / 2) * Math.sinh(s));
  const masses = angles.map((angle, i) => {
    const [left, right] = [2 / (1 + Math.exp(-2 * angle)), 2 / (1 + Math.exp(2 * angle))];
    return weight(Math.tanh(angle), left, right) * left * right * (Math.PI / 2) * Math.cosh(steps[i]) * step;
  });
  return { nodes: angles.map(Math.tanh), masses };
}

/** Stieltjes's procedure on ever finer discretisations. Undefined if they never agree, as for a weight with a kink. */
export function recurrenceFor(weight: UnitWeight, count: number): Recurrence | undefined {
  let previous: Recurrence | undefined;
  for (let level = 4; level <= MAX_LEVEL; level++) {
    const { nodes, masses } = discretise(weight, level);
    const recurrence: Recurrence = { alpha: [], beta: [] };
    let [before, current] = [nodes.map(() => 0), masses.map(Math.sqrt)];
    for (let k = 0; k < count; k++) {
      const beta = dot(current, current);
      const normalised = current.map((value) => value / Math.sqrt(beta));
      const alpha = normalised.reduce((sum, value, i) => sum + nodes[i] * value * value, 0);
      [before, current] = [
        normalised,
        normalised.map((value, i) => (nodes[i] - alpha) * value - Math.sqrt(beta) * before[i]),
      ];
      recurrence.alpha.push(alpha);
      recurrence.beta.push(beta);
    }
    const { alpha, beta } = recurrence;
    const agrees = (old: Recurrence): boolean =>
      alpha.every((a, k) => Math.abs(a - old.alpha[k]) + Math.abs(beta[k] / old.beta[k] - 1) < 1e-12);
    if (previous && agrees(previous)) return recurrence;
    previous = recurrence;
  }
  return undefined;
}
