const CELLS = 1024;
/** Each round narrows the cells a thousandfold, so this many exhaust f64. */
const MAX_ROUNDS = 6;
const CROWDED = 16;

/**
 * The indices of 3D points along a Morton curve, so that neighbours in the order are near in space. Points that share
 * a cell are ordered again on a grid of their own, so one far outlier doesn't blur the rest.
 */
export function spatialOrder(points: Float64Array): Uint32Array {
  const count = points.length / 3;
  const keys = new BigUint64Array(count);
  // The low word of a key is the point's index, and the high word its cell.
  const words = new Uint32Array(keys.buffer);
  for (let i = 0; i < count; i++) words[2 * i] = i;

  const sort = (begin: number, end: number, round: number): void => {
    if (end - begin < CROWDED || round === MAX_ROUNDS || !assignCells(points, words, begin, end)) return;
    keys.subarray(begin, end).sort();
    for (let first = begin, next = begin; first < end; first = next) {
      while (next < end && words[2 * next + 1] === words[2 * first + 1]) next++;
      sort(first, next, round + 1);
    }
  };
  sort(0, count, 0);
  const order = new Uint32Array(count);
  for (let i = 0; i < count; i++) order[i] = words[2 * i];
  return order;
}

/** False if the points coincide. */
function assignCells(points: Float64Array, words: Uint32Array, begin: number, end: number): boolean {
  const low = [0, 0, 0];
  let extent = 0;
  for (let axis = 0; axis < 3; axis++) {
    let least = Infinity;
    let most = -Infinity;
    for (let i = begin; i < end; i++) {
      const value = points[3 * words[2 * i] + axis];
      if (value < least) least = value;
      if (value > most) most = value;
    }
    low[axis] = least;
    extent = Math.max(extent, most - least);
  }
  const scale = (CELLS - 1) / extent;
  for (let i = begin; i < end; i++) {
    const at = 3 * words[2 * i];
    words[2 * i + 1] =
      spread((points[at] - low[0]) * scale) |
      (spread((points[at + 1] - low[1]) * scale) << 1) |
      (spread((points[at + 2] - low[2]) * scale) << 2);
  }
  return extent > 0;
}

/** Puts two zeros after each of ten bits. */
function spread(cell: number): number {
  let bits = cell & 0x3ff;
  bits = (bits | (bits << 16)) & 0x030000ff;
  bits = (bits | (bits << 8)) & 0x0300f00f;
  bits = (bits | (bits << 4)) & 0x030c30c3;
  return (bits | (bits << 2)) & 0x09249249;
}
