import { type Context, USAGE } from './device/context.js';
import { type Job, type Part, partSamples } from './job.js';
import { BINDING } from './kernels.js';

/** Views of mapped memory, valid until the next chunk is asked for. */
export interface MappedChunk {
  begin: number;
  end: number;
  values: Float32Array;
  /** Empty unless the job is a tabulation. */
  first: Uint32Array;
}

/** Enough to hide a round trip. Larger chunks spend more on fresh buffers than they save. */
const MAX_CHUNK_SIZE = 2 ** 18;
/** Entries of de Boor's triangle a submission, so that at no degree does one come near a driver's watchdog. */
const MAX_CHUNK_WORK = 2 ** 25;

/** Computes samples `begin` up to `end` chunk by chunk. The GPU works on the next while the caller reads this one. */
export async function* computeChunks(
  context: Context,
  job: Job,
  begin: number,
  end: number,
  chunkSize = Infinity,
): AsyncGenerator<MappedChunk> {
  const { degree, derivative } = job.variant.formula;
  const cost = (degree + 1) ** 2 * (1 + derivative);
  const size = Math.min(chunkSize, MAX_CHUNK_SIZE, Math.ceil(MAX_CHUNK_WORK / cost), partSamples(job, context.tuning));
  const stations = [new Station(context, job), new Station(context, job)];
  let next = begin;
  const submit = (station: Station): Promise<MappedChunk> | undefined => {
    if (next >= end) return undefined;
    const part = job.part(next, Math.min(next + size, end));
    next = part.end;
    const chunk = station.compute(part);
    // It is awaited later, or never if the caller stops early.
    chunk.catch(() => {});
    return chunk;
  };
  try {
    const pending = stations.map(submit);
    for (let turn = 0; pending[turn]; turn = 1 - turn) {
      yield await (pending[turn] as Promise<MappedChunk>);
      context.checkOpen();
      pending[turn] = submit(stations[turn]);
    }
  } finally {
    for (const station of stations) station.release();
  }
}

/** The buffers of one chunk in flight, reused from chunk to chunk. */
class Station {
  private readonly context: Context;
  private readonly job: Job;
  private readonly buffers = new Map<string, GPUBuffer>();
  private uploadedTable: Uint32Array | undefined;

  constructor(context: Context, job: Job) {
    this.context = context;
    this.job = job;
  }

  async compute(part: Part): Promise<MappedChunk> {
    const { context } = this;
    const { formula } = this.job.variant;
    const values = (part.end - part.begin) * formula.width;
    const firsts = formula.method === 'tabulation' ? part.end - part.begin : 0;
    const watched = context.watch(() => this.submit(part, 4 * values, 4 * firsts));
    const staging = this.buffers.get('staging') as GPUBuffer;
    await context.mapForReading(staging, watched);
    const memory = staging.getMappedRange();
    return {
      begin: part.begin,
      end: part.end,
      values: new Float32Array(memory, 0, values),
      first: new Uint32Array(memory, 4 * values, firsts),
    };
  }

  release(): void {
    for (const buffer of this.buffers.values()) this.context.release(buffer);
  }

  private submit(part: Part, valueBytes: number, firstBytes: number): void {
    const { context } = this;
    const { variant } = this.job;
    this.buffers.get('staging')?.unmap();
    const staging = this.reserve('staging', valueBytes + firstBytes, USAGE.mapRead | USAGE.copyTarget).buffer;
    const output = this.reserve('output', valueBytes, USAGE.storage | USAGE.copySource);
    const first = firstBytes > 0 ? this.reserve('first', firstBytes, USAGE.storage | USAGE.copySource) : undefined;
    const bindings: (GPUBufferBinding | undefined)[] = [];
    bindings[BINDING.table] = this.upload('table', part.table, part.table !== this.uploadedTable);
    bindings[BINDING.items] = this.upload('items', part.items);
    bindings[BINDING.parameters] = part.parameters && this.upload('parameters', part.parameters);
    bindings[BINDING.output] = output;
    bindings[BINDING.first] = first;
    this.uploadedTable = part.table;

    const pipeline = context.pipeline(variant);
    const encoder = context.device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, context.bindGroup(pipeline, bindings));
    context.dispatchItems(pass, variant, part.items.length);
    pass.end();
    encoder.copyBufferToBuffer(output.buffer, 0, staging, 0, valueBytes);
    if (first) encoder.copyBufferToBuffer(first.buffer, 0, staging, valueBytes, firstBytes);
    context.device.queue.submit([encoder.finish()]);
  }

  private upload(name: string, words: Uint32Array<ArrayBuffer>, changed = true): GPUBufferBinding {
    const binding = this.reserve(name, words.byteLength, USAGE.storage | USAGE.copyTarget);
    if (changed) this.context.device.queue.writeBuffer(binding.buffer, 0, words);
    return binding;
  }

  private reserve(name: string, size: number, usage: number): GPUBufferBinding {
    let buffer = this.buffers.get(name);
    if (!buffer || buffer.size < size) {
      this.context.release(buffer);
      buffer = this.context.createBuffer(name, size, usage);
      this.buffers.set(name, buffer);
    }
    return { buffer, size };
  }
}
