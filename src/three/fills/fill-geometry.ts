import { BufferAttribute, BufferGeometry, type Material, type Texture } from 'three';
import type { Changes } from '../../draw/changes.js';
import { Fill, VERTEX_FLOATS } from '../../draw/fill/fill.js';
import type { RegionStore } from '../../draw/fill/region-store.js';
import type { Affine, View } from '../../draw/view.js';
import { FIXED_REVISION, revision } from '../backend.js';
import { type Drawable, PassMaterials } from '../camera/drawable.js';
import { StyleTexture } from '../camera/style-texture.js';
import type { Pass } from '../camera/uniforms.js';

/** One camera's triangles, and the regions' colours, as three.js holds them. */
export class FillGeometry implements Drawable {
  geometry = new BufferGeometry();
  readonly materials: PassMaterials;
  private readonly fill: Fill;
  private readonly changes: Changes;
  private readonly inks: StyleTexture;
  private attributes: BufferAttribute[] = [];

  constructor(
    private readonly store: RegionStore,
    private readonly uploadsParts: boolean,
    makeMaterial: (inks: Texture, pass: Pass) => Material,
  ) {
    this.fill = new Fill(store);
    this.changes = store.follow();
    this.inks = new StyleTexture(store.size);
    this.materials = new PassMaterials((pass) => makeMaterial(this.inks, pass));
  }

  get isCurrent(): boolean {
    return this.store.size <= this.inks.capacity;
  }

  get indexCount(): number {
    return this.fill.indices.length;
  }

  update(view: View): Affine {
    const { changes } = this;
    const map = this.fill.update(view, changes);
    this.upload();
    this.inks.write(this.store.inks, changes.all ? undefined : changes.inks);
    changes.clear();
    return map;
  }

  dispose(): void {
    this.store.unfollow(this.changes);
    for (const part of [this.geometry, this.inks, this.materials]) part.dispose();
  }

  private upload(): void {
    const parts = [this.fill.vertices, this.fill.indices];
    const isNew = parts.some(({ values }, i) => values !== this.attributes[i]?.array);
    if (isNew) this.allocate();
    for (const [i, part] of parts.entries()) {
      const [begin, end] = part.changed ?? [0, 0];
      part.changed = undefined;
      if (isNew || begin === end) continue;
      if (this.uploadsParts) this.attributes[i].addUpdateRange(begin, end - begin);
      this.attributes[i].needsUpdate = true;
    }
  }

  private allocate(): void {
    const { vertices, indices } = this.fill;
    this.attributes = [new BufferAttribute(vertices.values, VERTEX_FLOATS), new BufferAttribute(indices.values, 1)];
    this.geometry.dispose();
    if (revision() < FIXED_REVISION) this.materials.dispose();
    this.geometry = new BufferGeometry().setAttribute('position', this.attributes[0]).setIndex(this.attributes[1]);
  }
}
