// Where a packet, or one curve of it, lies in the arenas of a page.
import { NONE, PIECE, PIECE_WORDS, ROW_WORDS, TILE, TILE_WORDS } from '../plan/layout.js';
import type { Packet } from '../plan/packet.js';

export const ARENAS = ['tiles', 'pieces', 'records', 'table', 'doubles'] as const;

/** A number of words for each arena. */
export type Extent = Record<(typeof ARENAS)[number], number>;

/** Enough of a packet to find a curve in it. */
export interface Contents {
  readonly pieces: Int32Array;
  readonly tiles: number;
  readonly copies: number;
}

export function extent(words: (name: keyof Extent) => number): Extent {
  return Object.fromEntries(ARENAS.map((name) => [name, words(name)])) as Extent;
}

export function extentOf({ variant, tiles, pieces, records, table, doubles, copies }: Packet): Extent {
  return {
    tiles: copies * tiles.length,
    pieces: copies * pieces.length,
    records: copies * records * ROW_WORDS * variant.recordRows,
    table: table.length,
    doubles: 2 * doubles.length,
  };
}

/** A curve's tiles, pieces and records. Other curves may share its table and doubles, so it gets no room there. */
export function findCurve(
  { pieces, tiles, copies }: Contents,
  curve: number,
  recordWords: number,
): { at: Extent; room: Extent } | undefined {
  const copy = copies > 1 ? curve - pieces[PIECE.curve] : 0;
  const [begin, end] = [curve - copy, curve - copy + 1].map((each) => firstPieceFrom(pieces, each));
  if (begin === end || copy < 0 || copy >= copies) return undefined;
  const firstTile = pieces[begin + PIECE.firstTile];
  const tileCount = (pieces[end + PIECE.firstTile] ?? tiles) - firstTile;
  const firstRecord = pieces[begin + PIECE.firstRecord];
  const last = end - PIECE_WORDS;
  const recordCount = pieces[last + PIECE.firstRecord] + pieces[last + PIECE.recordCount] - firstRecord;
  const none = extent(() => 0);
  const room = { ...none, tiles: TILE_WORDS * tileCount, pieces: end - begin, records: recordWords * recordCount };
  const first = { ...none, tiles: TILE_WORDS * firstTile, pieces: begin, records: recordWords * firstRecord };
  return { at: extent((name) => first[name] + copy * room[name]), room };
}

/** The first word of the first piece whose curve is at least `curve`. */
function firstPieceFrom(pieces: Int32Array, curve: number): number {
  let [low, high] = [0, pieces.length / PIECE_WORDS];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (pieces[PIECE_WORDS * middle + PIECE.curve] < curve) low = middle + 1;
    else high = middle;
  }
  return PIECE_WORDS * low;
}

/** A packet's tiles and pieces, with their offsets moved to `at`. Zero tiles fill the rest of `room`. */
export function relocate(packet: Packet, at: Extent, room: Extent): { tiles: Int32Array; pieces: Int32Array } {
  const firstRecord = at.records / (ROW_WORDS * packet.variant.recordRows);
  const tiles = new Int32Array(room.tiles);
  const pieces = packet.pieces.view().slice();
  tiles.set(packet.tiles.view());
  for (let tile = 0; tile < packet.tiles.length; tile += TILE_WORDS) {
    tiles[tile + TILE.records] += firstRecord;
    tiles[tile + TILE.table] += at.table;
    if (packet.variant.locator === 'list') tiles[tile + TILE.extra] += at.doubles / 2;
  }
  for (let piece = 0; piece < pieces.length; piece += PIECE_WORDS) {
    pieces[piece + PIECE.firstRecord] += firstRecord;
    for (const word of [PIECE.knots, PIECE.weights]) pieces[piece + word] += at.doubles / 2;
    for (const word of [PIECE.spanList, PIECE.knotRows]) {
      if (pieces[piece + word] !== NONE) pieces[piece + word] += at.table;
    }
  }
  return { tiles, pieces };
}
