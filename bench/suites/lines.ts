import { fileURLToPath } from 'node:url';
import type { LineStyle } from 'deboor/three';
import type { Page } from 'playwright-core';
import { launchBrowser } from '../../scripts/browser.js';
import { serveDemos } from '../../scripts/demo-server.js';
import type { LinesBench, Move, Reading } from '../lines/main.js';
import type { Loader } from '../lines/scenes.js';
import { median } from '../median.js';
import { figure, type Goal, type Section } from '../report.js';

const [FEW, STYLED, STANDARD, MOST] = [200, 5000, 20_000, 100_000];
const COUNTS = [FEW, STANDARD, MOST];
/** A zoom step is a factor of 4, so the last reach past f32, where the host helps. */
const STEPS = 8;
const ROUNDS = 5;

type Methods = Omit<LinesBench, 'adapter'>;
type Call = <Name extends keyof Methods>(
  name: Name,
  ...values: Parameters<Methods[Name]>
) => Promise<Awaited<ReturnType<Methods[Name]>>>;

async function repeat<Result>(count: number, work: (turn: number) => Promise<Result>): Promise<Result[]> {
  const results: Result[] = [];
  for (let turn = 0; turn < count; turn++) results.push(await work(turn));
  return results;
}

export default async function* lines(): AsyncGenerator<Section> {
  const root = fileURLToPath(new URL('../lines', import.meta.url));
  const [site, browser] = await Promise.all([serveDemos(root), launchBrowser('webgpu')]);
  try {
    const page = await browser.newPage();
    page.setDefaultTimeout(240_000);
    await page.goto(site.url);
    await page.waitForFunction('window.bench');
    const call: Call = (name, ...values) => page.evaluate(`bench.${name}(...${JSON.stringify(values)})`);
    const notes = [
      `Adapter: ${await page.evaluate('bench.adapter')}. A software adapter's frames say nothing of a GPU's.`,
    ];
    yield await loading(call, page);
    yield { ...(await frames(call)), notes };
    yield await styles(call);
    yield* navigation(call);
  } finally {
    await browser.close();
    await site.close();
  }
}

async function loading(call: Call, page: Page): Promise<Section> {
  const session = await page.context().newCDPSession(page);
  const heap = async (): Promise<number> => {
    await repeat(2, () => session.send('HeapProfiler.collectGarbage'));
    const { usedSize, backingStorageSize } = await session.send('Runtime.getHeapUsage');
    return usedSize + backingStorageSize;
  };
  const loaders: Loader[] = ['three', 'splines', 'set'];
  // Whatever the page compiles once is compiled now, and stays alive.
  await call('prepare', FEW);
  for (const loader of loaders) await call('load', `warm ${loader}`, loader);
  await call('prepare', STANDARD);
  const rounds = await repeat(3, () =>
    repeat(loaders.length, async (index) => {
      await call('frame', 'warm set', 1, 0);
      const before = await heap();
      const { script } = await call('load', 'loaded', loaders[index]);
      const bytes = ((await heap()) - before) / STANDARD;
      await call('unload', 'loaded');
      return { script, bytes };
    }),
  );
  const [scripts, bytes] = (['script', 'bytes'] as const).map((key) =>
    loaders.map((_, index) => median(rounds.map((round) => round[index][key]))),
  );
  const names = ['NURBSCurve into LineSegments2', 'Splines', 'a SplineSet'];
  return {
    title: 'Loading 20,000 curves, from plain numbers to the first frame',
    table: [
      ['', 'script, ms', 'heap a curve, bytes'],
      ...names.map((name, i) => [name, figure(scripts[i]), figure(bytes[i])]),
    ],
    goals: [
      { label: 'script to load Splines ÷ three.js', ratio: scripts[1] / scripts[0], most: 1.5 },
      { label: 'script to load a set ÷ three.js', ratio: scripts[2] / scripts[0], most: 0.3 },
      { label: 'bytes of heap a drawn Spline', ratio: bytes[1], most: 1500 },
      { label: 'bytes of heap a drawn curve of a set', ratio: bytes[2], most: 400 },
    ],
  };
}

async function frames(call: Call): Promise<Section> {
  await call('prepare', STANDARD);
  await call('load', 'theirs', 'three');
  await call('load', 'ours', 'splines');
  const table = [['', 'ours, ms', 'LineSegments2, ms', 'our chords']];
  const goals: Goal[] = [];
  for (const [label, zoom, most] of [
    ['all in view', 1, 0.1],
    ['zoomed in 100×', 100, 0.05],
  ] as const) {
    const rounds = await repeat(3, (turn) =>
      repeat(2, (index) => call('frame', index ? 'ours' : 'theirs', zoom, turn + 1)),
    );
    const [theirs, ours] = [0, 1].map((index) => median(rounds.map((round) => round[index].frame)));
    const chords = await call('chords', 'ours');
    if (chords < (zoom === 1 ? 5 * STANDARD : 1)) throw new Error(`Only ${chords} chords were drawn ${label}.`);
    table.push([label, ...[ours, theirs, chords].map(figure)]);
    goals.push({ label: `a frame ÷ LineSegments2's, ${label}`, ratio: ours / theirs, most });
  }
  const rounds = await repeat(3, (turn) => repeat(2, (index) => call('oblique', index ? 'ours' : 'theirs', turn)));
  const [theirs, ours] = [0, 1].map((index) => median(rounds.map((round) => round[index].frame)));
  table.push(['all in perspective, with a depth pass', ...[ours, theirs, await call('chords', 'ours')].map(figure)]);
  for (const name of ['theirs', 'ours']) await call('unload', name);
  return { title: 'A frame of 20,000 curves on 512 × 512 pixels', table, goals };
}

const STYLES: Record<string, LineStyle> = {
  plain: {},
  opacity: { opacity: 0.5 },
  'square caps': { cap: 'square' },
  'world width': { width: 0.006, widthUnit: 'world' },
  range: { range: [0, 0.99] },
  'colours and widths': { colors: [0, 0xff, 0, 0xff, 0, 0xff, 0, 0xff], widths: [1, 2, 1, 2, 1, 2, 1, 2] },
  dashes: { dash: [4, 2] },
};

async function styles(call: Call): Promise<Section> {
  const names = Object.keys(STYLES);
  await call('prepare', STYLED);
  for (const name of names) {
    await call('load', name, 'set');
    await call('restyle', name, STYLES[name]);
  }
  const rounds = await repeat(ROUNDS + 1, (turn) =>
    repeat(names.length, (index) => call('frame', names[index], 1, turn)),
  );
  for (const name of names) await call('unload', name);
  const typical = (index: number, key: keyof Reading): number =>
    median(rounds.slice(1).map((round) => round[index][key]));
  return {
    title: 'A frame of 5,000 curves after a pan, by style',
    table: [
      ['', 'frame ÷ plain', 'frame, ms', 'script, ms', 'bytes sent'],
      ...names.map((name, i) => [
        name,
        ...[
          typical(i, 'frame') / typical(0, 'frame'),
          typical(i, 'frame'),
          typical(i, 'script'),
          typical(i, 'bytes'),
        ].map(figure),
      ]),
    ],
  };
}

async function* navigation(call: Call): AsyncGenerator<Section> {
  const moves: Move[] = ['zoom', 'pan', 'orbit'];
  const steps: Reading[][][] = [];
  const picks: number[] = [];
  for (const count of COUNTS) {
    await call('prepare', count);
    await call('load', 'ours', 'splines');
    // The first of the three passes warms up. Each step keeps its better time of the other two.
    const passes = await repeat(3, (pass) =>
      repeat(moves.length, (move) =>
        repeat(pass > 0 || count === FEW ? STEPS : 1, (step) => call('step', 'ours', moves[move], step)),
      ),
    );
    steps.push(
      passes[1].map((own, move) =>
        own.map((a, step) => [a, passes[2][move][step]].sort((x, y) => x.script - y.script)[0]),
      ),
    );
    const rounds = await repeat(ROUNDS, () => call('picks', 'ours'));
    if (rounds[0].hitRate < 0.3) throw new Error('Most picks miss.');
    picks.push(median(rounds.map(({ each }) => each)));
    if (count < MOST) await call('unload', 'ours');
  }
  const worst = (readings: Reading[], key: keyof Reading): number =>
    Math.max(...readings.map((reading) => reading[key]));
  const typical = (readings: Reading[]): number => median(readings.map(({ script }) => script));
  const larger = [1, 2];
  yield {
    title: 'Script for a step of the camera, median and worst, and for a pick',
    table: [
      ['curves', ...moves.map((move) => `${move}, ms`), 'most bytes sent', 'pick, µs'],
      ...COUNTS.map((count, i) => [
        figure(count),
        ...steps[i].map((readings) => `${figure(typical(readings))}, ${figure(worst(readings, 'script'))}`),
        figure(worst(steps[i].flat(), 'bytes')),
        figure(1000 * picks[i]),
      ]),
    ],
    goals: larger.flatMap((i) => [
      ...moves.map((move, m) => ({
        label: `worst ${move} step, ${figure(COUNTS[i])} curves ÷ ${FEW}`,
        ratio: worst(steps[i][m], 'script') / worst(steps[0][m], 'script'),
        most: 2,
      })),
      {
        label: `kB sent in a step, ${figure(COUNTS[i])} curves`,
        ratio: worst(steps[i].flat(), 'bytes') / 1000,
        most: 64,
      },
      { label: `a pick, ${figure(COUNTS[i])} curves ÷ ${FEW}`, ratio: picks[i] / picks[0], most: 3 },
    ]),
  };

  const rounds = await repeat(2 * ROUNDS + 1, (turn) => call('moves', 'ours', turn));
  const [moved, still, bare] = [0, 1, 2].map((index) => median(rounds.map((round) => round[index])));
  yield {
    title: 'Moving every point of 100,000 drawn curves, from a Float32Array',
    table: [
      ['', 'script, ms'],
      ['setPoints and a frame', figure(moved)],
      ['a frame alone', figure(still)],
      ['a bare writeBuffer', figure(bare)],
    ],
    goals: [
      {
        label: 'lines.setPoints, with what it adds to the frame ÷ writeBuffer',
        ratio: (moved - still) / bare,
        most: 4,
      },
    ],
  };
}
