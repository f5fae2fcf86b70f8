import { DeboorError } from '../../core/errors.js';
import { type Drawing, labelsOf } from '../drawing.js';
import { invalidFile } from '../text.js';
import { Warnings } from '../warnings.js';
import { type Block, expandBlocks, readInsert } from './blocks.js';
import { readEntity } from './entities.js';
import { readLabels } from './labels.js';
import type { DxfRecord } from './records.js';
import { UNITS } from './units.js';

const EXTERNAL_BLOCK = 4;

export function readDxf(records: Iterable<DxfRecord>): Drawing {
  const root: Block = { name: 'the drawing', base: [0, 0, 0], items: [], remarks: [] };
  const blocks = new Map<string, Block>();
  let unit: string | undefined;
  let section: string | undefined;
  let current: Block | undefined;
  let last: DxfRecord | undefined;
  let polyline: DxfRecord[] = [];
  let hasSection = false;

  for (const record of records) {
    const { type } = record;
    if (type === 'VERTEX' && polyline.length > 0) {
      polyline.push(record);
      continue;
    }
    if (current && polyline.length > 0) addEntity(current, polyline[0], polyline.slice(1), current === root);
    polyline = [];
    if (type === 'EOF') break;
    last = record;
    if (type === 'SECTION' || type === 'ENDSEC') {
      section = type === 'SECTION' ? (record.text(2)?.toUpperCase() ?? 'unnamed') : undefined;
      current = section === 'ENTITIES' ? root : undefined;
      hasSection = true;
      const units = record.values.indexOf('$INSUNITS');
      if (units >= 0) unit = UNITS[Number(record.values[units + 1])];
    } else if (section === 'BLOCKS' && (type === 'BLOCK' || type === 'ENDBLK')) {
      current = type === 'BLOCK' ? openBlock(record, blocks) : undefined;
    } else if (type === 'POLYLINE') {
      polyline = [record];
    } else if (current && type !== 'SEQEND') {
      addEntity(current, record, [], current === root);
    }
  }
  if (!hasSection) throw invalidFile('The file holds no DXF section.');
  if (section)
    throw invalidFile(`The file ends inside its ${section} section, after ${last?.place}; it was cut short.`);

  const warnings = new Warnings();
  const curves = expandBlocks(root, blocks, warnings);
  return { curves, surfaces: [], ...(unit && { unit }), warnings: warnings.finish(curves.length) };
}

function openBlock(record: DxfRecord, blocks: Map<string, Block>): Block | undefined {
  const name = record.text(2) ?? '';
  try {
    const block: Block = { name, base: record.point(10, [0, 0, 0]), items: [], remarks: [] };
    if (record.number(70, 0) & EXTERNAL_BLOCK) {
      block.remarks.push((warnings) =>
        warnings.add(`Block ${JSON.stringify(name)} refers to another file, which is not opened.`),
      );
    }
    blocks.set(name.toUpperCase(), block);
    return block;
  } catch (error) {
    throw error instanceof DeboorError
      ? invalidFile(`The BLOCK at ${record.place} is damaged: ${error.message}`)
      : error;
  }
}

function addEntity({ items, remarks }: Block, record: DxfRecord, vertices: DxfRecord[], isTopLevel: boolean): void {
  const { type, place } = record;
  const entity = (): string => `The ${type} at ${place}`;
  const leaveOut = (kind: string): void => void remarks.push((warnings) => warnings.leaveOut(kind));
  try {
    if (isTopLevel && record.number(67, 0) === 1) {
      leaveOut('in paper space');
    } else if (record.number(60, 0) === 1) {
      leaveOut('invisible');
    } else if (type === 'INSERT') {
      items.push(readInsert(record));
    } else {
      const splines = readEntity(record, vertices, (message) =>
        remarks.push((warnings) => warnings.add(`${entity()} ${message}`)),
      );
      if (!splines) leaveOut(type === 'POLYLINE' ? 'POLYLINE mesh' : type);
      for (const spline of splines ?? []) items.push({ spline, ...labelsOf(readLabels(record)) });
    }
  } catch (error) {
    remarks.push((warnings) => warnings.leaveOutDamaged(entity(), error));
  }
}
