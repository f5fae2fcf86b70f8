// Polynomials on [0, 1], as their coefficients in the Bernstein basis.
import { sequence } from './vector.js';

export type Bernstein = readonly number[];

const MAX_DEPTH = 52;
const pascal: number[][] = [[1]];

/** Row n of Pascal's triangle. */
export function binomials(n: number): readonly number[] {
  while (pascal.length <= n) {
    const last = pascal[pascal.length - 1];
    pascal.push([...last.map((value, i) => value + (last[i - 1] ?? 0)), 1]);
  }
  return pascal[n];
}

export function valueAt(polynomial: Bernstein, u: number): number {
  const choose = binomials(polynomial.length - 1);
  const v = 1 - u;
  let sum = polynomial[0];
  for (let j = 1, power = u; j < polynomial.length; j++, power *= u) sum = sum * v + power * choose[j] * polynomial[j];
  return sum;
}

export function slopeOf(polynomial: Bernstein): number[] {
  const degree = polynomial.length - 1;
  return degree === 0 ? [0] : sequence(degree, (j) => degree * (polynomial[j + 1] - polynomial[j]));
}

export function product(a: Bernstein, b: Bernstein): number[] {
  const [chooseA, chooseB] = [binomials(a.length - 1), binomials(b.length - 1)];
  const choose = binomials(a.length + b.length - 2);
  return sequence(choose.length, (k) => {
    let sum = 0;
    for (let i = Math.max(0, k - b.length + 1); i <= k && i < a.length; i++)
      sum += chooseA[i] * a[i] * chooseB[k - i] * b[k - i];
    return sum / choose[k];
  });
}

/** Σ aᵢ · bᵢ, for two vectors of polynomials. */
export function innerProduct(a: readonly Bernstein[], b: readonly Bernstein[]): number[] {
  return a.map((factor, i) => product(factor, b[i])).reduce((sum, term) => sum.map((value, j) => value + term[j]));
}

/** The numerator of (a / w)′, given a′ and w′. */
export function quotientSlope(a: Bernstein, aSlope: Bernstein, w: Bernstein, wSlope: Bernstein): number[] {
  const second = product(a, wSlope);
  return product(aSlope, w).map((value, j) => value - second[j]);
}

/** The polynomial on [0, u] and on [u, 1], each stretched to [0, 1]. */
export function splitAt(polynomial: Bernstein, u: number): [number[], number[]] {
  const right = polynomial.slice();
  const left = [right[0]];
  for (let last = right.length - 1; last > 0; last--) {
    for (let j = 0; j < last; j++) right[j] = (1 - u) * right[j] + u * right[j + 1];
    left.push(right[0]);
  }
  return [left, right];
}

export function restrict(polynomial: Bernstein, from: number, to: number): Bernstein {
  const head = to < 1 ? splitAt(polynomial, to)[0] : polynomial;
  return from > 0 ? splitAt(head, from / to)[1] : head;
}

/** Every place inside (0, 1) where the sign changes, in order. A root without a sign change may be listed too. */
export function signChanges(polynomial: Bernstein): number[] {
  const roots: number[] = [];
  const search = (part: Bernstein, from: number, width: number, depth: number): void => {
    const signs = part.filter((value) => value < 0 || value > 0).map(Math.sign);
    const changes = signs.reduce((count, sign, i) => count + (i > 0 && sign !== signs[i - 1] ? 1 : 0), 0);
    if (changes === 0) return;
    if (changes === 1 || depth === MAX_DEPTH) {
      roots.push(from + width * rootBetween(part, 0, 1, signs[0]));
      return;
    }
    const [left, right] = splitAt(part, 0.5);
    search(left, from, width / 2, depth + 1);
    if (right[0] === 0) roots.push(from + width / 2);
    search(right, from + width / 2, width / 2, depth + 1);
  };
  search(polynomial, 0, 1, 0);
  return roots;
}

/** A root of a polynomial that has the sign `lowSign` just after `low`, and the other just before `high`. */
export function rootBetween(polynomial: Bernstein, low: number, high: number, lowSign: number): number {
  const slope = slopeOf(polynomial);
  return solveRising(
    (u) => -lowSign * valueAt(polynomial, u),
    (u) => -lowSign * valueAt(slope, u),
    low,
    high,
  );
}

/** Newton's method for a function that is negative at `low` and positive at `high`, bisecting when a step is poor. */
export function solveRising(f: (x: number) => number, slope: (x: number) => number, low: number, high: number): number {
  let x = (low + high) / 2;
  for (let step = 0, lastMove = high - low; step < 200; step++) {
    const value = f(x);
    if (value === 0) return x;
    if (value < 0) low = x;
    else high = x;
    const newton = x - value / slope(x);
    if (Math.abs(newton - x) <= Number.EPSILON * Math.abs(x)) return x;
    const next = newton > low && newton < high && 2 * Math.abs(newton - x) <= lastMove ? newton : (low + high) / 2;
    if (next === x) return x;
    lastMove = Math.abs(next - x);
    x = next;
  }
  return x;
}
