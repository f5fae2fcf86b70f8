// The words of the structures that the host writes and the shaders read.

export const NONE = -1;
export const ROW_WORDS = 4;

/** See shaders/page.wgsl. */
export const TILE = { records: 0, output: 1, stride: 2, first: 3, end: 4, table: 5, extra: 6 } as const;
export const TILE_WORDS = 7;

/** See shaders/records/piece.wgsl. */
export const PIECE = {
  firstRecord: 0,
  recordCount: 1,
  curve: 2,
  size: 3,
  points: 4,
  weights: 5,
  knots: 6,
  firstSpan: 7,
  spanList: 8,
  isGathered: 9,
  knotRows: 10,
  firstTile: 11,
} as const;
export const PIECE_WORDS = 12;

/** See shaders/locate/runs.wgsl. A variant's `runWords` says whether its runs have the last. */
export const RUN = { first: 0, record: 1, firstU: 2, step: 3, lastV: 4 } as const;
