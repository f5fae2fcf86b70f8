// Where two gentle segments come within a tolerance of each other. A pair is divided until one of these is proven:
// it is apart; it has at most one crossing, and that is found; it is flat; or it stays within the tolerance throughout.
import { DeboorError } from '../../core/errors.js';
import { distance } from '../../numeric/vector.js';
import { corridorOf, runAlongside } from './corridor.js';
import { approach } from './crossing.js';
import type { Segment } from './segment.js';
import { areApart, areTransversal, onlyShareAnEnd } from './separation.js';

export interface Contact {
  /** Shares of the curves that the two segments were cut from. */
  readonly s: number;
  readonly r: number;
  readonly gap: number;
  /** On the first segment. */
  readonly point: number[];
  /** Set where an end of a whole segment is near the other: 0 and 1 for the first one's ends, 2 and 3 for the second's. */
  readonly end?: number;
}

/** A stretch of the first segment on which it never parts from the second. */
export interface Zone {
  /** In order along the first segment. */
  readonly contacts: Contact[];
  /** Whether it is proven to hold just one common point, which is among the contacts. */
  readonly isCrossing: boolean;
}

/** Gaps between the tolerance and this multiple of it may count either way, so that every proof ends. */
export const SLACK = 1.0625;
const FLAT = 1 / 32;
const MAX_DIVISIONS = 1e6;

/** In order along a, which must run forwards. */
export function findZones(a: Segment, b: Segment, tolerance: number): Zone[] {
  if (areApart(a, b, tolerance * SLACK)) return [];
  const search = new Search(tolerance, a.rounding);
  const ends = search.endContacts(a, b, true);
  const joint = ends.find(
    ({ end, r, gap }) => (end as number) < 2 && gap <= a.rounding && (r === b.from || r === b.to),
  );
  if (joint && onlyShareAnEnd(a, joint.end as number, b, joint.r === b.to ? 1 : 0))
    return [{ contacts: ends.sort(byShare), isCrossing: true }];
  search.divide(a, b, ends);
  for (const contact of ends) search.add([contact], true);
  return search.joinedZones();
}

const byShare = (x: Contact, y: Contact): number => x.s - y.s;

function contactAt(a: Segment, s: number, b: Segment, r: number, gap: number, end?: number): Contact {
  const point = a.curve.move(s, []).slice(0, a.curve.dimension);
  return { s: a.place(s), r: b.place(r), gap, point, end };
}

class Search {
  private readonly zones: Zone[] = [];
  private readonly reach: number;
  private divisions = 0;

  constructor(
    private readonly tolerance: number,
    private readonly rounding: number,
  ) {
    this.reach = Math.max(tolerance * SLACK, tolerance + rounding / 2);
  }

  add(contacts: Contact[], isCrossing: boolean): void {
    if (contacts.length > 0) this.zones.push({ contacts: contacts.sort(byShare), isCrossing });
  }

  endContacts(a: Segment, b: Segment, areWhole = false): Contact[] {
    const contacts: Contact[] = [];
    for (let end = 0; end < 4; end++) {
      const [own, other] = end < 2 ? [a, b] : [b, a];
      const { points, dimension } = own.curve;
      const at = end % 2 ? points.length - dimension : 0;
      if (other.distanceToChord(points, at) > other.bulge + this.reach) continue;
      const { share, distance: gap } = other.project(points, at, this.reach);
      const [s, r] = end < 2 ? [end, share] : [share, end - 2];
      if (gap <= this.reach) contacts.push(contactAt(a, s, b, r, gap, areWhole ? end : undefined));
    }
    return contacts;
  }

  /** For a pair that isn't known to be apart. */
  divide(a: Segment, b: Segment, knownEnds?: readonly Contact[]): void {
    const { tolerance, rounding } = this;
    if (++this.divisions > MAX_DIVISIONS)
      throw new DeboorError('NOT_CONVERGED', 'The curves run side by side just outside the tolerance; raise it.');
    const isFlat = Math.max(a.bulge, b.bulge) <= Math.max(tolerance * FLAT, rounding / 8);
    const isTransversal = areTransversal(a, b);
    if (isFlat || isTransversal) {
      const contacts = knownEnds?.slice() ?? this.endContacts(a, b);
      let isFound = isTransversal && contacts.some(({ gap }) => gap <= rounding / 2);
      if (!isFound) {
        const { s, r, gap } = approach(a, b);
        if (gap <= this.reach) contacts.push(contactAt(a, s, b, r, gap));
        isFound = isTransversal && gap <= rounding / 2;
      }
      if (isFound || isFlat) {
        this.add(contacts, isFound);
        return;
      }
    } else if (runAlongside(a, b)) {
      this.follow(a, b);
      return;
    }
    for (const half of [0, 0.5]) {
      if (a.bulge > b.bulge) this.visit(a.between(half, half + 0.5), b);
      else this.visit(a, b.between(half, half + 0.5));
    }
  }

  private visit(a: Segment, b: Segment): void {
    if (!areApart(a, b, this.tolerance)) this.divide(a, b);
  }

  private follow(wholeA: Segment, wholeB: Segment): void {
    const corridor = corridorOf(wholeA, wholeB);
    if (!corridor) {
      for (const contact of this.endContacts(wholeA, wholeB)) this.add([contact], false);
      return;
    }
    const { a, b } = corridor;
    if (corridor.greatestGap <= this.reach) {
      const gaps = [distance(a.curve.start, b.curve.start), distance(a.curve.end, b.curve.end)];
      this.add([contactAt(a, 0, b, 0, gaps[0]), contactAt(a, 1, b, 1, gaps[1])], false);
      return;
    }
    const [from, to] = corridor.rangeWithin(this.tolerance);
    if (from > to) return;
    const cuts = to - from < 0.6 ? [from, to] : [from, (from + to) / 2, to];
    const matches = cuts.map((share) => corridor.shareOfB(share));
    for (let i = 1; i < cuts.length; i++)
      this.visit(a.between(cuts[i - 1], cuts[i]), b.between(matches[i - 1], Math.max(matches[i], matches[i - 1])));
  }

  /** Zones that overlap are one, as are zones with no room between them for the segments to part. */
  joinedZones(): Zone[] {
    const joined: Zone[] = [];
    for (const zone of this.zones.sort((x, y) => x.contacts[0].s - y.contacts[0].s)) {
      const previous = joined.at(-1);
      const last = previous?.contacts.at(-1);
      const first = zone.contacts[0];
      if (previous && last && (first.s <= last.s || distance(last.point, first.point) <= 2 * this.reach)) {
        const { contacts } = previous;
        for (const contact of zone.contacts) {
          const after = contacts.findLastIndex(({ s }) => s <= contact.s);
          if (contacts[after] !== contact) contacts.splice(after + 1, 0, contact);
        }
        joined[joined.length - 1] = { contacts, isCrossing: previous.isCrossing && zone.isCrossing };
      } else {
        joined.push(zone);
      }
    }
    return joined;
  }
}
