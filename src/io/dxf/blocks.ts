import type { DrawingCurve } from '../drawing.js';
import { checkExpansion } from '../limits.js';
import { compose, IN_PLACE, type Placement, place, rotation, shift } from '../placement.js';
import { invalidFile } from '../text.js';
import type { Warnings } from '../warnings.js';
import type { DxfRecord } from './records.js';
import { objectSystem } from './shapes.js';

/** A block's contents, or the drawing's own. */
export interface Block {
  readonly name: string;
  readonly base: readonly number[];
  readonly items: (DrawingCurve | Insert)[];
  /** Replays what reading the block had to say. It matters only if the block is shown. */
  readonly remarks: ((warnings: Warnings) => void)[];
}

export interface Insert {
  readonly block: string;
  readonly place: string;
  readonly layer: string | undefined;
  readonly copies: number;
  /** Where one copy of the array goes, once the block's base point is at the origin. */
  placement(copy: number): Placement;
}

export function readInsert(record: DxfRecord): Insert {
  const [columns, rows] = [70, 71].map((code) => Math.max(Math.floor(record.number(code, 1)), 1));
  const [columnStep, rowStep] = [record.number(44, 0), record.number(45, 0)];
  const [x, y, z] = record.point(10, [0, 0, 0]);
  const outer = compose(objectSystem(record), shift(x, y, z), rotation(record.number(50, 0)));
  const scaling: Placement = [
    [record.number(41, 1), 0, 0],
    [0, record.number(42, 1), 0],
    [0, 0, record.number(43, 1)],
    [0, 0, 0],
  ];
  return {
    block: record.text(2) ?? '',
    place: record.place,
    layer: record.text(8),
    copies: columns * rows,
    placement: (copy) =>
      compose(outer, shift((copy % columns) * columnStep, Math.floor(copy / columns) * rowStep), scaling),
  };
}

/** The curves that a block shows, with every INSERT in it followed. Block names ignore case. */
export function expandBlocks(root: Block, blocks: ReadonlyMap<string, Block>, warnings: Warnings): DrawingCurve[] {
  const blockOf = (insert: Insert): Block | undefined => blocks.get(insert.block.toUpperCase());
  checkExpansion<Block | DrawingCurve | Insert>(root, {
    *contents(item) {
      if ('items' in item) for (const part of item.items) if (item !== root || 'block' in part) yield [part, 1];
      const block = 'block' in item && blockOf(item);
      if (block) yield [block, item.copies];
    },
    points: (item) => ('spline' in item ? item.spline.basis.size : 0),
    describe: (item) => ('block' in item ? `The INSERT at ${item.place}` : `Block ${JSON.stringify(item.name)}`),
  });

  const curves: DrawingCurve[] = [];
  const shown = new Set<Block>();
  const show = (block: Block, placement: Placement, inherited: string | undefined): void => {
    if (!shown.has(block)) for (const remark of block.remarks) remark(warnings);
    shown.add(block);
    for (const item of block.items) {
      // Layer 0 inside a block means the layer of the INSERT.
      const layer = (item.layer ?? '0') === '0' ? (inherited ?? item.layer) : item.layer;
      if ('spline' in item) {
        curves.push(
          block === root
            ? item
            : { ...item, spline: place(item.spline, placement), ...(layer !== undefined && { layer }) },
        );
        continue;
      }
      warnings.attempt(
        () => `The INSERT at ${item.place}`,
        () => {
          const inner = blockOf(item);
          if (!inner) throw invalidFile(`The file has no block ${JSON.stringify(item.block)}.`);
          const [x, y, z] = inner.base;
          for (let copy = 0; copy < item.copies; copy++)
            show(inner, compose(placement, item.placement(copy), shift(-x, -y, -z)), layer);
        },
      );
    }
  };
  show(root, IN_PLACE, undefined);
  const unused = [...blocks.values()].filter((block) => !shown.has(block) && block.items.length > 0).length;
  if (curves.length === 0 && unused > 0)
    warnings.add(`Nothing is drawn: the file's curves are in ${unused} blocks that nothing inserts.`);
  return curves;
}
