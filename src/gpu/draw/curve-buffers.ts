import type { DeboorError } from '../../core/errors.js';
import type { FlatFloats } from '../../core/flat-points.js';
import { type Changes, rangesOf } from '../../draw/changes.js';
import type { CurveStore } from '../../draw/curve-store.js';
import { Arena } from '../device/arena.js';
import type { Context } from '../device/context.js';
import { checkSpans, tooLarge } from './limits.js';
import {
  type Address,
  BLOCK_WORDS,
  fitsFloats,
  NONE,
  repeatBlocks,
  splitPoints,
  writeBlocks,
  writeIntervals,
  writeWeights,
} from './pack.js';

/** The room of an edited curve, after the loaded ones. Those keep the layout of `setPoints`. */
interface Slot {
  point: number;
  pointWords: number;
  shape: number;
  shapeWords: number;
}

const NAMES = ['high', 'low', 'shape', 'blocks', 'inks', 'forms'] as const;
type Name = (typeof NAMES)[number];
/** Spare words, so that the first few edits don't make a buffer grow. */
const SPARE = 4096;

/** A store's curves on the GPU: each control point once, and nothing that depends on a camera. Views share it. */
export class CurveBuffers {
  /** Coordinates before this index have no low part. */
  lowFrom = 0;
  /** Curves whose knots or weights lie beyond f32, which the host tessellates in every view. */
  readonly hostCurves = new Set<number>();
  /** Rises with every change that the chords depend on. */
  version = 0;
  private readonly arenas = {} as Record<Name, Arena>;
  private readonly slots = new Map<number, Slot>();
  private readonly changes: Changes;
  /** The words of `shape` before the slots. */
  private shapeWords = 0;
  private pointBuffer: GPUBuffer | undefined;

  /** `fail` hears of the errors that the device reports later. */
  constructor(
    readonly context: Context,
    readonly store: CurveStore,
    readonly fail: (error: DeboorError | undefined) => void,
  ) {
    this.changes = store.follow();
  }

  buffer(name: Name): GPUBuffer {
    return this.arenas[name].buffer;
  }

  /** Uploads what has changed in the store. */
  catchUp(): void {
    const { store, changes } = this;
    store.settle();
    if (store.pointBuffer && !this.pointBuffer && this.lowFrom === 0) changes.points = true;
    this.pointBuffer = store.pointBuffer;
    if (!changes.any) return;
    checkSpans(this.context, store.blocks, store.isStyled);
    changes.all ||= changes.tints;
    this.context.watch(() => this.upload()).then(this.fail);
    changes.forms.clear();
    if (changes.any) this.version++;
    changes.clear();
  }

  release(): void {
    this.store.unfollow(this.changes);
    for (const name of NAMES) this.arenas[name]?.release();
  }

  private upload(): void {
    const { store, changes } = this;
    if (changes.all) this.uploadLayout();
    else for (const { at, count } of changes.insertions) this.insertBlocks(at, count);
    if (changes.all || changes.points) this.uploadPoints();
    for (const curve of changes.all || changes.points ? store.loaded.edits.keys() : changes.curves) {
      this.uploadEdit(curve);
    }
    for (const name of ['inks', 'forms'] as const) {
      const values = store.styles[name] ?? new Float32Array();
      if (changes.all) this.reset(name, values.length);
      for (const [begin, end] of changes.all ? [[0, store.size]] : rangesOf(changes[name])) {
        this.arenas[name].write(4 * begin, values.subarray(4 * begin, 4 * end));
      }
    }
  }

  private uploadLayout(): void {
    const { store } = this;
    const { flat, edits } = store.loaded;
    const { blocks } = store;
    const { tints } = store.styles;
    let tintAt = flat.knots.length + flat.weights.length;
    this.shapeWords = [...tints.values()].reduce((sum, { length }) => sum + length, tintAt);
    const shape = new Float32Array(this.shapeWords);
    const words = new Uint32Array(BLOCK_WORDS * blocks.count);
    const address: Address = { point: 0, knot: -1, weight: 0, tint: NONE };
    let knotsFit = true;
    this.hostCurves.clear();
    const areAlike = store.loaded.areAlike && tints.size === 0 && writeIntervals(store.read(0), shape, 0);
    for (let curve = 0; curve < (areAlike ? 1 : flat.size); curve++) {
      if (edits.size > 0 && edits.has(curve)) continue;
      const data = store.read(curve);
      if (data.knotStart !== address.knot) knotsFit = writeIntervals(data, shape, data.knotStart);
      address.point = data.pointStart;
      address.knot = data.knotStart;
      address.weight = flat.knots.length + data.weightStart;
      const tint = tints.size > 0 ? tints.get(curve) : undefined;
      address.tint = tint ? tintAt : NONE;
      if (tint) shape.set(tint, tintAt);
      tintAt += tint?.length ?? 0;
      if (!writeWeights(data, shape, address.weight) || !knotsFit) this.hostCurves.add(curve);
      writeBlocks(blocks, curve, data, address, words, BLOCK_WORDS * blocks.starts[curve]);
    }
    if (areAlike) repeatBlocks(blocks, store.read(0), words);
    this.reset('shape', shape.length).write(0, shape);
    this.reset('blocks', words.length).write(0, words);
  }

  private uploadPoints(): void {
    const { points } = this.store.loaded;
    const hasLow = !this.pointBuffer && !fitsFloats(points);
    this.lowFrom = hasLow ? 0 : points.length;
    this.reset('high', points.length);
    this.reset('low', points.length - this.lowFrom);
    if (!this.pointBuffer) this.writePoints(points, 0);
    this.arenas.shape.used = this.shapeWords;
    this.slots.clear();
  }

  private writePoints(points: FlatFloats, start: number): void {
    const { arenas, lowFrom } = this;
    if (points instanceof Float32Array) {
      arenas.high.write(start, points);
      return;
    }
    splitPoints(points, (at, high, low) => {
      arenas.high.write(start + at, high);
      if (start >= lowFrom) arenas.low.write(start + at - lowFrom, low);
    });
  }

  private uploadEdit(curve: number): void {
    const { store, arenas } = this;
    const { blocks } = store;
    const data = store.read(curve);
    const tints = store.styles.tints.get(curve);
    const tintAt = data.knots.length + (data.weights?.length ?? 0);
    const shape = new Float32Array(tintAt + (tints?.length ?? 0));
    if (tints) shape.set(tints, tintAt);
    const fits = [writeIntervals(data, shape, 0), writeWeights(data, shape, data.knots.length)];
    if (fits.includes(false)) this.hostCurves.add(curve);
    else this.hostCurves.delete(curve);

    const slot = this.slotFor(curve, data.points.length, shape.length);
    const words = new Uint32Array(BLOCK_WORDS * (blocks.starts[curve + 1] - blocks.starts[curve]));
    const address = {
      point: slot.point,
      knot: slot.shape,
      weight: slot.shape + data.knots.length,
      tint: tints ? slot.shape + tintAt : NONE,
    };
    writeBlocks(blocks, curve, data, address, words, 0);
    this.writePoints(data.points, slot.point);
    arenas.shape.write(slot.shape, shape);
    arenas.blocks.write(BLOCK_WORDS * blocks.starts[curve], words);
  }

  /** A curve that outgrows its slot gets one twice its size, so the slots that it leaves behind stay few. */
  private slotFor(curve: number, pointWords: number, shapeWords: number): Slot {
    const old = this.slots.get(curve);
    if (old && old.pointWords >= pointWords && old.shapeWords >= shapeWords) return old;
    const growth = old ? 2 : 1;
    const slot = {
      point: this.allocate('high', growth * pointWords),
      pointWords: growth * pointWords,
      shape: this.allocate('shape', growth * shapeWords),
      shapeWords: growth * shapeWords,
    };
    this.allocate('low', slot.pointWords);
    this.slots.set(curve, slot);
    return slot;
  }

  /** Moves the later blocks up on the GPU, so that a curve that grows keeps its place in the drawing order. */
  private insertBlocks(at: number, count: number): void {
    const old = this.arenas.blocks;
    const [head, gap] = [4 * BLOCK_WORDS * at, 4 * BLOCK_WORDS * count];
    const grown = new Arena(this.context, 'line blocks', old.used + BLOCK_WORDS * count);
    this.context.submit((encoder) => {
      encoder.copyBufferToBuffer(old.buffer, 0, grown.buffer, 0, head);
      encoder.copyBufferToBuffer(old.buffer, head, grown.buffer, head + gap, 4 * old.used - head);
    });
    this.arenas.blocks = grown;
    old.release();
  }

  private allocate(name: Name, words: number): number {
    const arena = this.arenas[name];
    if (!arena.hasRoom(words)) throw tooLarge(arena.used + words, 'numbers', this.context.bindingBytes / 4);
    return arena.allocate(words);
  }

  /** An arena with just `words` handed out. It keeps its buffer if that is about the right size. */
  private reset(name: Name, words: number): Arena {
    const most = this.context.bindingBytes / 4;
    if (words > most) throw tooLarge(words, 'numbers', most);
    const room = Math.min(words + SPARE, most);
    this.arenas[name] ??= new Arena(this.context, `line ${name}`, room);
    const arena = this.arenas[name];
    if (arena.buffer.size < 4 * words || arena.buffer.size > 16 * (words + SPARE)) arena.replace(room);
    arena.used = words;
    return arena;
  }
}
