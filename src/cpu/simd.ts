import bytes from '../../assembly/runs.ts?wasm';
import type { Grid } from '../core/grid.js';
import type { BernsteinTable } from './bernstein-table.js';
import type { Floats } from './block.js';
import type { Cursor } from './cursor.js';
import type { Curve } from './curve.js';
import type { Run } from './runs.js';

interface Exports {
  memory: WebAssembly.Memory;
  OUTPUT: WebAssembly.Global;
  INDICES: WebAssembly.Global;
  KNOTS: WebAssembly.Global;
  POINTS: WebAssembly.Global;
  SQUARES: WebAssembly.Global;
  cubicSpans(...stretchGridCursorRange: number[]): number;
  spaceCubic(from: number, to: number): void;
  bernstein(...degreeDimensionRationalRunRange: number[]): void;
  narrow(count: number): void;
}

/** Shorter runs don't repay the call and the copy. */
export const SAMPLES_WORTH_SIMD = 64;
/** The output of this many stays in the first-level cache until it is copied out. */
export const SAMPLES_PER_CALL = 1024;

/** The most spans of a cubic that WebAssembly's memory holds. */
export const SPANS_PER_STRETCH = 512;

let instance: Simd | null | undefined;

/** The kernels of assembly/runs.ts. */
export class Simd {
  private readonly kernels: Exports;
  private readonly coefficients: Float64Array;
  /** The kernels' output. */
  readonly wide: Float64Array;
  private readonly narrow: Float32Array;
  private readonly knots: Float64Array;
  private readonly points: Float64Array;
  private readonly squares: Float64Array;
  private firstSpan = 0;
  private lastSpan = 0;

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
    const { memory, OUTPUT, INDICES, KNOTS, POINTS, SQUARES } = this.kernels;
    const indices = new Float64Array(memory.buffer, INDICES.value);
    for (let i = 0; i <= SAMPLES_PER_CALL; i++) indices[i] = i;
    this.coefficients = new Float64Array(memory.buffer);
    this.wide = new Float64Array(memory.buffer, OUTPUT.value);
    this.narrow = new Float32Array(memory.buffer, OUTPUT.value);
    this.knots = new Float64Array(memory.buffer, KNOTS.value);
    this.points = new Float64Array(memory.buffer, POINTS.value);
    this.squares = new Float64Array(memory.buffer, SQUARES.value, 2);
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
    const { data, degree, width, curve } = table;
    const { dimension } = curve;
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

  /** Copies in what acts on these spans of a plain cubic. */
  loadStretch(
    { basis, points, dimension }: Curve,
    origin: Float64Array | undefined,
    first: number,
    last: number,
  ): void {
    this.firstSpan = first;
    this.lastSpan = last;
    this.knots.set(basis.knots.subarray(first - 2, last + 4));
    this.points.set(points.subarray((first - 3) * dimension, (last + 1) * dimension));
    for (let axis = 0; axis < 3; axis++) this.coefficients[axis] = origin && axis < dimension ? origin[axis] : 0;
    this.squares.fill(0);
  }

  /** Writes into `wide`. Every sample must lie in the loaded stretch. */
  cubicSpans({ dimension }: Curve, { span, u }: Cursor, grid: Grid, begin: number, count: number, at: number): number {
    const { firstSpan, lastSpan } = this;
    const { from, stepHigh, stepLow, margin } = grid;
    return this.kernels.cubicSpans(
      dimension,
      lastSpan - firstSpan,
      from,
      stepHigh,
      stepLow,
      margin,
      span - firstSpan,
      u,
      begin,
      count,
      at,
    );
  }

  /** At least the sum of the squares of what `cubicSpans` gave for this stretch, or NaN. */
  sumOfSquares(): number {
    return this.squares[0] + this.squares[1];
  }

  copyOut(length: number, out: Floats, at: number): void {
    const isNarrow = out.BYTES_PER_ELEMENT === 4;
    if (isNarrow) this.kernels.narrow(length);
    out.set((isNarrow ? this.narrow : this.wide).subarray(0, length), at);
  }
}
