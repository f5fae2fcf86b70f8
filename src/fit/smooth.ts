import { type Basis, ownBasis } from '../core/basis.js';
import { checkFinite, checkInteger } from '../core/check.js';
import { DeboorError } from '../core/errors.js';
import { checkFields } from '../core/fields.js';
import type { Points } from '../core/points.js';
import { freePointCount } from '../core/rebuild.js';
import type { Spline } from '../core/spline.js';
import { binomials } from '../numeric/bernstein.js';
import { unitRule } from '../numeric/gauss.js';
import { dot, itemOf, sequence } from '../numeric/vector.js';
import { checkCount, type Data, type DataOptions, readData, readWeights } from './data.js';
import { Equations, writeBasisRow } from './equations.js';
import { interpolate } from './interpolate.js';
import { knotsFor } from './interpolation-knots.js';
import { readDataOn } from './least-squares.js';

export interface SmoothOptions extends DataOptions {
  /** How much roughness costs. Default: what generalised cross-validation picks. */
  lambda?: number;
  /** One a point, not negative. */
  weights?: ArrayLike<number>;
}

export interface PSplineOptions extends SmoothOptions {
  /** Which differences of the control points count as roughness. Default 2. */
  differences?: number;
}

/** One equation. A penalty has no point, and its target is zero. */
interface Row {
  readonly first: number;
  readonly values: ArrayLike<number>;
  readonly point?: number[];
  readonly factor: number;
}

const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** The natural cubic that minimises Σ weight · residual² + lambda · ∫ |s″|². */
export function smooth(points: Points, options: SmoothOptions = {}): Spline {
  checkFields(options, ['parameters', 'dimension', 'weights', 'lambda']);
  const problem = smoothingProblem(points, options);
  const lambda = problem.lambdaFrom(options);
  return lambda === 0
    ? interpolate(points, { parameters: problem.data.parameters, dimension: options.dimension, ends: 'natural' })
    : problem.fit(lambda).solve();
}

/** The spline on a basis that minimises Σ weight · residual² + lambda · Σ |differences of its control points|². */
export function pSpline(points: Points, basis: Basis, options: PSplineOptions = {}): Spline {
  checkFields(options, ['parameters', 'dimension', 'weights', 'lambda', 'differences']);
  const problem = penalisedProblem(points, basis, options);
  return problem.fit(problem.lambdaFrom(options)).solve();
}

/** The lambda that `smooth` picks for these data or, given a basis, that `pSpline` picks. */
export function crossValidatedLambda(
  points: Points,
  options: Omit<PSplineOptions, 'lambda'> & { basis?: Basis } = {},
): number {
  checkFields(options, ['parameters', 'dimension', 'weights', 'differences', 'basis']);
  return (
    options.basis ? penalisedProblem(points, options.basis, options) : smoothingProblem(points, options)
  ).lambdaFrom({});
}

function smoothingProblem(points: Points, options: SmoothOptions): Problem {
  const data = readData(points, options);
  checkCount(data.count, 2, 'smoothing');
  const basis = ownBasis(3, knotsFor(data.parameters, 3, 1, 1));
  // s″ is linear on a span, so two Gauss points give its square's integral exactly.
  const { nodes, weights } = unitRule(2);
  const penalties = sequence(2 * (data.count - 1), (i): Row => {
    const [start, end] = data.parameters.subarray(i >> 1);
    const values = new Float64Array(4);
    const first = writeBasisRow(basis, start + nodes[i % 2] * (end - start), 2, values);
    return { first, values, factor: Math.sqrt(weights[i % 2] * (end - start)) };
  });
  return new Problem(basis, data, readWeights(options.weights, data.count), penalties, 2);
}

function penalisedProblem(points: Points, basis: Basis, options: PSplineOptions): Problem {
  const data = readDataOn(points, basis, options);
  const unknowns = freePointCount(basis);
  const order = checkInteger(options.differences ?? 2, 'differences', 1, Math.min(unknowns - 1, 8), 'INVALID_OPTION');
  const values = binomials(order).map((choose, j) => (j % 2 ? -choose : choose));
  const penalties = sequence(basis.periodic ? unknowns : unknowns - order, (first) => ({ first, values, factor: 1 }));
  return new Problem(basis, data, readWeights(options.weights, data.count), penalties, order);
}

class Problem {
  private readonly rows: Row[];

  constructor(
    private readonly basis: Basis,
    readonly data: Data,
    factors: Float64Array,
    penalties: Row[],
    private readonly order: number,
  ) {
    const observations = sequence(data.count, (i): Row => {
      const values = new Float64Array(basis.degree + 1);
      const first = writeBasisRow(basis, data.parameters[i], 0, values);
      return { first, values, point: itemOf(data.points, data.dimension, i), factor: factors[i] };
    });
    this.rows = [...observations, ...penalties].filter(({ factor }) => factor > 0).sort((a, b) => a.first - b.first);
    checkCount(this.rows.length - penalties.length, basis.periodic ? 1 : order, 'this penalty');
  }

  lambdaFrom({ lambda }: SmoothOptions): number {
    if (lambda === undefined) return this.crossValidate();
    if (checkFinite(lambda, 'lambda', 'INVALID_OPTION') < 0)
      throw new DeboorError('INVALID_OPTION', `lambda is ${lambda}; it must not be negative.`);
    return lambda;
  }

  fit(lambda: number): Equations {
    const { basis, data } = this;
    const equations = new Equations(basis, data.dimension, Math.max(basis.degree, this.order) + 1);
    const zero = new Array(data.dimension).fill(0);
    for (const { first, values, point, factor } of this.rows) {
      equations.system.addRow(first, values, point ?? zero, point ? factor : factor * Math.sqrt(lambda));
    }
    return equations;
  }

  /** Σ residual² over the square of the degrees of freedom that the fit leaves, in linear time. */
  private score(lambda: number): number {
    const { system } = this.fit(lambda);
    const { dimension } = this.data;
    const [solution, inverse] = [system.solve(), system.inverse()];
    let [squares, freedom] = [0, 0];
    for (const { first, values, point, factor } of this.rows) {
      if (!point) continue;
      const residual = point.slice();
      let leverage = 0;
      for (let j = 0; j < values.length; j++) {
        for (let axis = 0; axis < dimension; axis++)
          residual[axis] -= values[j] * solution[((first + j) * dimension + axis) % solution.length];
        for (let k = 0; k < values.length; k++) leverage += values[j] * values[k] * inverse(first + j, first + k);
      }
      squares += factor ** 2 * dot(residual, residual);
      freedom += 1 - factor ** 2 * leverage;
    }
    return freedom > 1e-6 && squares >= 0 ? squares / freedom ** 2 : Infinity;
  }

  /** Scans from near interpolation to near a polynomial by decades, then narrows the best by golden sections. */
  private crossValidate(): number {
    const sizes = (isData: boolean): number[] =>
      this.rows
        .filter(({ point }) => !!point === isData)
        .map(({ values, factor }) => factor ** 2 * dot(values, values));
    const penalties = sizes(false).sort((a, b) => a - b);
    const balance = Math.log10(
      sizes(true).reduce((a, b) => a + b) / penalties.length / penalties[penalties.length >> 1],
    );
    const exponents = sequence(Math.ceil(2 * this.order * Math.log10(this.basis.size)) + 9, (i) => balance - 4 + i);
    const scores = exponents.map((exponent) => this.score(10 ** exponent));
    const best = exponents[scores.indexOf(Math.min(...scores))];
    let [far, inner, near] = [best - 1, best - 1 + 2 * GOLDEN, best + 1];
    for (let step = 0, least = this.score(10 ** inner); step < 18; step++) {
      const probe = far + GOLDEN * (inner - far);
      const score = this.score(10 ** probe);
      if (score < least) [near, inner, least] = [inner, probe, score];
      else [far, near] = [near, probe];
    }
    return 10 ** inner;
  }
}
