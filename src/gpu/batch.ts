import { checkInteger, checkResult, isList } from '../core/check.js';
import { DeboorError, show } from '../core/errors.js';
import { Grid } from '../core/grid.js';
import { checkSamples, type Samples, type Sampling, sampleCount } from '../core/samples.js';
import { type EvaluateOptions, type Settings, splineSettings } from '../core/settings.js';
import { checkSpline, type Spline } from '../core/spline.js';
import { type BufferSamples, checkBufferSamples, isBufferSamples, wrapsOnGpu } from './buffer-samples.js';
import type { Context } from './device/context.js';
import { computeAndRead } from './device/read-buffer.js';
import type { PlacedPart } from './group.js';
import { planJob } from './plan.js';
import { checkResidentSize, placeJob, Resident } from './resident.js';
import { bufferJob } from './scattered-job.js';
import { curveSubject } from './subjects.js';
import { lanesFor } from './tiled-job.js';

/** The same samples for every curve, or a function that gives each its own. A grid defaults to each curve's domain. */
export type BatchSamples = Samples | BufferSamples | ((spline: Spline, index: number) => Samples | BufferSamples);

interface Request {
  spline: Spline;
  settings: Settings;
  sampling: Sampling | Required<BufferSamples>;
  count: number;
}

/** Curves that stay on the GPU. Made by `gpu.upload`. */
export class Batch {
  /** Every curve's samples as flat f32, one curve after another. Usable as a storage or vertex buffer. */
  readonly output: GPUBuffer;
  /** Curve i fills the floats from `offsets[i]` up to `offsets[i + 1]`. */
  readonly offsets: readonly number[];
  private readonly context: Context;
  private readonly samples: BatchSamples;
  private readonly options: EvaluateOptions;
  private readonly dimensions: number[];
  private readonly lanes: number;
  private readonly resident: Resident;
  private disposed = false;

  /** @internal */
  constructor(
    context: Context,
    splines: readonly Spline[],
    samples: BatchSamples,
    options: EvaluateOptions | undefined,
  ) {
    if (!Array.isArray(splines)) {
      throw new DeboorError('INVALID_ARGUMENT', `splines is ${show(splines)}; pass an array of Spline.`);
    }
    this.context = context;
    this.samples = samples;
    this.options = options === undefined ? {} : options;
    const requests = Array.from(splines, (spline, index) => this.check(spline, index));
    // Later updates must not see what the caller does to these afterwards.
    this.samples =
      typeof samples === 'function' ? samples : isList(samples) ? Float64Array.from(samples) : { ...samples };
    this.options = { ...options, origin: options?.origin && Array.from(options.origin) };

    const offsets = [0];
    let gridSamples = 0;
    let gridSpans = 0;
    for (const { spline, sampling, count } of requests) {
      offsets.push(offsets[offsets.length - 1] + count * spline.dimension);
      if (sampling instanceof Grid) {
        gridSamples += sampling.count;
        gridSpans += spline.basis.size - spline.degree;
      }
    }
    checkResidentSize(context, offsets[requests.length]);
    this.offsets = Object.freeze(offsets);
    this.dimensions = requests.map(({ spline }) => spline.dimension);
    this.lanes = lanesFor(gridSamples / gridSpans, context.tuning);
    const curves = requests.map((request, index) => this.place(request, index));
    this.resident = new Resident(context, offsets[requests.length]);
    this.resident.setAll(curves);
    this.output = this.resident.output;
  }

  /** Records one compute pass that evaluates every curve into `output`. `descriptor` may ask for timestamps. */
  encode(encoder: GPUCommandEncoder, descriptor?: GPUComputePassDescriptor): void {
    this.checkOpen();
    if (typeof encoder?.beginComputePass !== 'function') {
      throw new DeboorError('INVALID_ARGUMENT', `encoder is ${show(encoder)}; pass device.createCommandEncoder().`);
    }
    this.resident.encode(encoder, descriptor);
  }

  /** Uploads one curve alone. Its degree, knots, size and weights may change, but not its share of `output`. */
  update(index: number, spline: Spline): void {
    this.checkOpen();
    checkInteger(index, 'index', 0, this.dimensions.length - 1, 'INVALID_ARGUMENT');
    const request = this.check(spline, index);
    const dimension = this.dimensions[index];
    const count = (this.offsets[index + 1] - this.offsets[index]) / dimension;
    if (spline.dimension !== dimension || request.count !== count) {
      throw new DeboorError(
        'INVALID_ARGUMENT',
        `Curve ${index} has room for ${count} samples of dimension ${dimension}, not ` +
          `${request.count} of dimension ${spline.dimension}; upload a new batch.`,
      );
    }
    this.resident.set(index, this.place(request, index));
  }

  /** Evaluates the batch as it is now, and copies `output` back. */
  async read(): Promise<Float32Array<ArrayBuffer>> {
    this.checkOpen();
    const { context, resident, offsets } = this;
    const encode = (encoder: GPUCommandEncoder): void => resident.encode(encoder);
    const values = await computeAndRead(context, this.output, offsets[offsets.length - 1], encode, resident.checked);
    if (this.options.derivative || this.options.outside === 'extend') {
      this.dimensions.forEach((dimension, index) => {
        aboutCurve(index, () => checkResult(values.subarray(offsets[index], offsets[index + 1]), dimension));
      });
    }
    return values;
  }

  dispose(): void {
    this.disposed = true;
    this.resident.release();
  }

  private checkOpen(): void {
    if (this.disposed) throw new DeboorError('DISPOSED', 'The batch was disposed; upload the curves again.');
    this.context.checkOpen();
  }

  private check(spline: Spline, index: number): Request {
    checkSpline(spline, `splines[${index}]`);
    return aboutCurve(index, () => {
      const settings = splineSettings(spline, this.options);
      const samples = typeof this.samples === 'function' ? this.samples(spline, index) : this.samples;
      if (isBufferSamples(samples)) {
        const sampling = checkBufferSamples(samples, 4 * this.context.tuning.partBytes);
        return { spline, settings, sampling, count: sampling.count };
      }
      const sampling = checkSamples(samples, spline.basis, settings.outside);
      // A function may hand back one array again and again, refilled.
      const isReused = typeof this.samples === 'function' && !(sampling instanceof Grid);
      return { spline, settings, sampling: isReused ? sampling.slice() : sampling, count: sampleCount(sampling) };
    });
  }

  private place({ spline, settings, sampling }: Request, index: number): PlacedPart[] {
    const { tuning } = this.context;
    return aboutCurve(index, () => {
      const subject = curveSubject(spline, settings);
      const job = isBufferSamples(sampling)
        ? bufferJob(subject, sampling, wrapsOnGpu(settings.outside), tuning)
        : planJob(subject, sampling, settings.outside, tuning, this.lanes);
      return placeJob(job, this.offsets[index], tuning);
    });
  }
}

function aboutCurve<Result>(index: number, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof DeboorError)) throw error;
    throw new DeboorError(error.code, `splines[${index}]: ${error.message}`, { cause: error });
  }
}
