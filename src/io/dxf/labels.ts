// A DXF entity has no name, and a layer's name may not hold every character. What doesn't fit goes in extended data.
import type { Labels } from '../drawing.js';
import type { DxfRecord } from './records.js';

export const APPLICATION = 'DEBOOR';
const MAX_LENGTH = 250;

export function layerName(layer = '0'): string {
  return [...layer.replace(/[<>/\\":;?*|=`,^\p{Cc}\p{Cs}\p{Zl}\p{Zp}]/gu, '_')].slice(0, 60).join('').trim() || '_';
}

/** The groups of the extended data, if any is needed. It is JSON, in plain ASCII. */
export function labelGroups({ name, layer }: Labels): [number, string][] {
  const kept = { name, layer: layer === undefined || layer === layerName(layer) ? undefined : layer };
  if (kept.name === undefined && kept.layer === undefined) return [];
  const text = JSON.stringify(kept).replace(
    /[^!-\]_-~]/g,
    (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return [
    [1001, APPLICATION],
    ...(text.match(new RegExp(`.{1,${MAX_LENGTH}}`, 'g')) ?? []).map((part): [number, string] => [1000, part]),
  ];
}

export function readLabels(record: DxfRecord): Labels {
  const layer = record.text(8);
  const own = record.splitAt(1001).find(({ values }) => values[0] === APPLICATION);
  if (!own) return { layer };
  try {
    const kept = JSON.parse(own.values.filter((_, i) => own.codes[i] === 1000).join(''));
    // Another program may have moved the entity to a new layer since.
    const stillHolds = typeof kept.layer === 'string' && layerName(kept.layer) === layer;
    return { name: typeof kept.name === 'string' ? kept.name : undefined, layer: stillHolds ? kept.layer : layer };
  } catch {
    return { layer };
  }
}
