// What the host spends to hand a whole scene to the GPU. Nothing here needs Node, so the benchmark page can share it.
import type { Spline, SplineSet } from 'deboor';
import type { Gpu } from 'deboor/gpu';
import { USAGE } from './gpu-timing.js';
import { checkScene, type Nurbs, nurbsContender, type Scene, sceneWork, setOf } from './many-cases.js';
import { type Contender, type Effort, race, summarise } from './measure.js';
import { atLeast, type Section } from './report.js';

const TOLERANCE = 2e-6;

interface HostContender extends Contender {
  /** For each run, how long until the GPU was done with it. */
  readonly finished: number[];
}

/** Times `act` alone, and waits for the GPU between runs. It may return what to do after that. */
function hostContender(
  device: GPUDevice,
  name: string,
  work: number,
  act: () => (() => void) | undefined,
): HostContender {
  const finished: number[] = [];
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
  return { name, work, run, finished };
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

  const upload = (): (() => void) => {
    const batch = gpu.upload(curves, samples);
    const encoder = device.createCommandEncoder();
    batch.encode(encoder);
    device.queue.submit([encoder.finish()]);
    return () => batch.dispose();
  };
  const ours = hostContender(device, 'upload and encode, host', work, upload);
  const [host, theirs] = await race([ours, nurbsContender(nurbs, scene)], effort);
  return {
    title,
    timings: [host, summarise('until the GPU is done', work, ours.finished), theirs],
    goals: [{ ...atLeast(goal, host, theirs), label: `${title}: nurbs' whole job ÷ host time` }],
  };
}

/** `setPoints` from a Float32Array against a bare `writeBuffer` of the same bytes, for a scene on one basis. */
export async function setPointsCase(gpu: Gpu, effort: Effort, scene: Scene): Promise<Section> {
  const { device } = gpu;
  const points = new Float32Array(scene.points);
  const batch = gpu.upload(setOf({ ...scene, points: new Float64Array(points.length) }), { count: scene.samples });
  const target = device.createBuffer({ size: points.byteLength, usage: USAGE.storage });
  try {
    batch.setPoints(points);
    checkScene('setPoints', scene, await batch.read(), TOLERANCE);
    const work = points.length / 3;
    const ours = hostContender(device, 'setPoints, host', work, () => void batch.setPoints(points));
    const bare = hostContender(
      device,
      'writeBuffer, host',
      work,
      () => void device.queue.writeBuffer(target, 0, points),
    );
    const timings = await race([ours, bare], effort);
    const ratio = timings[0].milliseconds / timings[1].milliseconds;
    return {
      title: 'GPU, moving every point',
      timings: [timings[0], summarise('until the GPU is done', work, ours.finished), timings[1]],
      goals: [{ label: 'host time of setPoints ÷ writeBuffer', ratio, most: 4 }],
    };
  } finally {
    batch.dispose();
    target.destroy();
  }
}
