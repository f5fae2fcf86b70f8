import type { Box3, Camera, Object3D } from 'three';
import { ChordMesh } from './chord-mesh.js';

/** Past this many cameras, the one that has been idle longest gives up its mesh. */
const MAX_CAMERAS = 16;
/** A camera that sits out this many renders is taken to be gone. */
const MAX_IDLE_RENDERS = 128;

/** An object's meshes, one for each camera that draws it. There is always one, which carries the bounds. */
export class CameraMeshes {
  private readonly meshes: ChordMesh[] = [];
  private renders = 0;

  constructor(private readonly owner: Object3D & { getBounds(): Box3 }) {
    this.add();
  }

  /** Those of the last render, or of one camera's last. */
  drawn(camera?: Camera): ChordMesh[] {
    return this.meshes.filter((mesh) => mesh.chords && (camera ? mesh.camera === camera : mesh.visible));
  }

  /** Hides them all. A render that is under way has listed its own already. */
  beginRender(): void {
    this.renders++;
    for (const mesh of this.meshes) {
      mesh.visible = false;
      if (mesh.camera && this.renders - mesh.lastUse > MAX_IDLE_RENDERS) mesh.release();
    }
  }

  for(camera: Camera): ChordMesh {
    const { meshes } = this;
    const mesh =
      meshes.find((own) => own.camera === camera) ?? meshes.find((own) => !own.camera) ?? this.idlest() ?? this.add();
    mesh.camera = camera;
    mesh.lastUse = this.renders;
    return mesh;
  }

  release(): void {
    for (const mesh of this.meshes) mesh.release();
  }

  private idlest(): ChordMesh | undefined {
    const mesh = this.meshes.reduce((a, b) => (b.lastUse < a.lastUse ? b : a));
    return this.meshes.length >= MAX_CAMERAS && mesh.lastUse < this.renders ? mesh : undefined;
  }

  private add(): ChordMesh {
    const mesh = new ChordMesh(this.owner);
    // The renderer has updated the scene's matrices already.
    mesh.matrixWorld.copy(this.owner.matrixWorld);
    this.meshes.push(mesh);
    this.owner.add(mesh);
    return mesh;
  }
}
