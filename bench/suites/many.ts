// Whole jobs with few samples a span. Every run starts from plain data, so nothing is cached between runs.
import { evaluate, SplineSet } from 'deboor';
import {
  checkScene,
  evaluateEach,
  longScene,
  manyScene,
  nurbsContender,
  type Scene,
  sceneWork,
  setOf,
  splinesOf,
} from '../many-cases.js';
import { checkAgreement, type Effort, race } from '../measure.js';
import { nurbs } from '../peers.js';
import { atLeast, figure, type Section } from '../report.js';

interface Path {
  readonly name: string;
  /** The least that it should be, times `nurbs`. Without one the ratio is for information. */
  readonly goal?: number;
  run(scene: Scene, out: Float64Array): void;
}

/** One run takes long enough to warm up and to time. */
const EFFORT: Effort = { rounds: 5, warmUpMs: 1, roundMs: 1 };

const eachSpline: Path = { name: 'new Spline, evaluate', run: evaluateEach };
const newSet: Path = {
  name: 'new SplineSet, evaluate',
  run: (scene, out) => evaluate(setOf(scene), { count: scene.samples }, { out }),
};
const setFromSplines: Path = {
  name: 'new Spline, SplineSet.from, evaluate',
  run: (scene, out) => evaluate(SplineSet.from(splinesOf(scene)), { count: scene.samples }, { out }),
};

export default async function* many(): AsyncGenerator<Section> {
  const title = 'Many: 100,000 cubics of 8 points × 32 samples';
  yield await timeScene(`${title}, own knots`, manyScene(), [{ ...eachSpline, goal: 1.5 }, setFromSplines]);
  yield await timeScene(`${title}, one basis`, manyScene({ oneBasis: true }), [{ ...newSet, goal: 12 }]);
  yield await timeScene('Long: a cubic of 10⁶ points × 4 samples a span', longScene(), [{ ...eachSpline, goal: 6 }]);

  for (const [name, traits] of [
    ['rational', { rational: true }],
    ['degree 5', { degree: 5 }],
  ] as const) {
    const fewer = { ...traits, curves: 20_000 };
    yield await timeScene(`20,000 curves, ${name}, own knots`, manyScene(fewer), [eachSpline, setFromSplines]);
    yield await timeScene(`20,000 curves, ${name}, one basis`, manyScene({ ...fewer, oneBasis: true }), [newSet]);
    yield await timeScene(`Long, ${name}, 200,000 points`, longScene({ ...traits, points: 200_000 }), [eachSpline]);
  }
}

async function timeScene(title: string, scene: Scene, paths: readonly Path[]): Promise<Section> {
  const work = sceneWork(scene);
  const [out, expected] = [new Float64Array(3 * work), new Float64Array(3 * work)];
  const peer = nurbsContender(nurbs, scene, expected);
  const ours = paths.map(({ name, run }) => {
    run(scene, out.fill(0));
    // A grid places samples more exactly than doubles can, and narrow spans magnify the difference.
    checkScene(name, scene, out, 1e-9);
    checkAgreement(name, out, expected, 1e-9);
    return { name, work, run: () => run(scene, out) };
  });
  const timings = await race([...ours, peer], EFFORT);
  const ratios = paths.map(({ goal = 0 }, i) => atLeast(goal, timings[i], timings[paths.length]));
  return {
    title,
    timings,
    goals: ratios.filter(({ least }) => least).map((goal) => ({ ...goal, label: `${title}: ${goal.label}` })),
    notes: ratios.filter(({ least }) => !least).map(({ label, ratio }) => `${label}: ${figure(ratio)}`),
  };
}
