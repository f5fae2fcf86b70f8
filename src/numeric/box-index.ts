const FAN_OUT = 6;
const CELLS = 2 ** 13;

/** A packed tree over rectangles, each given as minX, minY, maxX, maxY. */
export class BoxIndex {
  /** The rectangles in Z-order, and then each level of the tree up to its root. */
  private readonly boxes: number[] = [];
  /** For a rectangle its number, and for a node its first child. */
  private readonly firsts: number[] = [];
  private readonly ends: number[] = [];
  private readonly count: number;
  private readonly stack: number[] = [];

  constructor(rectangles: readonly number[]) {
    const { boxes, firsts, ends } = this;
    this.count = rectangles.length / 4;
    for (const item of zOrder(rectangles)) {
      for (let side = 0; side < 4; side++) boxes.push(rectangles[4 * item + side]);
      firsts.push(item | 0);
      ends.push(0);
    }
    for (let begin = 0, end = this.count; end - begin > 1; begin = end, end = firsts.length) {
      for (let first = begin; first < end; first += FAN_OUT) {
        firsts.push(first);
        ends.push(Math.min(first + FAN_OUT, end));
        boxes.push(...boxOf(boxes, first, Math.min(first + FAN_OUT, end)));
      }
    }
  }

  /** The numbers of the rectangles within `reach` of this one, in no order. */
  near(minX: number, minY: number, maxX: number, maxY: number, reach: number): number[] {
    const { boxes, firsts, ends, stack, count } = this;
    const left = minX - reach;
    const bottom = minY - reach;
    const right = maxX + reach;
    const top = maxY + reach;
    const found: number[] = [];
    for (let begin = Math.max(firsts.length - 1, 0), end = firsts.length; ; ) {
      for (let node = begin; node < end; node++) {
        const at = 4 * node;
        if (boxes[at] > right || boxes[at + 2] < left || boxes[at + 1] > top || boxes[at + 3] < bottom) continue;
        const x = Math.max(boxes[at] - maxX, minX - boxes[at + 2]);
        const y = Math.max(boxes[at + 1] - maxY, minY - boxes[at + 3]);
        if (x > 0 && y > 0 && x * x + y * y > reach * reach) continue;
        if (node < count) found.push(firsts[node]);
        else stack.push(node);
      }
      const next = stack.pop();
      if (next === undefined) return found;
      begin = firsts[next];
      end = ends[next];
    }
  }

  /** Each two rectangles that come within `reach` on both axes, once, as their numbers in a row with the lesser first. */
  pairs(reach: number): number[] {
    const { boxes, firsts, ends, count } = this;
    const found: number[] = [];
    // Every rectangle is equally deep, so the two nodes are always of one level.
    const visit = (a: number, b: number): void => {
      for (let i = firsts[a]; i < ends[a]; i++) {
        const left = boxes[4 * i] - reach;
        const bottom = boxes[4 * i + 1] - reach;
        const right = boxes[4 * i + 2] + reach;
        const top = boxes[4 * i + 3] + reach;
        for (let j = a === b ? i : firsts[b]; j < ends[b]; j++) {
          const at = 4 * j;
          if (boxes[at] > right || boxes[at + 2] < left || boxes[at + 1] > top || boxes[at + 3] < bottom) continue;
          if (i >= count) visit(i, j);
          else if (i !== j) found.push(Math.min(firsts[i], firsts[j]), Math.max(firsts[i], firsts[j]));
        }
      }
    };
    if (count > 1) visit(firsts.length - 1, firsts.length - 1);
    return found;
  }

  /** Around all of them. */
  get box(): number[] {
    return this.boxes.slice(-4);
  }
}

function boxOf(boxes: readonly number[], begin: number, end: number): number[] {
  const box = [Infinity, Infinity, -Infinity, -Infinity];
  for (let at = 4 * begin; at < 4 * end; at += 4) {
    for (let axis = 0; axis < 2; axis++) {
      box[axis] = Math.min(box[axis], boxes[at + axis]);
      box[axis + 2] = Math.max(box[axis + 2], boxes[at + axis + 2]);
    }
  }
  return box;
}

function zOrder(boxes: readonly number[]): Float64Array {
  const count = boxes.length / 4;
  const [minX, minY, maxX, maxY] = boxOf(boxes, 0, count);
  const perUnit = (CELLS - 1) / Math.max(maxX - minX, maxY - minY) || 0;
  const spread = (cell: number): number => {
    let bits = (cell | (cell << 8)) & 0x00ff00ff;
    bits = (bits | (bits << 4)) & 0x0f0f0f0f;
    bits = (bits | (bits << 2)) & 0x33333333;
    return (bits | (bits << 1)) & 0x55555555;
  };
  const keys = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    const x = ((boxes[4 * i] + boxes[4 * i + 2]) / 2 - minX) * perUnit;
    const y = ((boxes[4 * i + 1] + boxes[4 * i + 3]) / 2 - minY) * perUnit;
    keys[i] = (spread(x) | (spread(y) << 1)) * count + i;
  }
  keys.sort();
  for (let i = 0; i < count; i++) keys[i] %= count;
  return keys;
}
