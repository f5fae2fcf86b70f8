import { BufferGeometry, type Material, Sphere } from 'three';
import { IndirectStorageBufferAttribute, StorageBufferAttribute } from 'three/webgpu';
import { type Affine, IDENTITY, type View } from '../../draw/view.js';
import type { CurveBuffers } from '../../gpu/draw/curve-buffers.js';
import { GpuTessellation } from '../../gpu/draw/gpu-tessellation.js';
import { adoptBuffer, disownBuffer, type Renderer } from '../backend.js';
import type { Chords } from './chords.js';
import { nodeLineMaterial, StoredChords } from './node-material.js';
import type { LineUniforms } from './uniforms.js';

/** Chords that compute passes make, drawn with no instancing and no vertex buffer. */
export class GpuChords implements Chords {
  readonly geometry = new BufferGeometry();
  readonly material: Material;
  private readonly tessellation: GpuTessellation;
  private readonly stored = new StoredChords();
  private readonly adopted = new Map<object, GPUBuffer>();

  constructor(
    private readonly renderer: Renderer,
    private readonly curves: CurveBuffers,
    uniforms: LineUniforms,
    refine: () => void,
  ) {
    this.tessellation = new GpuTessellation(curves, refine);
    this.material = nodeLineMaterial(uniforms, this.stored);
    // The indirect arguments decide what is drawn. three.js only needs a range that is finite.
    this.geometry.setDrawRange(0, 3);
    this.geometry.boundingSphere = new Sphere();
  }

  update(view: View): Affine {
    const { tessellation, stored, geometry } = this;
    tessellation.update(view);
    const storage = (): StorageBufferAttribute => new StorageBufferAttribute(1, 4);
    stored.vertices.value = this.standIn(stored.vertices.value, tessellation.vertices, storage);
    stored.styles.value = this.standIn(stored.styles.value, this.curves.buffer('styles'), storage);
    geometry.indirect ??= this.adopt(new IndirectStorageBufferAttribute(new Uint32Array(4), 4), tessellation.draw);
    return IDENTITY;
  }

  async count(): Promise<number> {
    return (await this.tessellation.read()).chords;
  }

  dispose(): void {
    this.material.dispose();
    this.geometry.dispose();
    for (const attribute of this.adopted.keys()) disownBuffer(this.renderer, attribute as StorageBufferAttribute);
    this.tessellation.release();
  }

  /** `current` if it stands for the buffer, or else a new attribute that does. */
  private standIn<Attribute extends object>(current: Attribute, buffer: GPUBuffer, make: () => Attribute): Attribute {
    if (this.adopted.get(current) === buffer) return current;
    if (this.adopted.delete(current)) disownBuffer(this.renderer, current as StorageBufferAttribute);
    return this.adopt(make(), buffer);
  }

  private adopt<Attribute extends object>(attribute: Attribute, buffer: GPUBuffer): Attribute {
    this.adopted.set(attribute, buffer);
    return adoptBuffer(this.renderer, attribute, buffer);
  }
}
