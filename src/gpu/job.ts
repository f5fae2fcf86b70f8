import type { Variant } from './kernels.js';

/** Words in a work item. Word 0 is a row of the table, word 1 an index into the output. */
export const ITEM_WORDS = 8;
/** The word of a scattered work item that indexes the parameters. */
export const PARAMETER_WORD = 2;

/** Everything that one dispatch needs for samples `begin` up to `end`. Offsets count from the part's own start. */
export interface Part {
  readonly begin: number;
  readonly end: number;
  readonly items: Uint32Array<ArrayBuffer>;
  readonly table: Uint32Array<ArrayBuffer>;
  /** f64 bits, two words a sample. */
  readonly parameters?: Uint32Array<ArrayBuffer>;
  /** The caller's own parameters, which the items index from the buffer's start. */
  readonly parameterBuffer?: GPUBuffer;
}

/** A subject and its samples, checked and ready to be cut into parts. */
export interface Job {
  readonly variant: Variant;
  readonly count: number;
  /** The part from `begin` on. It stops before `end` if its table or its items would pass `Tuning.partBytes`. */
  part(begin: number, end: number): Part;
}

export interface Tuning {
  readonly workgroupSize: number;
  /** Samples a tile, when threads share it. */
  readonly tileSize: number;
  /** The most that any one buffer of a part should hold: a quarter of what the device can bind. */
  readonly partBytes: number;
}

/** The most samples a part may have before its output or its parameters pass `partBytes`. */
export function partSamples({ variant }: Job, { partBytes }: Tuning): number {
  return Math.floor(partBytes / (4 * Math.max(variant.formula.width, 2)));
}

export function allParts(job: Job, tuning: Tuning, from = 0, to = job.count): Part[] {
  const parts: Part[] = [];
  for (let begin = from; begin < to; begin = parts[parts.length - 1].end) {
    parts.push(job.part(begin, Math.min(to, begin + partSamples(job, tuning))));
  }
  return parts;
}
