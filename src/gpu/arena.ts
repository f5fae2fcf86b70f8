import { type Context, USAGE } from './device/context.js';

/** A stretch of an arena, in words. */
export interface Plot {
  readonly at: number;
  readonly length: number;
}

/** A storage buffer that grows at its end. Writes wait for `flush`, which sends neighbouring ones together. */
export class Arena {
  /** Words handed out. */
  used = 0;
  private readonly context: Context;
  private readonly label: string;
  /** The last is current. Outgrown ones stay, since commands that are encoded but not yet submitted may use them. */
  private readonly buffers: GPUBuffer[] = [];
  private pending: { at: number; end: number; pieces: Uint32Array<ArrayBuffer>[] }[] = [];

  constructor(context: Context, label: string) {
    this.context = context;
    this.label = label;
  }

  get binding(): GPUBufferBinding | undefined {
    return this.used > 0 ? { buffer: this.buffers[this.buffers.length - 1], size: 4 * this.used } : undefined;
  }

  hasRoom(length: number): boolean {
    return 4 * (this.used + length) <= this.maxBytes;
  }

  allocate(length: number): Plot {
    this.used += length;
    return { at: this.used - length, length };
  }

  write(at: number, words: Uint32Array<ArrayBuffer>): void {
    const previous = this.pending[this.pending.length - 1];
    if (previous?.end === at) {
      previous.end += words.length;
      previous.pieces.push(words);
    } else {
      this.pending.push({ at, end: at + words.length, pieces: [words] });
    }
  }

  flush(): void {
    if (this.used === 0) return;
    const buffer = this.grow();
    for (const { at, end, pieces } of this.pending) {
      this.context.device.queue.writeBuffer(buffer, 4 * at, pieces.length === 1 ? pieces[0] : join(pieces, end - at));
    }
    this.pending = [];
  }

  release(): void {
    for (const buffer of this.buffers) this.context.release(buffer);
  }

  private get maxBytes(): number {
    return 4 * this.context.tuning.partBytes;
  }

  private grow(): GPUBuffer {
    const current = this.buffers.at(-1);
    if (current && current.size >= 4 * this.used) return current;
    const size = Math.min((current ? 8 : 4) * this.used, this.maxBytes);
    const grown = this.context.createBuffer(this.label, size, USAGE.storage | USAGE.copySource | USAGE.copyTarget);
    this.buffers.push(grown);
    if (current) {
      const { device } = this.context;
      const encoder = device.createCommandEncoder();
      encoder.copyBufferToBuffer(current, 0, grown, 0, current.size);
      device.queue.submit([encoder.finish()]);
    }
    return grown;
  }
}

function join(pieces: readonly Uint32Array[], length: number): Uint32Array<ArrayBuffer> {
  const joined = new Uint32Array(length);
  let at = 0;
  for (const piece of pieces) {
    joined.set(piece, at);
    at += piece.length;
  }
  return joined;
}
