import bezier from '../../../shaders/draw/bezier.wgsl?raw';
import blocks from '../../../shaders/draw/blocks.wgsl?raw';
import copy from '../../../shaders/draw/copy.wgsl?raw';
import cull from '../../../shaders/draw/cull.wgsl?raw';
import frame from '../../../shaders/draw/frame.wgsl?raw';
import hostBlocks from '../../../shaders/draw/host-blocks.wgsl?raw';
import insert from '../../../shaders/draw/insert.wgsl?raw';
import scan from '../../../shaders/draw/scan.wgsl?raw';
import seam from '../../../shaders/draw/seam.wgsl?raw';
import tessellate from '../../../shaders/draw/tessellate.wgsl?raw';
import { CLOSES_LOOP, CONTINUES } from '../../draw/blocks.js';
import { GHOST_CHORD, NO_CHORD } from '../../draw/polylines.js';
import { MAX_CHORDS, MAX_PIECE_SIZE, SEAM_GAP, STYLE_CHORD_SIZE, STYLE_CHORDS } from '../../draw/tessellate.js';
import type { Context } from '../device/context.js';
import { joinShaders } from '../device/join-shaders.js';
import { unroll } from '../device/unroll.js';
import { WORKGROUP_SIZE } from './limits.js';

/** Four levels of this width sum more blocks than an object may have. */
export const SCAN_WIDTH = 64;
export const SCAN_LEVELS = 4;
/** Up to this degree both loops of each triangle are written out; past it, the inner ones. */
const MAX_UNROLLED_LEVELS = 5;

export const STAGES = {
  copy: [copy],
  cull: [frame, blocks, hostBlocks, cull],
  tessellate: [frame, blocks, bezier, tessellate],
  scan: [frame, scan],
  seam: [frame, blocks, seam],
  insert: [frame, hostBlocks, insert],
};

export type Stage = keyof typeof STAGES;

/** Only `tessellate` has a kernel for each degree. Those that write vertices have one more for styled objects. */
export function stagePipeline(context: Context, stage: Stage, degree = 0, isStyled = false): GPUComputePipeline {
  const styled = isStyled && stage !== 'cull' && stage !== 'scan';
  return context.pipelineFor(`lines ${stage} ${degree} ${styled}`, () => stageCode(stage, degree, styled));
}

export function stageCode(stage: Stage, DEGREE: number, isStyled = false): string {
  const constants = {
    ...{ WORKGROUP_SIZE, SCAN_WIDTH, CONTINUES, CLOSES_LOOP, NO_CHORD, GHOST_CHORD },
    ...{ MAX_CHORDS, MAX_PIECE_SIZE, STYLE_CHORDS, STYLE_CHORD_SIZE, SEAM_GAP },
    ...{ DEGREE, LEVELS: DEGREE, ROWS: isStyled ? 2 : 1 },
  };
  const code = joinShaders(constants, STAGES[stage]);
  return unroll(code, DEGREE <= MAX_UNROLLED_LEVELS ? { DEGREE, LEVELS: DEGREE } : { DEGREE });
}
