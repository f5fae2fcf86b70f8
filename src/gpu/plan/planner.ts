import { DeboorError } from '../../core/errors.js';
import { NO_WEIGHTS } from '../../core/flat-curves.js';
import { Grid } from '../../core/grid.js';
import type { Tuning } from '../device/tuning.js';
import { BufferRange } from './buffer-samples.js';
import { type CurveSamples, domainEnd, domainStart, type Job, spanCount, variantOf } from './job.js';
import { PIECE_WORDS } from './layout.js';
import { Packet } from './packet.js';
import { checkSearchable, isSearchable } from './search-table.js';
import { type Locator, type Variant, variantId } from './variant.js';

/** With more spans than this for each parameter, sending every span costs more than locating the few on the host. */
const SPANS_WORTH_SKIPPING = 16;

/** A table starts with room for this many runs for each span that is expected. */
const RUN_MARGIN = 1.05;

/** Called as each piece is added, while `packet.spans` describes it. */
export type PieceVisitor = (packet: Packet, curve: number) => void;

/** Cuts a job into packets. It throws for bad data, and touches no GPU. */
export class Planner {
  private readonly variants: Variant[] = [];

  constructor(
    readonly job: Job,
    private readonly tuning: Tuning,
  ) {}

  /** Picks the kernel for a curve. */
  variant(curve: number, samples: CurveSamples = this.job.samplesOf(curve)): Variant {
    if (samples instanceof Grid) return this.variantWith('runs', curve);
    const { curves, outside } = this.job;
    const spans = spanCount(curves, curve);
    if (samples instanceof BufferRange) {
      const variant = this.variantWith('buffer', curve);
      checkSearchable(spans, variant, this.tuning);
      return variant;
    }
    const variant = this.variantWith('list', curve);
    const isOutside = samples.least < domainStart(curves, curve) || samples.most > domainEnd(curves, curve);
    const hostLocates =
      ((outside === 'extend' || outside === 'zero') && isOutside) ||
      spans > SPANS_WORTH_SKIPPING * samples.count ||
      !isSearchable(spans, variant, this.tuning);
    return hostLocates ? this.variantWith('runs', curve) : variant;
  }

  /** One piece of the job's only curve, that writes from the output's start. It may stop before `end`. */
  chunk(begin: number, end: number): Packet {
    const samples = this.job.samplesOf(0);
    const runs = (this.job.spans * (end - begin)) / samples.count || 0;
    const packet = new Packet(this.job, this.variant(0), undefined, 0, this.tuning, RUN_MARGIN * runs);
    packet.add(0, samples, begin, end, 0, true);
    packet.alignTable();
    return packet;
  }

  /** Samples `from` up to `to` of every curve, one curve after another: a packet a variant, and more as they fill. */
  packets(from = 0, to = Infinity, visit?: PieceVisitor): Packet[] {
    const { job, tuning } = this;
    const { size } = job.curves;
    const packets: Packet[] = [];
    const openByBuffer = new Map<GPUBuffer | undefined, Packet[]>();
    let output = job.position?.output ?? 0;
    let curve = 0;
    try {
      for (let copies = 1; curve < size; curve += copies) {
        const samples = job.samplesOf(curve);
        const variant = this.variant(curve, samples);
        const buffer = samples instanceof BufferRange ? samples.buffer : undefined;
        const open = openByBuffer.get(buffer) ?? [];
        if (open.length === 0) openByBuffer.set(buffer, open);
        const end = Math.min(to, samples.count);
        copies = 1;
        for (let begin = from; begin < end; ) {
          let packet = open[variant.id];
          if (!packet?.hasRoom(curve, output)) {
            // Room that stays untouched costs nothing, and growing a list copies it.
            const runs = packet || packets.length === 0 ? (RUN_MARGIN * job.spans) / (job.isUniform ? size : 1) : 0;
            packet = open[variant.id] = new Packet(job, variant, buffer, output, tuning, runs);
            packets.push(packet);
          }
          const stop = packet.add(curve, samples, begin, end, output);
          visit?.(packet, curve);
          if (job.isUniform && !visit && stop - begin === samples.count && packet.pieces.length === PIECE_WORDS) {
            packet.repeat(size - curve);
            copies = packet.copies;
          }
          output = packet.outputEnd;
          begin = stop;
        }
      }
    } catch (error) {
      throw aboutCurve(job, curve, error);
    }
    for (const packet of packets) {
      packet.alignTable();
      if (packet.bytes > tuning.pageBytes) {
        throw new DeboorError('TOO_LARGE', "A curve's weights overflow a binding; split the curve.");
      }
    }
    return packets;
  }

  private variantWith(locator: Locator, curve: number): Variant {
    const { degrees, dimensions, weightStarts } = this.job.curves;
    const id = variantId(locator, degrees[curve], dimensions[curve], weightStarts[curve] !== NO_WEIGHTS);
    this.variants[id] ??= variantOf(this.job, curve, locator);
    return this.variants[id];
  }
}

/** In a batch, an error names its curve. */
export function aboutCurve({ position }: Pick<Job, 'position'>, curve: number, error: unknown): unknown {
  if (!position || !(error instanceof DeboorError)) return error;
  return new DeboorError(error.code, `splines[${position.curve + curve}]: ${error.message}`, { cause: error });
}
