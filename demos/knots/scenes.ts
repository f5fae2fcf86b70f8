import { deBoorTriangle, type Spline } from 'deboor';
import { dots, type Mark, polygon } from '../shared/ink.js';
import { plural, rounded, rowsOf } from '../shared/numbers.js';
import type { Token } from '../shared/theme.js';
import { roomAt, type Study } from './study.js';

export interface Scene {
  marks: Mark[];
  labels: [point: number[], text: string][];
  caption: string;
}

const LEVEL_COLORS: Token[] = ['violet', 'teal', 'good'];

function controlPoints({ points, dimension }: Spline): number[][] {
  return rowsOf(points, dimension);
}

function net(spline: Spline, token: Token, width: number): Mark[] {
  const points = controlPoints(spline);
  const loop = spline.periodic ? [...points, points[spline.degree]] : points;
  return [polygon(loop, token, width), dots(points, token, points.length > 150 ? 3 : 6 + 2 * width)];
}

function backdrop({ before, t }: Study): Mark[] {
  return [...net(before, 'faint', 1), { spline: before, token: 'curve', width: 2.5 }, dots([before.at(t)], 'ink', 8)];
}

/** The polygon after `step` insertions, with the corners that the last of them cut. */
export function cornerCutting(study: Study, step: number): Scene {
  const { spline, cuts } = study.steps[step - 1];
  const shown = step === study.steps.length ? study.after : spline;
  const points = controlPoints(shown);
  return {
    marks: [
      ...backdrop(study),
      ...(step > 1 ? net(study.steps[step - 2].spline, 'violet', 1) : []),
      ...net(shown, 'accent', 1.5),
      dots(
        cuts.map(({ index }) => points[index]),
        'warm',
        12,
      ),
    ],
    labels: cuts.map(({ index, ratio }) => [points[index], rounded(ratio, 3)]),
    caption: `Insertion ${step} of ${study.steps.length} makes ${plural(cuts.length, 'new point')}, each at its ratio along an old leg. Grey is before, blue after.`,
  };
}

export function triangle(study: Study, step: number): Scene {
  const { levels } = deBoorTriangle(study.before, study.t);
  const reached = levels.slice(1, levels.length - (roomAt(study.before, study.t) - step));
  const last = reached.at(-1);
  const hasLanded = last?.points.length === 1;
  const marks = reached.flatMap(({ points }, i) => [
    polygon(points, LEVEL_COLORS[i % 3], 1.75),
    dots(points, LEVEL_COLORS[i % 3], 9),
  ]);
  return {
    marks: [...backdrop(study), ...marks, dots(hasLanded ? last.points : [], 'warm', 13)],
    labels: last?.points.map((point, j) => [point, rounded(last.ratios[j], 3)]) ?? [],
    caption: hasLanded
      ? "With the knot as often as the degree, de Boor's triangle has landed on the curve."
      : "Each insertion is one level of de Boor's triangle. Raise the multiplicity to the degree to land on the curve.",
  };
}

export function refinement(study: Study, refined: Spline, level: number): Scene {
  const caption = `Every span halved ${plural(level, 'time')}. In the limit, each halving brings the polygon four times closer.`;
  return { marks: [...backdrop(study), ...net(refined, 'accent', 1.25)], labels: [], caption };
}

export function removal(study: Study): Scene {
  const { spline, gap } = study.removal();
  const caption =
    gap === undefined
      ? 'The knot cannot come out: the nudged point needs it.'
      : `With the knot removed the first polygon is back, to within ${gap.toExponential(1)}.`;
  return { marks: [...backdrop(study), ...net(spline, gap === undefined ? 'bad' : 'good', 1.5)], labels: [], caption };
}
