import type { BufferGeometry, Material } from 'three';
import type { Affine, View } from '../../draw/view.js';
import type { Pass } from './uniforms.js';

/** Geometry that is made for one camera, and what draws it. The geometry may be replaced by each update. */
export interface Drawable {
  readonly geometry: BufferGeometry;
  /** How many of the geometry's indices are in use, if not all. */
  readonly indexCount?: number;
  readonly materials: PassMaterials;
  /** False once the object needs other materials. */
  readonly isCurrent: boolean;
  /** Makes the geometry fit a view, and returns the map from its vertices to view space. */
  update(view: View): Affine;
  /** Called just before each draw. */
  bind?(): void;
  dispose(): void;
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
