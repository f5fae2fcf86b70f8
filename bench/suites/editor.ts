import { Spline } from 'deboor';
import { writeDrawing } from 'deboor/io';
import type { Browser } from 'playwright-core';
import { launchBrowser } from '../../scripts/browser.js';
import { serveDemos } from '../../scripts/demo-server.js';
import { randomNumbers } from '../cases.js';
import { median } from '../median.js';
import { figure, type Section } from '../report.js';

const COUNTS = [10, 10_000];
const [WARM_UP, FRAMES] = [6, 15];

/** These two run in the page. */
const COUNT_UPLOADS = `
  window.uploaded = 0;
  const { writeBuffer } = GPUQueue.prototype;
  GPUQueue.prototype.writeBuffer = function (buffer, offset, data, from, length) {
    uploaded += length === undefined ? data.byteLength : length * (data.BYTES_PER_ELEMENT ?? 1);
    return writeBuffer.call(this, buffer, offset, data, from, length);
  };
`;
/** It outlasts the check that follows each change, so that every frame pays for one. */
const SETTLE = `(async () => {
  await new Promise((resolve) => setTimeout(resolve, 200));
  await editor.stage.gpu.device.queue.onSubmittedWorkDone();
  await new Promise((resolve) => setTimeout(resolve, 100));
  return uploaded;
})()`;

interface Reading {
  milliseconds: number;
  bytes: number;
}

/** One large curve to drag, over small ones that fill the same square however many they are. */
function drawing(count: number): string {
  const large = new Spline({ degree: 3, dimension: 2, points: [0, 0, 10, 101, 40, 10, 60, 90, 90, 0, 101, 101] });
  const small = Array.from({ length: count - 1 }, (_, i) => {
    const corner = [i % 100, Math.floor(i / 100)];
    return new Spline({ degree: 3, dimension: 2, points: randomNumbers(16, i + 1).map((x, j) => x + corner[j % 2]) });
  });
  return writeDrawing({ curves: [large, ...small].map((spline) => ({ spline })) }, 'json');
}

/** Opens the editor with a control point in hand. The function returned moves it, and tells what the frame cost. */
async function startDrag(browser: Browser, url: string, count: number): Promise<(step: number) => Promise<Reading>> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  page.setDefaultTimeout(240_000);
  await page.addInitScript(COUNT_UPLOADS);
  await page.goto(`${url}editor/`);
  await page.getByText(/verified/).waitFor();
  // Opening the large drawing compiles and optimises much of the page, so both pages get that.
  for (const size of new Set([Math.max(...COUNTS), count])) {
    const [picker] = await Promise.all([page.waitForEvent('filechooser'), page.keyboard.press('Control+o')]);
    await picker.setFiles({ name: 'many.json', mimeType: 'application/json', buffer: Buffer.from(drawing(size)) });
    await page.getByText(`${size} of ${size} verified`).waitFor();
  }
  await page.evaluate('editor.model.select({ selected: [0] })');
  const [x, y] = await page.evaluate<number[]>('editor.rig.toScreen(editor.rig.target.clone().set(60, 90, 0))');
  const top = (await page.locator('#stage').boundingBox())?.y ?? 0;
  await page.mouse.move(x, top + y);
  await page.mouse.down();

  // The thread's own clock leaves out the time that a software adapter takes from it.
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  let last: Reading = { milliseconds: 0, bytes: 0 };
  return async (step: number): Promise<Reading> => {
    await page.mouse.move(x + 10 + step, top + y + 10);
    const bytes = await page.evaluate<number>(SETTLE);
    if (!(await page.evaluate('editor.model.isDrafting'))) throw new Error('The drag has lost its point.');
    const { metrics } = await session.send('Performance.getMetrics');
    const milliseconds = 1000 * (metrics.find(({ name }) => name === 'ScriptDuration')?.value ?? Number.NaN);
    const cost = { milliseconds: milliseconds - last.milliseconds, bytes: bytes - last.bytes };
    last = { milliseconds, bytes };
    return cost;
  };
}

export default async function* editor(): AsyncGenerator<Section> {
  const [site, browser] = await Promise.all([serveDemos(), launchBrowser('webgpu')]);
  try {
    const drags = [];
    for (const count of COUNTS) drags.push(await startDrag(browser, site.url, count));
    const readings = COUNTS.map((): Reading[] => []);
    // Not in turns: a software adapter's long frame would leave the other page's caches cold.
    for (const [index, move] of drags.entries()) {
      for (let step = 0; step < WARM_UP + FRAMES; step++) readings[index].push(await move(step));
    }
    const medians = (key: keyof Reading): number[] =>
      readings.map((all) => median(all.slice(WARM_UP).map((reading) => reading[key])));
    const [times, bytes] = [medians('milliseconds'), medians('bytes')];
    yield {
      title: 'A frame of a drag in the editor',
      table: [
        ['curves', 'script, ms', 'bytes uploaded'],
        ...COUNTS.map((count, i) => [count, times[i], bytes[i]].map(figure)),
      ],
      goals: [
        { label: 'script time, 10,000 curves ÷ 10', ratio: times[1] / times[0], most: 2 },
        { label: 'bytes uploaded, 10,000 curves ÷ 10', ratio: bytes[1] / bytes[0], most: 1.1 },
      ],
    };
  } finally {
    await browser.close();
    await site.close();
  }
}
