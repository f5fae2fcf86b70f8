import { checkResult } from '../core/check.js';
import { DeboorError } from '../core/errors.js';
import type { Tabulation } from '../cpu/tabulate.js';
import { type Context, USAGE } from './device/context.js';
import { computeAndRead } from './device/read-buffer.js';
import { allParts, ITEM_WORDS, type Job } from './job.js';
import { BINDING } from './kernels.js';
import { checkResidentSize } from './resident.js';

/** A tabulation that stays on the GPU, for shaders of your own to read. Made by `gpu.uploadBasis`. */
export class BasisTable {
  /** degree + 1 floats a sample. */
  readonly values: GPUBuffer;
  /** One u32 a sample. */
  readonly first: GPUBuffer;
  private readonly context: Context;
  private readonly job: Job;
  private readonly count: number;
  private readonly inputs: GPUBuffer[] = [];
  private readonly dispatches: { bindGroup: GPUBindGroup; itemWords: number }[] = [];
  private disposed = false;

  /** @internal */
  constructor(context: Context, job: Job, from = 0, to = job.count) {
    const count = to - from;
    const { width } = job.variant.formula;
    checkResidentSize(context, count * width);
    const parts = allParts(job, context.tuning, from, to);
    const usage = USAGE.storage | USAGE.vertex | USAGE.copySource;
    this.context = context;
    this.job = job;
    this.count = count;
    this.values = context.createBuffer('basis values', 4 * Math.max(count * width, 1), usage);
    this.first = context.createBuffer('first functions', 4 * Math.max(count, 1), usage);

    for (const part of parts) {
      const { items, table, parameters } = part;
      const [begin, end] = [part.begin - from, part.end - from];
      // A binding starts at a multiple of 256 bytes, which 64 samples always are.
      const base = begin - (begin % 64);
      for (let at = 1; at < items.length; at += ITEM_WORDS) items[at] += begin - base;
      const bindings: (GPUBufferBinding | undefined)[] = [];
      bindings[BINDING.table] = this.upload(table);
      bindings[BINDING.items] = this.upload(items);
      bindings[BINDING.parameters] = parameters && this.upload(parameters);
      bindings[BINDING.output] = { buffer: this.values, offset: 4 * base * width, size: 4 * (end - base) * width };
      bindings[BINDING.first] = { buffer: this.first, offset: 4 * base, size: 4 * (end - base) };
      this.dispatches.push({
        bindGroup: context.bindGroup(context.pipeline(job.variant), bindings),
        itemWords: items.length,
      });
    }
  }

  /** Records one compute pass that fills `values` and `first`. */
  encode(encoder: GPUCommandEncoder, descriptor?: GPUComputePassDescriptor): void {
    this.checkOpen();
    const pass = encoder.beginComputePass(descriptor);
    for (const { bindGroup, itemWords } of this.dispatches) {
      pass.setPipeline(this.context.pipeline(this.job.variant));
      pass.setBindGroup(0, bindGroup);
      this.context.dispatchItems(pass, this.job.variant, itemWords);
    }
    pass.end();
  }

  /** Computes the table and copies it back. */
  async read(): Promise<Tabulation<Float32Array>> {
    this.checkOpen();
    const { count } = this;
    const { variant } = this.job;
    const [values, first] = await Promise.all([
      computeAndRead(this.context, this.values, count * variant.formula.width, (encoder) => this.encode(encoder)),
      computeAndRead(this.context, this.first, count, () => {}),
    ]);
    checkResult(values, variant.formula.width);
    return { first: new Uint32Array(first.buffer), values };
  }

  dispose(): void {
    this.disposed = true;
    for (const buffer of [this.values, this.first, ...this.inputs]) this.context.release(buffer);
  }

  private checkOpen(): void {
    if (this.disposed) throw new DeboorError('DISPOSED', 'The table was disposed; upload the basis again.');
    this.context.checkOpen();
  }

  private upload(words: Uint32Array<ArrayBuffer>): GPUBufferBinding {
    const buffer = this.context.createBuffer('basis input', words.byteLength, USAGE.storage | USAGE.copyTarget);
    this.context.device.queue.writeBuffer(buffer, 0, words);
    this.inputs.push(buffer);
    return { buffer };
  }
}
