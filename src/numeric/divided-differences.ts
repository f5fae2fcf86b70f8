/**
 * Takes the table's last diagonal, [xₙ]f, [xₙ₋₁, xₙ]f, …, on to the next node, and keeps at most `limit` entries.
 * Copies of a node must be neighbours, and `value` at the k-th repeat is the k-th derivative.
 */
export function nextDiagonal(
  diagonal: readonly number[],
  nodes: ArrayLike<number>,
  index: number,
  value: number,
  limit = Infinity,
): number[] {
  const next: number[] = [];
  let factorial = 1;
  for (let order = 1; nodes[index - order] === nodes[index]; order++) {
    next.push(diagonal[order - 1]);
    factorial *= order;
  }
  next.push(value / factorial);
  for (let order = next.length; order <= index && order < limit; order++) {
    next.push((next[order - 1] - diagonal[order - 1]) / (nodes[index] - nodes[index - order]));
  }
  return next;
}

/** How many copies of its node come before each. */
export function repeatsOf(nodes: ArrayLike<number>): number[] {
  const repeats: number[] = [];
  for (let i = 0; i < nodes.length; i++) repeats.push(nodes[i] === nodes[i - 1] ? repeats[i - 1] + 1 : 0);
  return repeats;
}
