import { checkResult } from '../../core/check.js';
import type { Tabulation } from '../../cpu/tabulate.js';
import { type Context, USAGE } from '../device/context.js';
import { computeAndRead } from '../device/read-buffer.js';
import { Resource } from '../device/resource.js';
import { encodePages, Page } from '../dispatch/page.js';
import { RecordMaker } from '../dispatch/record-maker.js';
import { checkOutputSize } from '../plan/batch-job.js';
import type { Job } from '../plan/job.js';
import type { Packet } from '../plan/packet.js';
import { Planner } from '../plan/planner.js';

/** Pages that tabulate into `values` and `first`, with their records made. Call it inside `context.watch`. */
export function tabulationPages(
  context: Context,
  packets: readonly Packet[],
  values: GPUBuffer,
  first: GPUBuffer,
): Page[] {
  const pages = packets.map((packet) => new Page(context, packet, [values, first]));
  const slots = pages.map((page) => page.firstSlot);
  new RecordMaker(context, undefined).makeNew(slots, undefined);
  for (const page of pages) page.prepare();
  return pages;
}

/** A tabulation that stays on the GPU, for shaders of your own to read. Made by `gpu.uploadBasis`. */
export class BasisTable extends Resource {
  /** degree + 1 floats a sample. */
  readonly values: GPUBuffer;
  /** One u32 a sample. */
  readonly first: GPUBuffer;
  private readonly count: number;
  private readonly width: number;
  private readonly pages: Page[];

  /** @internal */
  constructor(context: Context, job: Job) {
    super(context, 'The table was disposed; upload the basis again.');
    this.count = job.samplesOf(0).count;
    this.width = job.curves.degrees[0] + 1;
    checkOutputSize(context, this.count * this.width);
    const packets = new Planner(job, context.tuning).packets();
    const create = (label: string, words: number): GPUBuffer =>
      this.watch(() =>
        context.createBuffer(label, 4 * Math.max(words, 1), USAGE.storage | USAGE.vertex | USAGE.copySource),
      );
    this.values = create('basis values', this.count * this.width);
    this.first = create('first functions', this.count);
    this.pages = this.watch(() => tabulationPages(context, packets, this.values, this.first));
  }

  /** Records one compute pass that fills `values` and `first`. */
  encode(encoder: GPUCommandEncoder, descriptor?: GPUComputePassDescriptor): void {
    this.checkEncoder(encoder);
    encodePages(encoder, this.pages, descriptor);
  }

  /** Computes the table and copies it back. */
  async read(): Promise<Tabulation<Float32Array>> {
    this.checkOpen();
    const { context, count, width } = this;
    const refusal = this.refusal();
    const [values, first] = await Promise.all([
      computeAndRead(context, this.values, count * width, (encoder) => this.encode(encoder), refusal),
      computeAndRead(context, this.first, count, () => {}, refusal),
    ]);
    checkResult(values, width);
    return { first: new Uint32Array(first.buffer), values };
  }

  /** @internal */
  protected release(): void {
    for (const page of this.pages) page.release();
    for (const buffer of [this.values, this.first]) this.context.release(buffer);
  }
}
