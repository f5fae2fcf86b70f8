import { checkInteger } from '../core/check.js';
import { DeboorError, show } from '../core/errors.js';
import { type EvaluateOptions, splineSettings } from '../core/settings.js';
import { checkSpline, type Spline } from '../core/spline.js';
import { wrapsOnGpu } from './buffer-samples.js';
import { type Context, USAGE } from './device/context.js';
import { functionCode } from './kernels.js';
import { checkSearchable, searchTable } from './search-table.js';
import { curveSubject } from './subjects.js';

export interface ShaderOptions extends EvaluateOptions {
  /** The WGSL function's name, and the prefix of everything else that the code declares. Default 'spline'. */
  name?: string;
  /** Where `buffer` is bound, as read-only storage. Both default to 0. */
  group?: number;
  binding?: number;
}

/** A curve as a function for your own WGSL. Made by `gpu.shader`. */
export class SplineShader {
  /** Declares `fn name(t: f32)`, which returns an f32 or a vector of the curve's dimension. */
  readonly code: string;
  readonly buffer: GPUBuffer;
  private readonly context: Context;
  private readonly options: ShaderOptions;
  private disposed = false;

  /** @internal */
  constructor(context: Context, spline: Spline, options: ShaderOptions = {}) {
    checkSpline(spline);
    const { origin } = splineSettings(spline, options);
    this.context = context;
    this.options = { ...options, origin };
    const { code, table } = this.prepare(spline);
    this.code = code;
    this.buffer = context.createBuffer('shader table', table.buffer.byteLength, USAGE.storage | USAGE.copyTarget);
    context.device.queue.writeBuffer(this.buffer, 0, table);
  }

  /** Swaps in a curve that the same code and buffer serve: the same degree, dimension and kind, and no more points. */
  update(spline: Spline): void {
    if (this.disposed) throw new DeboorError('DISPOSED', 'The shader was disposed; call gpu.shader again.');
    this.context.checkOpen();
    checkSpline(spline);
    const { code, table } = this.prepare(spline);
    if (code !== this.code || table.byteLength > this.buffer.size) {
      throw new DeboorError(
        'INVALID_ARGUMENT',
        'The spline needs other code or a larger buffer; call gpu.shader again.',
      );
    }
    this.context.device.queue.writeBuffer(this.buffer, 0, table);
  }

  dispose(): void {
    this.disposed = true;
    this.context.release(this.buffer);
  }

  private prepare(spline: Spline): { code: string; table: Uint32Array<ArrayBuffer> } {
    const { name = 'spline', group = 0, binding = 0 } = this.options;
    if (typeof name !== 'string' || !/^[a-z]\w*$/i.test(name)) {
      throw new DeboorError('INVALID_OPTION', `name is ${show(name)}; pass a WGSL identifier.`);
    }
    checkInteger(group, 'group', 0, Infinity, 'INVALID_OPTION');
    checkInteger(binding, 'binding', 0, Infinity, 'INVALID_OPTION');
    const settings = splineSettings(spline, this.options);
    const subject = curveSubject(spline, settings);
    checkSearchable(subject, this.context.tuning);
    return {
      code: functionCode(subject.formula, name, group, binding),
      table: searchTable(subject, wrapsOnGpu(settings.outside)),
    };
  }
}
