import { type Context, USAGE } from './context.js';

const STORAGE = USAGE.storage | USAGE.copySource | USAGE.copyTarget;

/**
 * A storage buffer that grows and keeps its contents: the one allocator of GPU memory whose size changes.
 * Sizes and offsets are in 4-byte words. Call what may allocate inside `context.watch`.
 */
export class Arena {
  /** Replaced when the arena grows, so bind groups must then be made anew. */
  buffer: GPUBuffer;
  /** Words handed out. */
  used: number;
  /** They stay, since commands that are encoded but not yet submitted may use them. Doubling bounds their total. */
  private readonly outgrown: GPUBuffer[] = [];

  /** Starts with exactly `words` handed out, all zero, and room for `spare` more before it must grow. */
  constructor(
    private readonly context: Context,
    private readonly label: string,
    words = 0,
    spare = 0,
  ) {
    this.used = words;
    this.buffer = context.createBuffer(label, 4 * Math.max(words + spare, 16), STORAGE);
  }

  /** Whether the whole arena would still fit in one binding. */
  hasRoom(words: number): boolean {
    return 4 * (this.used + words) <= this.context.bindingBytes;
  }

  /** Whether `words` more would fit in the current buffer. */
  hasSpare(words: number): boolean {
    return 4 * (this.used + words) <= this.buffer.size;
  }

  /** Hands out `words` more at the end, and returns where they start. */
  allocate(words: number): number {
    const at = this.used;
    this.used += words;
    if (4 * this.used > this.buffer.size) {
      const current = this.buffer;
      this.buffer = this.context.createBuffer(this.label, Math.min(8 * this.used, this.context.bindingBytes), STORAGE);
      this.outgrown.push(current);
      if (at > 0) this.context.submit((encoder) => encoder.copyBufferToBuffer(current, 0, this.buffer, 0, 4 * at));
    }
    return at;
  }

  /** Takes back everything that was handed out, and hands out the first `words` again. Their contents are undefined. */
  reset(words: number): void {
    this.used = 0;
    this.allocate(words);
  }

  /** Frees the buffer at once, and takes an empty one of `words`. No command that is yet to be submitted may use the old. */
  replace(words: number): void {
    this.release();
    this.outgrown.length = this.used = 0;
    this.buffer = this.context.createBuffer(this.label, 4 * words, STORAGE);
  }

  write(at: number, data: ArrayBufferView): void {
    if (data.byteLength > 0)
      this.context.device.queue.writeBuffer(this.buffer, 4 * at, data as Uint8Array<ArrayBuffer>);
  }

  release(): void {
    for (const buffer of [this.buffer, ...this.outgrown]) this.context.release(buffer);
  }
}
