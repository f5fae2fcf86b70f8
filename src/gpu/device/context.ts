import { DeboorError } from '../../core/errors.js';
import type { Tuning } from './tuning.js';

/** GPUBufferUsage and GPUMapMode are no globals in Node. */
export const USAGE = {
  mapRead: 0x1,
  copySource: 0x4,
  copyTarget: 0x8,
  vertex: 0x20,
  uniform: 0x40,
  storage: 0x80,
  indirect: 0x100,
} as const;
const MAP_READ = 0x1;
/** A failed call can be reported before the loss that caused it. */
const LOSS_GRACE_MS = 200;

/** By binding number, with a gap where a kernel uses none. */
export type Bindings = readonly (GPUBufferBinding | undefined)[];

/** WGSL with a compute entry point. Equal keys mean equal code. */
export interface Kernel {
  readonly key: string;
  code(): string;
}

/** A device, the buffers and pipelines made on it, and the calls that wait on it. */
export class Context {
  readonly device: GPUDevice;
  readonly tuning: Tuning;
  private readonly buffers = new Set<GPUBuffer>();
  private readonly pipelines = new Map<string, GPUComputePipeline>();
  private readonly compiling = new Map<string, Promise<void>>();
  private readonly waiting = new Set<(error: DeboorError) => void>();
  private failure: DeboorError | undefined;

  constructor(device: GPUDevice, tuning: Tuning) {
    this.device = device;
    this.tuning = tuning;
    device.lost.then(({ message, reason }) => {
      const advice = 'Call createGpu() for a new one; your splines are unaffected.';
      this.close(new DeboorError('DEVICE_LOST', `The GPU device was lost (${message || reason}). ${advice}`));
    });
  }

  /** Frees every buffer and rejects every pending and later call with `reason`. The first reason stands. */
  close(reason: DeboorError): void {
    if (this.failure) return;
    this.failure = reason;
    for (const reject of this.waiting) reject(reason);
    for (const buffer of this.buffers) this.release(buffer);
    this.pipelines.clear();
  }

  get isOpen(): boolean {
    return !this.failure;
  }

  checkOpen(): void {
    if (this.failure) throw this.failure;
  }

  /** The most that one storage buffer may hold and still be bound whole. */
  get bindingBytes(): number {
    const { maxStorageBufferBindingSize, maxBufferSize } = this.device.limits;
    return 256 * Math.floor(Math.min(maxStorageBufferBindingSize, maxBufferSize, 2 ** 31) / 256);
  }

  submit(record: (encoder: GPUCommandEncoder) => void): void {
    const encoder = this.device.createCommandEncoder();
    record(encoder);
    this.device.queue.submit([encoder.finish()]);
  }

  createBuffer(label: string, size: number, usage: number): GPUBuffer {
    this.checkOpen();
    const buffer = this.device.createBuffer({ label: `deboor ${label}`, size, usage });
    this.buffers.add(buffer);
    return buffer;
  }

  release(buffer: GPUBuffer | undefined): void {
    if (buffer && this.buffers.delete(buffer)) buffer.destroy();
  }

  pipelineFor(key: string, code: () => string): GPUComputePipeline {
    let pipeline = this.pipelines.get(key);
    if (!pipeline) {
      pipeline = this.device.createComputePipeline(this.describe({ key, code }));
      this.pipelines.set(key, pipeline);
    }
    return pipeline;
  }

  /** Compiles without holding up the device's other work, so that `pipelineFor` then has these ready. */
  async compile(kernels: readonly Kernel[]): Promise<void> {
    const pending = kernels
      .filter(({ key }) => !this.pipelines.has(key))
      .map((kernel) => {
        const { key } = kernel;
        const compiled = this.compiling.get(key) ?? this.compileOne(kernel).finally(() => this.compiling.delete(key));
        this.compiling.set(key, compiled);
        return compiled;
      });
    const outcomes = await this.whileOpen(Promise.allSettled(pending));
    this.checkOpen();
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
  }

  /** Records one dispatch of a kernel, with a bind group made for the occasion. */
  dispatch(pass: GPUComputePassEncoder, { key, code }: Kernel, bindings: Bindings, threads: number): void {
    const pipeline = this.pipelineFor(key, code);
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, this.bindGroup(pipeline, bindings));
    this.dispatchThreads(pass, threads);
  }

  bindGroup(pipeline: GPUComputePipeline, bindings: Bindings): GPUBindGroup {
    const entries = bindings.flatMap((resource, binding) => (resource ? [{ binding, resource }] : []));
    return this.device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
  }

  /** Folds into two dimensions past the limit on one. Kernels ignore the threads that this adds. */
  dispatchThreads(pass: GPUComputePassEncoder, threads: number, workgroupSize = this.tuning.workgroupSize): void {
    const groups = Math.ceil(threads / workgroupSize);
    const rows = Math.max(1, Math.ceil(groups / this.device.limits.maxComputeWorkgroupsPerDimension));
    pass.dispatchWorkgroups(Math.ceil(groups / rows), rows);
  }

  /** Runs `work` now. The promise never rejects: it gives the error that the device reports for the work, if any. */
  watch(work: () => void): Promise<DeboorError | undefined> {
    const { device } = this;
    device.pushErrorScope('internal');
    device.pushErrorScope('out-of-memory');
    device.pushErrorScope('validation');
    let scopes: Promise<GPUError | null>[];
    try {
      work();
    } finally {
      scopes = [0, 1, 2].map(() => device.popErrorScope().catch(() => null));
    }
    return Promise.all(scopes).then(([invalid, exhausted, internal]) => {
      if (exhausted)
        return new DeboorError('TOO_LARGE', 'The GPU is out of memory; ask for fewer curves or samples at a time.');
      const refusal = internal ?? invalid;
      return refusal ? new DeboorError('GPU_FAILURE', `The GPU refused the work: ${refusal.message}`) : undefined;
    });
  }

  /** Maps a staging buffer that `watched` work has filled. */
  async mapForReading(buffer: GPUBuffer, watched: Promise<DeboorError | undefined>): Promise<void> {
    let mapped: Promise<DeboorError | undefined> | undefined;
    // If the buffer was refused, `watched` says why, and this scope only keeps the echo from the device's owner.
    this.watch(() => {
      mapped = buffer.mapAsync(MAP_READ).then(
        () => undefined,
        (cause: unknown) => lateFailure('The result could not be read back from the GPU', cause),
      );
    });
    const [refused, unreadable] = await this.whileOpen(Promise.all([watched, mapped]));
    this.checkOpen();
    if (refused ?? unreadable) throw refused ?? unreadable;
  }

  /** Rejects as soon as the context closes. */
  whileOpen<Result>(promise: Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.checkOpen();
      this.waiting.add(reject);
      promise.then(resolve, reject).finally(() => this.waiting.delete(reject));
    });
  }

  private describe({ key, code }: Kernel): GPUComputePipelineDescriptor {
    const label = `deboor ${key}`;
    return { label, layout: 'auto', compute: { module: this.device.createShaderModule({ label, code: code() }) } };
  }

  private async compileOne(kernel: Kernel): Promise<void> {
    let compiled: Promise<GPUComputePipeline | DeboorError> | undefined;
    const refusal = await this.watch(() => {
      compiled = this.device
        .createComputePipelineAsync(this.describe(kernel))
        .catch((cause: unknown) => lateFailure('The GPU could not compile a kernel', cause));
    });
    const pipeline = refusal ?? (await compiled);
    if (pipeline instanceof DeboorError) throw pipeline;
    if (pipeline && this.isOpen && !this.pipelines.has(kernel.key)) this.pipelines.set(kernel.key, pipeline);
  }
}

async function lateFailure(what: string, cause: unknown): Promise<DeboorError> {
  await new Promise((resolve) => setTimeout(resolve, LOSS_GRACE_MS));
  return new DeboorError('GPU_FAILURE', `${what}: ${cause}`, { cause });
}
