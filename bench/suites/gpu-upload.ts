import { longScene, manyScene, setOf, splinesOf } from '../many-cases.js';
import { nodeGpuBench } from '../node-gpu.js';
import { nurbs } from '../peers.js';
import type { Section } from '../report.js';
import { setPointsCase, uploadCase } from '../upload-cases.js';

/** Each run is long enough to time alone. */
const EFFORT = { rounds: 7, warmUpMs: 1, roundMs: 1 };

const CASES = [
  { title: 'GPU upload, many Splines', make: manyScene, curvesOf: splinesOf, goal: 4 },
  { title: 'GPU upload, a set', make: () => manyScene({ oneBasis: true }), curvesOf: setOf, goal: 15 },
  { title: 'GPU upload, long', make: longScene, curvesOf: splinesOf, goal: 15 },
];

export default async function* gpuUpload(): AsyncGenerator<Section> {
  const { gpu, notes } = await nodeGpuBench();
  for (const { title, make, curvesOf, goal } of CASES) {
    const scene = make();
    yield { ...(await uploadCase(gpu, nurbs, EFFORT, { title, scene, curves: curvesOf(scene), goal })), notes };
  }
  yield { ...(await setPointsCase(gpu, { ...EFFORT, rounds: 15 }, manyScene({ oneBasis: true }))), notes };
  gpu.dispose();
}
