import { type Rule, unitRule } from './gauss.js';

const NODES = 14;
/** Around a kink the two rules can agree better than either is right. */
const CAUTION = 16;
const MAX_DEPTH = 48;
const MAX_INTERVALS = 4000;
let rules: [Rule, Rule] | undefined;

function apply({ nodes, weights }: Rule, f: (x: number) => number, from: number, to: number): number {
  let sum = 0;
  for (let i = 0; i < nodes.length; i++) sum += weights[i] * f(from + nodes[i] * (to - from));
  return sum * (to - from);
}

function bothRules(): [Rule, Rule] {
  rules ??= [unitRule(NODES), unitRule(NODES, 'lobatto')];
  return rules;
}

/** As accurate as `integrateAdaptively` on any part of an interval that it accepted. */
export function integrateOnce(f: (x: number) => number, from: number, to: number): number {
  return apply(bothRules()[0], f, from, to);
}

/**
 * Halves [0, 1] until Gauss's rule and Lobatto's agree on each part, and hands the parts to `accept` in order.
 * Lobatto's has nodes at the ends, so it sees a kink that hides outside all of Gauss's.
 */
export function integrateAdaptively(
  f: (x: number) => number,
  tolerance: number,
  accept: (from: number, to: number, integral: number) => void,
): void {
  const [gauss, lobatto] = bothRules();
  let intervals = 0;
  const visit = (from: number, to: number, depth: number): void => {
    const integral = apply(gauss, f, from, to);
    const disagreement = Math.abs(integral - apply(lobatto, f, from, to));
    const allowed = Math.max((tolerance * (to - from)) / CAUTION, 16 * Number.EPSILON * Math.abs(integral));
    if (disagreement > allowed && depth < MAX_DEPTH && ++intervals < MAX_INTERVALS) {
      visit(from, (from + to) / 2, depth + 1);
      visit((from + to) / 2, to, depth + 1);
    } else {
      accept(from, to, integral);
    }
  };
  visit(0, 1, 0);
}
