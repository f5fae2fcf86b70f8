import { distance } from '../../numeric/vector.js';
import type { Row } from './rows.js';

/**
 * A Lednicer file has a row of two counts, then each side from the nose to the tail. This gives Selig's order: one run
 * from the tail, over the nose, and back. Undefined if the points aren't laid out so.
 */
export function fromLednicer(
  rows: readonly Row[],
  [counts, ...points]: number[][],
  warnings: string[],
): number[][] | undefined {
  if (counts.length !== 2 || !counts.every((count) => Number.isInteger(count) && count > 2) || points.length < 6)
    return undefined;
  // The counts are often wrong or swapped, so the sides are told apart by where x returns to the nose.
  const returns = [...points.keys()].filter((i) => i > 0 && points[i][0] < points[i - 1][0]);
  const [split] = returns.length === 1 ? returns : [...points.keys()].filter((i) => i > 0 && rows[i + 1].followsBlank);
  const chord = split && points[split - 1][0] - points[0][0];
  const countsFit = counts[0] + counts[1] === points.length;
  const isSetApart = rows[1].followsBlank && rows[split + 1]?.followsBlank;
  if (!chord || !(countsFit || isSetApart) || distance(points[0], points[split]) > 0.05 * chord) return undefined;

  if (split !== counts[0] || !countsFit) {
    warnings.push(
      `Line ${rows[0].line} counts ${counts.join(' and ')} points, but the sides have ${split} and ${points.length - split}.`,
    );
  }
  const sharesNose = distance(points[0], points[split]) === 0;
  if (sharesNose) warnings.push(`Line ${rows[split + 1].line} repeats the nose, which is listed once.`);
  return [...points.slice(0, split).reverse(), ...points.slice(sharesNose ? split + 1 : split)];
}
