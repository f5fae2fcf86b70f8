import { type Outside, wrap } from '../core/domain.js';
import { Grid } from '../core/grid.js';
import type { Sampling } from '../core/samples.js';
import { Cursor } from '../cpu/cursor.js';
import { gridRuns, listRuns, samplesPerSpan } from '../cpu/runs.js';
import type { Job, Tuning } from './job.js';
import { scatteredJob } from './scattered-job.js';
import { isSearchable } from './search-table.js';
import type { Subject } from './subjects.js';
import { lanesFor, tiledJob } from './tiled-job.js';

/** With more spans than this for each parameter, sending every span costs more than locating the few on the host. */
const SPANS_WORTH_SKIPPING = 16;

/** Picks the kernel for a request. A list is copied, so the caller may reuse it at once. */
export function planJob(
  subject: Subject,
  sampling: Sampling,
  outside: Outside | undefined,
  tuning: Tuning,
  lanes?: number,
): Job {
  const { basis } = subject;
  const cursor = new Cursor(basis, outside);
  if (sampling instanceof Grid) {
    return tiledJob(
      subject,
      gridRuns(sampling, cursor),
      lanes ?? lanesFor(samplesPerSpan(sampling, basis), tuning),
      tuning,
    );
  }

  const parameters = new Float64Array(sampling);
  const [start, end] = basis.domain;
  const isOutside = (t: number): boolean => t < start || t > end;
  const hostLocates =
    ((outside === 'extend' || outside === 'zero') && parameters.some(isOutside)) ||
    basis.size - basis.degree > SPANS_WORTH_SKIPPING * parameters.length ||
    !isSearchable(subject, tuning);
  if (hostLocates) return tiledJob(subject, listRuns(parameters, cursor), 1, tuning);

  for (let i = 0; outside === 'wrap' && i < parameters.length; i++) {
    if (isOutside(parameters[i])) parameters[i] = wrap(parameters[i], start, end);
  }
  return scatteredJob(subject, parameters, tuning);
}
