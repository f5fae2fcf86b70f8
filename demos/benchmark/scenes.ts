// Whole jobs with few samples a span. Every run starts from plain data and ends with the values in host memory.
import { evaluate, type Spline, type SplineSet } from 'deboor';
import type { Gpu } from 'deboor/gpu';
import {
  checkScene,
  evaluateEach,
  longScene,
  manyScene,
  type Scene,
  sceneWork,
  setOf,
  splinesOf,
} from '../../bench/many-cases.js';
import { type Effort, race } from '../../bench/measure.js';
import { figure, type Section } from '../../bench/report.js';
import type { Request } from './results.js';

interface Path {
  readonly name: string;
  readonly scene: Scene;
  run(): Float32Array | Promise<Float32Array>;
}

const EFFORT: Effort = { rounds: 3, warmUpMs: 40, roundMs: 6 };
const SAMPLES_A_CURVE = 32;
const SAMPLES_A_SPAN = 4;
/** Loose enough for f32 at any degree on offer. A wrong span or curve is off by about 0.1. */
const TOLERANCE = 1e-4;

export function timeMany(gpu: Gpu | undefined, { degree, rational, largest }: Request): Promise<Section> {
  const curves = Math.min(100_000, Math.floor(largest / SAMPLES_A_CURVE));
  const traits = { curves, degree, rational, points: degree + 5, samples: SAMPLES_A_CURVE };
  const [own, shared] = [manyScene(traits), manyScene({ ...traits, oneBasis: true })];
  const out = new Float32Array(3 * sceneWork(own));
  const title = `Many: ${curves.toLocaleString('en')} curves of ${traits.points} points × ${SAMPLES_A_CURVE} samples`;
  return timePaths(title, [
    { name: 'CPU, a Spline each', scene: own, run: () => evaluateEach(own, out) },
    {
      name: 'CPU, a SplineSet on one basis',
      scene: shared,
      run: () => evaluate(setOf(shared), { count: SAMPLES_A_CURVE }, { out }),
    },
    ...gpuPath(gpu, 'GPU, a Spline each', own, splinesOf),
    ...gpuPath(gpu, 'GPU, a SplineSet on one basis', shared, setOf),
  ]);
}

export function timeLong(gpu: Gpu | undefined, { degree, rational, largest }: Request): Promise<Section> {
  const points = Math.min(1_000_000, largest / SAMPLES_A_SPAN);
  const scene = longScene({ points, degree, rational, samplesPerSpan: SAMPLES_A_SPAN });
  const out = new Float32Array(3 * sceneWork(scene));
  return timePaths(`Long: ${figure(points)} points × ${SAMPLES_A_SPAN} samples a span`, [
    { name: 'CPU', scene, run: () => evaluateEach(scene, out) },
    ...gpuPath(gpu, 'GPU', scene, splinesOf),
  ]);
}

/** None without a GPU. */
function gpuPath(
  gpu: Gpu | undefined,
  name: string,
  scene: Scene,
  make: (scene: Scene) => Spline[] | SplineSet,
): Path[] {
  if (!gpu) return [];
  const run = async (): Promise<Float32Array> => {
    const batch = gpu.upload(make(scene), { count: scene.samples });
    try {
      return await batch.read();
    } finally {
      batch.dispose();
    }
  };
  return [{ name, scene, run }];
}

async function timePaths(title: string, paths: readonly Path[]): Promise<Section> {
  for (const { name, scene, run } of paths) checkScene(name, scene, await run(), TOLERANCE);
  const timings = await race(
    paths.map(({ name, scene, run }) => ({ name, run, work: sceneWork(scene) })),
    EFFORT,
  );
  const rows = timings.map(({ name, milliseconds, perSecond }) => [
    name,
    figure(milliseconds),
    figure(perSecond / 1e6),
  ]);
  return { title, timings, table: [['with set-up and readback', 'ms', 'million/s'], ...rows] };
}
