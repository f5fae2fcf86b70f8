import type { Basis } from './basis.js';
import { checkFinite, checkInteger, copyNumbers, isList } from './check.js';
import { type Outside, outsideDomain } from './domain.js';
import { DeboorError, show } from './errors.js';
import { warnOfMisspeltKeys } from './fields.js';
import { Grid } from './grid.js';

/** An even grid, by default over the whole domain, or a list of parameters in any order. */
export type Samples = { count: number; from?: number; to?: number } | ArrayLike<number>;

export type ParameterList = Float64Array | Float32Array;

/** Samples once checked: every parameter is finite, and inside the domain unless `outside` allows otherwise. */
export type Sampling = Grid | ParameterList;

const GRID_KEYS = ['count', 'from', 'to'] as const;

/** A float array is checked in place, not copied. */
export function checkSamples(samples: Samples, basis: Basis, outside: Outside | undefined): Sampling {
  if (isList(samples)) {
    const isFloats = samples instanceof Float64Array || samples instanceof Float32Array;
    return checkList(isFloats ? samples : copyNumbers(samples, 'samples', 'INVALID_SAMPLES'), basis, outside);
  }
  if (typeof samples !== 'object' || samples === null) {
    throw new DeboorError('INVALID_SAMPLES', `samples is ${show(samples)}; pass { count } or an array of parameters.`);
  }
  if ('buffer' in samples) {
    throw new DeboorError(
      'INVALID_SAMPLES',
      'samples has a buffer; only gpu.upload takes parameters that are on the GPU.',
    );
  }
  warnOfMisspeltKeys(samples, GRID_KEYS);
  const count = checkInteger(samples.count, 'samples.count', 0, Infinity, 'INVALID_SAMPLES');
  if (count > Number.MAX_SAFE_INTEGER) {
    throw new DeboorError('TOO_LARGE', `samples.count is ${count}; ask for fewer than 2^53 samples.`);
  }
  const { from = basis.knots[basis.degree], to = basis.knots[basis.size] } = samples;
  checkParameter(from, 'samples.from', basis, outside);
  checkParameter(to, 'samples.to', basis, outside);
  return new Grid(count, from, to);
}

export function sampleCount(sampling: Sampling): number {
  return sampling instanceof Grid ? sampling.count : sampling.length;
}

function checkList(list: ParameterList, basis: Basis, outside: Outside | undefined): ParameterList {
  const least = outside ? -Number.MAX_VALUE : basis.knots[basis.degree];
  const most = outside ? Number.MAX_VALUE : basis.knots[basis.size];
  for (let i = 0; i < list.length; i++) {
    if (!(list[i] >= least && list[i] <= most)) checkParameter(list[i], `samples[${i}]`, basis, outside);
  }
  return list;
}

function checkParameter(t: number, name: string, basis: Basis, outside: Outside | undefined): void {
  checkFinite(t, name, 'INVALID_SAMPLES');
  if (!outside && (t < basis.knots[basis.degree] || t > basis.knots[basis.size])) throw outsideDomain(name, t, basis);
}

export function sampleParameter(sampling: Sampling, index: number): number {
  return sampling instanceof Grid ? sampling.parameter(index) : sampling[index];
}
