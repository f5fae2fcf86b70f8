import { checkInteger, checkResult, isList } from '../../core/check.js';
import { DeboorError } from '../../core/errors.js';
import { flattenSplines } from '../../core/flat-curves.js';
import type { EvaluateOptions } from '../../core/settings.js';
import { checkSpline, type Spline } from '../../core/spline.js';
import { flattenCurves, type SplineSet } from '../../core/spline-set.js';
import { Arena } from '../device/arena.js';
import { type Context, USAGE } from '../device/context.js';
import { isGpuBuffer } from '../device/point-buffer.js';
import { computeAndRead } from '../device/read-buffer.js';
import { Resource } from '../device/resource.js';
import { encodePages, Page, type Slot } from '../dispatch/page.js';
import { RecordMaker } from '../dispatch/record-maker.js';
import { type BatchSamples, batchJob } from '../plan/batch-job.js';
import { type Coordinates, coordinatesFor } from '../plan/coordinates.js';
import type { Job } from '../plan/job.js';
import { NONE } from '../plan/layout.js';
import type { Packet } from '../plan/packet.js';
import { aboutCurve, Planner } from '../plan/planner.js';
import { PointLayout } from './point-layout.js';

/** Curves that stay on the GPU. Made by `gpu.upload`. */
export class Batch extends Resource {
  /** Every curve's samples as flat f32, one curve after another. Usable as a storage or vertex buffer. */
  readonly output: GPUBuffer;
  /** Curve i fills the floats from `offsets[i]` up to `offsets[i + 1]`. */
  readonly offsets: readonly number[];
  private readonly samples: BatchSamples;
  private readonly options: EvaluateOptions;
  private readonly shared: Pick<Job, 'derivative' | 'origin' | 'density'>;
  private readonly layout: PointLayout;
  private readonly records: RecordMaker;
  private readonly pages: Page[];
  /** The slots of each curve that has been updated. The others are where `upload` put them. */
  private readonly slots = new Map<number, Slot[]>();
  /** Where each curve's points start in what `setPoints` was given; NONE for a curve that was updated since. */
  private pointStarts: Arena | undefined;
  private arePointStartsCurrent = false;
  /** Records the reading of the buffer that `setPoints` was given, if it was given one. */
  private readPoints: ((encoder: GPUCommandEncoder) => void) | undefined;

  /** @internal */
  constructor(
    context: Context,
    splines: readonly Spline[] | SplineSet,
    samples: BatchSamples,
    options: EvaluateOptions = {},
  ) {
    super(context, 'The batch was disposed; upload the curves again.');
    const curves = flattenCurves(splines);
    const given = Array.isArray(splines) ? splines : undefined;
    const { job, offsets } = batchJob(context, curves, given, samples, options, { curve: 0, output: 0 });
    const { packets, coordinates } = this.plan(job);
    // Later updates must not see what the caller does to these afterwards.
    this.samples =
      typeof samples === 'function' ? samples : isList(samples) ? new Float64Array(samples) : { ...samples };
    this.options = { ...options, origin: options?.origin && Array.from(options.origin) };
    this.shared = { derivative: job.derivative, origin: job.origin, density: job.density };
    this.offsets = Object.freeze(offsets);
    this.layout = new PointLayout(curves);
    this.records = new RecordMaker(context, job.origin);

    const usage = USAGE.storage | USAGE.vertex | USAGE.copySource | USAGE.copyTarget;
    this.output = this.watch(() => context.createBuffer('batch output', 4 * Math.max(offsets[curves.size], 1), usage));
    this.pages = this.watch(() => packets.map((packet) => new Page(context, packet, [this.output])));
    const slots = this.pages.map((page) => page.firstSlot);
    this.watch(() => this.makeRecords(slots, coordinates));
  }

  /**
   * Records one compute pass that evaluates every curve into `output`. `descriptor` may ask for its timestamps.
   * If `setPoints` was given a buffer, the work that reads it comes first.
   */
  encode(encoder: GPUCommandEncoder, descriptor?: GPUComputePassDescriptor): void {
    this.checkEncoder(encoder);
    this.readPoints?.(encoder);
    encodePages(encoder, this.pages, descriptor);
  }

  /** Uploads one curve alone. Its degree, knots, size and weights may change, but not its part of `output`. */
  update(index: number, spline: Spline): void {
    this.checkOpen();
    const { context, offsets } = this;
    checkInteger(index, 'index', 0, offsets.length - 2, 'INVALID_ARGUMENT');
    checkSpline(spline, `splines[${index}]`);
    const curves = flattenSplines([spline]);
    const position = { curve: index, output: offsets[index] };
    const { job } = batchJob(context, curves, [spline], this.samples, this.options, position);
    const dimension = this.layout.dimensions[index];
    const count = (offsets[index + 1] - offsets[index]) / dimension;
    if (spline.dimension !== dimension || job.samplesOf(0).count !== count) {
      throw new DeboorError(
        'INVALID_ARGUMENT',
        `Curve ${index} has room for ${count} samples of dimension ${dimension}, not ` +
          `${job.samplesOf(0).count} of dimension ${spline.dimension}; upload a new batch.`,
      );
    }
    const { packets, coordinates } = this.plan({ ...job, density: this.shared.density });

    this.layout.replace(index, spline.basis);
    this.arePointStartsCurrent = false;
    this.watch(() => {
      if (this.readPoints) this.pointStarts?.write(index, Int32Array.of(NONE));
      this.makeRecords(this.place(index, packets), coordinates);
    });
  }

  /**
   * Moves every control point. `points` is flat, curve after curve, like `set.points`; knots and weights stay.
   * An array is copied now. A buffer of f32 is read at every `encode` and `read`, until the next call.
   */
  setPoints(points: ArrayLike<number> | GPUBuffer): void {
    this.checkOpen();
    const { layout, records, pages } = this;
    if (isGpuBuffer(points)) {
      const floats = layout.checkBuffer(points);
      this.readPoints = this.watch(() => records.follow(pages, points, floats, this.sendPointStarts()));
    } else {
      const coordinates = layout.checkArray(points, this.shared);
      this.readPoints = undefined;
      this.watch(() => records.remake(pages, coordinates, this.sendPointStarts()));
    }
  }

  /** Evaluates the batch as it is now, and copies `output` back. */
  async read(): Promise<Float32Array<ArrayBuffer>> {
    this.checkOpen();
    const { context, offsets, layout } = this;
    const mayOverflow = this.options.derivative || this.options.outside === 'extend' || this.readPoints;
    const encode = (encoder: GPUCommandEncoder): void => this.encode(encoder);
    const values = await computeAndRead(context, this.output, offsets[offsets.length - 1], encode, this.refusal());
    const bad = mayOverflow ? values.findIndex((value) => !Number.isFinite(value)) : -1;
    if (bad < 0) return values;
    const curve = offsets.findLastIndex((offset) => offset <= bad);
    try {
      checkResult(values.subarray(offsets[curve]), layout.dimensions[curve]);
    } catch (error) {
      throw aboutCurve({ position: { curve: 0, output: 0 } }, curve, error);
    }
    return values;
  }

  /** @internal */
  protected release(): void {
    for (const page of this.pages) page.release();
    this.records.release();
    this.pointStarts?.release();
    this.context.release(this.output);
  }

  private plan(job: Job): { packets: Packet[]; coordinates: Coordinates | undefined } {
    const planner = new Planner(job, this.context.tuning);
    const packets = planner.packets();
    return { packets, coordinates: coordinatesFor(job, packets, (visit) => planner.packets(0, Infinity, visit)) };
  }

  private makeRecords(slots: readonly Slot[], coordinates: Coordinates | undefined): void {
    this.records.makeNew(slots, coordinates);
    for (const { page } of slots) page.prepare();
  }

  /** Gives each packet a slot, one that the curve has if it fits, and empties the curve's others. */
  private place(curve: number, packets: readonly Packet[]): Slot[] {
    const owned = this.slots.get(curve) ?? this.pages.flatMap((page) => page.slotOf(curve) ?? []);
    this.slots.set(curve, owned);
    const unused = new Set(owned);
    const slots = packets.map((packet) => {
      for (const slot of unused) if (slot.page.refill(slot, packet) && unused.delete(slot)) return slot;
      owned.push(this.append(packet));
      return owned[owned.length - 1];
    });
    for (const slot of unused) slot.page.empty(slot);
    return slots;
  }

  private append(packet: Packet): Slot {
    for (const page of this.pages) {
      const slot = page.append(packet);
      if (slot) return slot;
    }
    const page = new Page(this.context, packet, [this.output]);
    this.pages.push(page);
    return page.firstSlot;
  }

  private sendPointStarts(): GPUBuffer {
    const { pointStarts } = this.layout.current();
    this.pointStarts ??= new Arena(this.context, 'point starts', pointStarts.length);
    if (!this.arePointStartsCurrent) this.pointStarts.write(0, pointStarts);
    this.arePointStartsCurrent = true;
    return this.pointStarts.buffer;
  }
}
