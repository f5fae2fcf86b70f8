import { checkResult } from '../core/check.js';
import { DeboorError } from '../core/errors.js';
import { checkSurface, type Surface } from '../core/surface.js';
import { BasisTable } from './basis-table.js';
import { type Context, USAGE } from './device/context.js';
import { computeAndRead } from './device/read-buffer.js';
import { ROWS_PER_THREAD, type SurfacePlan } from './surface-plan.js';

/** The samples from `begin` up to `end` of one way. */
export type Range = readonly [begin: number, end: number];

interface Pass {
  readonly pipeline: GPUComputePipeline;
  readonly bindGroup: GPUBindGroup;
  readonly threads: number;
}

/** A surface on a grid, kept on the GPU with its basis tables. Made by `gpu.uploadSurface`. */
export class SurfaceGrid {
  /** Flat f32, v running fastest. Usable as a storage or vertex buffer. */
  readonly output: GPUBuffer;
  /** Laid out like `output`, if they were asked for. */
  readonly normals: GPUBuffer | undefined;
  private readonly buffers: GPUBuffer[] = [];
  private readonly counts: number[];
  private readonly net: GPUBuffer;
  private readonly uniforms: GPUBuffer;
  private readonly passes: Pass[] = [];
  private readonly uploaded: Promise<DeboorError | undefined>;
  private disposed = false;

  /** @internal */
  constructor(
    private readonly context: Context,
    private readonly plan: SurfacePlan,
    ranges: readonly Range[],
    packed = plan.pack(plan.surface),
  ) {
    const { u, dimension } = plan.surface;
    this.counts = ranges.map(([begin, end]) => end - begin);
    const [rows, columns] = this.counts;
    const outputBytes = 4 * rows * columns * dimension;
    const columnBytes = 16 * plan.jobs[1].length * u.size * columns;
    const tableBytes = plan.jobs.map((jobs, way) => 4 * jobs.length * this.counts[way] * jobs[0].variant.formula.width);
    const [largest, limit] = [
      Math.max(outputBytes, columnBytes, packed.net.byteLength, ...tableBytes),
      4 * context.tuning.partBytes,
    ];
    if (largest > limit) {
      throw new DeboorError(
        'TOO_LARGE',
        `The grid needs a buffer of ${largest} bytes, and a binding holds ${limit}; use fewer samples, or gpu.evaluateSurface.`,
      );
    }

    const shared = USAGE.storage | USAGE.vertex | USAGE.copySource;
    this.output = this.create('surface output', outputBytes, shared);
    this.normals = plan.hasNormals ? this.create('surface normals', outputBytes, shared) : undefined;
    this.net = this.create('surface net', packed.net.byteLength, USAGE.storage | USAGE.copyTarget);
    this.uniforms = this.create('surface sizes', 32, USAGE.uniform | USAGE.copyTarget);
    try {
      this.uploaded = context.watch(() => {
        if (outputBytes > 0) this.prepare(ranges, tableBytes, columnBytes);
        this.write(packed);
      });
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  /** Records one compute pass that fills `output`, and `normals`. The tables are not computed again. */
  encode(encoder: GPUCommandEncoder, descriptor?: GPUComputePassDescriptor): void {
    this.checkOpen();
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
    this.write(this.plan.pack(surface));
  }

  /** Evaluates the surface as it is now, and copies one of the two buffers back. */
  async read(buffer: 'output' | 'normals' = 'output'): Promise<Float32Array<ArrayBuffer>> {
    this.checkOpen();
    const source = buffer === 'normals' ? this.normals : this.output;
    if (!source)
      throw new DeboorError('INVALID_ARGUMENT', 'The grid has no normals; upload it with { normals: true }.');
    const { surface, differentiates, settings } = this.plan;
    const floats = this.counts[0] * this.counts[1] * surface.dimension;
    const values = await computeAndRead(this.context, source, floats, (encoder) => this.encode(encoder), this.uploaded);
    if (differentiates || settings.outside[0] === 'extend') checkResult(values, surface.dimension);
    return values;
  }

  dispose(): void {
    this.disposed = true;
    for (const buffer of this.buffers) this.context.release(buffer);
  }

  private prepare(ranges: readonly Range[], tableBytes: number[], columnBytes: number): void {
    const { context, plan } = this;
    const [u, v] = ranges.map((range, way) => this.tabulate(way, range, tableBytes[way]));
    const columns = this.create('surface columns', columnBytes, USAGE.storage);
    const pass = (name: 'columns' | 'rows', threads: number, buffers: (GPUBuffer | undefined)[]): Pass => {
      const pipeline = context.pipelineFor(`${plan.key} ${name}`, () => plan.code(name, context.tuning));
      const bindings = [this.uniforms, v.values, ...buffers].map((buffer) => buffer && { buffer });
      return { pipeline, threads, bindGroup: context.bindGroup(pipeline, bindings) };
    };
    this.passes.push(
      pass('columns', plan.surface.u.size * this.counts[1], [v.first, this.net, columns]),
      pass('rows', Math.ceil(this.counts[0] / ROWS_PER_THREAD) * this.counts[1], [
        u.first,
        u.values,
        columns,
        this.output,
        this.normals,
      ]),
    );
  }

  /** Runs the tabulation kernel for each order, and keeps the results side by side. */
  private tabulate(way: number, range: Range, bytes: number): { first: GPUBuffer; values: GPUBuffer } {
    const { device } = this.context;
    const first = this.create('surface first functions', 4 * this.counts[way], USAGE.storage | USAGE.copyTarget);
    const values = this.create('surface basis values', bytes, USAGE.storage | USAGE.copyTarget);
    for (const [order, job] of this.plan.jobs[way].entries()) {
      const table = new BasisTable(this.context, job, ...range);
      const encoder = device.createCommandEncoder();
      table.encode(encoder);
      encoder.copyBufferToBuffer(table.first, 0, first, 0, first.size);
      encoder.copyBufferToBuffer(table.values, 0, values, order * table.values.size, table.values.size);
      device.queue.submit([encoder.finish()]);
      table.dispose();
    }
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
    const buffer = this.context.createBuffer(label, Math.max(bytes, 4), usage);
    this.buffers.push(buffer);
    return buffer;
  }

  private checkOpen(): void {
    if (this.disposed) throw new DeboorError('DISPOSED', 'The grid was disposed; upload the surface again.');
    this.context.checkOpen();
  }
}

/** Whether two surfaces differ in nothing but their points and the values of their weights. */
export function sharesLayout(a: Surface, b: Surface): boolean {
  const sameWay = (way: 'u' | 'v'): boolean => {
    const [{ degree, knots }, other] = [a[way], b[way]];
    return (
      degree === other.degree &&
      knots.length === other.knots.length &&
      knots.every((knot, i) => knot === other.knots[i])
    );
  };
  return a.dimension === b.dimension && !a.weights === !b.weights && sameWay('u') && sameWay('v');
}
