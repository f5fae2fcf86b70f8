import { execFileSync } from 'node:child_process';
import { interpolate } from 'deboor';
import { race, THOROUGH } from '../measure.js';
import { atLeast, type Section } from '../report.js';
import { timeScipy } from '../scipy.js';

const effort = { ...THOROUGH, rounds: 7 };

/** The same data as in scipy_peer.py. */
function data(count: number): { values: Float64Array; parameters: Float64Array } {
  const index = new Float64Array(count).map((_, i) => i);
  return { values: index.map((i) => Math.sin(0.7 * i)), parameters: index.map((i) => i + 0.3 * Math.sin(i)) };
}

/** The growth of a fresh process's memory over one call, garbage included. */
function bytesAPoint(count: number): number {
  const program = `const { interpolate } = await import('deboor');
    const parameters = new Float64Array(${count});
    for (let i = 0; i < parameters.length; i++) parameters[i] = i;
    interpolate(parameters.subarray(0, 2e4), { parameters: parameters.subarray(0, 2e4) });
    const before = process.memoryUsage.rss();
    interpolate(parameters, { parameters });
    process.stdout.write(String(process.memoryUsage.rss() - before));`;
  return Number(execFileSync(process.execPath, ['--input-type=module', '-e', program])) / count;
}

export default async function* fit(): AsyncGenerator<Section> {
  const counts = [1e5, 1e6, 1e7];
  const contenders = counts.map((work) => {
    const { values, parameters } = data(work);
    return { name: `interpolate ${work}`, work, run: () => interpolate(values, { parameters }) };
  });
  const timings = await race(contenders, effort);
  const scipy = timeScipy('interpolate', contenders[1].run(), [1e6], effort.rounds);
  const memory = counts.map(bytesAPoint);
  yield {
    title: 'Cubic interpolation',
    timings: [...timings, ...scipy],
    goals: [
      ...scipy.map((peer) => atLeast(1, timings[1], peer)),
      {
        label: 'interpolation: time a point at 10⁷ ÷ at 10⁵',
        ratio: timings[0].perSecond / timings[2].perSecond,
        most: 2,
      },
      { label: 'interpolation: memory a point at 10⁷ ÷ at 10⁵', ratio: memory[2] / memory[0], most: 2 },
    ],
    notes: [`Bytes a point at 10⁵, 10⁶ and 10⁷: ${memory.map(Math.round).join(', ')}`],
  };
}
