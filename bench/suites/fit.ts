import { interpolate } from 'deboor';
import { race, THOROUGH, type Timing } from '../measure.js';
import { atLeast, type Section } from '../report.js';
import { timeScipy } from '../scipy.js';

const effort = { ...THOROUGH, rounds: 7 };

/** The same data as in scipy_peer.py. */
function data(count: number): { values: Float64Array; parameters: Float64Array } {
  const index = new Float64Array(count).map((_, i) => i);
  return { values: index.map((i) => Math.sin(0.7 * i)), parameters: index.map((i) => i + 0.3 * Math.sin(i)) };
}

/** Every array that a call allocates, kept or not, which bounds its peak. The collector makes the process's own figure erratic. */
function bytesAllocated(run: () => unknown): number {
  const original = Float64Array;
  let bytes = 0;
  globalThis.Float64Array = new Proxy(original, {
    construct(target, [length]): Float64Array {
      const array = new target(length);
      bytes += array.byteLength;
      return array;
    },
  });
  run();
  globalThis.Float64Array = original;
  return bytes;
}

export default async function* fit(): AsyncGenerator<Section> {
  const counts = [1e5, 1e6, 1e7];
  const contenders = counts.map((work) => {
    const { values, parameters } = data(work);
    return { name: `interpolate ${work}`, work, run: () => interpolate(values, { parameters }) };
  });
  // One size at a time, or the small ones pay for collecting the largest one's garbage.
  const timings: Timing[] = [];
  for (const contender of contenders) timings.push(...(await race([contender], effort)));
  const scipy = timeScipy('interpolate', contenders[1].run(), [1e6], effort.rounds);
  const memory = contenders.map(({ run, work }) => bytesAllocated(run) / work);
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
