import { evaluate, type Spline } from 'deboor';
import { DEGREES, gridParameters, randomCurve, SAMPLE_COUNTS } from '../cases.js';
import { peerContenders } from '../contenders.js';
import { BRISK, checkAgreement, fastest, race, type Timing } from '../measure.js';
import { atLeast, figure, type Goal, type Section, type SuiteOptions } from '../report.js';
import { timeScipy } from '../scipy.js';

const PEER_BUDGET_MS = 20;
/** SciPy's throughput is flat from here on. */
const MOST_SCIPY_SAMPLES = 1e6;

export default async function* sweep({ full }: SuiteOptions): AsyncGenerator<Section> {
  const out = new Float64Array(3 * Math.max(...SAMPLE_COUNTS));
  const header = ['', ...SAMPLE_COUNTS.map((count) => count.toExponential().replace('+', ''))];
  const table = [header];
  const timings: Timing[] = [];
  const goals: Goal[] = [];
  for (const rational of [false, true]) {
    for (const degree of DEGREES) {
      const label = `degree ${degree}${rational ? ' rational' : ''}`;
      const spline = randomCurve({ degree, rational });
      const scipy = timeScipy(
        'evaluate',
        spline,
        SAMPLE_COUNTS.filter((count) => count <= MOST_SCIPY_SAMPLES),
        BRISK.rounds,
      );
      const row = [label];
      for (const [column, count] of SAMPLE_COUNTS.entries()) {
        const [ours, ...peers] = await cell(spline, count, out, full);
        const goal = atLeast(1, ours, fastest(peers));
        const all = [ours, ...peers, ...scipy.slice(column, column + 1)];
        timings.push(...all.map((timing) => ({ ...timing, name: `${label}, ${count} samples: ${timing.name}` })));
        goals.push({ ...goal, label: `worst cell (${label}, ${count} samples): ${goal.label}` });
        row.push(`${figure(ours.perSecond / 1e6)} (${figure(goal.ratio)}×)`);
      }
      table.push(row);
    }
  }
  const worst = goals.reduce((least, goal) => (goal.ratio < least.ratio ? goal : least));
  yield { title: 'CPU sweep: million samples/s (times the fastest JavaScript peer)', table, timings, goals: [worst] };
}

async function cell(spline: Spline, count: number, out: Float64Array, full: boolean): Promise<Timing[]> {
  const grid = { count };
  const ours = { name: 'deboor', work: count, run: () => evaluate(spline, grid, { out }) };
  const effort = count < 1e8 || full ? BRISK : { ...BRISK, rounds: 3 };
  const timings = await race([ours, ...peerContenders(spline, count, gridParameters, PEER_BUDGET_MS)], effort);
  for (let i = 0; i < count; i += Math.ceil(count / 97)) {
    checkAgreement('deboor', out.subarray(3 * i, 3 * i + 3), spline.at(i / (count - 1)), 1e-9);
  }
  return timings;
}
