import { DeboorError } from '../core/errors.js';
import { type Context, USAGE } from './device/context.js';
import { Group, type PlacedPart, type Slot } from './group.js';
import { allParts, type Job, type Tuning } from './job.js';

/** A curve that outgrows its slot gets this much more than it needs, so that the slots it leaves behind stay few. */
const GROWTH = 1.25;

/** Cuts a job into parts that write from float `outputAt` on. It throws for bad data, and touches no GPU. */
export function placeJob(job: Job, outputAt: number, tuning: Tuning): PlacedPart[] {
  const { variant } = job;
  const { width } = variant.formula;
  return allParts(job, tuning).map((part) => ({
    part,
    variant,
    outputBegin: outputAt + part.begin * width,
    outputEnd: outputAt + part.end * width,
  }));
}

export function checkResidentSize({ device }: Context, floats: number): void {
  const { maxBufferSize } = device.limits;
  if (4 * floats <= maxBufferSize) return;
  throw new DeboorError(
    'TOO_LARGE',
    `The batch needs ${4 * floats} bytes, and a buffer on this device holds ${maxBufferSize}; ` +
      'split it into several batches, or use gpu.evaluate.',
  );
}

/** Curves kept on the GPU that write into one buffer, with one dispatch for each kernel variant. */
export class Resident {
  readonly output: GPUBuffer;
  /** Settles once the device has checked the latest upload, with the first error that any upload met. */
  checked: Promise<DeboorError | undefined>;
  private readonly context: Context;
  private readonly groups: Group[] = [];
  private readonly slots: Slot[][] = [];

  constructor(context: Context, floats: number) {
    this.context = context;
    let output: GPUBuffer | undefined;
    const usage = USAGE.storage | USAGE.vertex | USAGE.copySource | USAGE.copyTarget;
    this.checked = context.watch(() => {
      output = context.createBuffer('batch output', 4 * Math.max(floats, 1), usage);
    });
    this.output = output as GPUBuffer;
  }

  /** Replaces every curve. Commands that were encoded earlier must have been submitted. */
  setAll(curves: readonly PlacedPart[][]): void {
    for (const group of this.groups.splice(0)) group.release();
    this.slots.length = 0;
    this.upload(curves.entries(), 1);
  }

  /** Replaces or adds one curve. The cost doesn't depend on how many others there are. */
  set(index: number, parts: PlacedPart[]): void {
    this.upload([[index, parts]], GROWTH);
  }

  encode(encoder: GPUCommandEncoder, descriptor?: GPUComputePassDescriptor): void {
    const pass = encoder.beginComputePass(descriptor);
    for (const group of this.groups) group.encode(pass);
    pass.end();
  }

  release(): void {
    for (const group of this.groups) group.release();
    this.context.release(this.output);
  }

  private upload(curves: Iterable<[number, PlacedPart[]]>, headroom: number): void {
    const checked = this.context.watch(() => {
      for (const [index, parts] of curves) this.fillSlots(index, parts, headroom);
      for (const group of this.groups) group.flush();
    });
    this.checked = this.checked.then((earlier) => earlier ?? checked);
  }

  private fillSlots(index: number, parts: PlacedPart[], headroom: number): void {
    const spare = new Set(this.slots[index]);
    this.slots[index] ??= [];
    for (const part of parts) {
      let slot = [...spare].find((candidate) => candidate.group.fits(candidate, part));
      if (slot) {
        spare.delete(slot);
      } else {
        slot = this.allocate(part, headroom);
        this.slots[index].push(slot);
      }
      slot.group.fill(slot, part);
    }
    for (const slot of spare) slot.group.empty(slot);
  }

  private allocate(part: PlacedPart, headroom: number): Slot {
    for (const group of this.groups) {
      const slot = group.allocate(part, headroom);
      if (slot) return slot;
    }
    const group = new Group(this.context, part, this.output);
    this.groups.push(group);
    return group.allocate(part, headroom) as Slot;
  }
}
