// What the host spends to hand a whole scene to the GPU. Nothing here needs Node, so the benchmark page can share it.
import type { Spline, SplineSet } from 'deboor';
import type { Gpu } from 'deboor/gpu';
import { USAGE } from './gpu-timing.js';
import { checkScene, type Nurbs, nurbsContender, type Scene, sceneWork, setOf } from './many-cases.js';
import { type Contender, type Effort, race, summarise } from './measure.js';
import { atLeast, type Section } from './report.js';

const TOLERANCE = 2e-6;

/** Reports the time that `work` holds the thread, and adds to `finished` the time until the GPU is done with it. */
function hostContender(
  device: GPUDevice,
  name: string,
  work: number,
  act: () => (() => void) | undefined,
  finished: number[] = [],
): Contender {
  const run = async (): Promise<number> => {
    const start = performance.now();
    const cleanUp = act();
    const host = performance.now() - start;
    device.queue.submit([]);
    await device.queue.onSubmittedWorkDone();
    finished.push(performance.now() - start);
    cleanUp?.();
    return host;
  };
  return { name, work, run };
}

/** `nurbs`' whole job against `upload`, `encode` and `submit`. `curves` are the scene's, made outside the timing. */
export async function uploadCase(
  gpu: Gpu,
  nurbs: Nurbs,
  effort: Effort,
  { title, scene, curves, goal }: { title: string; scene: Scene; curves: readonly Spline[] | SplineSet; goal: number },
): Promise<Section> {
  const { device } = gpu;
  const [samples, work] = [{ count: scene.samples }, sceneWork(scene)];
  const checked = gpu.upload(curves, samples);
  checkScene('upload', scene, await checked.read().finally(() => checked.dispose()), TOLERANCE);

  const finished: number[] = [];
  const upload = (): (() => void) => {
    const batch = gpu.upload(curves, samples);
    const encoder = device.createCommandEncoder();
    batch.encode(encoder);
    device.queue.submit([encoder.finish()]);
    return () => batch.dispose();
  };
  const ours = hostContender(device, 'upload and encode, host', work, upload, finished);
  const [host, theirs] = await race([ours, nurbsContender(nurbs, scene)], effort);
  return {
    title,
    timings: [host, summarise('until the GPU is done', work, finished), theirs],
    goals: [{ ...atLeast(goal, host, theirs), label: `${title}: nurbs' whole job ÷ host time` }],
  };
}

/** `setPoints` from a Float32Array against a bare `writeBuffer` of the same bytes, for a scene on one basis. */
export async function setPointsCase(gpu: Gpu, effort: Effort, scene: Scene): Promise<Section> {
  const { device } = gpu;
  const points = new Float32Array(scene.points);
  const batch = gpu.upload(setOf({ ...scene, points: new Float64Array(points.length) }), { count: scene.samples });
  const target = device.createBuffer({ size: points.byteLength, usage: USAGE.storage });
  const finished: number[] = [];
  try {
    batch.setPoints(points);
    checkScene('setPoints', scene, await batch.read(), TOLERANCE);
    const work = points.length / 3;
    const [ours, bare] = await race(
      [
        hostContender(device, 'setPoints, host', work, () => void batch.setPoints(points), finished),
        hostContender(device, 'writeBuffer, host', work, () => void device.queue.writeBuffer(target, 0, points)),
      ],
      effort,
    );
    return {
      title: 'GPU, moving every point',
      timings: [ours, summarise('until the GPU is done', work, finished), bare],
      goals: [{ label: 'host time of setPoints ÷ writeBuffer', ratio: ours.milliseconds / bare.milliseconds, most: 4 }],
    };
  } finally {
    batch.dispose();
    target.destroy();
  }
}
