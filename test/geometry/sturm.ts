// Exact real roots of polynomials with BigInt coefficients, lowest power first.
const sign = (value) => (value > 0n ? 1 : value < 0n ? -1 : 0);
const gcd = (a, b) => (b === 0n ? a * BigInt(sign(a)) : gcd(b, a % b));
const trimmed = (p) => p.slice(0, p.findLastIndex((c) => c !== 0n) + 1);
const slope = (p) => p.slice(1).map((c, i) => c * BigInt(i + 1));

export const plus = (...all) =>
  trimmed(
    Array.from({ length: Math.max(...all.map((p) => p.length)) }, (_, i) =>
      all.reduce((sum, p) => sum + (p[i] ?? 0n), 0n),
    ),
  );
export const times = (...all) =>
  all
    .map((p) => (Array.isArray(p) ? p : [BigInt(p)]))
    .reduce((p, q) => plus([], ...p.map((c, i) => [...Array(i).fill(0n), ...q.map((d) => c * d)])));
export const power = (p, n) => times(1, ...Array(n).fill(p));
export const choose = (n, k) => (k === 0 ? 1 : (choose(n, k - 1) * (n - k + 1)) / k);
export const fromBernstein = (values) =>
  plus(
    ...values.map((c, j) =>
      times(c, choose(values.length - 1, j), power([0n, 1n], j), power([1n, -1n], values.length - 1 - j)),
    ),
  );

/** Positive multiples of the quotient and the remainder. */
function divide(p, q) {
  const lead = q.at(-1);
  let [quotient, rest] = [[], p];
  while (rest.length >= q.length) {
    const term = [...Array(rest.length - q.length).fill(0n), rest.at(-1) * BigInt(sign(lead))];
    quotient = plus(times(quotient, lead, sign(lead)), term);
    rest = plus(times(rest, lead, sign(lead)), times(term, q, -1));
  }
  const content = rest.reduce(gcd, 0n);
  return [quotient, rest.map((c) => c / content)];
}

function sturm(p, q = slope(p)) {
  const chain = [p];
  for (; q.length > 0; q = times(divide(chain.at(-2), q)[1], -1)) chain.push(q);
  return chain;
}

const BITS = 60n;
const ONE = 1n << BITS;
const signAt = (p, x) => sign(p.reduceRight((sum, c, i) => sum * x + (c << (BITS * BigInt(p.length - 1 - i))), 0n));
const variations = (chain, x) =>
  chain
    .map((p) => signAt(p, x))
    .filter(Boolean)
    .filter((s, i, all) => i > 0 && s !== all[i - 1]).length;

/** The distinct roots in [0, 1], to 2⁻⁶⁰. `signOf` gives the sign of another polynomial at one. */
export function exactRoots(p) {
  const repeated = sturm(p).at(-1);
  const [simple] = divide(p, repeated);
  const chain = sturm(simple);
  const isolate = (low, high) => {
    const count = variations(chain, low) - variations(chain, high);
    if (count > 1) return [...isolate(low, (low + high) >> 1n), ...isolate((low + high) >> 1n, high)];
    while (count === 1 && high - low > 1n) {
      const middle = (low + high) >> 1n;
      const last = signAt(simple, high);
      if (last === 0 || signAt(simple, middle) === -last) low = middle;
      else high = middle;
    }
    return count === 1 ? [high] : [];
  };
  return isolate(-1n, ONE).map((x) => {
    const divides = (q) => {
      const common = sturm(simple, q).at(-1);
      return signAt(common, x) === 0 || signAt(common, x) === -signAt(common, x - 1n);
    };
    return {
      t: Number(x) / Number(ONE),
      isMultiple: divides(repeated),
      signOf: (q) => (divides(q) ? 0 : signAt(q, x)),
    };
  });
}
