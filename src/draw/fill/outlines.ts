/** Coordinates are whole numbers no larger than this, so that `turn` and a sweep's order are exact. */
export const GRID_REACH = 2 ** 22;

/** Closed polygons on a grid. Edge i runs from corner i to `next[i]`. A sweep adds the crossings after the corners. */
export class Outlines {
  readonly x: number[] = [];
  readonly y: number[] = [];
  readonly next: number[] = [];
  readonly previous: number[] = [];
  loops = 0;

  /** False, and nothing is added, for the same place as the corner before it. */
  add(x: number, y: number): boolean {
    const last = this.x.length - 1;
    if (last >= this.next.length && this.x[last] === x && this.y[last] === y) return false;
    this.x.push(x);
    this.y.push(y);
    return true;
  }

  /** Makes a loop of the corners that were added since the last. It may drop the latest, or all if they are too few. */
  close(): void {
    const { x, y, next, previous } = this;
    const first = next.length;
    let end = x.length;
    if (x[end - 1] === x[first] && y[end - 1] === y[first]) end--;
    if (end - first < 3) end = first;
    else this.loops++;
    x.length = y.length = end;
    for (let corner = first; corner < end; corner++) {
      next.push(corner + 1 < end ? corner + 1 : first);
      previous.push(corner > first ? corner - 1 : end - 1);
    }
  }

  /** Twice the area of a triangle, which is positive if it runs anticlockwise. */
  turn(a: number, b: number, c: number): number {
    const { x, y } = this;
    return (x[b] - x[a]) * (y[c] - y[a]) - (y[b] - y[a]) * (x[c] - x[a]);
  }

  /** When a sweep upwards, and along each row to the right, meets a point. */
  timeOf(point: number): number {
    return 4 * GRID_REACH * this.y[point] + this.x[point];
  }
}
