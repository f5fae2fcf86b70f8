import { Partition } from '../../numeric/partition.js';
import { nearPairs, type Part } from './parts.js';
import { type Contact, findZones, SLACK, type Zone } from './zones.js';

/** A zone of one pair of parts. */
export interface PairZone extends Zone {
  readonly a: Part;
  readonly b: Part;
}

/** Zones between which the curves never part. */
export interface Meeting {
  readonly zones: PairZone[];
  /** Whether it holds a place where one curve merely runs on into itself. */
  isJoint: boolean;
}

/** Two zones are one meeting if both hold the same joint of one curve, near the same part of the other. */
export function findMeetings(first: readonly Part[], second: readonly Part[], tolerance: number): Meeting[] {
  const isSelf = first === second;
  const zones = nearPairs(first, second, SLACK * tolerance).flatMap(([a, b]) =>
    findZones(a.segment, b.segment, tolerance).map((zone): PairZone => ({ ...zone, a, b })),
  );
  const sets = new Partition(zones.length);
  const holders = new Map<number, number>();
  const atOwnJoint = new Set<number>();
  for (const [index, zone] of zones.entries()) {
    for (const { end } of endsOf(zone)) {
      const [own, other] = end < 2 ? [zone.a, zone.b] : [zone.b, zone.a];
      const joint = own.joints[end % 2];
      const key = 2 * (joint * (first.length + second.length) + other.index) + (isSelf || end < 2 ? 0 : 1);
      sets.unite(index, holders.get(key) ?? index);
      holders.set(key, index);
      if (isSelf && other.joints.includes(joint)) atOwnJoint.add(index);
    }
  }
  const meetings = new Map<number, Meeting>();
  for (const [index, zone] of zones.entries()) {
    const meeting = meetings.get(sets.find(index)) ?? { zones: [], isJoint: false };
    meetings.set(sets.find(index), meeting);
    meeting.zones.push(zone);
    meeting.isJoint ||= atOwnJoint.has(index);
  }
  return [...meetings.values()];
}

export function endsOf({ contacts }: Zone): (Contact & { end: number })[] {
  return contacts.filter((contact): contact is Contact & { end: number } => contact.end !== undefined);
}
