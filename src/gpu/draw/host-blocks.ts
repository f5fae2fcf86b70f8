// The host's side of shaders/draw/host-blocks.wgsl.
import type { CurveStore } from '../../draw/curve-store.js';
import { Tessellation } from '../../draw/tessellate.js';
import type { View } from '../../draw/view.js';
import { CHORD_TOLERANCE } from './survey.js';

export interface HostBlocks {
  readonly rows: Uint32Array<ArrayBuffer>;
  readonly blocks: number;
  readonly vertices: number;
  readonly chords: number;
}

/** Tessellates blocks in f64. Only if their vertices exceed `room` does it take a coarser tolerance. */
export function tessellateOnHost(store: CurveStore, view: View, blocks: Uint32Array, room: number): HostBlocks {
  for (let pixels = CHORD_TOLERANCE; ; pixels *= 64) {
    const chords = new Tessellation(store, view, pixels);
    const starts = new Uint32Array(blocks.length + 1);
    for (let i = 0; i < blocks.length && chords.count <= room; i++) {
      if (store.styles.isShown(store.blocks.curveOf(blocks[i]))) chords.addBlock(blocks[i]);
      starts[i + 1] = chords.count;
    }
    if (chords.count > room && pixels < view.halfWidth) continue;
    // What even the coarsest chords leave no room for goes back to the GPU.
    const fitting = chords.count > room ? starts.findIndex((start) => start > room) - 1 : blocks.length;
    const vertices = chords.vertices.subarray(0, chords.stride * starts[fitting]);
    const rows = new Uint32Array(4 * fitting + vertices.length);
    for (let i = 0; i < fitting; i++) rows.set([blocks[i], starts[i], starts[i + 1]], 4 * i);
    new Float32Array(rows.buffer).set(vertices, 4 * fitting);
    let drawn = 0;
    for (let at = 3; at < vertices.length; at += chords.stride) if (vertices[at] >= 0) drawn++;
    return { rows, blocks: fitting, vertices: starts[fitting], chords: drawn };
  }
}
