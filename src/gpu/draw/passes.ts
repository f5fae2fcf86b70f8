import { Arena } from '../device/arena.js';
import { type Context, USAGE } from '../device/context.js';
import type { CurveBuffers } from './curve-buffers.js';
import type { HostBlocks } from './host-blocks.js';
import { WORKGROUP_SIZE } from './limits.js';
import { SCAN_LEVELS, type Stage, stagePipeline } from './stages.js';
import { scanLevels, VIEW_BYTES } from './view-uniform.js';

/** The greatest alignment that a device may ask of a uniform. */
const STEP_BYTES = 256;
const DISPATCH_BYTES = 16;

const USAGES = {
  view: USAGE.uniform | USAGE.copyTarget,
  steps: USAGE.uniform | USAGE.copyTarget,
  dispatches: USAGE.storage | USAGE.indirect | USAGE.copySource | USAGE.copyTarget,
  draw: USAGE.storage | USAGE.indirect | USAGE.copySource,
};
type Fixed = keyof typeof USAGES;
type Growing = 'sums' | 'work' | 'host' | 'vertices';
type Own = Fixed | Growing;
const SHARED = ['blocks', 'high', 'low', 'shape', 'inks'] as const;

/** What each stage binds, in the order of its bindings. */
const BINDINGS: Record<Exclude<Stage, 'copy'>, (Own | (typeof SHARED)[number] | undefined)[]> = {
  cull: ['view', undefined, 'sums', 'blocks', 'high', 'low', 'work', 'host', 'dispatches', 'inks'],
  tessellate: ['view', 'steps', 'sums', 'blocks', 'high', 'low', 'work', 'shape', 'dispatches', 'vertices'],
  scan: ['view', 'steps', 'sums', 'draw'],
  seam: ['view', undefined, 'sums', 'blocks', undefined, undefined, 'work', 'vertices'],
  insert: ['view', undefined, 'sums', 'vertices', undefined, undefined, undefined, 'host'],
};

/** The buffers that one camera's stages work in, and the order in which the stages run. */
export class Passes {
  /** Each is made on first use, and replaced when it grows. */
  readonly own = {} as Record<Own, GPUBuffer>;
  private readonly context: Context;
  private readonly arenas = {} as Record<Growing, Arena>;
  private readonly bindGroups = new Map<string, GPUBindGroup>();
  private bound: GPUBuffer[] = [];

  constructor(
    private readonly curves: CurveBuffers,
    private readonly isStyled: boolean,
  ) {
    this.context = curves.context;
  }

  /** Call it inside `context.watch`. */
  reserve(vertexBytes: number, hostBytes: number): void {
    const { own, context } = this;
    const { count } = this.curves.store.blocks;
    if (!own.view) {
      const sizes = { view: VIEW_BYTES, steps: STEP_BYTES * SCAN_LEVELS, dispatches: DISPATCH_BYTES * 32, draw: 24 };
      for (const [name, size] of Object.entries(sizes) as [Fixed, number][]) {
        own[name] = context.createBuffer(`line ${name}`, size, USAGES[name]);
      }
      const steps = new Uint32Array(sizes.steps / 4).map((_, at) => Math.floor((4 * at) / STEP_BYTES));
      context.device.queue.writeBuffer(own.steps, 0, steps);
    }
    this.grow('sums', 8 * (scanLevels(count)[SCAN_LEVELS] + 1));
    this.grow('work', 12 * count);
    this.grow('host', hostBytes);
    this.grow('vertices', vertexBytes);

    const bound = [...Object.values(own), ...SHARED.map((name) => this.curves.buffer(name))];
    if (bound.some((buffer, index) => buffer !== this.bound[index])) this.bindGroups.clear();
    this.bound = bound;
  }

  submit(view: Uint32Array<ArrayBuffer>, host: HostBlocks): void {
    const { queue } = this.context.device;
    queue.writeBuffer(this.own.view, 0, view);
    if (host.blocks > 0) queue.writeBuffer(this.own.host, 0, host.rows);
    this.context.submit((encoder) => this.encode(encoder, host.vertices));
  }

  release(): void {
    for (const buffer of Object.values(this.own)) this.context.release(buffer);
  }

  /** Sizes are powers of two, so that a slow zoom seldom allocates. The contents don't outlast a frame. */
  private grow(name: Growing, bytes: number): void {
    if (this.own[name]?.size >= bytes) return;
    const words = Math.min(2 ** Math.ceil(Math.log2(Math.max(bytes, 4096))), this.context.bindingBytes) / 4;
    if (this.arenas[name]) this.arenas[name].replace(words);
    else this.arenas[name] = new Arena(this.context, `line ${name}`, words);
    this.own[name] = this.arenas[name].buffer;
  }

  private encode(encoder: GPUCommandEncoder, hostVertices: number): void {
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
    this.context.dispatchThreads(pass, blocks.count, WORKGROUP_SIZE);
    tessellate(0);
    const levels = scanLevels(blocks.count);
    for (let level = 0; level < SCAN_LEVELS; level++) {
      this.begin(pass, 'scan', level);
      this.context.dispatchThreads(
        pass,
        level + 1 < SCAN_LEVELS ? levels[level + 2] - levels[level + 1] : 1,
        WORKGROUP_SIZE,
      );
    }
    tessellate(1);
    if (blocks.loops > 0) {
      this.begin(pass, 'seam');
      this.context.dispatchThreads(pass, blocks.count, WORKGROUP_SIZE);
    }
    if (hostVertices > 0) {
      this.begin(pass, 'insert');
      this.context.dispatchThreads(pass, hostVertices, WORKGROUP_SIZE);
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
    this.context.dispatchThreads(pass, size / 4, WORKGROUP_SIZE);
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
            buffer: name in this.own ? this.own[name as Own] : this.curves.buffer(name as (typeof SHARED)[number]),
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
