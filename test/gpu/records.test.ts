import { Basis, Spline, tabulate } from 'deboor';
import { test } from 'vitest';
import { readBack } from '../../bench/gpu-timing.js';
import double from '../../shaders/double.wgsl?raw';
import softFloat from '../../shaders/records/soft-float.wgsl?raw';
import { forSeeds, pick, range, seededRandom } from '../support/curves.js';
import { expectClose, expectError, expectRejection } from '../support/expect.js';
import { bufferOf, expectBatchVerified, sharedGpu } from '../support/gpu.js';

const gpu = await sharedGpu();
const { device } = gpu;

test("the GPU's f64 arithmetic has the host's bits", async () => {
  const random = seededRandom(1);
  const sign = () => pick(random, [1, -1]);
  const edges = [
    1,
    1 + 2 ** -52,
    2 - 2 ** -52,
    1.5,
    3,
    2 ** -53,
    2 ** -54,
    1 + 2 ** -24,
    1 + 3 * 2 ** -24,
    1 + 2 ** -27,
  ];
  const draw = () => sign() * pick(random, [pick(random, edges), 1 + random()]) * 2 ** Math.floor(random() ** 3 * 70);
  const near = (a) => sign() * a * (1 + sign() * Math.floor(random() ** 9 * 2 ** 40) * 2 ** -52);
  const pairs = range(64_000, draw).map((a) => [random() < 0.01 ? 0 : a, random() < 0.3 ? near(a) : draw()]);
  pairs.splice(0, 2, [1.5e-323, 5e-324], [2 ** -1022, 3e-310]);
  const code = `${double}${softFloat}
    @group(0) @binding(0) var<storage, read_write> cases: array<array<Double, 4>>;
    fn to_double(a: Soft) -> Double {
      let bits = right_64(a.mantissa, 10) + U64(0, (u32(a.exponent + 1084) << 20) | a.sign);
      return select(bits, Double(), a.exponent < -1084);
    }
    @compute @workgroup_size(64) fn main(@builtin(global_invocation_id) id: vec3u) {
      let a = from_double(cases[id.x][0]);
      let b = from_double(cases[id.x][1]);
      let narrow = widen(to_f32_bits(a));
      cases[id.x] = array(to_double(subtract(a, b)), to_double(multiply(a, b)), to_double(divide(a, b)), narrow);
    }`;
  const pipeline = device.createComputePipeline({
    layout: 'auto',
    compute: { module: device.createShaderModule({ code }) },
  });
  const buffer = bufferOf(device, Float64Array.from(pairs.flatMap((pair) => [...pair, 0, 0])));
  const bytes = await readBack(device, buffer, (encoder) => {
    const pass = encoder.beginComputePass();
    const entries = [{ binding: 0, resource: { buffer } }];
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
    pass.dispatchWorkgroups(pairs.length / 64);
    pass.end();
  });
  const expected = pairs.flatMap(([a, b]) => [a - b, a * b, a / b, Math.fround(a)]);
  expectClose(
    new Float64Array(bytes),
    expected.map((value) => (Math.abs(value) < 2 ** -1022 ? 0 : value)),
    0,
  );
});

test.each([1, 2, 3])('derivative %i of an almost straight curve far from zero keeps its bound', async (derivative) => {
  const random = seededRandom(derivative);
  const splines = [false, true].map((rational) => {
    const knots = range(16, (i) => 1.7e9 + i / 64);
    const points = range(12, (i) => 1e7 + i + 1e-7 * random());
    return new Spline({
      degree: 3,
      knots,
      points,
      weights: rational ? range(12, () => 1e200 * (1 + random())) : undefined,
    });
  });
  await expectBatchVerified(
    gpu,
    gpu.upload(splines, { count: 99 }, { derivative }),
    splines,
    { count: 99 },
    { derivative },
  );
});

test('a record that overflows is refused, but only if a sample needs it', async () => {
  const steep = new Spline({ degree: 1, knots: [-1, -1, 0, 1e-60, 1, 1], points: [0, 1, 2, 3] });
  const options = { derivative: 1 };
  expectClose(
    await gpu.upload([steep, steep], { count: 4 }, options).read(),
    range(8, () => 1),
    0,
  );
  expectError(() => gpu.upload([steep, steep], { count: 5 }, options), 'OVERFLOW', /splines\[0\].*knots\[2\]/);
  await expectRejection(gpu.evaluate(steep, [0.5], options), 'OVERFLOW');
});

test("grids that fall on knots, or a rounding from them, get the CPU's spans and values", () =>
  forSeeds(async (random) => {
    const spans = pick(random, [7, 60, 1000]);
    const [start, width] = [pick(random, [0, -0.3, 1.7e9]), pick(random, [1, 0.1, 1e-3])];
    const knots = range(spans + 1, (i) => start + i * width + (random() < 0.2 ? 1e-9 * width * random() : 0));
    const basis = new Basis({ degree: 2, knots: [knots[0], knots[0], ...knots, knots[spans], knots[spans]] });
    const [from, to] = pick(random, [
      basis.domain,
      basis.domain.toReversed(),
      [knots[2], knots[5]],
      [knots[3], knots[3]],
    ]);
    const grid = { from, to, count: pick(random, [1, 2, 11, spans + 1, 3 * spans + 1, 70_001]) };
    const [actual, expected] = [await gpu.tabulate(basis, grid), tabulate(basis, grid)];
    expectClose(actual.first, expected.first, 0);
    expectClose(actual.values, expected.values, 1e-6);
  }));
