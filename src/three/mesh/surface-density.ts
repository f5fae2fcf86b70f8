import type { Basis } from '../../core/basis.js';
import { DeboorError } from '../../core/errors.js';
import type { Surface } from '../../core/surface.js';
import { checkTolerance } from '../../core/tolerance.js';
import { nextDouble } from '../../numeric/rounding.js';
import { largestMagnitude } from '../../numeric/vector.js';
import { breakpointsOf } from '../../refine/breakpoints.js';
import { MAX_VERTICES } from './grid-geometry.js';
import { patchBends } from './patch-bends.js';

/** For u and for v, how many even steps each non-empty span takes. */
export type Density = readonly (readonly number[])[];

/** The parameters of one direction's lines of vertices, and those lines after which the surface may jump. */
export interface Sampled {
  readonly parameters: number[];
  readonly gaps: number[];
}

/** A grid that an edit outgrows gets this many times the steps that it needs, so that a drag seldom needs another. */
const HEADROOM = 1.25;
/** A grid stays until it has this many times the vertices that it needs. */
const MOST_WASTE = 4;

/**
 * A density at which each point of the triangles is within `tolerance` of the surface's point with the same
 * parameters. It is `current`, which must be for the same knots, if that will do.
 */
export function densityFor(surface: Surface, tolerance: number, current?: Density): Density {
  const needed = leastDensity(surface, tolerance);
  const vertices = vertexCount(surface, needed);
  if (!(vertices <= MAX_VERTICES)) {
    throw new DeboorError(
      'TOLERANCE_TOO_SMALL',
      `tolerance is ${tolerance}, for which this surface needs more than ${MAX_VERTICES} vertices; raise it.`,
    );
  }
  if (!current) return needed;
  const isEnough = needed.every((steps, direction) => steps.every((step, span) => step <= current[direction][span]));
  if (isEnough && vertexCount(surface, current) <= MOST_WASTE * vertices) return current;
  const roomy = needed.map((steps, direction) =>
    steps.map((step, span) => {
      const wanted = Math.ceil(HEADROOM * step);
      return step > current[direction][span] ? wanted : Math.min(wanted, current[direction][span]);
    }),
  );
  return vertexCount(surface, roomy) <= MAX_VERTICES ? roomy : needed;
}

/** A span that ends in a jump has a last line of its own, one double short of the knot. */
export function sampleSpans(basis: Basis, steps: readonly number[]): Sampled {
  const { values, smoothness } = breakpointsOf(basis);
  const parameters: number[] = [];
  const gaps: number[] = [];
  for (const [span, count] of steps.entries()) {
    const [from, to] = [values[span], values[span + 1]];
    const last = nextDouble(to, -1);
    for (let i = 0; i < count; i++) parameters.push(Math.min(from + ((to - from) * i) / count, last));
    if (span + 1 < steps.length && smoothness[span + 1] < 0) gaps.push(parameters.push(last) - 1);
  }
  parameters.push(basis.domain[1]);
  return { parameters, gaps };
}

/** On n × m cells a patch is within (uu / n² + 2 uv / nm + vv / m²) / 8 of its triangles. */
function leastDensity(surface: Surface, tolerance: number): Density {
  const { u, v, points } = surface;
  const rounding = 2 ** -22 * (u.degree + v.degree + 4) * largestMagnitude(points);
  const allowed = checkTolerance(tolerance, rounding) - rounding;
  const bends = patchBends(surface);
  const [uSteps, vSteps] = [bends.map(() => 1), bends[0].map(() => 1)];
  for (const [i, row] of bends.entries()) {
    for (const [j, [uu, uv, vv]] of row.entries()) {
      // 2 / nm ≤ ratio / n² + 1 / (ratio · m²) for any ratio. Each direction then gets half of the tolerance.
      const ratio = uv > 0 ? Math.sqrt((uu + uv) / (vv + uv)) : 1;
      uSteps[i] = Math.max(uSteps[i], Math.ceil(Math.sqrt((uu + uv * ratio) / (4 * allowed))));
      vSteps[j] = Math.max(vSteps[j], Math.ceil(Math.sqrt((vv + uv / ratio) / (4 * allowed))));
    }
  }
  return [uSteps, vSteps];
}

function vertexCount({ u, v }: Surface, density: Density): number {
  const [rows, columns] = [u, v].map((basis, direction) => {
    const jumps = breakpointsOf(basis)
      .smoothness.slice(1, -1)
      .filter((order) => order < 0);
    return density[direction].reduce((sum, steps) => sum + steps, 1 + jumps.length);
  });
  return rows * columns;
}
