// Constructors also take a value's fields as they are stored, which is how a spread, a clone or JSON has them.
import { isList } from './check.js';
import { DeboorError, type ErrorCode } from './errors.js';

interface KnotFields {
  degree: number;
  knots?: ArrayLike<number>;
  periodic?: boolean;
  domain?: readonly number[];
}

/** JSON writes a typed array as an object with the keys "0", "1", … Anything else passes as it is. */
export function revived<List>(list: List): List {
  const isIndexed = !isList(list) && typeof list === 'object' && list && 0 in list;
  return isIndexed ? { ...list, length: Object.keys(list).length } : list;
}

/** The breakpoints within a periodic value's stored knots. Its `domain` tells those from knots that are breakpoints already. */
export function storedBreakpoints({ degree, knots, periodic, domain }: KnotFields): number[] | undefined {
  if (!periodic || !domain) return undefined;
  const all = Array.from(revived(knots) ?? []);
  const inner = all.slice(degree, all.length - degree);
  return inner[0] === domain[0] && inner.at(-1) === domain[1] ? inner : undefined;
}

/** Throws unless stored points or weights are what repeating the first of them gives. */
export function checkRepeats(given: Float64Array, expected: Float64Array, name: string, code: ErrorCode): void {
  const at = given.findIndex((value, i) => value !== expected[i]);
  if (at < 0) return;
  throw new DeboorError(
    code,
    `${name}[${at}] differs from the one a period before; match them, or leave out the repeats.`,
  );
}
