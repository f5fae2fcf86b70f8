import { DoubleSide, type Material, Mesh, MeshStandardMaterial } from 'three';
import { DeboorError, show } from '../../core/errors.js';
import { checkRenderer, contextOf, type Renderer } from '../backend.js';
import { GridGeometry } from './grid-geometry.js';

/** A mesh whose vertices a compute shader makes, where the renderer has one. */
export abstract class GridMesh extends Mesh {
  readonly renderer: Renderer;
  /** Where the vertices that are drawn come from. */
  readonly backend: 'gpu' | 'cpu';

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
    this.geometry.dispose();
    // Older versions of three.js have none.
    super.dispose?.();
  }

  /** Gives a new mesh this one's placement and settings. It keeps its own geometry. */
  protected copyInto(mesh: GridMesh): this {
    const { geometry } = mesh;
    return Object.assign(mesh.copy(this, false), { geometry }) as this;
  }
}
