import { checkObject } from '../core/check.js';
import { checkSameDimension, checkSpline, type Spline } from '../core/spline.js';
import { checkTolerance, roundingOf, sizeOf } from '../core/tolerance.js';
import { boxTree } from './box-tree.js';
import { closestPoint } from './closest-point.js';
import { type Contact, findContacts, gentleParts } from './contacts.js';
import { arcLength } from './length.js';

export interface Intersection {
  /** The parameter on the first curve. */
  t: number;
  /** The parameter on the second. */
  u: number;
  point: number[];
  /** Set on the two ends of a stretch that the curves share. The end follows its start in the list. */
  overlap?: 'start' | 'end';
}

/** Contacts between which the curves never part. */
interface Meeting {
  contacts: Contact[];
  last: Contact;
}

/** The default tolerance, as a share of the larger curve's size. */
const PRECISION = 1e-9;
/** Shares of the way from one contact to the next at which the curves must still touch. Regular curves can't hit all. */
const PROBES = [0.5, 0.211, 0.853];
/** How many passes of one curve through a point of the other are told apart. */
const RECENT = 12;

/** Where two curves come within the tolerance of each other, in order of t. A crossing or a touch counts once. */
export function intersect(a: Spline, b: Spline, options: { tolerance?: number } = {}): Intersection[] {
  checkSpline(a, 'a');
  checkSpline(b, 'b');
  checkSameDimension(a, b);
  return new Search(a, b, options, false).run();
}

/** Where a curve meets itself, with t < u. The seam of a closed curve and the tip of a cusp don't count. */
export function selfIntersections(spline: Spline, options: { tolerance?: number } = {}): Intersection[] {
  checkSpline(spline);
  return new Search(spline, spline, options, true).run();
}

class Search {
  private readonly tolerance: number;
  private readonly size: number;
  private readonly rounding: number;

  constructor(
    private readonly a: Spline,
    private readonly b: Spline,
    options: { tolerance?: number },
    private readonly isSelf: boolean,
  ) {
    checkObject(options, 'options');
    this.size = Math.max(sizeOf(a), sizeOf(b));
    this.rounding = roundingOf(a, b);
    this.tolerance = checkTolerance(options.tolerance, 2 * this.rounding, PRECISION * this.size);
  }

  run(): Intersection[] {
    const { a, b, tolerance, isSelf } = this;
    const treeA = boxTree(gentleParts(a, tolerance));
    const contacts = findContacts(treeA, isSelf ? treeA : boxTree(gentleParts(b, tolerance)), tolerance, isSelf);
    const meetings = this.gather(contacts.sort((x, y) => x.t - y.t)).map((meeting) => ({
      shown: this.describe(meeting),
      atSeam: [...meeting.contacts, meeting.last].filter(({ t, u }) => this.isAtEnd(a, t) || this.isAtEnd(b, u)),
    }));
    // A meeting at the seam of a closed curve has been found from both sides. Overlaps go first, and all stay.
    const known: Contact[] = [];
    const distinct: Contact[][] = [];
    for (const { shown, atSeam } of meetings.sort((x, y) => y.shown.length - x.shown.length)) {
      const isRepeat = atSeam.some((own) =>
        known.some(({ t, u }) => this.isOnePlace(a, t, own.t) && this.isOnePlace(b, u, own.u)),
      );
      if (shown.length > (isRepeat ? 1 : 0)) distinct.push(shown);
      known.push(...atSeam);
    }
    return distinct
      .sort((x, y) => x[0].t - y[0].t)
      .flatMap((meeting) =>
        meeting.map(({ t, u }, i) => ({
          t,
          u,
          point: a.at(t),
          ...(meeting.length > 1 && { overlap: i ? ('end' as const) : ('start' as const) }),
        })),
      );
  }

  private gather(contacts: Contact[]): Meeting[] {
    const meetings: Meeting[] = [];
    for (const contact of contacts) {
      const recent = meetings.slice(-RECENT);
      const index = recent.findLastIndex(({ last }) => this.stayTogether(last, contact));
      const [meeting] =
        index < 0 ? [{ contacts: [] as Contact[], last: contact }] : meetings.splice(index - recent.length, 1);
      meeting.contacts.push(contact);
      if ((contact.until ?? contact).t >= meeting.last.t) meeting.last = contact.until ?? contact;
      meetings.push(meeting);
    }
    return meetings;
  }

  /** The two ends of an overlap, or the one closest contact, or nothing where a curve merely runs on into itself. */
  private describe({ contacts, last }: Meeting): Contact[] {
    const { a, size } = this;
    const shared = contacts.filter(({ until }) => until);
    if (shared.length > 0) {
      const length = arcLength(a, { from: shared[0].t, to: last.t });
      const gap = shared.reduce((most, contact) => Math.max(most, contact.gap), this.rounding);
      // At a mere touch the gap grows with the square of the length.
      if (length > Math.min(8 * Math.sqrt(gap * size), Math.max(size / 4, 8 * this.tolerance)))
        return [shared[0], last];
    }
    const all = [...contacts, last];
    if (this.isSelf && all.some(({ t, u }) => this.isOnePlace(a, t, u))) return [];
    return [all.reduce((best, contact) => (contact.gap < best.gap ? contact : best))];
  }

  private stayTogether(from: Contact, to: Contact): boolean {
    const follows = (leader: Spline, [t0, t1]: number[], other: Spline, range: number[]): boolean =>
      PROBES.every((share) => {
        const within = { from: Math.min(...range), to: Math.max(...range) };
        return closestPoint(other, leader.at(t0 + share * (t1 - t0)), within).distance <= 1.01 * this.tolerance;
      });
    const [ts, us] = [
      [from.t, to.t],
      [from.u, to.u],
    ];
    return follows(this.a, ts, this.b, us) && follows(this.b, us, this.a, ts);
  }

  /** Whether next to no length of curve lies between two parameters, directly or across the seam. */
  private isOnePlace(spline: Spline, t: number, u: number): boolean {
    const between = arcLength(spline, { from: Math.min(t, u), to: Math.max(t, u) });
    return Math.min(between, arcLength(spline) - between) <= 4 * this.tolerance + 1e-12 * arcLength(spline);
  }

  private isAtEnd(spline: Spline, t: number): boolean {
    return this.isOnePlace(spline, spline.domain[0], t);
  }
}
