/** An affine map of space: three rows of four numbers. */
export type Affine = readonly number[];

export const IDENTITY: Affine = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0];

/**
 * A camera as the curves see it. `matrix` takes their coordinates to view space, where z is the depth, on the scale of
 * x and y. A point shows (x / w, y / w) pixels from the middle of the screen, where w is 1 in an orthographic view, and
 * z / near in perspective. A straight chord stays straight on the screen, so a tolerance can be measured in view space.
 */
export interface View {
  readonly matrix: Affine;
  readonly isPerspective: boolean;
  /** The least z that shows. */
  readonly near: number;
  /** How far from the middle anything can show, in pixels: the screen and a line's half width. */
  readonly halfWidth: number;
  readonly halfHeight: number;
  /** How much farther still, in view space: the half width of lines that are measured in world units. */
  readonly margin: number;
  /** Device pixels for a CSS pixel, and for a world unit where w is 1. */
  readonly pixelRatio: number;
  readonly pixelsPerUnit: number;
  /** To the camera's own space, whose lengths are the world's. */
  readonly eyeFromView: Affine;
}

/** The w of what shows at a depth. */
export function divisorAt(view: Pick<View, 'isPerspective' | 'near'>, z: number): number {
  return view.isPerspective && z > view.near ? z / view.near : 1;
}

/** How many pixels a point moves at the screen's corner for one unit of depth, where w is 1. */
export function parallax({ isPerspective, near, halfWidth, halfHeight }: View): number {
  return isPerspective ? Math.hypot(halfWidth, halfHeight) / near : 0;
}

/** The distance in view space that never shows as more than `pixels`, where w is 1. */
export function viewTolerance(view: View, pixels: number): number {
  return pixels / Math.hypot(1, parallax(view));
}

/** Writes the box around a mapped box. A box is its least x, y and z, then its greatest. */
export function mapBox(matrix: ArrayLike<number>, boxes: ArrayLike<number>, at: number, target: Float64Array): void {
  const x = boxes[at];
  const y = boxes[at + 1];
  const z = boxes[at + 2];
  const width = boxes[at + 3] - x;
  const height = boxes[at + 4] - y;
  const depth = boxes[at + 5] - z;
  for (let row = 0; row < 3; row++) {
    const a = matrix[4 * row];
    const b = matrix[4 * row + 1];
    const c = matrix[4 * row + 2];
    const middle = a * x + b * y + c * z + matrix[4 * row + 3] + (a * width + b * height + c * depth) / 2;
    const reach = (Math.abs(a) * width + Math.abs(b) * height + Math.abs(c) * depth) / 2;
    target[row] = middle - reach;
    target[row + 3] = middle + reach;
  }
}

/** Whether nothing in a box of view space can show, even if it is misplaced by `slack`. */
export function isOutOfView(view: View, box: Float64Array, slack = 0): boolean {
  const w = divisorAt(view, box[5] + slack);
  const right = view.halfWidth * w + view.margin + slack;
  const top = view.halfHeight * w + view.margin + slack;
  return box[5] + slack < view.near || box[0] > right || box[3] < -right || box[1] > top || box[4] < -top;
}

/** `outer` after `inner`. */
export function compose(outer: Affine, inner: Affine): number[] {
  return IDENTITY.map((_, at) => {
    const [row, column] = [at & ~3, at & 3];
    const sum = outer[row] * inner[column] + outer[row + 1] * inner[4 + column] + outer[row + 2] * inner[8 + column];
    return column === 3 ? sum + outer[row + 3] : sum;
  });
}

export function mapPoint(matrix: Affine, [x, y, z]: readonly number[]): number[] {
  return [0, 4, 8].map((row) => matrix[row] * x + matrix[row + 1] * y + matrix[row + 2] * z + matrix[row + 3]);
}

/** Undefined for a map that flattens space, or so nearly does that its inverse has few digits. */
export function invert(matrix: Affine): number[] | undefined {
  const entry = (row: number, column: number): number => matrix[4 * (row % 3) + (column % 3)];
  const cofactor = (row: number, column: number): number =>
    entry(row + 1, column + 1) * entry(row + 2, column + 2) - entry(row + 1, column + 2) * entry(row + 2, column + 1);
  const terms = [0, 1, 2].map((column) => entry(0, column) * cofactor(0, column));
  const determinant = terms[0] + terms[1] + terms[2];
  const size = Math.abs(terms[0]) + Math.abs(terms[1]) + Math.abs(terms[2]);
  if (!(Math.abs(determinant) > 1e-9 * size && size < Infinity)) return undefined;
  const inverse = IDENTITY.map((_, at) => ((at & 3) === 3 ? 0 : cofactor(at & 3, at >> 2) / determinant));
  [inverse[3], inverse[7], inverse[11]] = mapPoint(inverse, [-matrix[3], -matrix[7], -matrix[11]]);
  return inverse;
}

/** A bound on how much a map stretches any length. Exact for a rotation with an even scale. */
export function stretchOf(matrix: Affine): number {
  const dot = (a: number, b: number): number =>
    Math.abs(matrix[a] * matrix[b] + matrix[4 + a] * matrix[4 + b] + matrix[8 + a] * matrix[8 + b]);
  return Math.sqrt(Math.max(...[0, 1, 2].map((column) => dot(column, 0) + dot(column, 1) + dot(column, 2))));
}

export function isSameView(a: View, b: View | undefined): boolean {
  return (
    a.isPerspective === b?.isPerspective &&
    a.near === b.near &&
    a.halfWidth === b.halfWidth &&
    a.halfHeight === b.halfHeight &&
    a.margin === b.margin &&
    a.pixelRatio === b.pixelRatio &&
    a.pixelsPerUnit === b.pixelsPerUnit &&
    a.matrix.every((value, at) => value === b.matrix[at])
  );
}
