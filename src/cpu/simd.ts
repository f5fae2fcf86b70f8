import bytes from '../../assembly/runs.ts?wasm';
import type { BernsteinTable } from './bernstein-table.js';
import type { Floats } from './block.js';
import type { Run } from './runs.js';

interface Exports {
  memory: WebAssembly.Memory;
  OUTPUT: WebAssembly.Global;
  INDICES: WebAssembly.Global;
  spaceCubic(from: number, to: number): void;
  bernstein(...degreeDimensionRationalRunRange: number[]): void;
  narrow(count: number): void;
}

/** Shorter runs don't repay the call and the copy. */
export const SAMPLES_WORTH_SIMD = 64;
/** The output of this many stays in the first-level cache until it is copied out. */
export const SAMPLES_PER_CALL = 1024;

let instance: Simd | null | undefined;

/** The kernels of assembly/runs.ts. */
export class Simd {
  private readonly kernels: Exports;
  private readonly coefficients: Float64Array;
  private readonly wide: Float64Array;
  private readonly narrow: Float32Array;

  /** Null where WebAssembly SIMD is missing, or a Content-Security-Policy forbids it. */
  static get(): Simd | null {
    if (instance !== undefined) return instance;
    try {
      instance = new Simd();
    } catch {
      instance = null;
    }
    return instance;
  }

  private constructor() {
    this.kernels = new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.from(bytes)))
      .exports as unknown as Exports;
    const { memory, OUTPUT, INDICES } = this.kernels;
    const indices = new Float64Array(memory.buffer, INDICES.value);
    for (let i = 0; i <= SAMPLES_PER_CALL; i++) indices[i] = i;
    this.coefficients = new Float64Array(memory.buffer);
    this.wide = new Float64Array(memory.buffer, OUTPUT.value);
    this.narrow = new Float32Array(memory.buffer, OUTPUT.value);
  }

  spaceCubic(powers: Float64Array, from: number, to: number, out: Floats, at: number): void {
    this.coefficients.set(powers);
    this.kernels.spaceCubic(from, to);
    out.set(this.narrow.subarray(0, 3 * (to - from)), at);
  }

  bernstein(
    table: BernsteinTable,
    offset: number,
    run: Run,
    begin: number,
    end: number,
    out: Floats,
    at: number,
  ): void {
    const { data, degree, width, spline } = table;
    const { dimension } = spline;
    const { firstU, firstV, lastU, lastV } = run;
    for (let j = 0; j <= degree; j++) {
      for (let i = 0; i < width; i++) this.coefficients[4 * j + (i < dimension ? i : 3)] = data[offset + j * width + i];
    }
    const steps = run.last - run.first || 1;
    for (let sample = begin; sample < end; sample += SAMPLES_PER_CALL) {
      const count = Math.min(SAMPLES_PER_CALL, end - sample);
      this.kernels.bernstein(
        degree,
        dimension,
        width - dimension,
        firstU,
        firstV,
        lastU,
        lastV,
        steps,
        sample - run.first,
        count,
      );
      this.copyOut(count * dimension, out, at + (sample - begin) * dimension);
    }
  }

  private copyOut(length: number, out: Floats, at: number): void {
    const isNarrow = out.BYTES_PER_ELEMENT === 4;
    if (isNarrow) this.kernels.narrow(length);
    out.set((isNarrow ? this.narrow : this.wide).subarray(0, length), at);
  }
}
