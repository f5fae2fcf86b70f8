/**
 * Solves a square system by elimination without pivoting, which is stable for totally positive matrices, such as those
 * of B-spline interpolation. `writeRow` fills a row's `band` entries and returns the column of the first: they must
 * include the diagonal, and never move left. The solution replaces `sides`, which holds `width` numbers a row.
 * Returns the first row without a positive pivot, or −1.
 */
export function solveTotallyPositive(
  band: number,
  writeRow: (index: number, row: Float64Array) => number,
  sides: Float64Array,
  width: number,
): number {
  const count = sides.length / width;
  const above = band - 1;
  // Each row's entries right of the diagonal, divided by it.
  const upper = new Float64Array(count * above);
  const row = new Float64Array(band);
  for (let i = 0; i < count; i++) {
    const diagonal = i - writeRow(i, row);
    for (let j = 0; j < diagonal; j++) {
      const factor = row[j];
      if (factor === 0) continue;
      const earlier = i - diagonal + j;
      for (let k = j + 1; k < band; k++) row[k] -= factor * upper[earlier * above + k - j - 1];
      for (let side = 0; side < width; side++) sides[i * width + side] -= factor * sides[earlier * width + side];
    }
    const pivot = row[diagonal];
    if (!(pivot > 0)) return i;
    for (let k = diagonal + 1; k < band; k++) upper[i * above + k - diagonal - 1] = row[k] / pivot;
    for (let side = 0; side < width; side++) sides[i * width + side] /= pivot;
  }
  for (let i = count - 2; i >= 0; i--) {
    for (let side = 0; side < width; side++) {
      let value = sides[i * width + side];
      for (let k = 0; k < above && i + k + 1 < count; k++)
        value -= upper[i * above + k] * sides[(i + k + 1) * width + side];
      sides[i * width + side] = value;
    }
  }
  return -1;
}
