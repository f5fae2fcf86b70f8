import { vertexFloats } from '../../draw/polylines.js';
import { isSameView, type View } from '../../draw/view.js';
import { type Context, USAGE } from '../device/context.js';
import { computeAndRead } from '../device/read-buffer.js';
import type { CurveBuffers } from './curve-buffers.js';
import { type HostBlocks, tessellateOnHost } from './host-blocks.js';
import { maxVertices } from './limits.js';
import { dispatchThreads, SCAN_LEVELS, type Stage, stagePipeline } from './stages.js';
import { survey } from './survey.js';
import { scanLevels, VIEW_BYTES, viewUniform } from './view-uniform.js';

/** A bound up to this many vertices is met in full. Past it, and with no bound, the buffer starts from a guess. */
const CHEAP_VERTICES = 2 ** 21;
const GUESS = { least: 2 ** 18, perSpan: 16 };
/** The greatest alignment that a device may ask of a uniform. */
const STEP_BYTES = 256;
const DISPATCH_BYTES = 16;
const NO_HOST_BLOCKS: HostBlocks = { rows: /* @__PURE__ */ new Uint32Array(), blocks: 0, vertices: 0, chords: 0 };

const USAGES = {
  view: USAGE.uniform | USAGE.copyTarget,
  steps: USAGE.uniform | USAGE.copyTarget,
  sums: USAGE.storage,
  work: USAGE.storage,
  host: USAGE.storage | USAGE.copyTarget,
  dispatches: USAGE.storage | USAGE.indirect | USAGE.copySource | USAGE.copyTarget,
  draw: USAGE.storage | USAGE.indirect | USAGE.copySource,
  vertices: USAGE.storage | USAGE.copySource,
};
type Own = keyof typeof USAGES;
const SHARED = ['blocks', 'high', 'low', 'shape', 'inks'] as const;

/** What each stage binds, in the order of its bindings. */
const BINDINGS: Record<Exclude<Stage, 'copy'>, (Own | (typeof SHARED)[number] | undefined)[]> = {
  cull: ['view', undefined, 'sums', 'blocks', 'high', 'low', 'work', 'host', 'dispatches', 'inks'],
  tessellate: ['view', 'steps', 'sums', 'blocks', 'high', 'low', 'work', 'shape', 'dispatches', 'vertices'],
  scan: ['view', 'steps', 'sums', 'draw'],
  seam: ['view', undefined, 'sums', 'blocks', undefined, undefined, 'work', 'vertices'],
  insert: ['view', undefined, 'sums', 'vertices', undefined, undefined, undefined, 'host'],
};

/** One camera's chords, made on the GPU, and the arguments of the indirect draw that shows them. */
export class GpuTessellation {
  /** It serves the curves only while they stay styled, or plain. */
  readonly isStyled: boolean;
  /** The most vertices that the buffer may grow to. */
  ceiling: number;
  private readonly context: Context;
  private readonly own = {} as Record<Own, GPUBuffer>;
  private readonly bindGroups = new Map<string, GPUBindGroup>();
  private bound: GPUBuffer[] = [];
  private view: View | undefined;
  private version = -1;
  private host = NO_HOST_BLOCKS;
  /** The most vertices that a frame has been found to want. */
  private wanted = 0;
  private isChecking = false;
  private mustCheck = false;
  private isReleased = false;

  /** `refine` is called when a frame turns out to have been coarsened, and the next will have more room. */
  constructor(
    private readonly curves: CurveBuffers,
    private readonly refine: () => void,
  ) {
    this.context = curves.context;
    this.isStyled = curves.store.isStyled;
    this.ceiling = maxVertices(this.context, this.isStyled);
  }

  /** Laid out as in `Polylines`. Replaced when it grows. */
  get vertices(): GPUBuffer {
    return this.own.vertices;
  }

  get draw(): GPUBuffer {
    return this.own.draw;
  }

  private get capacity(): number {
    return Math.min((this.own.vertices?.size ?? 0) / (4 * vertexFloats(this.isStyled)), this.ceiling);
  }

  /** Submits the passes for a view, unless the last ones still hold. There must be a curve. */
  update(view: View): void {
    const { curves, context } = this;
    const { store } = curves;
    curves.catchUp();
    if (!store.pointBuffer && this.version === curves.version && isSameView(view, this.view)) return;
    const { origin, hostBlocks, vertexBound } = survey(curves, view, this.capacity);
    const least = store.blocks.leastVertices;
    const room = this.ceiling - least - hostBlocks.length;
    this.host = hostBlocks.length > 0 ? tessellateOnHost(store, view, hostBlocks, room) : NO_HOST_BLOCKS;
    const { host } = this;
    const guess = Math.max(GUESS.least, GUESS.perSpan * store.blocks.spanTotal);
    const planned =
      host.vertices + Math.max(least, vertexBound <= Math.max(CHEAP_VERTICES, guess) ? vertexBound : guess);
    const work = (): void => {
      this.reserve(Math.max(planned, this.wanted));
      const counts = { capacity: this.capacity, hostBlocks: host.blocks, hostVertices: host.vertices };
      context.device.queue.writeBuffer(this.own.view, 0, viewUniform(curves, view, origin, counts));
      if (host.blocks > 0) context.device.queue.writeBuffer(this.own.host, 0, host.rows);
      context.submit((encoder) => this.encode(encoder));
    };
    context.watch(work).then(curves.fail);
    this.view = view;
    this.version = curves.version;
    if (host.vertices + vertexBound > this.capacity && this.capacity < this.ceiling) this.checkLater();
  }

  /** Reads back what the last view came to. */
  async read(): Promise<{ chords: number; wanted: number }> {
    const { context, own, host } = this;
    const [draw, dispatches] = await Promise.all(
      [own.draw, own.dispatches].map(async (buffer) => {
        return new Uint32Array((await computeAndRead(context, buffer, buffer.size / 4, () => {})).buffer);
      }),
    );
    const [wanted, extraChords] = draw.subarray(4);
    const visible = dispatches.reduce((sum, word, at) => sum + (at % 4 === 3 ? word : 0), 0);
    return { chords: visible + extraChords + host.chords, wanted };
  }

  release(): void {
    this.isReleased = true;
    for (const buffer of Object.values(this.own)) this.context.release(buffer);
  }

  /** Finds out, after the frame and without holding up the next, whether it had room. */
  private checkLater(): void {
    this.mustCheck = true;
    if (this.isChecking) return;
    this.isChecking = true;
    const check = async (): Promise<void> => {
      while (this.mustCheck) {
        await this.context.device.queue.onSubmittedWorkDone();
        if (this.isReleased) return;
        this.mustCheck = false;
        const { capacity } = this;
        const { wanted } = await this.read();
        if (wanted <= capacity || this.isReleased) continue;
        this.wanted = wanted;
        this.view = undefined;
        this.refine();
      }
    };
    // A device that fails here fails the next frame too, which reports it.
    check()
      .catch(() => {})
      .finally(() => {
        this.isChecking = false;
      });
  }

  private reserve(vertices: number): void {
    const { own, context } = this;
    const { count } = this.curves.store.blocks;
    if (!own.view) {
      const sizes = { view: VIEW_BYTES, steps: STEP_BYTES * SCAN_LEVELS, dispatches: DISPATCH_BYTES * 32, draw: 24 };
      for (const [name, size] of Object.entries(sizes) as [Own, number][]) {
        own[name] = context.createBuffer(`line ${name}`, size, USAGES[name]);
      }
      const steps = new Uint32Array(sizes.steps / 4).map((_, at) => Math.floor((4 * at) / STEP_BYTES));
      context.device.queue.writeBuffer(own.steps, 0, steps);
    }
    this.grow('sums', 8 * (scanLevels(count)[SCAN_LEVELS] + 1));
    this.grow('work', 12 * count);
    this.grow('host', this.host.rows.byteLength);
    this.grow('vertices', 4 * vertexFloats(this.isStyled) * Math.min(vertices, this.ceiling));

    const bound = [...Object.values(own), ...SHARED.map((name) => this.curves.buffer(name))];
    if (bound.some((buffer, index) => buffer !== this.bound[index])) this.bindGroups.clear();
    this.bound = bound;
  }

  /** Sizes are powers of two, so that a slow zoom seldom allocates. The contents don't outlast a frame. */
  private grow(name: Own, bytes: number): void {
    if (this.own[name]?.size >= bytes) return;
    this.context.release(this.own[name]);
    const size = Math.min(2 ** Math.ceil(Math.log2(Math.max(bytes, 4096))), this.context.bindingBytes);
    this.own[name] = this.context.createBuffer(`line ${name}`, size, USAGES[name]);
  }

  private encode(encoder: GPUCommandEncoder): void {
    const { blocks } = this.curves.store;
    this.encodePoints(encoder);
    encoder.clearBuffer(this.own.dispatches);
    const pass = encoder.beginComputePass({ label: 'deboor lines' });
    const tessellate = (step: 0 | 1): void => {
      for (let degree = 0; degree < blocks.byDegree.length; degree++) {
        if (blocks.byDegree[degree] === 0) continue;
        this.begin(pass, 'tessellate', step, degree);
        pass.dispatchWorkgroupsIndirect(this.own.dispatches, DISPATCH_BYTES * degree);
      }
    };
    this.begin(pass, 'cull');
    dispatchThreads(pass, blocks.count);
    tessellate(0);
    const levels = scanLevels(blocks.count);
    for (let level = 0; level < SCAN_LEVELS; level++) {
      this.begin(pass, 'scan', level);
      dispatchThreads(pass, level + 1 < SCAN_LEVELS ? levels[level + 2] - levels[level + 1] : 1);
    }
    tessellate(1);
    if (blocks.loops > 0) {
      this.begin(pass, 'seam');
      dispatchThreads(pass, blocks.count);
    }
    if (this.host.vertices > 0) {
      this.begin(pass, 'insert');
      dispatchThreads(pass, this.host.vertices);
    }
    pass.end();
  }

  /** Takes the points from the caller's buffer as it is now. */
  private encodePoints(encoder: GPUCommandEncoder): void {
    const { pointBuffer, loaded } = this.curves.store;
    if (!pointBuffer) return;
    const [high, size] = [this.curves.buffer('high'), 4 * loaded.points.length];
    if (pointBuffer.usage & USAGE.copySource) {
      encoder.copyBufferToBuffer(pointBuffer, 0, high, 0, size);
      return;
    }
    const pipeline = stagePipeline(this.context, 'copy');
    const pass = encoder.beginComputePass({ label: 'deboor points' });
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, this.context.bindGroup(pipeline, [{ buffer: pointBuffer, size }, { buffer: high }]));
    dispatchThreads(pass, size / 4);
    pass.end();
  }

  private begin(pass: GPUComputePassEncoder, stage: keyof typeof BINDINGS, step = 0, degree = 0): void {
    const pipeline = stagePipeline(this.context, stage, degree, this.isStyled);
    const key = `${stage} ${step} ${degree}`;
    let bindGroup = this.bindGroups.get(key);
    if (!bindGroup) {
      const bindings = BINDINGS[stage].map((name) => {
        if (name === 'steps') return { buffer: this.own.steps, offset: STEP_BYTES * step, size: 4 };
        return (
          name && {
            buffer: name in USAGES ? this.own[name as Own] : this.curves.buffer(name as (typeof SHARED)[number]),
          }
        );
      });
      bindGroup = this.context.bindGroup(pipeline, bindings);
      this.bindGroups.set(key, bindGroup);
    }
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, bindGroup);
  }
}
