import { createRequire } from 'node:module';
import { area, circle, combine, contains, offsetRegion, polyline, Region, Spline } from 'deboor';
import { randomNumbers } from '../cases.js';
import { fresh, icons, type Shape, shapeOf, turned } from '../icon-cases.js';
import { race, summarise, THOROUGH } from '../measure.js';
import { atLeast, figure, type Goal, type Section } from '../report.js';

type Pair = [Shape, Shape];

const paperOffset: typeof import('paperjs-offset').offset = createRequire(import.meta.url)('paperjs-offset').offset;
const PAIRS = 500;
const all = icons();
const numbers = randomNumbers(4 * PAIRS, 13);
const iconAt = (i: number): Shape => all[Math.floor(numbers[i] * all.length)];
const overlapping = Array.from(
  { length: PAIRS },
  (_, i): Pair => [iconAt(i), turned(iconAt(PAIRS + i), 0.3 + i, [7, 9])],
);
const nearlyCoincident = Array.from({ length: PAIRS }, (_, i): Pair => {
  const shape = iconAt(2 * PAIRS + i);
  return [
    shape,
    turned(shape, i % 8 === 7 ? 0 : 10 ** (-3 - (i % 8)), i % 3 ? [8, 8] : [16 * numbers[3 * PAIRS + i], 3]),
  ];
});

export default async function* regions(): AsyncGenerator<Section> {
  yield failures();
  const [square, disc] = [shapeOf('M1 1h9v9h-9z'), shapeOf('M4 9a5 5 0 0 0 10 0a5 5 0 0 0-10 0z')];
  yield unions('overlapping icons', overlapping.slice(0, 300));
  yield unions('near-coincident icons', nearlyCoincident.slice(0, 100));
  yield unions(
    'a square and a disc',
    Array.from({ length: 300 }, (_, i): Pair => [square, turned(disc, i, [8, 8])]),
  );
  for (const distance of [0.3, -0.2]) yield offsets(distance);
  yield await growth();
}

/** A pair fails if anything throws, the areas don't add up, or a sampled point is on the wrong side. */
function failures(): Section {
  const probes = randomNumbers(200, 17).map((value) => 18 * value - 1);
  const holds = (pair: Pair): boolean => {
    const [a, b] = pair.map(({ loops }) => new Region(loops));
    const [union, both] = [combine(a, b, 'union'), combine(a, b, 'intersection')];
    for (let i = 0; i < probes.length; i += 2) {
      const [inA, inB, inUnion, inBoth] = [a, b, union, both].map((region) =>
        contains(region, probes.subarray(i, i + 2)),
      );
      if (inUnion !== (inA || inB) || inBoth !== (inA && inB)) return false;
    }
    return Math.abs(area(union) + area(both) - area(a) - area(b)) <= 1e-8 * (area(a) + area(b));
  };
  const failed = [...overlapping, ...nearlyCoincident].filter((pair) => {
    try {
      return !holds(pair);
    } catch {
      return true;
    }
  });
  return {
    title: `Booleans of ${2 * PAIRS} pairs of icons, half of them near-coincident`,
    goals: [{ label: 'pairs that fail', ratio: failed.length, most: 0 }],
  };
}

/** Times both on each case in turn, from their own curves, after a pass to warm up. The goal is for the median and the sum. */
function compare(
  title: string,
  least: number,
  cases: readonly Shape[][],
  ours: (own: Shape[]) => Region,
  theirs: (own: Shape[]) => paper.PathItem,
): Section {
  const timed = <Result>(run: () => Result): [number, Result] => {
    const start = performance.now();
    const result = run();
    return [performance.now() - start, result];
  };
  for (const own of cases) [ours, theirs].map((run) => run(own));
  const runs = cases.map((shapes) => {
    const own = shapes.map(fresh);
    const [[time, region], [peerTime, path]] = [timed(() => ours(own)), timed(() => theirs(own))];
    const differs = Math.abs(Math.abs((path as paper.Path).area) - area(region)) > 0.01 * area(region) + 0.01;
    return { time, peerTime, differs };
  });
  const [times, peerTimes] = [runs.map(({ time }) => time), runs.map(({ peerTime }) => peerTime)];
  const timings = [summarise(title, 1, times), summarise('paper', 1, peerTimes)];
  const sum = (values: number[]): number => values.reduce((total, value) => total + value);
  const ratios = runs.map(({ time, peerTime }) => peerTime / time).sort((x, y) => x - y);
  return {
    title: `${title}, ${cases.length} cases`,
    timings,
    goals: [
      atLeast(least, timings[0], timings[1]),
      { label: `${title}: over all cases`, ratio: sum(peerTimes) / sum(times), least },
    ],
    notes: [
      `The least favourable tenth of the cases are below ${figure(ratios[Math.floor(ratios.length / 10)])}×.`,
      `paper's area is more than 1% from ours in ${runs.filter(({ differs }) => differs).length}.`,
    ],
  };
}

function unions(name: string, pairs: readonly Pair[]): Section {
  return compare(
    `union of ${name}`,
    1,
    pairs,
    ([a, b]) => combine(new Region(a.loops), new Region(b.loops), 'union'),
    ([a, b]) => a.path.unite(b.path),
  );
}

function offsets(distance: number): Section {
  return compare(
    `offset of icons by ${distance}`,
    3,
    overlapping.slice(0, 40).map(([shape]) => [shape]),
    ([{ loops }]) => offsetRegion(new Region(loops), distance, { tolerance: 1e-3 }),
    ([{ path }]) => paperOffset(path as paper.CompoundPath, distance, { join: 'round', insert: false }),
  );
}

/** Shapes of about this many edges, whose details keep their size as the shape grows. */
const SHAPES: Record<string, (edges: number, shift: number) => Spline[]> = {
  'a toothed polygon': (edges, shift) => [polyline(teeth(edges, shift), { closed: true })],
  'a wavy cubic': (edges, shift) => [new Spline({ degree: 3, points: teeth(edges, shift), periodic: true })],
  'a field of discs': (edges, shift) => {
    const side = Math.round(Math.sqrt(edges / 4));
    return Array.from({ length: side * side }, (_, i) =>
      circle({ center: [(i % side) + shift, Math.floor(i / side)], radius: 0.4 }),
    );
  },
};

function teeth(edges: number, shift: number): number[][] {
  return Array.from({ length: edges }, (_, i) => {
    const [angle, radius] = [(2 * Math.PI * (i + shift)) / edges, edges / 6 + (i % 4 < 2 ? 1 + shift : 0)];
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  });
}

async function growth(): Promise<Section> {
  const freshRegion = (loops: Spline[]): Region => new Region(loops.map((loop) => new Spline(loop)));
  const section = {
    title: 'Growth from 1,000 to 10,000 edges',
    timings: [] as Awaited<ReturnType<typeof race>>,
    goals: [] as Goal[],
  };
  for (const [name, make] of Object.entries(SHAPES)) {
    for (const job of ['union', 'offset']) {
      const contenders = [1000, 10_000].map((work) => {
        const [a, b] = [make(work, 0), make(work, 0.37)];
        const run = (): Region =>
          job === 'union'
            ? combine(freshRegion(a), freshRegion(b), 'union')
            : offsetRegion(freshRegion(a), 0.3, { tolerance: 1e-3 });
        return { name: `${job} of ${name}, ${work}`, work, run };
      });
      const [small, large] = await race(contenders, { ...THOROUGH, rounds: 5 });
      section.timings.push(small, large);
      section.goals.push({
        label: `${job} of ${name}: time an edge at 10,000 ÷ at 1,000`,
        ratio: small.perSecond / large.perSecond,
        most: 2,
      });
    }
  }
  return section;
}
