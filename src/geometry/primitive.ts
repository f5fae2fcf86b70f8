import { innerProduct, product } from '../numeric/bernstein.js';
import { distance, dot, farthestFromSegment, largestMagnitude, subtract } from '../numeric/vector.js';
import type { Piece } from './piece.js';

export interface CircularArc {
  readonly kind: 'arc';
  readonly center: number[];
  readonly radius: number;
  /** In radians, positive anticlockwise. */
  readonly sweep: number;
}

export type Primitive = { readonly kind: 'line' } | CircularArc;

/**
 * The segment or circular arc that a planar piece keeps to, within the tolerance, whatever its degree and parameter.
 * The test is on coefficients, so it holds for every point of the piece.
 */
export function primitiveOf(piece: Piece, tolerance: number): Primitive | undefined {
  const { start, end, weights } = piece;
  if (farthestFromSegment(piece.points, start, end) <= tolerance) return { kind: 'line' };
  if (!weights) return undefined;
  const [middle, chord] = [subtract(piece.at(0.5), start), subtract(end, start)];
  const turn = middle[0] * chord[1] - middle[1] * chord[0];
  const [toMiddle, toEnd] = [dot(middle, middle) / (2 * turn), dot(chord, chord) / (2 * turn)];
  const center = [
    start[0] + toMiddle * chord[1] - toEnd * middle[1],
    start[1] + toEnd * middle[0] - toMiddle * chord[0],
  ];
  const radius = distance(center, start);
  const radial = piece.numerators(center);
  const squaredWeights = product(weights, weights);
  const excess = innerProduct(radial, radial).map((value, j) => value / squaredWeights[j] - radius * radius);
  if (!(largestMagnitude(excess) <= 2 * radius * tolerance)) return undefined;
  // The angle between two chords that meet on an arc is half of its sweep.
  return { kind: 'arc', center, radius, sweep: 2 * Math.atan2(turn, dot(middle, subtract(chord, middle))) };
}
