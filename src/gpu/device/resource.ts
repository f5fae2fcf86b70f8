import { DeboorError, show } from '../../core/errors.js';
import type { Context } from './context.js';

/** Something that stays on the GPU until it is disposed. The device reports a refusal late, and this keeps it. */
export abstract class Resource {
  /** @internal */
  protected readonly context: Context;
  private readonly disposedMessage: string;
  private checked: Promise<unknown> = Promise.resolve();
  private failure: DeboorError | undefined;

  /** @internal */
  constructor(context: Context, disposedMessage: string) {
    this.context = context;
    this.disposedMessage = disposedMessage;
  }

  /** Resolves once the device has accepted every upload so far. If it refused one, this and every later call fail. */
  async ready(): Promise<void> {
    this.checkOpen();
    await this.context.whileOpen(this.checked);
    this.checkOpen();
  }

  dispose(): void {
    this.failure = new DeboorError('DISPOSED', this.disposedMessage);
    this.release();
  }

  /** @internal */
  protected abstract release(): void;

  /** @internal Runs work that may allocate, now. */
  protected watch<Result>(work: () => Result): Result {
    let result: Result | undefined;
    const watched = this.context.watch(() => {
      result = work();
    });
    this.checked = this.checked.then(async () => {
      const refusal = await watched;
      this.failure ??= refusal;
    });
    return result as Result;
  }

  /** @internal The refusal that the uploads so far will have met, if any. */
  protected async refusal(): Promise<DeboorError | undefined> {
    await this.checked;
    return this.failure?.code === 'DISPOSED' ? undefined : this.failure;
  }

  /** @internal */
  protected checkOpen(): void {
    if (this.failure?.code !== 'DISPOSED') this.context.checkOpen();
    if (this.failure) throw this.failure;
  }

  /** @internal */
  protected checkEncoder(encoder: GPUCommandEncoder): void {
    this.checkOpen();
    if (typeof encoder?.beginComputePass !== 'function') {
      throw new DeboorError('INVALID_ARGUMENT', `encoder is ${show(encoder)}; pass device.createCommandEncoder().`);
    }
  }
}
