import { addScaled, crossOf, dot } from '../../numeric/vector.js';
import type { Arc } from './arcs.js';
import type { Parallel } from './parallel.js';

/** A gap that is bridged without more ado, in tolerances. */
export const NEGLIGIBLE = 0.1;
/** The farthest that the end of a part moves to meet the next, in tolerances. */
export const MAX_MOVE = 0.5;

/** The arc from the end of one parallel to the start of the next. Where the curve is smooth it has no length. */
export interface Corner extends Arc {
  readonly end: number[];
  readonly middle: number[];
  /** Where the tangents at its ends cross. */
  readonly miter: number[];
}

export function cornerBetween(before: Parallel, after: Parallel): Corner {
  const { end: start, endHeading: heading, distance } = before;
  const [sine, cosine] = [crossOf(heading, after.startHeading), dot(heading, after.startHeading)];
  // At a cusp either way round is a half turn. Go round the tip.
  const sweep = Math.abs(sine) < 1e-7 && cosine < 0 ? -Math.sign(distance) * Math.PI : Math.atan2(sine, cosine);
  const [along, across] = [-distance * Math.sin(sweep / 2), -distance * (1 - Math.cos(sweep / 2))];
  return {
    start,
    end: after.start,
    heading,
    sweep,
    length: -distance * sweep,
    middle: addScaled(addScaled(start, along, heading), across, [-heading[1], heading[0]]),
    miter: addScaled(start, -distance * Math.tan(sweep / 2), heading),
  };
}
