import { allocate } from '../../core/check.js';
import { sampleCount } from '../../core/samples.js';
import type { Context } from '../device/context.js';
import { type Range, SurfaceGrid } from './grid.js';
import type { SurfacePlan } from './plan.js';

const LEAST_BLOCK_SAMPLES = 2 ** 20;
const MAX_BLOCK_SIDE = 2 ** 15;

/** The whole grid, computed in blocks that each fit the device and a driver's watchdog. */
export async function evaluateInBlocks(context: Context, plan: SurfacePlan): Promise<Float32Array<ArrayBuffer>> {
  const { surface, tabulations } = plan;
  const { dimension } = surface;
  const [rows, columns] = plan.samplings.map(sampleCount);
  const values = allocate(Float32Array, rows * columns * dimension);
  const packed = plan.pack(surface);
  const width = Math.max(
    1,
    Math.min(
      columns,
      MAX_BLOCK_SIDE,
      Math.floor(context.tuning.pageBytes / (64 * tabulations[1].length * surface.u.size)),
    ),
  );
  const blockSamples = Math.max(LEAST_BLOCK_SAMPLES, context.tuning.chunkSize);
  const height = Math.min(
    MAX_BLOCK_SIDE,
    Math.ceil(blockSamples / (width * tabulations[0].length * tabulations[1].length)),
  );
  if (values.length > 0) await context.compile(plan.kernels);

  for (let top = 0; top < rows && columns > 0; top += height) {
    for (let left = 0; left < columns; left += width) {
      const ranges: Range[] = [
        [top, Math.min(top + height, rows)],
        [left, Math.min(left + width, columns)],
      ];
      const grid = new SurfaceGrid(context, plan, ranges, packed);
      const block = await grid.read().finally(() => grid.dispose());
      const length = (ranges[1][1] - left) * dimension;
      for (let i = 0; i * length < block.length; i++) {
        values.set(block.subarray(i * length, (i + 1) * length), ((top + i) * columns + left) * dimension);
      }
    }
  }
  return values;
}
