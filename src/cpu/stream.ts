import { allocate } from '../core/check.js';
import { type Chunk, checkStreamRange, chunkOf, type StreamOptions, type StreamRange } from '../core/chunks.js';
import { warnOfMisspeltKeys } from '../core/fields.js';
import { Grid } from '../core/grid.js';
import { checkSamples, type Samples, type Sampling, sampleCount } from '../core/samples.js';
import { type Settings, splineSettings } from '../core/settings.js';
import { checkSpline, type Spline } from '../core/spline.js';
import { evaluateRange } from './evaluate-curve.js';

const CHUNK_SIZE = 2 ** 16;
/** How long the stream may keep the event loop waiting, and so an abort unheard. */
const TURN_MS = 20;

/** `evaluate` in chunks, in constant memory. Each sample has the value that `evaluate` gives it, bit for bit. */
export function stream(spline: Spline, samples: Samples, options?: StreamOptions): AsyncGenerator<Chunk<Float64Array>> {
  warnOfMisspeltKeys(options, ['derivative', 'outside', 'origin', 'start', 'end', 'chunkSize', 'signal']);
  checkSpline(spline);
  const settings = splineSettings(spline, options);
  const sampling = checkSamples(samples, spline.basis, settings.outside);
  const range = checkStreamRange(options, sampleCount(sampling), CHUNK_SIZE);
  const memory = allocate(Float64Array, range.chunkSize * spline.dimension);
  return walk(spline, sampling instanceof Grid ? sampling : sampling.slice(), settings, range, memory);
}

async function* walk(
  spline: Spline,
  sampling: Sampling,
  settings: Settings,
  range: StreamRange,
  memory: Float64Array,
): AsyncGenerator<Chunk<Float64Array>> {
  let turnEnds = Date.now() + TURN_MS;
  for (let start = range.start; start < range.end; start += range.chunkSize) {
    if (Date.now() > turnEnds) {
      await new Promise((resolve) => setTimeout(resolve));
      turnEnds = Date.now() + TURN_MS;
    }
    range.signal?.throwIfAborted();
    const end = Math.min(start + range.chunkSize, range.end);
    evaluateRange(spline, sampling, settings, start, end, memory);
    yield chunkOf(range, start, end, memory.subarray(0, (end - start) * spline.dimension));
  }
}
