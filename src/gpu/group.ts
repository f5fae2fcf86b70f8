import { Arena, type Plot } from './arena.js';
import type { Context } from './device/context.js';
import { ITEM_WORDS, PARAMETER_WORD, type Part } from './job.js';
import { BINDING, type Variant, variantKey } from './kernels.js';

/** A part and the floats of the shared output that it writes. */
export interface PlacedPart {
  readonly part: Part;
  readonly variant: Variant;
  readonly outputBegin: number;
  readonly outputEnd: number;
}

/** The room that one part has in a group. */
export interface Slot {
  readonly group: Group;
  readonly items: Plot;
  readonly table: Plot;
  readonly parameters: Plot;
}

/** Parts that one dispatch computes: they share a kernel, and their output fits in one binding. */
export class Group {
  private readonly context: Context;
  private readonly variant: Variant;
  private readonly key: string;
  private readonly output: Required<GPUBufferBinding>;
  private readonly items: Arena;
  private readonly table: Arena;
  private readonly parameters: Arena;
  private readonly callerParameters: GPUBufferBinding | undefined;
  private bindGroup: GPUBindGroup | undefined;
  private readonly filled = new Set<Slot>();

  constructor(context: Context, { part, variant, outputBegin, outputEnd }: PlacedPart, output: GPUBuffer) {
    const { minStorageBufferOffsetAlignment: alignment } = context.device.limits;
    const reach = 4 * context.tuning.partBytes;
    const offset = 4 * outputEnd <= reach ? 0 : Math.floor((4 * outputBegin) / alignment) * alignment;
    this.context = context;
    this.variant = variant;
    this.key = variantKey(variant);
    this.output = { buffer: output, offset, size: Math.min(output.size - offset, reach) };
    const buffer = part.parameterBuffer;
    this.callerParameters = buffer && { buffer, size: Math.min(buffer.size - (buffer.size % 4), reach) };
    this.items = new Arena(context, 'items');
    this.table = new Arena(context, 'table');
    this.parameters = new Arena(context, 'parameters');
  }

  /** A new slot, `headroom` times the part's size, unless the part doesn't belong here or the group is full. */
  allocate(placed: PlacedPart, headroom: number): Slot | undefined {
    const { items, table, parameters } = placed.part;
    const room = (words: number): number => words + Math.ceil((words * (headroom - 1)) / ITEM_WORDS) * ITEM_WORDS;
    const [itemWords, tableWords, parameterWords] = [items.length, table.length, parameters?.length ?? 0].map(room);
    const hasRoom =
      this.items.hasRoom(itemWords) && this.table.hasRoom(tableWords) && this.parameters.hasRoom(parameterWords);
    if (!hasRoom || !this.serves(placed)) return undefined;
    this.bindGroup = undefined;
    return {
      group: this,
      items: this.items.allocate(itemWords),
      table: this.table.allocate(tableWords),
      parameters: this.parameters.allocate(parameterWords),
    };
  }

  fits(slot: Slot, placed: PlacedPart): boolean {
    const { items, table, parameters } = placed.part;
    const hasRoom = items.length <= slot.items.length && table.length <= slot.table.length;
    return hasRoom && (parameters?.length ?? 0) <= slot.parameters.length && this.serves(placed);
  }

  fill(slot: Slot, { part, outputBegin }: PlacedPart): void {
    // Items beyond the part's own stay zero, and a zero item computes nothing.
    const items = new Uint32Array(slot.items.length);
    items.set(part.items);
    for (let at = 0; at < part.items.length; at += ITEM_WORDS) {
      items[at] += slot.table.at / 4;
      items[at + 1] += outputBegin - this.output.offset / 4;
      if (part.parameters) items[at + PARAMETER_WORD] += slot.parameters.at / 2;
    }
    this.items.write(slot.items.at, items);
    this.table.write(slot.table.at, part.table);
    if (part.parameters) this.parameters.write(slot.parameters.at, part.parameters);
    this.filled.add(slot);
  }

  empty(slot: Slot): void {
    if (this.filled.delete(slot)) this.items.write(slot.items.at, new Uint32Array(slot.items.length));
  }

  flush(): void {
    for (const arena of [this.items, this.table, this.parameters]) arena.flush();
    if (this.bindGroup) return;
    const bindings: (GPUBufferBinding | undefined)[] = [];
    bindings[BINDING.table] = this.table.binding;
    bindings[BINDING.items] = this.items.binding;
    bindings[BINDING.parameters] = this.callerParameters ?? this.parameters.binding;
    bindings[BINDING.output] = this.output;
    this.bindGroup = this.context.bindGroup(this.context.pipeline(this.variant), bindings);
  }

  encode(pass: GPUComputePassEncoder): void {
    if (this.filled.size === 0) return;
    pass.setPipeline(this.context.pipeline(this.variant));
    pass.setBindGroup(0, this.bindGroup as GPUBindGroup);
    this.context.dispatchItems(pass, this.variant, this.items.used);
  }

  release(): void {
    for (const arena of [this.items, this.table, this.parameters]) arena.release();
  }

  private serves({ part, variant, outputBegin, outputEnd }: PlacedPart): boolean {
    const { offset, size } = this.output;
    if (part.parameterBuffer !== this.callerParameters?.buffer) return false;
    return 4 * outputBegin >= offset && 4 * outputEnd <= offset + size && variantKey(variant) === this.key;
  }
}
