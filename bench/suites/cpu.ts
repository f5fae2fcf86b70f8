import { evaluate, Spline, tabulate } from 'deboor';
import { calcBasisFunctions, findSpan } from 'three/addons/curves/NURBSUtils.js';
import { gridParameters, randomCurve, randomNumbers, STANDARD_SAMPLES } from '../cases.js';
import { peerContenders } from '../contenders.js';
import { checkAgreement, fastest, race, THOROUGH } from '../measure.js';
import { PEERS } from '../peers.js';
import { atLeast, type Section } from '../report.js';
import { timeScipy } from '../scipy.js';

const work = STANDARD_SAMPLES;
const grid = { count: work };
const spline = randomCurve();
const PEER_BUDGET_MS = 400;

export default async function* cpu(): AsyncGenerator<Section> {
  yield await grids();
  yield await scattered();
  yield await tabulation();
  yield await singlePoints();
}

async function grids(): Promise<Section> {
  const wide = new Float64Array(3 * work);
  const narrow = new Float32Array(3 * work);
  const timings = await race(
    [
      { name: 'grid, f64', work, run: () => evaluate(spline, grid, { out: wide }) },
      { name: 'grid, f32', work, run: () => evaluate(spline, grid, { out: narrow }) },
      { name: 'grid, f64, new spline each time', work, run: () => evaluate(new Spline(spline), grid, { out: wide }) },
      ...peerContenders(spline, work, gridParameters, PEER_BUDGET_MS),
    ],
    THOROUGH,
  );
  // A grid places samples more exactly than doubles can, and the narrowest spans magnify the difference.
  checkAgreement('The f64 grid', wide, evaluate(spline, gridParameters(work)), 1e-10);
  checkAgreement('The f32 grid', narrow, wide, 1e-7);
  const [f64, f32, , ...peers] = timings;
  const scipy = timeScipy('evaluate', spline, [work], THOROUGH.rounds);
  const filling = await race(
    [{ name: 'Float64Array.fill of the same bytes', work, run: () => wide.fill(1) }],
    THOROUGH,
  );
  return {
    title: 'CPU grid',
    timings: [...timings, ...scipy, ...filling],
    goals: [
      atLeast(25, f64, fastest(peers)),
      ...scipy.map((peer) => atLeast(10, f64, peer)),
      atLeast(40, f32, fastest(peers)),
    ],
  };
}

async function scattered(): Promise<Section> {
  const parametersOf = (count: number): Float64Array => randomNumbers(count, 7);
  const parameters = parametersOf(work);
  const out = new Float64Array(3 * work);
  const ours = { name: 'scattered', work, run: () => evaluate(spline, parameters, { out }) };
  const timings = await race([ours, ...peerContenders(spline, work, parametersOf, PEER_BUDGET_MS)], THOROUGH);
  return { title: 'CPU scattered parameters', timings, goals: [atLeast(8, timings[0], fastest(timings.slice(1)))] };
}

async function tabulation(): Promise<Section> {
  const table = (): { first: Uint32Array; values: Float64Array } => ({
    first: new Uint32Array(work),
    values: new Float64Array(4 * work),
  });
  const [ours, theirs] = [table(), table()];
  const knots = [...spline.knots];
  const withThree = (): void => {
    for (let i = 0; i < work; i++) {
      const t = i / (work - 1);
      const span = findSpan(3, t, knots);
      const values = calcBasisFunctions(span, t, 3, knots);
      theirs.first[i] = span - 3;
      for (let j = 0; j < 4; j++) theirs.values[4 * i + j] = values[j];
    }
  };
  const timings = await race(
    [
      { name: 'tabulate', work, run: () => tabulate(spline.basis, grid, { out: ours }) },
      { name: 'three.js NURBSUtils', work, run: withThree },
    ],
    THOROUGH,
  );
  checkAgreement('NURBSUtils', theirs.first, ours.first, 0);
  checkAgreement('NURBSUtils', theirs.values, ours.values, 1e-10);
  return { title: 'CPU basis tabulation', timings, goals: [atLeast(15, timings[0], timings[1])] };
}

async function singlePoints(): Promise<Section> {
  const parameters = gridParameters(work / 4);
  const [ours, theirs] = [new Float64Array(3 * parameters.length), new Float64Array(3 * parameters.length)];
  const getPoints = PEERS['three.js'](spline);
  const atEach = (): void => {
    for (let i = 0; i < parameters.length; i++) {
      const point = spline.at(parameters[i]);
      for (let axis = 0; axis < 3; axis++) ours[3 * i + axis] = point[axis];
    }
  };
  const timings = await race(
    [
      { name: 'spline.at', work: parameters.length, run: atEach },
      { name: 'three.js getPoint', work: parameters.length, run: () => getPoints(parameters, theirs) },
    ],
    THOROUGH,
  );
  checkAgreement('getPoint', theirs, ours, 1e-12);
  return { title: 'One point at a time', timings, goals: [atLeast(1, timings[0], timings[1])] };
}
