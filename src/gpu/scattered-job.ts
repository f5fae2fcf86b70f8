import type { BufferSamples } from './buffer-samples.js';
import { ITEM_WORDS, type Job, PARAMETER_WORD, type Part, type Tuning } from './job.js';
import { strideOf } from './kernels.js';
import { checkSearchable, searchTable } from './search-table.js';
import type { Subject } from './subjects.js';

const SAMPLES_PER_THREAD = 8;

/** The GPU finds each sample's span, and clamps parameters that lie outside the domain. */
export function scatteredJob(subject: Subject, parameters: Float64Array<ArrayBuffer>, tuning: Tuning): Job {
  const table = searchTable(subject, false);
  return {
    variant: { formula: subject.formula, driver: 'scattered', lanes: tuning.workgroupSize },
    count: parameters.length,
    part: (begin: number, end: number): Part => ({
      begin,
      end,
      items: slices(0, end - begin, strideOf(subject.formula), tuning),
      table,
      parameters: new Uint32Array(parameters.buffer, parameters.byteOffset + 8 * begin, 2 * (end - begin)),
    }),
  };
}

export function bufferJob(subject: Subject, samples: Required<BufferSamples>, wraps: boolean, tuning: Tuning): Job {
  checkSearchable(subject, tuning);
  const table = searchTable(subject, wraps);
  return {
    variant: { formula: subject.formula, driver: 'buffer', lanes: tuning.workgroupSize },
    count: samples.count,
    part: (begin: number, end: number): Part => ({
      begin,
      end,
      items: slices(samples.offset + begin, end - begin, strideOf(subject.formula), tuning),
      table,
      parameterBuffer: samples.buffer,
    }),
  };
}

function slices(
  firstParameter: number,
  count: number,
  stride: number,
  { workgroupSize }: Tuning,
): Uint32Array<ArrayBuffer> {
  const size = SAMPLES_PER_THREAD * workgroupSize;
  const items = new Uint32Array(Math.ceil(count / size) * ITEM_WORDS);
  for (let sample = 0, at = 0; sample < count; sample += size, at += ITEM_WORDS) {
    items[at + 1] = sample * stride;
    items[at + PARAMETER_WORD] = firstParameter + sample;
    items[at + 3] = Math.min(size, count - sample);
  }
  return items;
}
