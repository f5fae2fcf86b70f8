import { Spline } from '../../core/spline.js';
import { addScaled, distance, dot, norm, reject, scale, sequence, subtract, unit } from '../../numeric/vector.js';
import { type Piece, piecesOf } from '../piece.js';
import { primitiveOf } from '../primitive.js';

/** The curve center + xAxis · cos θ + yAxis · sin θ. */
export interface Ellipse {
  readonly center: number[];
  readonly xAxis: number[];
  readonly yAxis: number[];
}

/** A quadratic whose standard weight is nearer 1 than this is taken for a parabola. */
const PARABOLIC = 1e-9;

/** The circle that a curved piece lies on, or the ellipse if it is a quadratic. θ is 0 at its end, and rises along it. */
export function ellipseOf(piece: Piece, tolerance: number): Ellipse | undefined {
  const { weights, end } = piece;
  if (!weights) return undefined;
  const circle = circleOf(piece, tolerance);
  if (circle || weights.length !== 3) return circle;
  const cosine = Math.sqrt(weights[1] / weights[0]) * Math.sqrt(weights[1] / weights[2]);
  if (cosine > 1 - PARABOLIC) return undefined;
  const squaredSine = (1 - cosine) * (1 + cosine);
  const [toStart, toApex] = [subtract(piece.start, end), subtract(piece.point(1), end)];
  const xAxis = scale(addScaled(toStart, -2 * cosine * cosine, toApex), -0.5 / squaredSine);
  return { center: subtract(end, xAxis), xAxis, yAxis: scale(toApex, -cosine / Math.sqrt(squaredSine)) };
}

/** In the piece's own plane and unit, so in any dimension and at any scale. */
function circleOf(piece: Piece, tolerance: number): Ellipse | undefined {
  const { spline, weights, start, end } = piece;
  const chord = distance(start, end);
  const along = unit(subtract(end, start));
  const across = unit(reject(reject(subtract(piece.at(0.5), end), along), along));
  const offsets = sequence(spline.degree + 1, (j) => subtract(piece.point(j), end));
  if (!offsets.every((offset) => norm(reject(reject(offset, along), across)) <= tolerance)) return undefined;
  const points = offsets.map((offset) => [dot(offset, along) / chord, dot(offset, across) / chord]);
  const arc = primitiveOf(piecesOf(new Spline({ degree: spline.degree, points, weights }))[0], tolerance / chord);
  if (arc?.kind !== 'arc') return undefined;
  const inSpace = (x: number, y: number): number[] => addScaled(scale(along, x * chord), y * chord, across);
  const [[x, y], sense] = [arc.center, Math.sign(arc.sweep)];
  return { center: addScaled(end, 1, inSpace(x, y)), xAxis: inSpace(-x, -y), yAxis: inSpace(sense * y, -sense * x) };
}

/** The θ of a point, or NaN if it is off the ellipse. */
export function angleOn({ center, xAxis, yAxis }: Ellipse, point: number[], tolerance: number): number {
  const offset = subtract(point, center);
  const coordinate = (axis: number[], other: number[]): number => {
    const dual = unit(reject(axis, unit(other)));
    return dot(offset, dual) / dot(axis, dual);
  };
  const angle = Math.atan2(coordinate(yAxis, xAxis), coordinate(xAxis, yAxis));
  const nearby = addScaled(scale(xAxis, Math.cos(angle)), Math.sin(angle), yAxis);
  return distance(offset, nearby) <= tolerance ? angle : Number.NaN;
}

/** How far a piece runs forwards along the ellipse, or NaN if it doesn't. */
export function sweepOn(ellipse: Ellipse, piece: Piece, tolerance: number): number {
  const angles = sequence(5, (i) => angleOn(ellipse, piece.at(i / 4), tolerance));
  const steps = sequence(4, (i) => (angles[i + 1] - angles[i] + 2 * Math.PI) % (2 * Math.PI));
  return steps.every((step) => step < Math.PI) ? steps[0] + steps[1] + steps[2] + steps[3] : Number.NaN;
}
