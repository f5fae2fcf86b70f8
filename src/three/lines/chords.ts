import type { BufferGeometry, Material } from 'three';
import type { Affine, View } from '../../draw/view.js';

/** One camera's chords, and what draws them. The geometry and the material may change with each update. */
export interface Chords {
  readonly geometry: BufferGeometry;
  readonly material: Material;
  /** Makes the chords fit a view, and returns the map from their vertices to its space. There must be a curve. */
  update(view: View): Affine;
  /** How many the last update gave. */
  count(): Promise<number>;
  dispose(): void;
}
