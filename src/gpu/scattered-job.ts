import { ITEM_WORDS, type Job, PARAMETER_WORD, type Part, type Tuning } from './job.js';
import { searchTable } from './search-table.js';
import type { Subject } from './subjects.js';

const SAMPLES_PER_THREAD = 8;

/** The GPU finds each sample's span, and clamps parameters that lie outside the domain. */
export function scatteredJob(subject: Subject, parameters: Float64Array<ArrayBuffer>, tuning: Tuning): Job {
  const table = searchTable(subject);
  return {
    variant: { formula: subject.formula, driver: 'scattered', lanes: tuning.workgroupSize },
    count: parameters.length,
    part: (begin: number, end: number): Part => ({
      begin,
      end,
      items: slices(end - begin, subject.formula.width, tuning),
      table,
      parameters: new Uint32Array(parameters.buffer, parameters.byteOffset + 8 * begin, 2 * (end - begin)),
    }),
  };
}

function slices(count: number, width: number, { workgroupSize }: Tuning): Uint32Array<ArrayBuffer> {
  const size = SAMPLES_PER_THREAD * workgroupSize;
  const items = new Uint32Array(Math.ceil(count / size) * ITEM_WORDS);
  for (let sample = 0, at = 0; sample < count; sample += size, at += ITEM_WORDS) {
    items[at + 1] = sample * width;
    items[at + PARAMETER_WORD] = sample;
    items[at + 3] = Math.min(size, count - sample);
  }
  return items;
}
