import { type BufferGeometry, DoubleSide, type Material, Mesh, MeshStandardMaterial } from 'three';
import { DeboorError, show } from '../../core/errors.js';
import { checkRenderer, contextOf, isClassic, type Renderer, revision } from '../backend.js';
import { GridGeometry } from './grid-geometry.js';

/** A mesh whose vertices a compute shader makes, where the renderer has one. */
export abstract class GridMesh extends Mesh {
  readonly renderer: Renderer;
  /** Where the vertices that are drawn come from. */
  readonly backend: 'gpu' | 'cpu';
  /** `geometry`, unless that has been assigned from outside, as by `copy`. */
  private own: BufferGeometry | undefined;

  protected constructor(renderer: Renderer, material: Material | undefined) {
    checkRenderer(renderer);
    if (material != null && ![material].flat().every((each) => each?.isMaterial))
      throw new DeboorError('INVALID_OPTION', `material is ${show(material)}; pass a three.js Material.`);
    super(undefined, material ?? new MeshStandardMaterial({ side: DoubleSide }));
    this.renderer = renderer;
    this.backend = contextOf(renderer) ? 'gpu' : 'cpu';
  }

  // Replacing either of these two is safe. It costs a filling of the arrays whenever three.js builds a pipeline.
  override onBeforeRender(...[renderer]: Parameters<Mesh['onBeforeRender']>): void {
    if (this.geometry instanceof GridGeometry)
      this.geometry.isDrawing = renderer === this.renderer && this.onAfterRender === GridMesh.prototype.onAfterRender;
  }

  override onAfterRender(..._: Parameters<Mesh['onAfterRender']>): void {
    if (this.geometry instanceof GridGeometry) this.geometry.isDrawing = false;
  }

  /** Frees the geometry and the compute buffers, but not the material. The mesh can still be drawn and edited. */
  override dispose(): void {
    this.own?.dispose();
    // Older versions of three.js have none.
    super.dispose?.();
  }

  /** Draws this geometry from now on, and frees the last one if it is another. */
  protected useGeometry(geometry: BufferGeometry): void {
    const last = this.own;
    this.own = geometry;
    this.geometry = geometry;
    if (!last || last === geometry) return;
    last.dispose();
    // r170's WebGPURenderer keeps to a mesh's first geometry until the material is disposed, which is otherwise harmless.
    if (revision() === 170 && !isClassic(this.renderer)) for (const each of [this.material].flat()) each.dispose();
  }

  /** Gives a new mesh this one's placement and settings. It keeps its own geometry. */
  protected copyInto(mesh: GridMesh): this {
    const { geometry } = mesh;
    return Object.assign(mesh.copy(this, false), { geometry }) as this;
  }
}
