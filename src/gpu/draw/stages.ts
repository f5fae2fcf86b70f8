import bezier from '../../../shaders/draw/bezier.wgsl?raw';
import blocks from '../../../shaders/draw/blocks.wgsl?raw';
import copy from '../../../shaders/draw/copy.wgsl?raw';
import cull from '../../../shaders/draw/cull.wgsl?raw';
import frame from '../../../shaders/draw/frame.wgsl?raw';
import hostBlocks from '../../../shaders/draw/host-blocks.wgsl?raw';
import insert from '../../../shaders/draw/insert.wgsl?raw';
import scan from '../../../shaders/draw/scan.wgsl?raw';
import tessellate from '../../../shaders/draw/tessellate.wgsl?raw';
import { MAX_CHORDS, MAX_PIECE_SIZE } from '../../draw/tessellate.js';
import type { Context } from '../device/context.js';
import { unroll } from '../device/unroll.js';
import { WORKGROUP_SIZE } from './limits.js';

/** Four levels of this width sum more blocks than an object may have. */
export const SCAN_WIDTH = 64;
export const SCAN_LEVELS = 4;
/** Up to this degree both loops of each triangle are written out; past it, the inner ones. */
const MAX_UNROLLED_LEVELS = 5;

const STAGES = {
  copy: [copy],
  cull: [frame, blocks, hostBlocks, cull],
  tessellate: [frame, blocks, bezier, tessellate],
  scan: [frame, scan],
  insert: [frame, hostBlocks, insert],
};

export type Stage = keyof typeof STAGES;

/** Only `tessellate` has a kernel for each degree. */
export function stagePipeline(context: Context, stage: Stage, degree = 0): GPUComputePipeline {
  return context.pipelineFor(`lines ${stage} ${degree}`, () => stageCode(stage, degree));
}

export function stageCode(stage: Stage, DEGREE: number): string {
  const constants = { WORKGROUP_SIZE, SCAN_WIDTH, MAX_CHORDS, MAX_PIECE_SIZE, DEGREE, LEVELS: DEGREE };
  const declarations = Object.entries(constants).map(([name, value]) => `const ${name} = ${value};`);
  const code = [...declarations, ...STAGES[stage]].join('\n');
  return unroll(code, DEGREE <= MAX_UNROLLED_LEVELS ? { DEGREE, LEVELS: DEGREE } : { DEGREE });
}

/** Folds into two dimensions past the limit on one. */
export function dispatchThreads(pass: GPUComputePassEncoder, threads: number): void {
  const groups = Math.ceil(threads / WORKGROUP_SIZE);
  const rows = Math.ceil(groups / 65535);
  pass.dispatchWorkgroups(Math.ceil(groups / rows), rows);
}
