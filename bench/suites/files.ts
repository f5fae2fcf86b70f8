import { readDrawing, writeDrawing } from 'deboor/io';
import { randomCurve } from '../cases.js';
import { race, type Timing } from '../measure.js';
import type { Section } from '../report.js';

/** A text DXF of about this many bytes, of cubics with 12 points each. */
function drawingOf(bytes: number): Uint8Array {
  const curves = Array.from({ length: 1000 }, (_, seed) => ({ spline: randomCurve({ points: 12, seed: seed + 1 }) }));
  const [, head, entities, tail] = /(.*ENTITIES\n)(.*?)( {2}0\nENDSEC.*)/s.exec(
    writeDrawing({ curves }, 'dxf'),
  ) as string[];
  return Buffer.from(head + entities.repeat(Math.ceil(bytes / entities.length)) + tail);
}

export default async function* files(): AsyncGenerator<Section> {
  const timings: Timing[] = [];
  for (const megabytes of [10, 100]) {
    const file = drawingOf(megabytes * 1e6);
    const contender = { name: `readDrawing, ${megabytes} MB`, work: file.length, run: () => readDrawing(file) };
    timings.push(...(await race([contender], { rounds: 3, warmUpMs: 1, roundMs: 1 })));
  }
  const goal = {
    label: 'DXF: time a byte at 100 MB ÷ at 10 MB',
    ratio: timings[0].perSecond / timings[1].perSecond,
    most: 1.5,
  };
  yield { title: 'Reading DXF, in bytes', timings, goals: [goal] };
}
