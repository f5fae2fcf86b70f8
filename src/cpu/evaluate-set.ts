import type { Basis } from '../core/basis.js';
import { noFiniteValue } from '../core/check.js';
import { DeboorError } from '../core/errors.js';
import type { FlatCurves } from '../core/flat-curves.js';
import { Grid } from '../core/grid.js';
import { type Sampling, sampleCount } from '../core/samples.js';
import type { SetSamples } from '../core/set-samples.js';
import type { Settings } from '../core/settings.js';
import { fillRows } from './basis-rows.js';
import { ScratchTable } from './bernstein-table.js';
import { BLOCK_SIZE, type Floats } from './block.js';
import { Cursor } from './cursor.js';
import { SetReader } from './curve.js';
import {
  evaluateByTable,
  evaluateDirectly,
  isDirect,
  LONG_RUN,
  SAFE_IN_F32,
  suitsRows,
  tableMayOverflow,
} from './evaluate-curve.js';
import { locateSamples } from './locate.js';
import { sumRows } from './row-kernels.js';
import { samplesPerSpan } from './runs.js';
import { SpanSearch } from './span-search.js';

const CURVES_WORTH_SHARING = 4;

/** Writes every curve's samples at the start of `out`, curve after curve. It keeps nothing. */
export function evaluateSet(curves: FlatCurves, samples: SetSamples, settings: Settings, out: Floats): void {
  const count = sampleCount(samples.sampling);
  if (curves.size === 0 || count === 0) return;
  const { basis } = curves;
  const sharesRows =
    basis &&
    suitsRows(settings) &&
    curves.size >= CURVES_WORTH_SHARING &&
    !hasLongRuns(samplingOn(samples, basis), basis);
  const mayOverflow = sharesRows
    ? onOneBasis(curves, basis, samples, settings, out)
    : oneByOne(curves, samples, settings, out);
  const dimension = curves.dimensions[0];
  for (let i = 0, length = mayOverflow ? curves.size * count * dimension : 0; i < length; i++) {
    if (Number.isFinite(out[i])) continue;
    const sample = Math.floor(i / dimension);
    throw noFiniteValue(`For curve ${Math.floor(sample / count)}, sample ${sample % count}`);
  }
}

function hasLongRuns(sampling: Sampling, basis: Basis): boolean {
  return sampling instanceof Grid && samplesPerSpan(sampling, basis) >= LONG_RUN;
}

/** A grid is moved in place to this basis's domain. */
function samplingOn({ sampling, from, to }: SetSamples, { knots, degree, size }: Basis): Sampling {
  if (sampling instanceof Grid) sampling.setEnds(from ?? knots[degree], to ?? knots[size]);
  return sampling;
}

/** Without `outside`, the checks have left only periodic curves with samples outside their domains. */
function cursorOn(basis: Basis, { outside }: Settings): Cursor {
  return new Cursor(basis, outside ?? 'wrap', new SpanSearch(basis));
}

/** Each block of samples is located and tabulated once, for all the curves. */
function onOneBasis(curves: FlatCurves, basis: Basis, samples: SetSamples, settings: Settings, out: Floats): boolean {
  const sampling = samplingOn(samples, basis);
  const total = sampleCount(sampling);
  const cursor = cursorOn(basis, settings);
  const dimension = curves.dimensions[0];
  const weights = curves.weights.length > 0 ? curves.weights : undefined;
  const all = { basis, degree: basis.degree, dimension, points: curves.points, weights };
  let squares = 0;
  for (let sample = 0; sample < total; sample += BLOCK_SIZE) {
    const count = Math.min(BLOCK_SIZE, total - sample) | 0;
    locateSamples(cursor, sampling, sample, count);
    fillRows(basis, count);
    for (let curve = 0; curve < curves.size; curve++) {
      squares += sumRows(
        all,
        curve * basis.size,
        settings.origin,
        count,
        out,
        ((curve * total + sample) * dimension) | 0,
      );
    }
  }
  return !(squares < SAFE_IN_F32 ** 2);
}

function oneByOne(curves: FlatCurves, samples: SetSamples, settings: Settings, out: Floats): boolean {
  const count = sampleCount(samples.sampling);
  const reader = new SetReader(curves).read(0);
  const { basis } = reader;
  const cursor = cursorOn(basis, settings);
  // One for each degree, plain and rational.
  const tables: ScratchTable[] = [];
  let mayOverflow = false;
  let curve = 0;
  try {
    for (; curve < curves.size; curve++) {
      reader.read(curve);
      cursor.index.load(basis);
      const sampling = samplingOn(samples, basis);
      const at = (curve * count * reader.dimension) | 0;
      if (isDirect(reader, sampling, settings)) {
        if (evaluateDirectly(reader, cursor, sampling, settings, 0, count, out, at)) mayOverflow = true;
      } else {
        const kind = 2 * reader.degree + (reader.weights ? 1 : 0);
        tables[kind] ??= new ScratchTable(reader, settings);
        tables[kind].clear();
        evaluateByTable(tables[kind], cursor, sampling, 0, count, out, at);
        mayOverflow ||= tableMayOverflow(tables[kind], settings);
      }
    }
  } catch (error) {
    throw error instanceof DeboorError ? forCurve(curve, error) : error;
  }
  return mayOverflow;
}

function forCurve(curve: number, { code, message }: DeboorError): DeboorError {
  return new DeboorError(code, `For curve ${curve}, ${message[0].toLowerCase()}${message.slice(1)}`);
}
