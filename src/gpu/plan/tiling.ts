import { samplesPerThread, type Tuning } from '../device/tuning.js';
import { sampleIterations, type Variant } from './variant.js';

/** The mean number of samples in a curve, and of a grid's samples in a span. */
export interface Density {
  readonly perCurve: number;
  readonly perSpan: number;
}

/** 2^laneBits threads share each tile of `size` samples. */
export interface Tiling {
  readonly laneBits: number;
  readonly size: number;
}

/** As many threads as run in step on most GPUs. More would only load a span more often. */
const MAX_LANES = 32;
/** On a software adapter: the samples that a thread takes of a list, and of a grid whose spans are too short to share. */
const LIST_SAMPLES = 8;
const SOLO_SAMPLES = 64;

export function chooseTiling(variant: Variant, { perCurve, perSpan }: Density, tuning: Tuning): Tiling {
  const mostBits = Math.floor(Math.log2(Math.min(tuning.workgroupSize, MAX_LANES)));
  const most = samplesPerThread(sampleIterations(variant));
  const isSoftware = tuning.name === 'software';
  // There, sharing pays only once each thread gets a few samples for its load of the span.
  if (isSoftware && variant.locator === 'runs' && !(perSpan >= 8 << mostBits)) {
    return { laneBits: 0, size: Math.min(SOLO_SAMPLES, most) };
  }
  const laneBits = Math.min(mostBits, Math.ceil(Math.log2(Math.max(perCurve, 1))));
  const wanted = isSoftware && variant.locator !== 'runs' ? LIST_SAMPLES : tuning.tileSize / 2 ** mostBits;
  return { laneBits, size: Math.ceil(Math.min(wanted, most) * 2 ** laneBits) };
}
