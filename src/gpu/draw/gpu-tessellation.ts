import { vertexFloats } from '../../draw/polylines.js';
import { isSameView, type View } from '../../draw/view.js';
import type { Context } from '../device/context.js';
import { computeAndRead } from '../device/read-buffer.js';
import type { CurveBuffers } from './curve-buffers.js';
import { type HostBlocks, tessellateOnHost } from './host-blocks.js';
import { maxVertices } from './limits.js';
import { Passes } from './passes.js';
import { survey } from './survey.js';
import { viewUniform } from './view-uniform.js';

/** A bound up to this many vertices is met in full. Past it, and with no bound, the buffer starts from a guess. */
const CHEAP_VERTICES = 2 ** 21;
const GUESS = { least: 2 ** 18, perSpan: 16 };
const NO_HOST_BLOCKS: HostBlocks = { rows: /* @__PURE__ */ new Uint32Array(), blocks: 0, vertices: 0, chords: 0 };

/** One camera's chords, made on the GPU, and the arguments of the indirect draw that shows them. */
export class GpuTessellation {
  /** It serves the curves only while they stay styled, or plain. */
  readonly isStyled: boolean;
  /** The most vertices that the buffer may grow to. */
  ceiling: number;
  private readonly context: Context;
  private readonly passes: Passes;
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
    this.passes = new Passes(curves, this.isStyled);
    this.ceiling = maxVertices(this.context, this.isStyled);
  }

  /** Laid out as in `Polylines`. Replaced when it grows. */
  get vertices(): GPUBuffer {
    return this.passes.own.vertices;
  }

  get draw(): GPUBuffer {
    return this.passes.own.draw;
  }

  private get capacity(): number {
    return Math.min((this.passes.own.vertices?.size ?? 0) / (4 * vertexFloats(this.isStyled)), this.ceiling);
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
      const vertices = Math.min(Math.max(planned, this.wanted), this.ceiling);
      this.passes.reserve(4 * vertexFloats(this.isStyled) * vertices, host.rows.byteLength);
      const counts = { capacity: this.capacity, hostBlocks: host.blocks, hostVertices: host.vertices };
      this.passes.submit(viewUniform(curves, view, origin, counts), host);
    };
    context.watch(work).then(curves.fail);
    this.view = view;
    this.version = curves.version;
    if (host.vertices + vertexBound > this.capacity && this.capacity < this.ceiling) this.checkLater();
  }

  /** Reads back what the last view came to. */
  async read(): Promise<{ chords: number; wanted: number }> {
    const { context, host } = this;
    const { own } = this.passes;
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
    this.passes.release();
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
}
