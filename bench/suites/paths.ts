import { arc, chain, ellipse, flatten, line, Spline, toArcs } from 'deboor';
import { randomNumbers } from '../cases.js';
import { BRISK, checkAgreement, race } from '../measure.js';
import { figure, type Goal, type Section } from '../report.js';

const SIZES = [1e3, 1e4, 1e5];
const TOLERANCES = [1e-2, 1e-3, 1e-4, 1e-6];
/** Half as many pieces as chords is the goal from this tolerance down. */
const COARSEST_GOAL = 1e-4;

const list = <Item>(count: number, make: (i: number) => Item): Item[] =>
  Array.from({ length: count }, (_, i) => make(i));

/** Each gives `count` pieces whose ends are up to 1e-4 apart, and how many results they should make. */
const DRAWINGS: Record<string, (count: number, noise: (i: number) => number) => [Spline[], number]> = {
  'one loop': (count, noise) => {
    const corner = (i: number): number[] => [Math.cos, Math.sin].map((f) => count * f((2 * Math.PI * i) / count));
    return [list(count, (i) => line(corner(i), [corner(i + 1)[0] + noise(i), corner(i + 1)[1]])), 1];
  },
  'slots of lines and arcs': (count, noise) => {
    const slot = (i: number): Spline[] => {
      const [x, y] = [10 * (i % 100), 10 * Math.floor(i / 100)];
      return [
        line([x + noise(i), y - 1], [x + 4, y - 1]),
        line([x, y + 1], [x + 4, y + 1]),
        arc({ center: [x, y], radius: 1, startAngle: Math.PI / 2, endAngle: 1.5 * Math.PI }),
        arc({ center: [x + 4, y], radius: 1, startAngle: Math.PI / 2, endAngle: -Math.PI / 2 }),
      ];
    };
    return [list(count / 4, slot).flat(), count / 4];
  },
  'all from one spot': (count, noise) => [
    list(count, (i) => line([noise(i), noise(count - 1 - i)], [count, i])),
    count,
  ],
};

export default async function* paths(): AsyncGenerator<Section> {
  for (const name of Object.keys(DRAWINGS)) yield await growth(name);
  yield counts();
  yield await speed();
}

async function growth(name: string): Promise<Section> {
  const contenders = SIZES.map((work) => {
    const random = randomNumbers(work, 3);
    const [pieces, expected] = DRAWINGS[name](work, (i) => 1e-4 * random[i]);
    const shuffled = list(work, (i) => i)
      .sort((a, b) => random[a] - random[b])
      .map((i) => pieces[i]);
    const run = (): Spline[] => chain(shuffled, { tolerance: 1e-3 });
    checkAgreement('chain', [run().length], [expected], 0);
    return { name: `${work} pieces`, work, run };
  });
  const timings = await race(contenders, BRISK);
  // n log n alone gives 5/3. The rest allows for data that outgrows the caches.
  const label = `chain, ${name}: time a piece at 10⁵ ÷ at 10³`;
  const goal = { label, ratio: timings[0].perSecond / timings[2].perSecond, most: 3 };
  return { title: `chain: ${name}`, timings, goals: [goal] };
}

/** Smooth curves about one unit in size, from the most favourable to the least. */
function smoothCurves(): Record<string, Spline[]> {
  const scribbles = (degree: number): Spline[] =>
    list(10, (seed) => new Spline({ degree, dimension: 2, points: randomNumbers(40, seed + 1) }));
  const cubic = (points: number[][]): Spline[] => [new Spline({ degree: 3, points })];
  const spiral = (angle: number): number[] => [(angle / 40) * Math.cos(angle), (angle / 40) * Math.sin(angle)];
  return {
    spiral: cubic(list(200, (i) => spiral(1 + i / 10))),
    ellipses: list(8, (i) => ellipse({ center: [0, 0], xAxis: [0.5, 0], yAxis: [0, 0.05 * (i + 1)] })),
    wave: cubic(list(40, (i) => [i / 40, 0.1 * Math.sin(i / 3)])),
    'cubic scribbles': scribbles(3),
    'quadratic scribbles': scribbles(2),
  };
}

function counts(): Section {
  const goals: Goal[] = [];
  const rows = Object.entries(smoothCurves()).map(([name, curves]) => {
    const cells = TOLERANCES.map((tolerance) => {
      const arcs = curves.reduce((sum, curve) => sum + toArcs(curve, { tolerance }).length, 0);
      const chords = curves.reduce((sum, curve) => sum + flatten(curve, { tolerance }).parameters.length - 1, 0);
      const label = `toArcs ÷ flatten, pieces: ${name} at ${tolerance.toExponential()}`;
      if (tolerance === COARSEST_GOAL) goals.push({ label, ratio: arcs / chords, most: 0.5 });
      return `${arcs} ÷ ${chords} = ${figure(arcs / chords)}`;
    });
    return [name, ...cells];
  });
  const table = [['tolerance', ...TOLERANCES.map((tolerance) => tolerance.toExponential())], ...rows];
  return { title: 'Pieces from toArcs ÷ from flatten', table, goals };
}

async function speed(): Promise<Section> {
  const curves = smoothCurves()['cubic scribbles'];
  const work = curves.reduce((sum, { basis }) => sum + basis.size - basis.degree, 0);
  const contenders = [1e-3, 1e-6].flatMap((tolerance) =>
    Object.entries({ toArcs, flatten }).map(([name, convert]) => ({
      name: `${name} at ${tolerance.toExponential()}`,
      work,
      // A new Spline has none of the tables that are kept with a curve.
      run: () => curves.map((curve) => convert(new Spline(curve), { tolerance })),
    })),
  );
  return { title: `Converting ${work} cubic spans`, timings: await race(contenders, BRISK) };
}
