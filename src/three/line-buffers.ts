import { BufferAttribute, type Color, InstancedBufferAttribute, InstancedBufferGeometry, type Material } from 'three';
import type { Spline } from '../core/spline.js';
import type { Renderer } from './backend.js';
import type { LineUniforms } from './line-material.js';
import { createSampleStore, markChanged, type SampleStore } from './sample-store.js';
import type { Tessellation } from './tessellate.js';

export interface Stroke {
  readonly spline: Spline;
  readonly runs: Tessellation;
  readonly color: Color;
  readonly width: number;
}

interface Room {
  at: number;
  size: number;
  runs: Tessellation;
}

const CORNERS = [-1, -1, 0, 1, -1, 0, -1, 1, 0, 1, 1, 0];

/** The geometry and material that draw up to `capacity` samples in one call, and where each curve sits in them. */
export class LineBuffers {
  readonly geometry = new InstancedBufferGeometry();
  readonly capacity: number;
  private readonly store: SampleStore;
  /** For each sample, the colour and width of the chord that starts there. Width 0 draws nothing. */
  private readonly styles: InstancedBufferAttribute;
  private rooms: Room[] = [];

  constructor(renderer: Renderer, uniforms: LineUniforms, capacity: number) {
    this.capacity = capacity;
    this.styles = new InstancedBufferAttribute(new Float32Array(4 * capacity), 4);
    this.geometry.setIndex([0, 1, 2, 2, 1, 3]);
    this.geometry.setAttribute('position', new BufferAttribute(new Float32Array(CORNERS), 3));
    this.geometry.setAttribute('style', this.styles);
    this.store = createSampleStore(renderer, this.geometry, uniforms, capacity);
  }

  get material(): Material {
    return this.store.material;
  }

  setAll(strokes: readonly Stroke[], origin: number[]): void {
    this.geometry.instanceCount = 0;
    this.rooms = strokes.map(({ runs }) => this.takeRoom(runs, runs.count));
    this.store.setAll(
      strokes.map(({ spline, runs }, index) => ({ spline, runs, at: this.rooms[index].at })),
      origin,
    );
    strokes.forEach(({ color, width }, index) => {
      this.paint(this.rooms[index], color, width);
    });
    markChanged(this.styles, 0, Math.max(this.geometry.instanceCount, 1));
  }

  /** Replaces one curve, touching no other. False if there is no room for it. */
  set(index: number, { spline, runs, color, width }: Stroke): boolean {
    if (runs.count > this.rooms[index].size) {
      const size = Math.ceil(1.5 * runs.count);
      if (this.geometry.instanceCount + size > this.capacity) return false;
      this.setStyle(index, color, 0);
      this.rooms[index] = this.takeRoom(runs, size);
    }
    this.rooms[index].runs = runs;
    this.store.set(index, { spline, runs, at: this.rooms[index].at });
    this.setStyle(index, color, width);
    return true;
  }

  setStyle(index: number, color: Color, width: number): void {
    const room = this.rooms[index];
    this.paint(room, color, width);
    markChanged(this.styles, room.at, room.size);
  }

  flush(): void {
    this.store.flush();
  }

  dispose(): void {
    this.geometry.dispose();
    this.store.dispose();
  }

  private takeRoom(runs: Tessellation, size: number): Room {
    this.geometry.instanceCount += size;
    return { at: this.geometry.instanceCount - size, size, runs };
  }

  private paint({ at, size, runs }: Room, { r, g, b }: Color, width: number): void {
    this.styles.array.fill(0, 4 * at, 4 * (at + size));
    for (const { first, last } of runs.runs) {
      for (let sample = first; sample < last; sample++) this.styles.setXYZW(at + sample, r, g, b, width);
    }
  }
}
