import { Bezier } from '../../geometry/bezier.js';

/** A point of a planar curve, and its unit tangent. */
export interface Station {
  readonly x: number;
  readonly y: number;
  readonly dx: number;
  readonly dy: number;
}

const ROUNDS = 4;
/** The most of the cubic's parameter that may lie between two stations, unchecked. */
const WIDEST_STEP = 0.3;

const motion: number[] = [];

/**
 * The cubic from the first station to the last, along their tangents, if one passes within the tolerance of all the
 * others. Gauss–Newton on the distances across the curve finds the lengths of its two handles.
 */
export function fitCubic(stations: readonly Station[], tolerance: number): Bezier | undefined {
  const [first, last] = [stations[0], stations[stations.length - 1]];
  const shares = [0];
  for (let i = 1; i < stations.length; i++)
    shares.push(shares[i - 1] + Math.hypot(stations[i].x - stations[i - 1].x, stations[i].y - stations[i - 1].y));
  const length = shares[shares.length - 1];
  for (let i = 1; i < shares.length; i++) shares[i] /= length;
  const bounded = (handle: number): number => Math.min(Math.max(handle, 1e-3 * length), 0.9 * length);
  let [leaving, arriving] = [length / 3, length / 3];

  for (let round = 0; round < ROUNDS; round++) {
    const points = [first.x, first.y, first.x + leaving * first.dx, first.y + leaving * first.dy];
    points.push(last.x - arriving * last.dx, last.y - arriving * last.dy, last.x, last.y);
    const cubic = new Bezier(points, undefined, 2);
    let [worst, aa, ab, bb, ae, be] = [0, 0, 0, 0, 0, 0];
    for (let i = 1; i < stations.length - 1; i++) {
      const { x, y, dx, dy } = stations[i];
      for (let step = 0; step < 2; step++) {
        cubic.move(shares[i], motion);
        const slide = ((x - motion[0]) * dx + (y - motion[1]) * dy) / (motion[2] * dx + motion[3] * dy);
        shares[i] = Math.min(Math.max(shares[i] + slide, 0), 1);
      }
      const t = shares[i];
      cubic.move(t, motion);
      worst = Math.max(worst, Math.sqrt((x - motion[0]) ** 2 + (y - motion[1]) ** 2));
      const error = (y - motion[1]) * dx - (x - motion[0]) * dy;
      const a = 3 * t * (1 - t) ** 2 * (first.dy * dx - first.dx * dy);
      const b = -3 * t * t * (1 - t) * (last.dy * dx - last.dx * dy);
      aa += a * a;
      ab += a * b;
      bb += b * b;
      ae += a * error;
      be += b * error;
    }
    if (worst <= tolerance) {
      const isChecked = shares.every((t, i) => i === 0 || (t >= shares[i - 1] && t - shares[i - 1] <= WIDEST_STEP));
      return isChecked ? cubic : undefined;
    }
    // A little damping keeps the handles from trading length for nothing on a curve that is nearly a parabola.
    const damping = 1e-7 * (aa + bb);
    const determinant = (aa + damping) * (bb + damping) - ab * ab;
    leaving = bounded(leaving + ((bb + damping) * ae - ab * be) / determinant);
    arriving = bounded(arriving + ((aa + damping) * be - ab * ae) / determinant);
  }
  return undefined;
}

/** The circular arc between two points, of less than half a turn, that leaves the first along its tangent. */
export function arcBetween(from: Station, to: { x: number; y: number }): Bezier {
  const chord = Math.hypot(to.x - from.x, to.y - from.y);
  const cosine = ((to.x - from.x) * from.dx + (to.y - from.y) * from.dy) / chord;
  const leg = chord / (2 * cosine);
  return new Bezier([from.x, from.y, from.x + leg * from.dx, from.y + leg * from.dy, to.x, to.y], [1, cosine, 1], 2);
}
