import { Arena } from '../device/arena.js';
import { type Context, USAGE } from '../device/context.js';
import { NONE, PIECE, PIECE_WORDS, ROW_WORDS, TILE_WORDS } from '../plan/layout.js';
import { ALIGNMENT, type Packet } from '../plan/packet.js';
import type { Variant } from '../plan/variant.js';
import { ARENAS, type Contents, type Extent, extent, extentOf, findCurve, relocate } from './extents.js';
import { knotKernel, type PointFormat, pointKernel, repeatKernel, sampleKernel } from './kernels.js';

/** The room that one packet has in a page. */
export interface Slot {
  readonly page: Page;
  readonly at: Extent;
  readonly room: Extent;
  isFilled: boolean;
}

/** Coordinates on the GPU: those of the spans whose points start from index `start` up to `start + size`. */
export interface PointWindow extends PointFormat {
  readonly coordinates: GPUBufferBinding;
  readonly start: number;
  readonly size: number;
  readonly origin: Float64Array | undefined;
  /** Where each curve's points start, if not where its pieces say. */
  readonly pointStarts: GPUBuffer | undefined;
}

/** A curve that outgrows its room gets this much more than it needs, so that what it leaves behind stays small. */
const GROWTH = 1.25;
/** An arena starts with this much to spare and a sixteenth more, so that updates seldom make it grow. */
const LEAST_SPARE_WORDS = 1024;
const UNIFORM_WORDS = 24;
const ORIGIN_WORD = 16;

/** The buffers of one dispatch: curves that share a kernel, and whose output fits in one binding. */
export class Page {
  readonly variant: Variant;
  readonly arenas: Record<keyof Extent, Arena>;
  /** That of the packet which the page was made for. */
  readonly firstSlot: Slot;
  private readonly laneBits: number;
  private readonly parameters: GPUBuffer | undefined;
  private readonly recordWords: number;
  private readonly outputStart: number;
  private readonly outputs: GPUBufferBinding[];
  /** One for work that is submitted at once, and then one for each window of a buffer that `encode` reads. */
  private readonly uniforms: GPUBuffer[] = [];
  private readonly first: Contents & { curveOutput: number };
  /** The first packet's curve if it has just one, otherwise NONE. */
  private readonly onlyCurve: number;
  private filledTiles = 0;
  private bindGroup: GPUBindGroup | undefined;

  /** `outputs` is the values, and for a tabulation the first functions. Without any the page only makes records. */
  constructor(
    private readonly context: Context,
    packet: Packet,
    outputs: readonly GPUBuffer[],
  ) {
    const { variant, outputBegin, outputEnd, copies } = packet;
    const { pageBytes } = context.tuning;
    this.variant = variant;
    this.laneBits = packet.tiling.laneBits;
    this.parameters = packet.parameters;
    this.recordWords = ROW_WORDS * variant.recordRows;
    const unitBytes = (4 * variant.width) / variant.stride;
    this.outputStart = unitBytes * outputEnd <= pageBytes ? 0 : outputBegin - (outputBegin % ALIGNMENT);
    this.outputs = outputs.map((buffer, index) => {
      const offset = (index === 0 ? unitBytes : 4) * this.outputStart;
      return { buffer, offset, size: Math.min(buffer.size - offset, pageBytes) };
    });

    const room = extentOf(packet);
    const [pieces, tiles] = [packet.pieces.view(), packet.tiles.length / TILE_WORDS];
    this.onlyCurve =
      copies === 1 && pieces.at(PIECE.curve - PIECE_WORDS) === pieces[PIECE.curve] ? pieces[PIECE.curve] : NONE;
    const arena = (name: keyof Extent): [string, Arena] => {
      // A buffer that is written only in part must be cleared first, and one large curve has no use for the rest.
      const isExact = this.onlyCurve !== NONE && room[name] > 64 * LEAST_SPARE_WORDS;
      const spare = isExact ? 0 : LEAST_SPARE_WORDS + ROW_WORDS * (room[name] >> 6);
      return [name, new Arena(context, name, room[name], Math.min(spare, pageBytes / 4 - room[name]))];
    };
    this.arenas = Object.fromEntries(ARENAS.map(arena)) as Page['arenas'];
    this.first = { pieces, tiles, copies, curveOutput: (outputEnd - outputBegin) / copies };
    this.firstSlot = { page: this, at: extent(() => 0), room, isFilled: false };
    this.fill(this.firstSlot, packet);
  }

  /** Replaces everything with another packet of the same variant and tiling. */
  reload(packet: Packet): void {
    Object.assign(this.firstSlot.room, extentOf(packet));
    for (const name of ARENAS) this.arenas[name].reset(this.firstSlot.room[name]);
    this.bindGroup = undefined;
    this.fill(this.firstSlot, packet);
  }

  /** The room that a curve has in the first packet. */
  slotOf(curve: number): Slot | undefined {
    if (curve === this.onlyCurve) return this.firstSlot;
    const found = findCurve(this.first, curve, this.recordWords);
    return found && { page: this, ...found, isFilled: true };
  }

  /** Puts a packet in a slot, if it fits there with no buffer replaced: commands already encoded then see it. */
  refill(slot: Slot, packet: Packet): boolean {
    const needed = extentOf(packet);
    const { room, at } = slot;
    const outgrown = (['table', 'doubles'] as const).filter((name) => needed[name] > room[name]);
    const fits = needed.tiles <= room.tiles && needed.pieces === room.pieces && needed.records <= room.records;
    const hasSpare = (name: keyof Extent): boolean =>
      this.arenas[name].hasSpare(needed[name]) && this.hasRoom(name, needed[name]);
    if (!fits || !this.serves(packet) || !outgrown.every(hasSpare)) return false;
    for (const name of outgrown) {
      room[name] = needed[name];
      at[name] = this.arenas[name].allocate(needed[name]);
    }
    this.fill(slot, packet, true);
    return true;
  }

  /** Puts a packet in a new slot at the end, unless it doesn't belong here or the page is full. */
  append(packet: Packet): Slot | undefined {
    const needed = extentOf(packet);
    const units = { tiles: TILE_WORDS, pieces: 0, records: this.recordWords, table: ROW_WORDS, doubles: 2 };
    const room = extent((name) => units[name] * Math.ceil((GROWTH * needed[name]) / units[name]) || needed[name]);
    if (!this.serves(packet) || !ARENAS.every((name) => this.hasRoom(name, room[name]))) return undefined;
    const slot = { page: this, at: extent((name) => this.arenas[name].allocate(room[name])), room, isFilled: false };
    this.bindGroup = undefined;
    this.fill(slot, packet, true);
    return slot;
  }

  empty(slot: Slot): void {
    if (!slot.isFilled) return;
    slot.isFilled = false;
    this.filledTiles -= slot.room.tiles;
    this.arenas.tiles.write(slot.at.tiles, new Int32Array(slot.room.tiles));
  }

  /**
   * Records the work that makes a newly filled slot's records: everything if `isNew`, otherwise only what depends on
   * the points. The uniforms that it writes serve one such call, so submit it before the next.
   */
  makeRecords(pass: GPUComputePassEncoder, slot: Slot | undefined, isNew: boolean, window?: PointWindow): void {
    const { context, arenas, variant } = this;
    const [at, words] = slot ? [slot.at.records, slot.room.records] : [0, arenas.records.used];
    const uniform = this.writeUniform(0, at, words, window);
    if (isNew && slot === this.firstSlot && this.first.copies > 1) {
      const bindings = [uniform, arenas.pieces.buffer, arenas.tiles.buffer].map((buffer) => ({ buffer }));
      context.dispatch(pass, repeatKernel(context.tuning), bindings, this.first.copies * this.first.tiles);
    }
    const knots = isNew && knotKernel(variant, context.tuning);
    if (knots) context.dispatch(pass, knots, this.recordBindings(uniform), words / this.recordWords);
    if (window) this.dispatchPoints(pass, uniform, window, words);
  }

  /** Makes ready for `encodeWindow`. */
  prepareWindow(index: number, window: PointWindow): void {
    const { key, code } = pointKernel(this.variant, window, this.context.tuning);
    this.context.pipelineFor(key, code);
    this.writeUniform(1 + index, 0, this.arenas.records.used, window);
  }

  /** Records the work that remakes records from a window. A page made since `prepareWindow` has no curve to remake. */
  encodeWindow(pass: GPUComputePassEncoder, index: number, window: PointWindow): void {
    const uniform = this.uniforms[1 + index];
    if (uniform && this.filledTiles > 0) this.dispatchPoints(pass, uniform, window, this.arenas.records.used);
  }

  /** Makes ready for `encode`, which then allocates nothing. */
  prepare(): void {
    if (this.bindGroup) return;
    const { context, parameters } = this;
    const { tiles, table, doubles, records } = this.arenas;
    const bound = parameters && { buffer: parameters, size: Math.min(parameters.size & ~3, context.tuning.pageBytes) };
    this.bindGroup = context.bindGroup(this.pipeline, [
      { buffer: this.uniforms[0] },
      { buffer: tiles.buffer, size: 4 * tiles.used },
      { buffer: table.buffer },
      this.variant.locator === 'list' ? { buffer: doubles.buffer } : bound,
      { buffer: records.buffer },
      ...this.outputs,
    ]);
  }

  /** Records the one dispatch that evaluates its samples. */
  encode(pass: GPUComputePassEncoder): void {
    if (this.filledTiles === 0) return;
    pass.setPipeline(this.pipeline);
    pass.setBindGroup(0, this.bindGroup as GPUBindGroup);
    this.context.dispatchThreads(pass, (this.arenas.tiles.used / TILE_WORDS) * 2 ** this.laneBits);
  }

  release(): void {
    for (const name of ARENAS) this.arenas[name].release();
    for (const uniform of this.uniforms) this.context.release(uniform);
  }

  private get pipeline(): GPUComputePipeline {
    const { key, code } = sampleKernel(this.variant, this.context.tuning);
    return this.context.pipelineFor(key, code);
  }

  private hasRoom(name: keyof Extent, words: number): boolean {
    return 4 * (this.arenas[name].used + words) <= this.context.tuning.pageBytes;
  }

  private serves({ variant, parameters, outputBegin, outputEnd }: Packet): boolean {
    const isInReach =
      outputBegin >= this.outputStart && 4 * (outputEnd - this.outputStart) <= (this.outputs[0].size ?? 0);
    return variant.id === this.variant.id && parameters === this.parameters && isInReach;
  }

  private fill(slot: Slot, packet: Packet, isUpdate = false): void {
    const { arenas } = this;
    const { at, room } = slot;
    const { tiles, pieces } = isUpdate
      ? relocate(packet, at, room)
      : { tiles: packet.tiles.view(), pieces: packet.pieces.view() };
    arenas.tiles.write(at.tiles, tiles);
    arenas.pieces.write(at.pieces, pieces);
    arenas.table.write(at.table, packet.table.view());
    arenas.doubles.write(at.doubles, packet.doubles.view());
    if (!slot.isFilled) this.filledTiles += room.tiles;
    slot.isFilled = true;
  }

  private dispatchPoints(pass: GPUComputePassEncoder, uniform: GPUBuffer, window: PointWindow, words: number): void {
    const { context } = this;
    const pointStarts = { buffer: window.pointStarts ?? this.arenas.pieces.buffer };
    const bindings = [...this.recordBindings(uniform), window.coordinates, pointStarts];
    context.dispatch(pass, pointKernel(this.variant, window, context.tuning), bindings, words / this.recordWords);
  }

  private recordBindings(uniform: GPUBuffer): GPUBufferBinding[] {
    const { pieces, table, doubles, records } = this.arenas;
    return [uniform, pieces.buffer, table.buffer, doubles.buffer, records.buffer].map((buffer) => ({ buffer }));
  }

  /** The twin of `Page` in page.wgsl. */
  private writeUniform(index: number, at: number, recordWords: number, window: PointWindow | undefined): GPUBuffer {
    const { context, variant } = this;
    const words = new Uint32Array(UNIFORM_WORDS);
    words.set([
      this.laneBits,
      this.outputStart,
      at / this.recordWords,
      recordWords / this.recordWords,
      this.arenas.pieces.used / PIECE_WORDS,
      variant.recordRows,
      variant.knotRows,
      variant.curveDegree,
      variant.degree,
      variant.derivative,
      variant.width,
      window?.start ?? 0,
      window?.size ?? 0,
      window?.pointStarts ? 1 : 0,
      this.first.tiles,
      this.first.curveOutput,
    ]);
    new Float64Array(words.buffer, 4 * ORIGIN_WORD).set(window?.origin ?? []);
    this.uniforms[index] ??= context.createBuffer('page', words.byteLength, USAGE.uniform | USAGE.copyTarget);
    context.device.queue.writeBuffer(this.uniforms[index], 0, words);
    return this.uniforms[index];
  }
}

export function encodePages(
  encoder: GPUCommandEncoder,
  pages: readonly Page[],
  descriptor?: GPUComputePassDescriptor,
): void {
  const pass = encoder.beginComputePass(descriptor);
  for (const page of pages) page.encode(pass);
  pass.end();
}
