import type { Drawable } from '../camera/drawable.js';

/** One camera's chords. An update needs at least one curve. */
export interface Chords extends Drawable {
  /** How many the last update gave. */
  count(): Promise<number>;
}

/**
 * The `position` attribute that three.js expects of a mesh. The first three x say which corner of a chord's triangle a
 * vertex is. There are eight, so that a precise `Box3` can be given the corners of the curves' box.
 */
export function cornerPositions(): Float32Array {
  return new Float32Array(3 * 8).fill(-1, 0, 1).fill(1, 6, 7);
}
