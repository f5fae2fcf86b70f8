import { type Context, USAGE } from '../device/context.js';
import { type Coordinates, coordinatesFor } from '../plan/coordinates.js';
import { type Job, type ParameterList, parametersOf } from '../plan/job.js';
import { TILE } from '../plan/layout.js';
import type { Packet } from '../plan/packet.js';
import { Planner } from '../plan/planner.js';
import { sampleIterations, type Variant } from '../plan/variant.js';
import { encodePages, Page } from './page.js';
import { kernelsOf, RecordMaker } from './record-maker.js';

/** Views of mapped memory, valid until the next chunk is asked for. */
export interface MappedChunk {
  begin: number;
  end: number;
  values: Float32Array;
  /** Empty unless the job is a tabulation. */
  first: Uint32Array;
}

interface PlannedChunk {
  packet: Packet;
  coordinates: Coordinates | undefined;
}

/**
 * Computes samples `begin` up to `end` of a job of one curve, chunk by chunk. The GPU works on the next while the
 * caller reads this one. The first is planned by the call itself, so bad data there is refused before any buffer is made.
 */
export function computeChunks(
  context: Context,
  job: Job,
  begin = 0,
  end = job.samplesOf(0).count,
  chunkSize = Infinity,
): AsyncGenerator<MappedChunk> {
  return new Chunks(context, job, begin, end, chunkSize).walk();
}

/** One page and one output serve every chunk, since a queue runs in order. Two staging buffers take turns. */
class Chunks {
  private readonly planner: Planner;
  private readonly variant: Variant;
  private readonly records: RecordMaker;
  private readonly size: number;
  private readonly opening: PlannedChunk | undefined;
  private page: Page | undefined;
  private outputs: GPUBuffer[] = [];
  private readonly stagings: GPUBuffer[] = [];

  constructor(
    private readonly context: Context,
    job: Job,
    private next: number,
    private readonly end: number,
    chunkSize: number,
  ) {
    const { tuning } = context;
    this.planner = new Planner(job, tuning);
    this.variant = this.planner.variant(0);
    this.records = new RecordMaker(context, job.origin);
    const affordable = Math.ceil(tuning.chunkIterations / sampleIterations(this.variant));
    const fitting = Math.floor(tuning.pageBytes / (16 * Math.max(this.variant.width, 2)));
    this.size = Math.min(chunkSize, tuning.chunkSize, affordable, fitting, end - next);
    this.opening = next < end ? this.plan() : undefined;
  }

  async *walk(): AsyncGenerator<MappedChunk> {
    const { context, opening } = this;
    if (!opening) return;
    await context.compile(kernelsOf(this.variant, opening.coordinates, this.planner.job.origin, context.tuning));
    try {
      const pending = [this.start(0), this.start(1)];
      for (let turn = 0; pending[turn]; turn = 1 - turn) {
        yield await (pending[turn] as Promise<MappedChunk>);
        context.checkOpen();
        pending[turn] = this.start(turn);
      }
    } finally {
      this.page?.release();
      this.records.release();
      for (const buffer of [...this.outputs, ...this.stagings]) context.release(buffer);
    }
  }

  private plan(): PlannedChunk {
    const packet = this.planner.chunk(this.next, Math.min(this.next + this.size, this.end));
    return { packet, coordinates: coordinatesFor(this.planner.job, [packet], (visit) => visit(packet, 0)) };
  }

  private start(turn: number): Promise<MappedChunk> | undefined {
    if (this.next >= this.end) return undefined;
    const opening = this.opening as PlannedChunk;
    // A search table and its records serve every chunk, and only the parameters change.
    const planned = !this.page ? opening : this.variant.locator === 'list' ? undefined : this.plan();
    const begin = this.next;
    this.next = Math.min(begin + (planned ?? opening).packet.outputEnd / this.variant.stride, this.end);
    const count = this.next - begin;
    const watched = this.context.watch(() => {
      const readBack = this.readBack(turn, count);
      if (planned) this.load(planned, readBack);
      else this.loadParameters(opening.packet, begin, readBack);
    });
    const chunk = this.map(this.stagings[turn], watched, begin, count);
    // It is awaited later, or never if the caller stops early.
    chunk.catch(() => {});
    return chunk;
  }

  private load({ packet, coordinates }: PlannedChunk, readBack: (encoder: GPUCommandEncoder) => void): void {
    this.page?.reload(packet);
    this.page ??= new Page(this.context, packet, this.outputs);
    this.records.makeNew([this.page.firstSlot], coordinates, readBack);
  }

  private loadParameters(opening: Packet, begin: number, readBack: (encoder: GPUCommandEncoder) => void): void {
    const { job } = this.planner;
    const parameters = parametersOf(job, 0, job.samplesOf(0) as ParameterList, begin, this.next);
    this.page?.arenas.doubles.write(2 * opening.tiles.ints[TILE.extra], parameters);
    this.context.submit(readBack);
  }

  /** Makes the buffers that are missing, and returns what evaluates a chunk and copies it to a staging buffer. */
  private readBack(turn: number, count: number): (encoder: GPUCommandEncoder) => void {
    const { context, variant, size } = this;
    const widths = variant.method === 'tabulation' ? [variant.width, 1] : [variant.width];
    if (this.outputs.length === 0) {
      this.outputs = widths.map((width) =>
        context.createBuffer('output', 4 * size * width, USAGE.storage | USAGE.copySource),
      );
    }
    const bytes = this.outputs.reduce((sum, output) => sum + output.size, 0);
    this.stagings[turn]?.unmap();
    this.stagings[turn] ??= context.createBuffer('staging', bytes, USAGE.mapRead | USAGE.copyTarget);
    return (encoder: GPUCommandEncoder): void => {
      const page = this.page as Page;
      page.prepare();
      encodePages(encoder, [page]);
      for (const [index, output] of this.outputs.entries()) {
        const at = 4 * index * count * variant.width;
        encoder.copyBufferToBuffer(output, 0, this.stagings[turn], at, 4 * count * widths[index]);
      }
    };
  }

  private async map(
    staging: GPUBuffer,
    watched: ReturnType<Context['watch']>,
    begin: number,
    count: number,
  ): Promise<MappedChunk> {
    const { width, method } = this.variant;
    await this.context.mapForReading(staging, watched);
    const memory = staging.getMappedRange();
    const values = new Float32Array(memory, 0, count * width);
    const first = new Uint32Array(memory, values.byteLength, method === 'tabulation' ? count : 0);
    return { begin, end: begin + count, values, first };
  }
}
