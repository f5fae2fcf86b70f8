import { DeboorError } from '../core/errors.js';
import type { Spline } from '../core/spline.js';
import { Bezier } from '../geometry/bezier.js';
import { piecesOf } from '../geometry/piece.js';
import type { Frame } from './frame.js';

/** A closed sequence of planar Bézier curves. */
export type Contour = readonly Bezier[];

export function lineBetween(from: readonly number[], to: readonly number[]): Bezier {
  return new Bezier([from[0], from[1], to[0], to[1]], undefined, 2);
}

export function gapBetween({ points: before }: Bezier, { points: after }: Bezier): number {
  return Math.sqrt((after[0] - before[before.length - 2]) ** 2 + (after[1] - before[before.length - 1]) ** 2);
}

/** With a line across every gap that rounding doesn't explain, the one from the end to the start too. */
export function bridged(curves: readonly Bezier[], { rounding }: Frame): Contour {
  const contour: Bezier[] = [];
  for (let i = 0; i < curves.length; i++) {
    const next = curves[(i + 1) % curves.length];
    contour.push(curves[i]);
    if (gapBetween(curves[i], next) > 4 * rounding) contour.push(lineBetween(curves[i].end, next.start));
  }
  return contour;
}

export function contourOf(loop: Spline, frame: Frame): Contour {
  return bridged(piecesOf(frame.enter(loop)), frame);
}

export function checkUnbroken(spline: Spline, name: string, tolerance: number): void {
  const pieces = piecesOf(spline);
  for (let i = 1; i < pieces.length; i++) {
    const gap = gapBetween(pieces[i - 1], pieces[i]);
    if (gap <= tolerance) continue;
    throw new DeboorError(
      'NOT_CONNECTED',
      `${name} jumps by ${gap} at t = ${pieces[i].parameter(0)}; split it there, or close the gap with chain.`,
    );
  }
}
