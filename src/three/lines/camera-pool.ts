import type { Camera } from 'three';
import { CameraLines, type LinesOwner } from './camera-lines.js';

/** Past this many cameras, the one that has been idle longest gives up its lines. */
const MAX_CAMERAS = 16;
/** A camera that sits out this many renders is taken to be gone. */
const MAX_IDLE_RENDERS = 128;

/** An object's lines for each camera that draws it. There are always some, whose meshes carry the bounds. */
export class CameraPool {
  private readonly all: CameraLines[];
  private renders = 0;

  constructor(private readonly owner: LinesOwner) {
    this.all = [new CameraLines(owner)];
  }

  /** Those of the last render, or of one camera's last. */
  drawn(camera?: Camera): CameraLines[] {
    return this.all.filter((lines) => lines.chords && (camera ? lines.camera === camera : lines.isShown));
  }

  /** Hides them all. A render that is under way has listed its own already. */
  beginRender(): void {
    this.renders++;
    for (const lines of this.all) {
      lines.hide();
      if (this.renders - lines.lastUse > MAX_IDLE_RENDERS) lines.release();
    }
  }

  for(camera: Camera): CameraLines {
    const { all } = this;
    const idlest = all.reduce((a, b) => (b.lastUse < a.lastUse ? b : a));
    const lines =
      all.find((own) => own.camera === camera) ??
      all.find((own) => !own.chords) ??
      (all.length >= MAX_CAMERAS && idlest.lastUse < this.renders ? idlest : new CameraLines(this.owner));
    if (!all.includes(lines)) all.push(lines);
    if (lines.chords?.isCurrent === false) lines.release();
    lines.camera = camera;
    lines.lastUse = this.renders;
    return lines;
  }

  release(): void {
    for (const lines of this.all) lines.release();
  }
}
