import { BufferGeometry, InstancedBufferAttribute, type Material } from 'three';
// By name, IndirectStorageBufferAttribute would stop the module from loading before r170, with no word of why.
import * as webgpu from 'three/webgpu';
import { StorageBufferAttribute } from 'three/webgpu';
import { memoise } from '../../core/memo.js';
import { type Affine, IDENTITY, type View } from '../../draw/view.js';
import type { CurveBuffers } from '../../gpu/draw/curve-buffers.js';
import { GpuTessellation } from '../../gpu/draw/gpu-tessellation.js';
import { adoptBuffer, disownBuffer, type Renderer } from '../backend.js';
import { PassMaterials } from '../camera/drawable.js';
import { type Pass, ViewUniforms } from '../camera/uniforms.js';
import { StoredChords } from './chord-sources.js';
import { type Chords, cornerPositions } from './chords.js';
import { nodeLineMaterials } from './node-material.js';

/** Every object's materials read the same nodes, which each points at its own values just before it is drawn. */
class SharedNodes {
  readonly uniforms = new ViewUniforms();
  readonly stored = new StoredChords();
  private readonly makers = new Map<string, () => Material>();

  material(isStyled: boolean, pass: Pass): Material {
    const key = `${isStyled} ${pass}`;
    const make = this.makers.get(key) ?? nodeLineMaterials(this.uniforms, this.stored.source(isStyled), pass);
    this.makers.set(key, make);
    return make();
  }
}

const sharedNodes = /* @__PURE__ */ memoise((_: Renderer) => new SharedNodes());
const STORED = ['vertices', 'inks', 'forms'] as const;

/** Chords that compute passes make, drawn by vertex index, with no instancing. */
export class GpuChords implements Chords {
  readonly geometry = new BufferGeometry();
  readonly materials: PassMaterials;
  private readonly tessellation: GpuTessellation;
  private readonly attributes = {} as Record<(typeof STORED)[number], StorageBufferAttribute>;
  private readonly adopted = new Map<object, GPUBuffer>();

  constructor(
    private readonly renderer: Renderer,
    private readonly curves: CurveBuffers,
    private readonly uniforms: ViewUniforms,
    refine: () => void,
  ) {
    this.tessellation = new GpuTessellation(curves, refine);
    this.materials = new PassMaterials((pass) => sharedNodes(renderer).material(this.tessellation.isStyled, pass));
    // The indirect arguments decide what is drawn. three.js only needs a range that is finite.
    this.geometry.setDrawRange(0, 3);
    // There is one instance, so no vertex index reads past this attribute's end.
    this.geometry.setAttribute('position', new InstancedBufferAttribute(cornerPositions(), 3));
  }

  get isCurrent(): boolean {
    return this.tessellation.isStyled === this.curves.store.isStyled;
  }

  update(view: View): Affine {
    const { tessellation, attributes, geometry } = this;
    tessellation.update(view);
    const storage = (): StorageBufferAttribute => new StorageBufferAttribute(1, 4);
    for (const name of STORED) {
      const buffer = name === 'vertices' ? tessellation.vertices : this.curves.buffer(name);
      attributes[name] = this.standIn(attributes[name], buffer, storage);
    }
    geometry.indirect ??= this.adopt(
      new webgpu.IndirectStorageBufferAttribute(new Uint32Array(4), 4),
      tessellation.draw,
    );
    return IDENTITY;
  }

  bind(): void {
    const { uniforms, stored } = sharedNodes(this.renderer);
    uniforms.copy(this.uniforms);
    for (const name of STORED) stored[name].value = this.attributes[name];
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
