// Rational curves that share a stretch share it until a span of one ends, so an overlap runs between ends of parts.
import { distance } from '../../numeric/vector.js';
import { endsOf, type Meeting, type PairZone } from './meetings.js';
import type { Part } from './parts.js';
import type { Contact } from './zones.js';

export interface Place {
  readonly zone: PairZone;
  readonly contact: Contact;
}

export interface Overlap {
  readonly start: Place;
  end: Place;
  length: number;
  /** The greatest that was seen on the way. */
  gap: number;
  readonly isOpposed: boolean;
}

/** The stretches along which the curves of a meeting run together. One ends where either curve turns back or has a seam. */
export function overlapsOf({ zones }: Meeting, tolerance: number, size: number): Overlap[] {
  const overlaps: Overlap[] = [];
  let open: Overlap[] = [];
  const shared = zones.flatMap((zone) => sharedStretch(zone, tolerance) ?? []);
  for (const next of shared.sort(
    ({ start: x }, { start: y }) => x.zone.a.index - y.zone.a.index || x.contact.s - y.contact.s,
  )) {
    const isNear = ({ end }: Overlap): boolean =>
      distance(end.contact.point, next.start.contact.point) <= 8 * tolerance;
    open = open.filter((overlap) => isNear(overlap) || overlap.end.zone.a.index >= next.start.zone.a.index - 1);
    const before = open.find((overlap) => isNear(overlap) && continues(overlap, next, tolerance));
    if (before) {
      before.end = next.end;
      before.length += next.length;
      before.gap = Math.max(before.gap, next.gap);
    } else {
      overlaps.push(next);
      open.push(next);
    }
  }
  // At a mere touch the gap grows with the square of the length.
  return overlaps.filter(
    ({ length, gap }) => length > Math.min(8 * Math.sqrt(gap * size), Math.max(size / 4, 8 * tolerance)),
  );
}

/** Neither curve may go elsewhere in between, though it came back to the same point. */
function continues(
  { end, isOpposed }: Overlap,
  { start, isOpposed: staysOpposed }: Overlap,
  tolerance: number,
): boolean {
  const leadsTo = (early: Part, late: Part): boolean => {
    let part: Part | undefined = late;
    while (part && part !== early && distance(part.piece.start, end.contact.point) <= 10 * tolerance)
      part = part.previous;
    return part === early;
  };
  const [from, to] = [end.zone, start.zone];
  return (
    isOpposed === staysOpposed && leadsTo(from.a, to.a) && (isOpposed ? leadsTo(to.b, from.b) : leadsTo(from.b, to.b))
  );
}

function sharedStretch(zone: PairZone, tolerance: number): Overlap | undefined {
  const ends = endsOf(zone);
  const [first, last] = [ends[0], ends[ends.length - 1]];
  const length = first ? distance(first.point, last.point) : 0;
  if (length === 0 || first.r === last.r || (zone.isCrossing && length <= 2 * tolerance)) return undefined;
  const middle = zone.b.segment.project(zone.a.source.at((first.s + last.s) / 2));
  return {
    start: { zone, contact: first },
    end: { zone, contact: last },
    length,
    gap: Math.max(first.gap, last.gap, middle.distance, zone.a.segment.rounding),
    isOpposed: last.r < first.r,
  };
}
