// The WGSL of every kind of kernel, as the library would hand it to a device.
import { Basis, Surface } from 'deboor';
import { MAX_DEGREE } from '../../src/core/check.js';
import { TUNINGS } from '../../src/gpu/device/tuning.js';
import { functionCode, knotKernel, pointKernel, repeatKernel, sampleKernel } from '../../src/gpu/dispatch/kernels.js';
import { STAGES, stageCode } from '../../src/gpu/draw/stages.js';
import { makeVariant } from '../../src/gpu/plan/variant.js';
import { SurfacePlan } from '../../src/gpu/surface/plan.js';
import { tubeKernels } from '../../src/gpu/tube/tube-buffers.js';
import { range } from '../support/curves.js';

const BOTH = [false, true];
const DEGREES = range(MAX_DEGREE + 1);
/** The degenerate ones, either side of the change of method, and the first that is not unrolled. */
const EDGE_DEGREES = [0, 1, 3, 4, 16];
const tunings = Object.values(TUNINGS);

/** Every way to pick one value for each key. */
const combinations = (choices) =>
  Object.entries(choices).reduce(
    (partial, [key, values]) => partial.flatMap((picked) => values.map((value) => ({ ...picked, [key]: value }))),
    [{}],
  );

const fitsGpu = ({ dimension, rational }) => dimension < 4 || !rational;

/** Every degree of a 3D curve and of a basis, and at the edge degrees every dimension, derivative and fading. */
function variants(locators) {
  const shared = { locator: locators, tabulates: BOTH, rational: BOTH };
  return [
    ...combinations({ ...shared, degree: DEGREES, dimension: [3], derivative: [0], fades: [false] }),
    ...combinations({ ...shared, degree: EDGE_DEGREES, dimension: [1, 2, 3, 4], derivative: [0, 1, 4], fades: BOTH }),
  ]
    .filter((each) => (each.tabulates ? each.dimension === 3 && !each.rational : fitsGpu(each)))
    .map((each) => makeVariant(each, each.locator, each.degree, each.dimension, each.rational));
}

function surfacePlan({ degree, dimension, rational, options, samples, tuning }) {
  const size = degree + 1;
  const basis = new Basis({ degree, knots: range(2 * size, (i) => Math.floor(i / size)) });
  const surface = new Surface({
    u: basis,
    v: basis,
    dimension,
    points: range(dimension * size ** 2, Math.sin),
    weights: rational ? range(size ** 2, (i) => 1 + i) : undefined,
  });
  return new SurfacePlan(surface, samples, samples, options, tuning);
}

function surfaces() {
  const options = [{}, { normals: true }, { derivative: [1, 2] }, { derivative: [6, 6] }, { outside: 'extend' }];
  const shared = { rational: BOTH, options, samples: [{ count: 2 }] };
  return [
    ...combinations({ ...shared, degree: [0, 1, 9, MAX_DEGREE], dimension: [3], tuning: [TUNINGS.hardware] }),
    ...combinations({ ...shared, degree: [3], dimension: [1, 2, 3, 4], samples: [{ count: 2 }, [0]], tuning: tunings }),
  ]
    .filter((each) => fitsGpu(each) && (each.dimension === 3 || !each.options.normals))
    .flatMap((each) => ['columns', 'rows'].map((pass) => surfacePlan(each).kernel(pass)));
}

function records() {
  const formats = combinations({ isF64: BOTH, subtracts: BOTH });
  return combinations({ variant: variants(['runs']), tuning: tunings }).flatMap(({ variant, tuning }) => [
    ...formats.map((format) => pointKernel(variant, format, tuning)),
    knotKernel(variant, tuning) ?? repeatKernel(tuning),
  ]);
}

function callers() {
  const main = `@group(0) @binding(1) var<storage, read_write> result: vec4f;
    @compute @workgroup_size(1) fn main() { result.x = length(spline(result.y)); }`;
  return variants(['buffer'])
    .filter(({ method }) => method !== 'tabulation')
    .map((variant) => ({ key: JSON.stringify(variant), code: () => functionCode(variant, 'spline', 0, 0) + main }));
}

function drawing() {
  return combinations({ stage: Object.keys(STAGES), degree: DEGREES, isStyled: BOTH })
    .filter(({ stage, degree }) => degree === 0 || STAGES[stage].some((file) => file.includes('DEGREE')))
    .map(({ stage, degree, isStyled }) => ({
      key: `${stage} ${degree} ${isStyled}`,
      code: () => stageCode(stage, degree, isStyled),
    }));
}

const FAMILIES = {
  evaluation: variants(['runs', 'list', 'buffer']).map((variant) => sampleKernel(variant, TUNINGS.hardware)),
  records: records(),
  surfaces: surfaces(),
  'gpu.shader': callers(),
  drawing: drawing(),
  tubes: tubeKernels(TUNINGS.hardware.workgroupSize),
};

/** For each family, its distinct sources and a key of each. */
export const KERNELS = Object.entries(FAMILIES).map(([family, kernels]) => {
  const distinct = new Map(kernels.map((kernel) => [kernel.key, kernel]));
  return { family, sources: new Map([...distinct.values()].map(({ key, code }) => [code(), key])) };
});
