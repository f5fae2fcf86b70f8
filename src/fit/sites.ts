import { DeboorError } from '../core/errors.js';
import { sequence } from '../numeric/vector.js';
import type { Data } from './data.js';

/** The distinct parameters of data in which some may repeat. */
export interface Sites {
  /** If the data are closed, one more than there are groups. */
  readonly parameters: Float64Array;
  /** The indices of the points at each site. The end of a period is the same site as its start. */
  readonly groups: readonly number[][];
}

export function sitesOf({ parameters, count }: Data): Sites {
  const distinct = parameters.filter((t, i) => t !== parameters[i - 1]);
  const groups = sequence(distinct.length - (parameters.length - count), (): number[] => []);
  for (let i = 0, site = 0; i < count && groups.length > 0; i++) {
    if (parameters[i] !== distinct[site]) site++;
    groups[site % groups.length].push(i);
  }
  return { parameters: distinct, groups };
}

export function checkSiteCount({ groups }: Sites, { count }: Data, needed: number, subject: string): void {
  if (groups.length >= needed) return;
  const found = `${count} points${groups.length < count ? `, or ${groups.length} without repeats` : ''}`;
  throw new DeboorError('TOO_FEW_POINTS', `points has ${found}; ${subject} needs at least ${needed}.`);
}

/** Data with one point a site, each of whose coordinates `merge` makes from those of the site's points. */
export function mergeRepeats(
  data: Data,
  { parameters, groups }: Sites,
  merge: (values: number[], indices: number[]) => number,
): Data {
  const { dimension } = data;
  const points = new Float64Array(groups.length * dimension).map((_, at) => {
    const indices = groups[Math.floor(at / dimension)];
    const values = indices.map((i) => data.points[i * dimension + (at % dimension)]);
    return values.length === 1 ? values[0] : merge(values, indices);
  });
  return { points, dimension, parameters, count: groups.length };
}
