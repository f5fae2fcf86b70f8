import type { Run, RunSource } from '../cpu/runs.js';
import { ITEM_WORDS, type Job, type Part, type Tuning } from './job.js';
import { strideOf } from './kernels.js';
import { ROW_BYTES, Rows } from './rows.js';
import type { Subject } from './subjects.js';

/** Samples that one thread takes in a row when spans are too short to share. */
const SOLO_TILE_SIZE = 32;

/** Threads that share a long tile. As many as run in step on most GPUs; more would only load the span more often. */
const MAX_LANES = 32;

/** Sharing a tile pays once each thread gets a few samples for its load of the span. */
export function lanesFor(samplesPerSpan: number, { workgroupSize }: Tuning): number {
  const lanes = Math.min(workgroupSize, MAX_LANES);
  return samplesPerSpan >= 8 * lanes ? lanes : 1;
}

/** The host's work is per tile, never per sample, and only the spans that are hit are sent. */
export function tiledJob(subject: Subject, runs: RunSource, lanes: number, tuning: Tuning): Job {
  const tileSize = lanes > 1 ? tuning.tileSize : SOLO_TILE_SIZE;
  const maxRows = tuning.partBytes / ROW_BYTES;
  const stride = strideOf(subject.formula);
  return {
    variant: { formula: subject.formula, driver: 'tiles', lanes },
    count: runs.count,
    part(begin: number, end: number): Part {
      const items = new Rows();
      const table = new Rows();
      const records = new Map<number, number>();
      let run: Run | undefined;
      let record = 0;
      let sample = begin;
      while (sample < end && items.length < maxRows && table.length < maxRows) {
        if (!run || sample > run.last) {
          run = runs.around(sample, sample > begin);
          record = records.get(run.span) ?? subject.addRecord(run.span, table);
          records.set(run.span, record);
        }
        // Tiles count from the run's start, not the part's, so a sample's value doesn't depend on where parts are cut.
        const first = sample - ((sample - run.first) % tileSize);
        const last = Math.min(first + tileSize - 1, run.last);
        const stop = Math.min(last + 1, end);
        const backwards = run.lastU < run.firstU;
        const at = items.add(ITEM_WORDS / 4);
        items.words[at] = record;
        items.words[at + 1] = ((backwards ? last : first) - begin) * stride;
        items.words[at + 2] = backwards
          ? range(last + 1 - stop, last + 1 - sample)
          : range(sample - first, stop - first);
        items.words[at + 3] = backwards ? -stride : stride;
        writeCoordinates(run, first, last, items.floats, at + 4);
        sample = stop;
      }
      return { begin, end: sample, items: items.finish(), table: table.finish() };
    },
  };
}

function range(begin: number, end: number): number {
  return begin + end * 0x10000;
}

function writeCoordinates(run: Run, first: number, last: number, target: Float32Array, at: number): void {
  const step = Math.abs(run.lastU - run.firstU) / (run.last - run.first || 1);
  const backwards = run.lastU < run.firstU;
  const skipped = (first - run.first) * step;
  const remaining = (run.last - last) * step;
  target[at] = backwards ? run.lastU + remaining : run.firstU + skipped;
  target[at + 1] = backwards ? run.firstV + skipped : run.lastV + remaining;
  target[at + 2] = step;
  target[at + 3] = last - first;
}
