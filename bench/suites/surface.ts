import { evaluateSurface, Surface } from 'deboor';
import { Vector3, Vector4 } from 'three';
import { NURBSSurface } from 'three/addons/curves/NURBSSurface.js';
import { pointList, randomCurve, randomNumbers } from '../cases.js';
import { raceKernels } from '../gpu-cases.js';
import { type Contender, checkAgreement, fastest, race, THOROUGH } from '../measure.js';
import { nodeGpuBench } from '../node-gpu.js';
import { nurbs, verb } from '../peers.js';
import { atLeast, type Section } from '../report.js';
import { TextbookKernel } from '../textbook-kernel.js';

const [SIZE, SIDE] = [32, 2048];
/** A peer's cost is per sample, so it is timed on every this-many-th row. */
const ROW_STEP = 16;
const { basis } = randomCurve({ points: SIZE });
const surface = new Surface({ u: basis, v: basis, points: randomNumbers(3 * SIZE * SIZE, 4) });
const [grid, work] = [{ count: SIDE }, SIDE * SIDE];

function peers(): Contender[] {
  const knots = [...basis.knots];
  const points = Array.from({ length: SIZE }, (_, i) => pointList(surface).slice(i * SIZE, (i + 1) * SIZE));
  const us = Array.from({ length: SIDE / ROW_STEP }, (_, i) => (i * ROW_STEP) / (SIDE - 1));
  const out = new Float64Array(3 * us.length * SIDE);
  const [vector, triple] = [new Vector3(), [0.5, 0.5, 0.5]];
  const ofThree = new NURBSSurface(
    3,
    3,
    knots,
    knots,
    points.map((row) => row.map(([x, y, z]) => new Vector4(x, y, z, 1))),
  );
  const ofNurbs = nurbs({ points, degree: 3, knots: [knots, knots] });
  const ofVerb = verb.geom.NurbsSurface.byKnotsControlPointsWeights(3, 3, knots, knots, points);
  const store = (point: number[], at: number): void => {
    for (let axis = 0; axis < 3; axis++) out[at + axis] = point[axis];
  };
  const rows: Record<string, (u: number, at: number) => void> = {
    'three.js'(u, at) {
      for (let j = 0; j < SIDE; j++) {
        ofThree.getPoint(u, j / (SIDE - 1), vector);
        vector.toArray(out, at + 3 * j);
      }
    },
    nurbs(u, at) {
      for (let j = 0; j < SIDE; j++) store(ofNurbs.evaluate(triple, u, j / (SIDE - 1)), at + 3 * j);
    },
    'verb-nurbs'(u, at) {
      for (let j = 0; j < SIDE; j++) store(ofVerb.point(u, j / (SIDE - 1)), at + 3 * j);
    },
  };
  return Object.entries(rows).map(([name, row]) => {
    const run = (): void => {
      for (const [i, u] of us.entries()) row(u, 3 * i * SIDE);
    };
    out.fill(0);
    run();
    checkAgreement(name, out, evaluateSurface(surface, us, grid), 1e-10);
    return { name, work: us.length * SIDE, run };
  });
}

export default async function* surfaces(): AsyncGenerator<Section> {
  const out = new Float64Array(3 * work);
  const timings = await race(
    [{ name: 'evaluateSurface', work, run: () => evaluateSurface(surface, grid, grid, { out }) }, ...peers()],
    THOROUGH,
  );
  yield { title: 'CPU surface', timings, goals: [atLeast(40, timings[0], fastest(timings.slice(1)))] };

  const bench = await nodeGpuBench();
  const { gpu, source, notes } = bench;
  const sizes = { degree: 3, size: SIZE, samples: SIDE, threads: work, outputFloats: 3 * work };
  const kernels = {
    'surface kernels': gpu.uploadSurface(surface, grid, grid),
    textbook: new TextbookKernel(gpu.device, source, {
      ...sizes,
      shader: 'surface',
      knots: basis.knots,
      points: surface.points,
    }),
  };
  const endToEnd = { name: 'surface, end to end', work, run: () => gpu.evaluateSurface(surface, grid, grid) };
  const onGpu = await raceKernels({ ...bench, effort: { ...bench.effort, rounds: 5 } }, work, out, kernels, [endToEnd]);
  yield { title: 'GPU surface', timings: onGpu, goals: [atLeast(10, onGpu[0], onGpu[1])], notes };
  gpu.dispose();
}
