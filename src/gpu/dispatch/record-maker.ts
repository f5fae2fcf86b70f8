import { MAX_DEGREE } from '../../core/check.js';
import { Arena } from '../device/arena.js';
import { type Context, type Kernel, USAGE } from '../device/context.js';
import type { Tuning } from '../device/tuning.js';
import type { Coordinates } from '../plan/coordinates.js';
import type { Variant } from '../plan/variant.js';
import { knotKernel, type PointFormat, pointKernel, sampleKernel } from './kernels.js';
import type { Page, PointWindow, Slot } from './page.js';

/** Windows overlap by the most coordinates that one span has. */
const OVERLAP = 4 * (MAX_DEGREE + 1);

/** Every kernel that one curve's page runs. */
export function kernelsOf(
  variant: Variant,
  coordinates: Coordinates | undefined,
  origin: Float64Array | undefined,
  tuning: Tuning,
): Kernel[] {
  const points = coordinates && pointKernel(variant, formatOf(coordinates, origin), tuning);
  return [knotKernel(variant, tuning), points, sampleKernel(variant, tuning)].filter((kernel) => kernel !== undefined);
}

function formatOf({ values, isShifted }: Coordinates, origin: Float64Array | undefined): PointFormat {
  return { isF64: values instanceof Float64Array, subtracts: origin !== undefined && !isShifted };
}

/** Brings control points to the GPU, a binding's worth at a time, and has pages make their records from them. */
export class RecordMaker {
  /** Coordinates only pass through it. */
  private scratch: Arena | undefined;

  constructor(
    private readonly context: Context,
    private readonly origin: Float64Array | undefined,
  ) {}

  /** Makes the records of slots that have just been filled. `then` joins the last submission. */
  makeNew(
    slots: readonly Slot[],
    coordinates: Coordinates | undefined,
    then?: (encoder: GPUCommandEncoder) => void,
  ): void {
    let isNew = true;
    const make = (window: PointWindow | undefined, isLast: boolean): void => {
      for (const slot of slots) {
        const next = isLast && slot === slots.at(-1) ? then : undefined;
        this.submit((pass) => slot.page.makeRecords(pass, slot, isNew, window), next);
      }
      isNew = false;
    };
    if (coordinates) this.send(coordinates, undefined, make);
    else make(undefined, true);
  }

  /** Remakes every record from new points. */
  remake(pages: readonly Page[], coordinates: Coordinates, pointStarts: GPUBuffer): void {
    this.send(coordinates, pointStarts, (window) => {
      this.submit((pass) => {
        for (const page of pages) page.makeRecords(pass, undefined, false, window);
      });
    });
  }

  /** Returns what records the work of remaking every record from a buffer of f32, as it is at that point. */
  follow(
    pages: readonly Page[],
    buffer: GPUBuffer,
    floats: number,
    pointStarts: GPUBuffer,
  ): (encoder: GPUCommandEncoder) => void {
    const { origin } = this;
    const format = { isF64: false, subtracts: origin !== undefined, origin, pointStarts };
    const ranges = this.ranges(floats, 4);
    const copy = buffer.usage & USAGE.storage ? undefined : this.reserve(ranges[0]?.bytes ?? 0);
    const windows = ranges.map(({ start, size, bytes }) => {
      const coordinates = { buffer: copy ?? buffer, offset: copy ? 0 : 4 * start, size: bytes };
      return { ...format, coordinates, start, size };
    });
    const followers = [...pages];
    for (const [index, window] of windows.entries()) for (const page of followers) page.prepareWindow(index, window);
    return (encoder: GPUCommandEncoder): void => {
      for (const [index, window] of windows.entries()) {
        if (copy) encoder.copyBufferToBuffer(buffer, 4 * window.start, copy, 0, window.coordinates.size);
        const pass = encoder.beginComputePass();
        for (const page of followers) page.encodeWindow(pass, index, window);
        pass.end();
      }
    };
  }

  release(): void {
    this.scratch?.release();
  }

  private send(
    given: Coordinates,
    pointStarts: GPUBuffer | undefined,
    use: (window: PointWindow, isLast: boolean) => void,
  ): void {
    const { origin } = this;
    const { values } = given;
    const ranges = this.ranges(values.length, values.BYTES_PER_ELEMENT);
    for (const [index, { start, size, bytes }] of ranges.entries()) {
      const coordinates = { buffer: this.reserve(bytes), size: bytes };
      this.scratch?.write(0, values.subarray(start, start + size + OVERLAP));
      const window = { ...formatOf(given, origin), origin, pointStarts, coordinates, start: given.start + start, size };
      use(window, index === ranges.length - 1);
    }
  }

  private ranges(length: number, itemBytes: number): { start: number; size: number; bytes: number }[] {
    const step = this.context.tuning.pageBytes / itemBytes - OVERLAP;
    return Array.from({ length: Math.ceil(length / step) }, (_, index) => {
      const start = index * step;
      return { start, size: step, bytes: itemBytes * Math.min(step + OVERLAP, length - start) };
    });
  }

  private reserve(bytes: number): GPUBuffer {
    this.scratch ??= new Arena(this.context, 'points', bytes / 4);
    this.scratch.reset(bytes / 4);
    return this.scratch.buffer;
  }

  private submit(record: (pass: GPUComputePassEncoder) => void, then?: (encoder: GPUCommandEncoder) => void): void {
    this.context.submit((encoder) => {
      const pass = encoder.beginComputePass();
      record(pass);
      pass.end();
      then?.(encoder);
    });
  }
}
