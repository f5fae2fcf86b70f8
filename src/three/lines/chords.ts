import type { BufferGeometry, Material } from 'three';
import type { Affine, View } from '../../draw/view.js';
import type { Pass } from './uniforms.js';

/** One camera's chords, and what draws them. The geometry may change with each update. */
export interface Chords {
  readonly geometry: BufferGeometry;
  readonly materials: Record<Pass, Material>;
  /** False once the curves need other materials. */
  readonly isCurrent: boolean;
  /** Makes the chords fit a view, and returns the map from their vertices to its space. There must be a curve. */
  update(view: View): Affine;
  /** How many the last update gave. */
  count(): Promise<number>;
  dispose(): void;
}

export function bothPasses(make: (pass: Pass) => Material): Record<Pass, Material> {
  return { depth: make('depth'), color: make('color') };
}
