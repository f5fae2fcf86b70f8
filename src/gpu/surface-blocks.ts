import { allocate } from '../core/check.js';
import type { Context } from './device/context.js';
import { type Range, SurfaceGrid } from './surface-grid.js';
import type { SurfacePlan } from './surface-plan.js';

const MAX_BLOCK_SAMPLES = 2 ** 20;
const MAX_BLOCK_SIDE = 2 ** 15;

/** The whole grid, computed in blocks that each fit the device and a driver's watchdog. */
export async function evaluateInBlocks(context: Context, plan: SurfacePlan): Promise<Float32Array<ArrayBuffer>> {
  const { surface, jobs } = plan;
  const { dimension } = surface;
  const [rows, columns] = jobs.map(([job]) => job.count);
  const values = allocate(Float32Array, rows * columns * dimension);
  const packed = plan.pack(surface);
  const width = Math.max(
    1,
    Math.min(columns, MAX_BLOCK_SIDE, Math.floor(context.tuning.partBytes / (16 * jobs[1].length * surface.u.size))),
  );
  const height = Math.min(MAX_BLOCK_SIDE, Math.ceil(MAX_BLOCK_SAMPLES / (width * jobs[0].length * jobs[1].length)));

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
