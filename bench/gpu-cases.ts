// The GPU comparisons, shared by the command and the benchmark page.
import { evaluate, Spline, tabulate } from 'deboor';
import type { Gpu } from 'deboor/gpu';
import { randomCurve, randomNumbers } from './cases.js';
import { type Kernel, kernelContender } from './gpu-timing.js';
import { type Contender, checkAgreement, type Effort, race, type Timing } from './measure.js';
import { atLeast, type Section } from './report.js';
import { type ShaderSource, type TextbookCase, TextbookKernel } from './textbook-kernel.js';

export interface GpuBench {
  readonly gpu: Gpu;
  readonly source: ShaderSource;
  readonly samples: number;
  readonly effort: Effort;
}

type Entry = Kernel & { read(): Promise<Float32Array>; dispose(): void };

const OUR_TOLERANCE = 1e-6;
/** A textbook kernel rounds knots and parameters to f32, which the narrowest spans magnify. */
const TEXTBOOK_TOLERANCE = 2e-2;
const standard = randomCurve();

function textbook({ gpu, source, samples }: GpuBench, changes: Partial<TextbookCase> = {}): TextbookKernel {
  const { knots, points } = standard;
  const test = {
    shader: 'evaluate',
    degree: 3,
    size: 1000,
    knots,
    points,
    samples,
    threads: samples,
    outputFloats: 3 * samples,
  };
  return new TextbookKernel(gpu.device, source, { ...test, ...changes });
}

/** Checks the first two kernels, ours and the textbook's, times them all, and disposes of them. */
export async function raceKernels(
  { gpu, effort }: GpuBench,
  work: number,
  expected: ArrayLike<number>,
  kernels: Record<string, Entry>,
  others: Contender[] = [],
): Promise<Timing[]> {
  const entries = Object.entries(kernels);
  try {
    for (const [index, tolerance] of [OUR_TOLERANCE, TEXTBOOK_TOLERANCE].entries()) {
      const [name, kernel] = entries[index];
      checkAgreement(name, (await kernel.read()).subarray(0, expected.length), expected, tolerance);
    }
    const contenders = entries.map(([name, kernel]) => kernelContender(gpu.device, name, work, kernel));
    return await race([...contenders, ...others], effort);
  } finally {
    for (const [, kernel] of entries) kernel.dispose();
  }
}

async function grid(bench: GpuBench): Promise<Section> {
  const { gpu, samples: count } = bench;
  const kernels = {
    'grid kernel': gpu.upload([standard], { count }),
    textbook: textbook(bench),
    'stores only': textbook(bench, { shader: 'store', threads: 32 * Math.ceil(count / 4096) }),
  };
  const endToEnd = { name: 'grid, end to end', work: count, run: () => gpu.evaluate(standard, { count }) };
  const timings = await raceKernels(bench, count, evaluate(standard, { count }), kernels, [endToEnd]);
  return {
    title: 'GPU grid',
    timings,
    goals: [atLeast(18, timings[0], timings[1]), atLeast(0.65, timings[0], timings[2])],
  };
}

async function scattered(bench: GpuBench): Promise<Section> {
  const { gpu, samples } = bench;
  const parameters = randomNumbers(samples, 7);
  const kernels = { 'scattered kernel': gpu.upload([standard], parameters), textbook: textbook(bench, { parameters }) };
  const endToEnd = { name: 'scattered, end to end', work: samples, run: () => gpu.evaluate(standard, parameters) };
  const timings = await raceKernels(bench, samples, evaluate(standard, parameters), kernels, [endToEnd]);
  return { title: 'GPU scattered parameters', timings, goals: [atLeast(2.5, timings[0], timings[1])] };
}

async function tabulation(bench: GpuBench): Promise<Section> {
  const { gpu, samples: count } = bench;
  const { basis } = standard;
  const kernels = {
    'tabulation kernel': gpu.uploadBasis(basis, { count }),
    textbook: textbook(bench, { shader: 'tabulate', outputFloats: 5 * count }),
  };
  const endToEnd = { name: 'tabulation, end to end', work: count, run: () => gpu.tabulate(basis, { count }) };
  // Rounded to f32, a few samples fall in the next span and list other functions. Compare what the rows mean instead.
  const asCurve = (first: ArrayLike<number>, values: ArrayLike<number>): Float32Array =>
    new Float32Array(count).map((_, i) =>
      [0, 1, 2, 3].reduce((sum, j) => sum + values[4 * i + j] * standard.points[first[i] + j], 0),
    );
  const exact = tabulate(basis, { count });
  const timings = await raceKernels(
    bench,
    count,
    asCurve(exact.first, exact.values),
    {
      'tabulation kernel': reading(kernels['tabulation kernel'], ({ first, values }) => asCurve(first, values)),
      textbook: reading(kernels.textbook, (output) => asCurve(output.subarray(4 * count), output)),
    },
    [endToEnd],
  );
  return { title: 'GPU basis tabulation', timings, goals: [atLeast(10, timings[0], timings[1])] };
}

function reading<Output>(
  kernel: Kernel & { read(): Promise<Output>; dispose(): void },
  convert: (output: Output) => Float32Array,
): Entry {
  return {
    encode: kernel.encode.bind(kernel),
    dispose: () => kernel.dispose(),
    read: () => kernel.read().then(convert),
  };
}

async function manyCurves(bench: GpuBench): Promise<Section> {
  const { gpu, effort } = bench;
  const splines = Array.from({ length: 10_000 }, (_, seed) => randomCurve({ points: 8, seed: seed + 1 }));
  const samples = { count: 64 };
  const work = splines.length * samples.count;
  const all = (part: (spline: Spline) => Float64Array): number[] => splines.flatMap((spline) => [...part(spline)]);
  const sizes = { size: 8, curves: splines.length, samples: samples.count, threads: work, outputFloats: 3 * work };
  const timings = await raceKernels(
    bench,
    work,
    all((spline) => evaluate(spline, samples)),
    {
      '10,000 curves': gpu.upload(splines, samples),
      textbook: textbook(bench, { ...sizes, knots: all(({ knots }) => knots), points: all(({ points }) => points) }),
    },
  );

  const batches = [10, splines.length].map((count) => gpu.upload(splines.slice(0, count), samples));
  const updates = batches.map((batch) => ({
    name: `update among ${batch.offsets.length - 1}`,
    work: 100,
    run: (): Promise<unknown> => {
      for (let i = 0; i < 100; i++) batch.update(5, new Spline(splines[i]));
      gpu.device.queue.submit([]);
      return gpu.device.queue.onSubmittedWorkDone();
    },
  }));
  const [few, many] = await race(updates, { ...effort, rounds: 41, roundMs: 10 }).finally(() =>
    batches.map((batch) => batch.dispose()),
  );
  const sameCost = {
    label: 'time of an update among 10,000 ÷ among 10',
    ratio: many.milliseconds / few.milliseconds,
    most: 1.2,
  };
  return {
    title: 'GPU, many short curves',
    timings: [...timings, few, many],
    goals: [atLeast(4, timings[0], timings[1]), sameCost],
  };
}

export const GPU_CASES: readonly ((bench: GpuBench) => Promise<Section>)[] = [grid, scattered, tabulation, manyCurves];

/** One cell of the sweep: end to end, and as a kernel alone where the output fits in one buffer. */
export async function timeGpuCell({ gpu, effort }: GpuBench, spline: Spline, count: number): Promise<Timing[]> {
  const batch = 12 * count <= gpu.device.limits.maxBufferSize ? gpu.upload([spline], { count }) : undefined;
  const endToEnd = { name: 'end to end', work: count, run: () => gpu.evaluate(spline, { count }) };
  const kernel = batch ? [kernelContender(gpu.device, 'kernel', count, batch)] : [];
  return race([endToEnd, ...kernel], effort).finally(() => batch?.dispose());
}
