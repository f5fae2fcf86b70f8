import { DeboorError } from '../../core/errors.js';
import type { Drawing } from '../drawing.js';
import { invalidFile } from '../text.js';
import type { DxfRecord } from './records.js';
import { readSpline } from './spline.js';
import { UNITS } from './units.js';

export function readDxf(records: Iterable<DxfRecord>): Drawing {
  const drawing: Drawing = { curves: [], surfaces: [], warnings: [] };
  const skipped = new Map<string, number>();
  let section: string | undefined;
  let last: DxfRecord | undefined;
  for (const record of records) {
    last = record;
    if (record.type === 'SECTION') section = record.text(2);
    else if (record.type === 'ENDSEC') section = undefined;
    else if (section === 'ENTITIES') {
      try {
        const spline = record.type === 'SPLINE' ? readSpline(record) : undefined;
        if (spline) drawing.curves.push({ spline, layer: record.text(8) });
        else skipped.set(record.type, (skipped.get(record.type) ?? 0) + 1);
      } catch (error) {
        if (!(error instanceof DeboorError)) throw error;
        drawing.warnings.push(`Left out the ${record.type} at ${record.place}: ${error.message}`);
      }
    }
    const units = section === 'HEADER' ? record.values.indexOf('$INSUNITS') : -1;
    if (units >= 0) drawing.unit = UNITS[Number(record.values[units + 1])];
  }
  if (!last) throw invalidFile('The file holds no DXF section.');
  if (section) throw invalidFile(`The file ends inside its ${section} section, after ${last.place}; it was cut short.`);
  for (const [type, count] of skipped) drawing.warnings.push(`Left out ${count} ${type}.`);
  return drawing;
}
