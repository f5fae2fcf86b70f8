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
  // Each row's entries right of the diagonal, divided by it, up to the last that isn't zero. Often that is just one.
  let upper = new Float64Array(count + band * band);
  const lengths = new Uint8Array(count);
  const row = new Float64Array(band);
  let used = 0;
  for (let i = 0; i < count; i++) {
    const diagonal = i - writeRow(i, row);
    let at = used;
    for (let earlier = i - diagonal; earlier < i; earlier++) at -= lengths[earlier];
    for (let j = 0, earlier = i - diagonal; j < diagonal; j++, earlier++) {
      const factor = row[j];
      for (let k = 1; k <= lengths[earlier]; k++) row[j + k] -= factor * upper[at++];
      for (let side = 0; side < width; side++) sides[i * width + side] -= factor * sides[earlier * width + side];
    }
    const pivot = row[diagonal];
    if (!(pivot > 0)) return i;
    let last = band - 1;
    while (row[last] === 0) last--;
    if (used + band > upper.length) {
      const grown = new Float64Array(2 * upper.length);
      grown.set(upper);
      upper = grown;
    }
    lengths[i] = last - diagonal;
    for (let k = diagonal + 1; k <= last; k++) upper[used++] = row[k] / pivot;
    for (let side = 0; side < width; side++) sides[i * width + side] /= pivot;
  }
  for (let i = count - 1; i >= 0; i--) {
    used -= lengths[i];
    for (let side = 0; side < width; side++) {
      let value = sides[i * width + side];
      for (let k = 0; k < lengths[i]; k++) value -= upper[used + k] * sides[(i + k + 1) * width + side];
      sides[i * width + side] = value;
    }
  }
  return -1;
}
