import { arcLength, closestPoint, evaluate, refineKnots, Spline } from 'deboor';
import { pointList, randomCurve, randomNumbers } from '../cases.js';
import { checkAgreement, race, THOROUGH } from '../measure.js';
import { verb, verbCurve } from '../peers.js';
import { atLeast, type Goal, type Section } from '../report.js';

const effort = { ...THOROUGH, rounds: 7 };
const spline = randomCurve();
const theirs = verbCurve(spline);

// Each run starts from a new Spline, so that nothing kept with the curve is carried from one run to the next.
export default async function* geometry(): AsyncGenerator<Section> {
  yield await refinement();
  yield await closest();
  yield await length();
  yield await growth();
}

function asAccurate(label: string, ours: number, peer: number): Goal {
  return {
    label: `${label}: our error ÷ verb's (${peer.toPrecision(2)})`,
    ratio: ours === 0 ? 0 : ours / peer,
    most: 1,
  };
}

async function refinement(): Promise<Section> {
  const knots = [...randomNumbers(10_000, 3).sort()];
  const data = theirs.asNurbs();
  const timings = await race(
    [
      { name: 'refineKnots', work: knots.length, run: () => refineKnots(spline, knots) },
      { name: 'verb-nurbs', work: knots.length, run: () => verb.eval.Modify.curveKnotRefine(data, knots) },
    ],
    effort,
  );
  const refined = verb.eval.Modify.curveKnotRefine(data, knots);
  const peer = new Spline({
    degree: 3,
    knots: refined.knots,
    points: verb.eval.Eval.dehomogenize1d(refined.controlPoints),
  });
  const probes = randomNumbers(1e5, 5);
  const error = (curve: Spline): number =>
    checkAgreement('Refinement', evaluate(curve, probes), evaluate(spline, probes), 1e-9);
  const goals = [
    atLeast(3, timings[0], timings[1]),
    asAccurate('refinement', error(refineKnots(spline, knots)), error(peer)),
  ];
  return { title: 'Refinement of 1,000 points by 10,000 knots', timings, goals };
}

async function closest(): Promise<Section> {
  const targets = pointList({ points: randomNumbers(3 * 50, 9), dimension: 3 });
  const ours = (): number[] => {
    const fresh = new Spline(spline);
    return targets.map((target) => closestPoint(fresh, target).distance);
  };
  const peer = (): number[] =>
    targets.map((target) => Math.hypot(...theirs.closestPoint(target).map((x: number, i: number) => x - target[i])));
  const work = targets.length;
  const timings = await race(
    [
      { name: 'closestPoint', work, run: ours },
      { name: 'verb-nurbs', work, run: peer },
    ],
    effort,
  );
  // Both return points of the curve, so the smaller distance is the better answer.
  const [a, b] = [ours(), peer()];
  const excess = (own: number[]): number => Math.max(...own.map((distance, i) => distance - Math.min(a[i], b[i])));
  return {
    title: 'Closest point, 50 queries',
    timings,
    goals: [atLeast(3, timings[0], timings[1]), asAccurate('closest point', excess(a), excess(b))],
  };
}

async function length(): Promise<Section> {
  const timings = await race(
    [
      { name: 'arcLength', work: 1, run: () => arcLength(new Spline(spline)) },
      { name: 'verb-nurbs', work: 1, run: () => theirs.length() },
    ],
    effort,
  );
  const exact = extrapolatedLength();
  const errors = [arcLength(spline), theirs.length()].map((value) => Math.abs(value - exact));
  return {
    title: 'Arc length',
    timings,
    goals: [atLeast(3, timings[0], timings[1]), asAccurate('arc length', errors[0], errors[1])],
  };
}

/** From the lengths of two polylines, by Richardson's rule. */
function extrapolatedLength(): number {
  const [coarse, fine] = [1000, 2000].map((chords) => {
    let total = 0;
    for (let span = 3; span < spline.basis.size; span++) {
      const p = evaluate(spline, { count: chords + 1, from: spline.knots[span], to: spline.knots[span + 1] });
      for (let i = 3; i < p.length; i += 3)
        total += Math.hypot(p[i] - p[i - 3], p[i + 1] - p[i - 2], p[i + 2] - p[i - 1]);
    }
    return total;
  });
  return fine + (fine - coarse) / 3;
}

async function growth(): Promise<Section> {
  const contenders = [1e4, 1e5, 1e6, 4e6].map((work) => {
    const [curve, knots] = [randomCurve({ points: work }), randomNumbers(work, 3).sort()];
    return { name: `${work} points and as many knots`, work, run: () => refineKnots(curve, knots) };
  });
  const timings = await race(contenders, effort);
  const goal = (sizes: string, larger: number): Goal => ({
    label: `refinement: time a point at ${sizes}`,
    ratio: timings[larger - 1].perSecond / timings[larger].perSecond,
    most: 1.5,
  });
  return { title: 'Refinement at scale', timings, goals: [goal('10⁶ ÷ at 10⁵', 2), goal('4 × 10⁶ ÷ at 10⁶', 3)] };
}
