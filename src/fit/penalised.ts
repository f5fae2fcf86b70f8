import type { Basis } from '../core/basis.js';
import { itemOf } from '../numeric/vector.js';
import { checkCount, type Data } from './data.js';
import { Equations, writeBasisRow } from './equations.js';

/** The left side of one equation, and what it is scaled by. */
export interface Row {
  readonly first: number;
  readonly values: ArrayLike<number>;
  readonly factor: number;
}

/** A point, with its copies at the same parameter folded in. They weigh on the fit, but are no fresh evidence. */
export interface Observation extends Row {
  readonly t: number;
  readonly point: number[];
  readonly copies: number;
}

/** Least squares with a price on roughness: the penalties are equations whose target is zero. */
export class PenalisedProblem {
  readonly observations: Observation[] = [];
  private readonly rows: (Row & { point?: number[] })[];

  /** `order` is that of the derivative or difference that the penalties take. */
  constructor(
    readonly basis: Basis,
    readonly data: Data,
    readonly factors: Float64Array,
    readonly penalties: readonly Row[],
    readonly order: number,
  ) {
    const { observations } = this;
    let sites = 0;
    for (let i = 0; i < data.count; i++) {
      const [t, point, factor] = [data.parameters[i], itemOf(data.points, data.dimension, i), factors[i]];
      if (factor === 0) continue;
      const last = observations.at(-1);
      if (last?.t !== t) sites++;
      if (last?.t === t && point.every((value, axis) => value === last.point[axis])) {
        observations[observations.length - 1] = {
          ...last,
          factor: Math.hypot(last.factor, factor),
          copies: last.copies + 1,
        };
      } else {
        const values = new Float64Array(basis.degree + 1);
        observations.push({ first: writeBasisRow(basis, t, 0, values), values, factor, t, point, copies: 1 });
      }
    }
    checkCount(sites, basis.periodic ? 1 : order, 'this penalty');
    this.rows = [...observations, ...penalties].filter(({ factor }) => factor > 0).sort((a, b) => a.first - b.first);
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
}
