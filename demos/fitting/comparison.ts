import { byId, element } from '../shared/dom.js';
import { distance, sequence } from '../shared/numbers.js';
import { Plot } from '../shared/plot.js';
import type { Trace } from './board.js';
import type { Data } from './data.js';
import { METHODS, type Method } from './methods.js';

/** What to compare the methods on. */
export interface Trial {
  readonly data: Data;
  readonly degree: number;
  /** Where the truth is known. */
  readonly checkpoints: number[];
  /** The same problem with more and more samples. */
  readonly series: Data[];
}

const CHOSEN_AT_FIRST = ['Interpolation', 'One polynomial', 'Smoothing spline', 'Quasi-interpolant'];
const TRACE_POINTS = 900;
/** An interpolant's error vanishes at each sample. The plot stops at this share of the best method's largest. */
const FLOOR = 1e-4;
/** A method that diverges leaves the convergence plot here, so that it doesn't flatten the rest. */
const CEILING = 1e9;

/** The list of methods with their largest errors, and the two plots. */
export class Comparison {
  private readonly rows = METHODS.map((method) => ({
    method,
    box: element('input', { type: 'checkbox', checked: CHOSEN_AT_FIRST.includes(method.label) }),
    output: element('output'),
  }));
  private readonly error = new Plot(byId('error'), {
    xLabel: 't',
    logY: true,
    height: 190,
    series: METHODS,
    hasLegend: false,
  });
  private readonly convergence = new Plot(byId('convergence'), {
    ...{ xLabel: 'samples', logX: true, logY: true, height: 190, hasLegend: false },
    series: METHODS.map((method) => ({ ...method, dots: true })),
  });

  constructor(changed: () => void) {
    const labels = this.rows.map(({ method, box, output }) => {
      const swatch = Object.assign(element('span'), {
        style: `width: 22px; border-top: 2px ${method.dashed ? 'dashed' : 'solid'} var(--${method.token})`,
      });
      return element('label', { onchange: changed }, box, swatch, method.label, output);
    });
    byId('methods').append(element('h2', {}, 'Methods, and their largest error'), ...labels);
  }

  /** Fills in the list and the plots, and returns the fits to draw. */
  run(trial: Trial | undefined): Trace[] {
    const results = this.rows.map(({ method, box, output }) => {
      Object.assign(output, { value: '', title: '' });
      try {
        const result = trial && box.checked ? measure(method, trial) : undefined;
        if (result) output.value = result.errors.reduce((a, b) => Math.max(a, b)).toExponential(1);
        return result;
      } catch (error) {
        const { message, code } = error as Error & { code?: string };
        Object.assign(output, {
          value: code === 'NO_SOLUTION' ? 'no solution' : code === 'NOT_CONVERGED' ? 'none found' : 'n/a',
          title: message,
        });
        return undefined;
      }
    });
    this.error.show(trial?.checkpoints ?? [], ...floored(results.map((result) => result?.errors ?? [])));
    this.convergence.show(
      trial?.series.map(({ points }) => points.length) ?? [],
      ...results.map((result) => result?.worst ?? []),
    );
    return results.flatMap((result) => result?.trace ?? []);
  }
}

function floored(columns: number[][]): number[][] {
  const largest = columns.map((errors) => errors.reduce((a, b) => Math.max(a, b), Number.EPSILON));
  const floor = FLOOR * Math.min(...largest.filter((_, i) => columns[i].length > 0));
  return columns.map((errors) => errors.map((error) => Math.max(error, floor)));
}

function measure(
  method: Method,
  { data, degree, checkpoints, series }: Trial,
): { trace: Trace; errors: number[]; worst: (number | undefined)[] } {
  const errorsOf = (curve: ReturnType<Method['fit']>): number[] =>
    checkpoints.map((t) => distance(curve.at(t), data.f(t)));
  const curve = method.fit(data, degree);
  const [start, end] = [data.parameters[0], data.parameters[data.parameters.length - 1]];
  const points = sequence(TRACE_POINTS + 1, (i) => {
    const t = Math.min(start + ((end - start) * i) / TRACE_POINTS, end);
    return [t, ...curve.at(t)].slice(-2);
  });
  const worst = series.map((fewer) => {
    try {
      const largest = errorsOf(method.fit(fewer, degree)).reduce((a, b) => Math.max(a, b));
      return largest < CEILING ? largest : undefined;
    } catch {
      return undefined;
    }
  });
  return { trace: { ...method, points, width: 2 }, errors: errorsOf(curve), worst };
}
