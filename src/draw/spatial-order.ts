const CELLS = 1024;
/** Each round narrows the cells a thousandfold, so this many exhaust f64. */
const MAX_ROUNDS = 6;
const CROWDED = 16;
/** Items that one call handles. An engine optimises a function that is called often sooner than one long loop. */
const RUN = 256;

/**
 * The indices of boxes along a Morton curve through their centres, so that neighbours in the order are near in space.
 * Box i starts at `stride * i`, and an empty one stays with the one before it. Boxes that share a cell are ordered again
 * on a grid of their own, so one far outlier doesn't blur the rest.
 */
export function spatialOrder(boxes: Float64Array, stride: number, count: number): Uint32Array {
  const keys = new BigUint64Array(count);
  // The low word of a key is the box's index, and the high word its cell.
  const words = new Uint32Array(keys.buffer);
  for (let i = 0; i < count; i++) words[2 * i] = i;
  const grid = new Float64Array(6);

  const sort = (begin: number, end: number, round: number): void => {
    grid.fill(Infinity, 0, 3).fill(-Infinity, 3);
    for (let i = begin; i < end; i += RUN) encloseCentres(boxes, stride, words, i, Math.min(i + RUN, end), grid);
    const extent = Math.max(grid[3] - grid[0], grid[4] - grid[1], grid[5] - grid[2]);
    if (!(extent > 0)) return;
    grid[3] = (CELLS - 1) / extent;
    for (let i = begin; i < end; i += RUN) assignCells(boxes, stride, words, i, Math.min(i + RUN, end), grid);
    keys.subarray(begin, end).sort();
    for (let first = begin; round < MAX_ROUNDS && first + CROWDED <= end; first++) {
      if (words[2 * first + 1] !== words[2 * (first + CROWDED) - 1]) continue;
      let next = first + CROWDED;
      while (next < end && words[2 * next + 1] === words[2 * first + 1]) next++;
      sort(first, next, round + 1);
      first = next - 1;
    }
  };
  if (count >= CROWDED) sort(0, count, 1);
  const order = new Uint32Array(count);
  for (let i = 0; i < count; i++) order[i] = words[2 * i];
  return order;
}

/** NaN for an empty box. */
function centreOf(boxes: Float64Array, at: number): number {
  return boxes[at] / 2 + boxes[at + 3] / 2;
}

function encloseCentres(
  boxes: Float64Array,
  stride: number,
  words: Uint32Array,
  begin: number,
  end: number,
  around: Float64Array,
): void {
  for (let i = begin; i < end; i++) {
    for (let axis = 0; axis < 3; axis++) {
      const centre = centreOf(boxes, stride * words[2 * i] + axis);
      if (centre < around[axis]) around[axis] = centre;
      if (centre > around[axis + 3]) around[axis + 3] = centre;
    }
  }
}

/** `grid` is the least x, y and z, and the cells in a unit of length. */
function assignCells(
  boxes: Float64Array,
  stride: number,
  words: Uint32Array,
  begin: number,
  end: number,
  grid: Float64Array,
): void {
  for (let i = begin; i < end; i++) {
    const at = stride * words[2 * i];
    let cell = 0;
    for (let axis = 0; axis < 3; axis++) cell |= spread((centreOf(boxes, at + axis) - grid[axis]) * grid[3]) << axis;
    words[2 * i + 1] = i > 0 && boxes[at] > boxes[at + 3] ? words[2 * i - 1] : cell;
  }
}

/** Puts two zeros after each of ten bits. */
function spread(cell: number): number {
  let bits = cell & 0x3ff;
  bits = (bits | (bits << 16)) & 0x030000ff;
  bits = (bits | (bits << 8)) & 0x0300f00f;
  bits = (bits | (bits << 4)) & 0x030c30c3;
  return (bits | (bits << 2)) & 0x09249249;
}
