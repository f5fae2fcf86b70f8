import type { CurveStore } from '../../draw/curve-store.js';
import type { CurveBuffers } from '../../gpu/draw/curve-buffers.js';
import type { Renderer } from '../backend.js';
import type { Chords } from './chords.js';
import type { LineUniforms } from './uniforms.js';

export interface ChordRequest {
  readonly renderer: Renderer;
  readonly store: CurveStore;
  /** Set if the GPU is to make the chords. */
  readonly buffers: CurveBuffers | undefined;
  readonly uniforms: LineUniforms;
  refine(): void;
}

/** How to draw with a WebGPURenderer. `deboor/three` fills it in, and `deboor/three/webgl` leaves it empty. */
export const nodeSupport: { createChords?: (request: ChordRequest) => Chords } = {};
