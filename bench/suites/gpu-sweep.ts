import { DEGREES, randomCurve, SAMPLE_COUNTS } from '../cases.js';
import { timeGpuCell } from '../gpu-cases.js';
import { BRISK, type Timing } from '../measure.js';
import { nodeGpuBench } from '../node-gpu.js';
import { figure, type Section, type SuiteOptions } from '../report.js';

const LONGEST_RUN_MS = 1000;

export default async function* gpuSweep({ full }: SuiteOptions): AsyncGenerator<Section> {
  const bench = { ...(await nodeGpuBench()), effort: { ...BRISK, rounds: 3 } };
  const table = [['', ...SAMPLE_COUNTS.map((count) => count.toExponential().replace('+', ''))]];
  const timings: Timing[] = [];
  for (const rational of [false, true]) {
    for (const degree of DEGREES) {
      const label = `degree ${degree}${rational ? ' rational' : ''}`;
      const spline = randomCurve({ degree, rational });
      if (!(await bench.gpu.verify(spline, { count: 300_000 })).ok) throw new Error(`The GPU is wrong for ${label}.`);
      const row = [label];
      let previousMs = 0;
      for (const count of SAMPLE_COUNTS) {
        const cell = full || 10 * previousMs < LONGEST_RUN_MS ? await timeGpuCell(bench, spline, count) : [];
        previousMs = cell[0]?.milliseconds ?? Infinity;
        timings.push(...cell.map((timing) => ({ ...timing, name: `${label}, ${count} samples: ${timing.name}` })));
        row.push(cell.map(({ perSecond }) => figure(perSecond / 1e6)).join(' / ') || '–');
      }
      table.push(row);
    }
  }
  const notes = [...bench.notes, ...(full ? [] : ['Cells that would take over a second a run are left to --full.'])];
  yield { title: 'GPU sweep: million samples/s, end to end / kernel alone', table, timings, notes };
  bench.gpu.dispose();
}
