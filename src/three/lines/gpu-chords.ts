import { BufferGeometry, InstancedBufferAttribute } from 'three';
// By name, IndirectStorageBufferAttribute would stop the module from loading before r170, with no word of why.
import * as webgpu from 'three/webgpu';
import { StorageBufferAttribute } from 'three/webgpu';
import { type Affine, IDENTITY, type View } from '../../draw/view.js';
import type { CurveBuffers } from '../../gpu/draw/curve-buffers.js';
import { GpuTessellation } from '../../gpu/draw/gpu-tessellation.js';
import { adoptBuffer, disownBuffer, type Renderer } from '../backend.js';
import { StoredChords } from './chord-sources.js';
import { type Chords, cornerPositions, PassMaterials } from './chords.js';
import { nodeLineMaterial } from './node-material.js';
import type { LineUniforms } from './uniforms.js';

/** Chords that compute passes make, drawn by vertex index, with no instancing. */
export class GpuChords implements Chords {
  readonly geometry = new BufferGeometry();
  readonly materials: PassMaterials;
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
    const source = this.stored.source(this.tessellation.isStyled);
    this.materials = new PassMaterials((pass) => nodeLineMaterial(uniforms, source, pass));
    // The indirect arguments decide what is drawn. three.js only needs a range that is finite.
    this.geometry.setDrawRange(0, 3);
    // There is one instance, so no vertex index reads past this attribute's end.
    this.geometry.setAttribute('position', new InstancedBufferAttribute(cornerPositions(), 3));
  }

  get isCurrent(): boolean {
    return this.tessellation.isStyled === this.curves.store.isStyled;
  }

  update(view: View): Affine {
    const { tessellation, stored, geometry } = this;
    tessellation.update(view);
    const storage = (): StorageBufferAttribute => new StorageBufferAttribute(1, 4);
    stored.vertices.value = this.standIn(stored.vertices.value, tessellation.vertices, storage);
    for (const name of ['inks', 'forms'] as const) {
      stored[name].value = this.standIn(stored[name].value, this.curves.buffer(name), storage);
    }
    geometry.indirect ??= this.adopt(
      new webgpu.IndirectStorageBufferAttribute(new Uint32Array(4), 4),
      tessellation.draw,
    );
    return IDENTITY;
  }

  async count(): Promise<number> {
    return (await this.tessellation.read()).chords;
  }

  dispose(): void {
    for (const part of [this.geometry, this.materials]) part.dispose();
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
