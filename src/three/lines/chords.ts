import type { BufferGeometry, Material } from 'three';
import type { Affine, View } from '../../draw/view.js';
import type { Pass } from './uniforms.js';

/** One camera's chords, and what draws them. The geometry may change with each update. */
export interface Chords {
  readonly geometry: BufferGeometry;
  readonly materials: PassMaterials;
  /** False once the curves need other materials. */
  readonly isCurrent: boolean;
  /** Makes the chords fit a view, and returns the map from their vertices to its space. There must be a curve. */
  update(view: View): Affine;
  /** Called just before each draw. */
  bind?(): void;
  /** How many the last update gave. */
  count(): Promise<number>;
  dispose(): void;
}

/**
 * The `position` attribute that three.js expects of a mesh. The first three x say which corner of a chord's triangle a
 * vertex is. There are eight, so that a precise `Box3` can be given the corners of the curves' box.
 */
export function cornerPositions(): Float32Array {
  return new Float32Array(3 * 8).fill(-1, 0, 1).fill(1, 6, 7);
}

/** Each is made when it is first needed, which for a flat drawing's depth pass is never. */
export class PassMaterials {
  private readonly made: Partial<Record<Pass, Material>> = {};

  constructor(private readonly make: (pass: Pass) => Material) {}

  get(pass: Pass): Material {
    this.made[pass] ??= this.make(pass);
    return this.made[pass];
  }

  dispose(): void {
    for (const material of Object.values(this.made)) material.dispose();
  }
}
