import { DeboorError } from '../core/errors.js';

/** Just under the longest string that V8 makes. */
export const MAX_FILE_BYTES = 500 * 2 ** 20;
export const MAX_NESTING = 256;
/** What blocks, or `use`, may add to a drawing. */
const MAX_COPIES = 1e6;
const MAX_COPIED_POINTS = 2e7;

export function tooLarge(message: string): DeboorError {
  return new DeboorError('TOO_LARGE', message);
}

/** How a format's items refer to each other. */
export interface References<Item> {
  /** What an item holds or shows, and how many times each. */
  contents(item: Item): Iterable<readonly [Item, number]>;
  /** The item's own control points, roughly. */
  points(item: Item): number;
  describe(item: Item): string;
}

/** Counts what a drawing would expand to, visiting each item once, and refuses cycles and excess before any is built. */
export function checkExpansion<Item>(root: Item, references: References<Item>): void {
  const totals = new Map<Item, { items: number; points: number; depth: number } | undefined>();
  let ownPoints = 0;
  const measure = (item: Item, depth: number): { items: number; points: number; depth: number } => {
    let total = totals.get(item);
    if (!total && totals.has(item))
      throw tooLarge(`${references.describe(item)} contains itself, so the drawing has no end.`);
    if (depth + (total?.depth ?? 0) > MAX_NESTING)
      throw tooLarge(`${references.describe(item)} is nested more than ${MAX_NESTING} deep.`);
    if (total) return total;
    totals.set(item, undefined);
    total = { items: 1, points: references.points(item), depth: 0 };
    ownPoints += total.points;
    for (const [part, times] of references.contents(item)) {
      const inner = measure(part, depth + 1);
      total.items += times * inner.items;
      total.points += times * inner.points;
      total.depth = Math.max(total.depth, inner.depth + 1);
    }
    totals.set(item, total);
    return total;
  };
  const { items, points } = measure(root, 0);
  if (!(items - totals.size <= MAX_COPIES && points - ownPoints <= MAX_COPIED_POINTS)) {
    throw tooLarge(
      `The drawing expands to ${items} items of ${points} points; copies may add ${MAX_COPIES} items and ${MAX_COPIED_POINTS} points.`,
    );
  }
}
