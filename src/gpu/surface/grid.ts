import { checkResult } from '../../core/check.js';
import { DeboorError } from '../../core/errors.js';
import { checkSurface, type Surface } from '../../core/surface.js';
import { type Context, USAGE } from '../device/context.js';
import { computeAndRead } from '../device/read-buffer.js';
import { Resource } from '../device/resource.js';
import { encodePages } from '../dispatch/page.js';
import type { Packet } from '../plan/packet.js';
import { tabulationPages } from '../resident/basis-table.js';
import type { SurfacePlan } from './plan.js';

/** The samples from `begin` up to `end` of one direction. */
export type Range = readonly [begin: number, end: number];

interface Pass {
  readonly pipeline: GPUComputePipeline;
  readonly bindGroup: GPUBindGroup;
  readonly threads: number;
}

/** A surface on a grid, kept on the GPU with its basis tables. Made by `gpu.uploadSurface`. */
export class SurfaceGrid extends Resource {
  /** Flat f32, v running fastest. Usable as a storage or vertex buffer. */
  readonly output: GPUBuffer;
  /** Laid out like `output`, if they were asked for. */
  readonly normals: GPUBuffer | undefined;
  private readonly buffers: GPUBuffer[] = [];
  private readonly counts: number[];
  private readonly net: GPUBuffer;
  private readonly uniforms: GPUBuffer;
  private readonly passes: Pass[] = [];

  /** @internal */
  constructor(
    context: Context,
    private readonly plan: SurfacePlan,
    ranges: readonly Range[],
    packed = plan.pack(plan.surface),
  ) {
    super(context, 'The grid was disposed; upload the surface again.');
    const { u, v, dimension } = plan.surface;
    this.counts = ranges.map(([begin, end]) => end - begin);
    const [rows, columns] = this.counts;
    const outputBytes = 4 * rows * columns * dimension;
    const columnBytes = 16 * plan.tabulations[1].length * u.size * columns;
    const tableBytes = [u, v].map(
      ({ degree }, direction) => 4 * plan.tabulations[direction].length * this.counts[direction] * (degree + 1),
    );
    const [largest, limit] = [
      Math.max(outputBytes, columnBytes, packed.net.byteLength, ...tableBytes),
      context.tuning.pageBytes,
    ];
    if (largest > limit) {
      throw new DeboorError(
        'TOO_LARGE',
        `The grid needs a buffer of ${largest} bytes, and a binding holds ${limit}; use fewer samples, or gpu.evaluateSurface.`,
      );
    }

    const packets = plan.tabulations.map((orders, direction) =>
      orders.map((planner) => planner.packets(...ranges[direction])),
    );
    const shared = USAGE.storage | USAGE.vertex | USAGE.copySource;
    this.output = this.create('surface output', outputBytes, shared);
    this.normals = plan.hasNormals ? this.create('surface normals', outputBytes, shared) : undefined;
    this.net = this.create('surface net', packed.net.byteLength, USAGE.storage | USAGE.copyTarget);
    this.uniforms = this.create('surface sizes', 32, USAGE.uniform | USAGE.copyTarget);
    this.watch(() => {
      if (outputBytes > 0) this.prepare(packets, tableBytes, columnBytes);
      this.write(packed);
    });
  }

  /** Records one compute pass that fills `output`, and `normals`. The tables are not computed again. */
  encode(encoder: GPUCommandEncoder, descriptor?: GPUComputePassDescriptor): void {
    this.checkEncoder(encoder);
    const pass = encoder.beginComputePass(descriptor);
    for (const { pipeline, bindGroup, threads } of this.passes) {
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, bindGroup);
      this.context.dispatchThreads(pass, threads);
    }
    pass.end();
  }

  /** Uploads other points and weights for the same knots. */
  update(surface: Surface): void {
    this.checkOpen();
    checkSurface(surface);
    if (!sharesLayout(surface, this.plan.surface)) {
      throw new DeboorError(
        'INVALID_ARGUMENT',
        'The surface differs in its knots, its dimension or in having weights; upload it anew.',
      );
    }
    const packed = this.plan.pack(surface);
    this.watch(() => this.write(packed));
  }

  /** Evaluates the surface as it is now, and copies one of the two buffers back. */
  async read(buffer: 'output' | 'normals' = 'output'): Promise<Float32Array<ArrayBuffer>> {
    this.checkOpen();
    const source = buffer === 'normals' ? this.normals : this.output;
    if (!source)
      throw new DeboorError('INVALID_ARGUMENT', 'The grid has no normals; upload it with { normals: true }.');
    const { surface, differentiates, settings } = this.plan;
    const floats = this.counts[0] * this.counts[1] * surface.dimension;
    const values = await computeAndRead(
      this.context,
      source,
      floats,
      (encoder) => this.encode(encoder),
      this.refusal(),
    );
    if (differentiates || settings.outside[0] === 'extend') checkResult(values, surface.dimension);
    return values;
  }

  /** @internal */
  protected release(): void {
    for (const buffer of this.buffers) this.context.release(buffer);
  }

  private prepare(packets: Packet[][][], tableBytes: number[], columnBytes: number): void {
    const { context, plan } = this;
    const [u, v] = packets.map((orders, direction) =>
      this.tabulate(orders, this.counts[direction], tableBytes[direction]),
    );
    const columns = this.create('surface columns', columnBytes, USAGE.storage);
    const pass = (name: 'columns' | 'rows', threads: number, buffers: (GPUBuffer | undefined)[]): Pass => {
      const { key, code } = plan.kernel(name);
      const pipeline = context.pipelineFor(key, code);
      const bindings = [this.uniforms, v.values, ...buffers].map((buffer) => buffer && { buffer });
      return { pipeline, threads, bindGroup: context.bindGroup(pipeline, bindings) };
    };
    this.passes.push(
      pass('columns', plan.surface.u.size * this.counts[1], [v.first, this.net, columns]),
      pass('rows', Math.ceil(this.counts[0] / plan.rowsPerThread) * this.counts[1], [
        u.first,
        u.values,
        columns,
        this.output,
        this.normals,
      ]),
    );
  }

  /** Runs the tabulation kernel for each order, and keeps the results side by side. */
  private tabulate(orders: Packet[][], count: number, bytes: number): { first: GPUBuffer; values: GPUBuffer } {
    const { context } = this;
    const first = this.create('surface first functions', 4 * count, USAGE.storage);
    const values = this.create('surface basis values', bytes, USAGE.storage | USAGE.copyTarget);
    const table = context.createBuffer('basis values', bytes / orders.length, USAGE.storage | USAGE.copySource);
    for (const [order, packets] of orders.entries()) {
      const pages = tabulationPages(context, packets, table, first);
      context.submit((encoder) => {
        encodePages(encoder, pages);
        encoder.copyBufferToBuffer(table, 0, values, order * table.size, table.size);
      });
      for (const page of pages) page.release();
    }
    context.release(table);
    return { first, values };
  }

  private write({ net, reach }: ReturnType<SurfacePlan['pack']>): void {
    const { queue } = this.context.device;
    const { u, v } = this.plan.surface;
    const words = Uint32Array.of(u.size, v.size, ...this.counts, 0);
    new Float32Array(words.buffer)[4] = reach;
    queue.writeBuffer(this.net, 0, net);
    queue.writeBuffer(this.uniforms, 0, words);
  }

  private create(label: string, bytes: number, usage: number): GPUBuffer {
    const buffer = this.watch(() => this.context.createBuffer(label, Math.max(bytes, 4), usage));
    this.buffers.push(buffer);
    return buffer;
  }
}

/** Whether two surfaces differ in nothing but their points and the values of their weights. */
export function sharesLayout(a: Surface, b: Surface): boolean {
  const isSameBasis = (direction: 'u' | 'v'): boolean => {
    const [{ degree, knots }, other] = [a[direction], b[direction]];
    return (
      degree === other.degree &&
      knots.length === other.knots.length &&
      knots.every((knot, i) => knot === other.knots[i])
    );
  };
  return a.dimension === b.dimension && !a.weights === !b.weights && isSameBasis('u') && isSameBasis('v');
}
