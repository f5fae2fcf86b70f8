// All that SplineLines needs of `three/webgpu`, which an app on WebGLRenderer never loads.
import { isOnWebGl } from '../backend.js';
import { type ChordRequest, nodeSupport } from '../node-support.js';
import { instancedChords } from './chord-sources.js';
import type { Chords } from './chords.js';
import { CpuChords } from './cpu-chords.js';
import { GpuChords } from './gpu-chords.js';
import { nodeLineMaterials } from './node-material.js';

function nodeChords({ renderer, store, buffers, uniforms, refine }: ChordRequest): Chords {
  if (buffers) return new GpuChords(renderer, buffers, uniforms, refine);
  return new CpuChords(store, isOnWebGl(renderer), (inks, forms, pass) =>
    nodeLineMaterials(uniforms, instancedChords(inks, forms), pass)(),
  );
}

/** Returns a class that draws lines, having let it draw them with a WebGPURenderer too. */
export function withNodeLines<Class>(drawsLines: Class): Class {
  nodeSupport.createChords = nodeChords;
  return drawsLines;
}
