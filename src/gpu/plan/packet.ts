import { NO_WEIGHTS } from '../../core/flat-curves.js';
import { Grid } from '../../core/grid.js';
import type { Tuning } from '../device/tuning.js';
import { BufferRange } from './buffer-samples.js';
import { type CurveSamples, type Job, outsideOf, type ParameterList, parametersOf, spanCount } from './job.js';
import { NONE, PIECE, PIECE_WORDS, ROW_WORDS, TILE, TILE_WORDS } from './layout.js';
import { Doubles, Words } from './lists.js';
import { writeDistantKnotRows } from './local-knots.js';
import { writeRuns } from './runs.js';
import { searchBytes, writeSearchTable } from './search-table.js';
import { gatherPoints, knotsAround } from './span-data.js';
import { Spans } from './spans.js';
import { chooseTiling, type Tiling } from './tiling.js';
import type { Variant } from './variant.js';

/** A bound range starts at a multiple of 256 bytes, which this many floats or samples always are. */
export const ALIGNMENT = 64;

/** The contents of one page, made on the host: pieces of curves that share a kernel. Offsets count from its own start. */
export class Packet {
  readonly tiling: Tiling;
  readonly tiles = new Words();
  readonly pieces = new Words();
  /** Runs, search tables and lists of spans. */
  readonly table: Words;
  /** Knots, weights and parameters. */
  readonly doubles = new Doubles();
  /** Those of the latest piece. */
  readonly spans: Spans;
  records = 0;
  /** If over 1, the packet holds one piece, which the GPU repeats for this many curves. */
  copies = 1;
  outputEnd: number;
  /** The coordinates that its records are made from. */
  pointBegin = Infinity;
  pointEnd = 0;
  /** If set, it stands in for the job's coordinates. */
  gathered: Float64Array | undefined;
  narrowest = Infinity;
  /** The most that one piece adds to any buffer, unless it has a search table. */
  private readonly pieceBytes: number;
  private readonly mostRecords: number;
  // What the latest piece was planned for, and where the next finds it if it is planned for the same.
  private curve = NONE;
  private samples: CurveSamples | undefined;
  private knotsAt = 0;
  private knotRowsAt = NONE;
  private list: ParameterList | undefined;
  private listAt = 0;

  constructor(
    private readonly job: Job,
    readonly variant: Variant,
    /** The caller's own, if the locator is 'buffer'. */
    readonly parameters: GPUBuffer | undefined,
    readonly outputBegin: number,
    private readonly tuning: Tuning,
    expectedRuns: number,
  ) {
    this.tiling = chooseTiling(variant, job.density, tuning);
    this.table = new Words(Math.min(Math.ceil(variant.runWords * expectedRuns) + 16, tuning.pageBytes / 4));
    this.spans = new Spans(this.table, variant.runWords);
    this.outputEnd = outputBegin;
    this.pieceBytes = tuning.pageBytes / 4;
    // A listed span may bring its own knots, weights and f64 points.
    const spanBytes = Math.max(4 * ROW_WORDS * variant.recordRows, 48 * (variant.curveDegree + 1));
    this.mostRecords = Math.max(1, Math.floor(this.pieceBytes / spanBytes));
  }

  /** The size of its largest buffer. */
  get bytes(): number {
    const { tiles, pieces, table, doubles, records, variant, copies } = this;
    const repeated = Math.max(tiles.length, pieces.length, ROW_WORDS * variant.recordRows * records);
    return 4 * Math.max(copies * repeated, table.length, 2 * doubles.length);
  }

  /** Whether it can take a piece of a curve, that writes from `output` on. */
  hasRoom(curve: number, output: number): boolean {
    const { variant, pieceBytes } = this;
    const search = variant.locator === 'runs' ? 0 : searchBytes(spanCount(this.job.curves, curve), variant);
    const needed = pieceBytes + (curve === this.curve ? 0 : search);
    return this.copies === 1 && this.bytes + needed <= this.tuning.pageBytes && this.samplesInReach(output) > 0;
  }

  /**
   * Adds samples of a curve from `begin` on, and returns where it stopped, which is at most `end`.
   * With `gathers`, spans that lie far apart take their points along, and the packet must get no other piece.
   */
  add(curve: number, samples: CurveSamples, begin: number, end: number, output: number, gathers = false): number {
    const { job, variant, spans, pieceBytes } = this;
    const most = Math.min(
      pieceBytes / (4 * Math.max(variant.width, 2)),
      (pieceBytes / (4 * TILE_WORDS)) * this.tiling.size,
      this.samplesInReach(output),
    );
    let stop = Math.min(end, begin + Math.floor(most));
    const { knotStarts } = job.curves;
    const hasSameKnots = this.curve !== NONE && knotStarts[curve] === knotStarts[this.curve];
    if (variant.locator === 'runs') {
      const isPlanned = hasSameKnots && samples === this.samples && spans.end - spans.begin === samples.count;
      if (!(isPlanned && begin === 0 && stop === samples.count)) {
        stop = writeRuns(spans, job, curve, samples as Grid | ParameterList, begin, stop, this.mostRecords);
        this.addKnots(curve);
      }
      this.addPiece(curve, gathers && spans.listAt !== NONE);
      this.addRunTiles(output, samples instanceof Grid && samples.from > samples.to);
    } else {
      if (!hasSameKnots) {
        this.alignTable();
        writeSearchTable(spans, job.curves, curve, outsideOf(job, curve) === 'wrap');
        this.addKnots(curve);
      }
      if (curve !== this.curve) this.addPiece(curve, false);
      const parameters =
        samples instanceof BufferRange
          ? samples.offset + begin
          : this.addParameters(curve, samples as ParameterList, begin, stop);
      for (let first = 0; first < stop - begin; first += this.tiling.size) {
        this.addTile(
          output,
          variant.stride,
          first,
          Math.min(first + this.tiling.size, stop - begin),
          spans.at,
          parameters,
        );
      }
    }
    this.curve = curve;
    this.samples = samples;
    this.outputEnd = output + (stop - begin) * variant.stride;
    return stop;
  }

  /** Makes its one piece, a whole curve, stand for as many of the next `curves` as fit, that one included. */
  repeat(curves: number): void {
    const { job, curve, variant, pieces } = this;
    const size = job.curves.pointCounts[curve];
    const output = this.outputEnd - this.outputBegin;
    const words = Math.max(this.tiles.length, PIECE_WORDS, ROW_WORDS * variant.recordRows * this.records, 2 * size);
    const room = (this.tuning.pageBytes - this.pieceBytes - 8 * this.doubles.length) / (4 * words);
    const reach = (this.samplesInReach(this.outputBegin) * variant.stride) / output;
    this.copies = Math.max(1, Math.floor(Math.min(curves, room, reach)));
    this.outputEnd = this.outputBegin + this.copies * output;
    this.pointEnd += (this.copies - 1) * size * variant.width;
    if (variant.rational) {
      const start = job.curves.weightStarts[curve];
      pieces.ints[PIECE.weights] = this.doubles.add(job.curves.weights, start, start + this.copies * size);
    }
  }

  alignTable(): void {
    this.table.add(-this.table.length & (ROW_WORDS - 1));
  }

  /** How many samples from `output` on lie in the same binding as the packet's first. */
  private samplesInReach(output: number): number {
    const { width, stride } = this.variant;
    const skipped = output - this.outputBegin + (this.outputBegin % ALIGNMENT);
    return Math.floor(this.tuning.pageBytes / (4 * width) - skipped / stride);
  }

  /** Adds the knots around the spans, and the knot rows that the GPU can't make. */
  private addKnots(curve: number): void {
    const { job, spans, variant } = this;
    const knots = knotsAround(spans, job.curves, curve);
    this.knotsAt = this.doubles.add(knots.source, knots.begin, knots.end);
    this.knotRowsAt = writeDistantKnotRows(spans, job.curves, curve, variant, knots);
    this.narrowest = Math.min(this.narrowest, spans.narrowest);
  }

  private addPiece(curve: number, gathers: boolean): void {
    const { job, spans, pieces } = this;
    const { curveDegree, width } = this.variant;
    const { points, weights, pointStarts, weightStarts, pointCounts } = job.curves;
    const size = pointCounts[curve];
    const first = Math.min(Math.max(spans.low - curveDegree, 0), size - 1);
    const end = Math.min(Math.max(spans.high, 0), size - 1) + 1;
    const weightStart = weightStarts[curve];
    let weightsAt = 0;
    if (gathers && !job.tabulates) {
      this.gathered = gatherPoints(spans, curveDegree, size, points, pointStarts[curve], width);
      this.pointBegin = 0;
      this.pointEnd = this.gathered.length;
      if (weightStart !== NO_WEIGHTS) {
        const gathered = gatherPoints(spans, curveDegree, size, weights, weightStart, 1);
        weightsAt = this.doubles.add(gathered, 0, gathered.length);
      }
    } else if (!job.tabulates) {
      this.pointBegin = Math.min(this.pointBegin, pointStarts[curve] + first * width);
      this.pointEnd = Math.max(this.pointEnd, pointStarts[curve] + end * width);
      if (weightStart !== NO_WEIGHTS)
        weightsAt = this.doubles.add(weights, weightStart + first, weightStart + end) - first;
    }

    const at = pieces.add(PIECE_WORDS);
    const { ints } = pieces;
    ints[at + PIECE.firstRecord] = this.records;
    ints[at + PIECE.recordCount] = spans.recordCount;
    ints[at + PIECE.curve] = (job.position?.curve ?? 0) + curve;
    ints[at + PIECE.size] = size;
    ints[at + PIECE.points] = gathers ? 0 : pointStarts[curve];
    ints[at + PIECE.weights] = weightsAt;
    ints[at + PIECE.knots] = this.knotsAt;
    ints[at + PIECE.firstSpan] = spans.low;
    ints[at + PIECE.spanList] = spans.listAt;
    ints[at + PIECE.isGathered] = Number(gathers);
    ints[at + PIECE.knotRows] = this.knotRowsAt;
    ints[at + PIECE.firstTile] = this.tiles.length / TILE_WORDS;
    this.records += spans.recordCount;
  }

  /** Returns where they are among the doubles. */
  private addParameters(curve: number, list: ParameterList, begin: number, end: number): number {
    const values = parametersOf(this.job, curve, list, begin, end);
    const isWhole = values === list.values;
    if (isWhole && list === this.list) return this.listAt;
    this.list = isWhole ? list : undefined;
    this.listAt = this.doubles.add(values, 0, values.length);
    return this.listAt;
  }

  private addRunTiles(output: number, isFalling: boolean): void {
    const { at, begin, end, runCount } = this.spans;
    const { ints } = this.table;
    const { size } = this.tiling;
    const { stride, runWords } = this.variant;
    const count = end - begin;
    const start = isFalling ? output + (count - 1) * stride : output;
    this.tiles.reserve(TILE_WORDS * Math.ceil(count / size));
    const lastRun = at + runWords * (runCount - 1);
    let run = at;
    let reach = 0;
    for (let first = 0; first < count; first += size) {
      const stop = Math.min(first + size, count);
      if (ints[run + runWords] <= first) run += runWords;
      const firstRun = run;
      // A tile most likely reaches about as far as the one before.
      run = stop === count ? lastRun : Math.min(run + reach, lastRun);
      while (ints[run] >= stop) run -= runWords;
      while (ints[run + runWords] < stop) run += runWords;
      reach = run - firstRun;
      this.addTile(start, isFalling ? -stride : stride, first, stop, firstRun, reach / runWords);
    }
  }

  private addTile(output: number, stride: number, first: number, end: number, table: number, extra: number): void {
    const at = this.tiles.add(TILE_WORDS);
    const { ints } = this.tiles;
    ints[at + TILE.records] = this.records - this.spans.recordCount;
    ints[at + TILE.output] = output;
    ints[at + TILE.stride] = stride;
    ints[at + TILE.first] = first;
    ints[at + TILE.end] = end;
    ints[at + TILE.table] = table;
    ints[at + TILE.extra] = extra;
  }
}
