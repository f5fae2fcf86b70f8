import { Grid } from '../../core/grid.js';
import { weightRatio } from '../../core/points.js';
import { type Sampling, sampleCount } from '../../core/samples.js';
import type { Surface, SurfaceSettings } from '../../core/surface.js';
import { referencePartial } from '../../core/surface-reference.js';
import { tabulate } from '../../cpu/tabulate.js';
import { binomials } from '../../numeric/bernstein.js';
import { boxAround, diagonal, distance, itemOf, sequence } from '../../numeric/vector.js';
import { placeSample, type Verdict } from './comparison.js';
import { RELATIVE_ERROR, SMALLEST_SIZE } from './error-bound.js';

/** Holds every sample against the reference. `worstIndex` counts samples as they are stored. */
export function compareSurface(
  surface: Surface,
  samplings: readonly Sampling[],
  settings: SurfaceSettings,
  values: ArrayLike<number>,
): Verdict {
  const [us, vs] = [surface.u, surface.v].map((basis, direction) =>
    sequence(sampleCount(samplings[direction]), (i) =>
      placeSample(basis, samplings[direction], i, settings.outside[direction]),
    ),
  );
  let [maxError, worstIndex] = [0, -1];
  for (let index = 0; index < us.length * vs.length; index++) {
    const place = { u: us[Math.floor(index / vs.length)], v: vs[index % vs.length] };
    const gap = distance(
      itemOf(values, surface.dimension, index),
      referencePartial(surface, place, settings.derivative, settings.origin),
    );
    const error = Number.isNaN(gap) ? Infinity : gap;
    if (error > maxError || worstIndex < 0) [maxError, worstIndex] = [error, index];
  }
  const bound = errorBound(surface, samplings, settings);
  return { ok: maxError <= bound, maxError, bound, worstIndex };
}

/** For points inside the domain this is the bound for curves. See docs/surfaces.md. */
function errorBound(
  surface: Surface,
  samplings: readonly Sampling[],
  { derivative, outside, origin }: SurfaceSettings,
): number {
  const { points, dimension, weights } = surface;
  const [a, b] = derivative;
  // The most that the basis functions' derivatives of each order sum to, in size, at any sample.
  const [du, dv] = [surface.u, surface.v].map((basis, direction) =>
    sequence(derivative[direction] + 1, (order) => {
      const sampling = samplings[direction];
      const samples =
        sampling instanceof Grid ? { count: sampling.count, from: sampling.from, to: sampling.to } : sampling;
      const { first, values } = tabulate(basis, samples, { derivative: order, outside: outside[direction] });
      return first.reduce(
        (most, _, i) =>
          Math.max(
            most,
            itemOf(values, basis.degree + 1, i).reduce((sum, value) => sum + Math.abs(value), 0),
          ),
        0,
      );
    }),
  );
  const { min, max } = boxAround(points, dimension);
  const base = a + b > 0 ? min : (origin ?? min.map(() => 0));
  const size = Math.max(diagonal(boxAround([...min, ...max, ...base], dimension)), SMALLEST_SIZE);
  const sizes = du.map((): number[] => []);
  for (let i = 0; i <= a; i++) {
    for (let j = 0; j <= b; j++) {
      let total = size * du[i] * dv[j];
      for (let k = 0; weights && k <= i; k++) {
        for (let l = k ? 0 : 1; l <= j; l++)
          total += binomials(i)[k] * binomials(j)[l] * du[k] * dv[l] * sizes[i - k][j - l];
      }
      sizes[i][j] = total * weightRatio(weights);
    }
  }
  return RELATIVE_ERROR * (a + b + 1) * sizes[a][b] * Math.max(1, weights ? (du[0] * dv[0]) ** 2 : 1);
}
