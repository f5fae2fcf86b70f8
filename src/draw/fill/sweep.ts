import type { Outlines } from './outlines.js';

/** Twice an area in cells, above what rounding makes of a crossing and a corner that coincide. */
const FLAT = 1 / 16;

/** The part of a filled gap that has no triangles yet: two concave chains, from its edges to its latest point. */
interface Front {
  left: number[];
  right: number[];
}

/** A place in the order of the edges that the sweep line meets, and the gap to the right of its edge. */
interface Slot {
  edge: number;
  winding: number;
  front: Front | undefined;
  before: Slot | undefined;
  after: Slot | undefined;
}

interface Crossing {
  time: number;
  slot: Slot;
  edges: [left: number, right: number];
  /** How far up the left edge it is, from 0 to 1. */
  along: number;
}

/** Is told of each point that a sweep adds to the outlines: it lies `along` of the way from one corner to another. */
export type CrossingListener = (from: number, to: number, along: number) => void;

/**
 * Anticlockwise triangles that cover, once, every point that the outlines wind around. The outlines may touch, overlap
 * and cross. Two edges change places at most once, by an exact test, so rounding can only delay a change, never lose one.
 */
export function sweep(outlines: Outlines, onCrossing: CrossingListener): number[] {
  return new Sweep(outlines, onCrossing).run();
}

class Sweep {
  private readonly triangles: number[] = [];
  /** The first has no edge, and stands for the gap to the left of all. */
  private readonly slots: Slot[] = [{ edge: -1, winding: 0, front: undefined, before: undefined, after: undefined }];
  private readonly slotOf: Slot[];
  private readonly times: number[];
  /** The earliest is last. */
  private readonly crossings: Crossing[] = [];

  constructor(
    private readonly outlines: Outlines,
    private readonly onCrossing: CrossingListener,
  ) {
    this.times = outlines.next.map((_, corner) => outlines.timeOf(corner));
    this.slotOf = outlines.next.map(() => this.slots[0]);
  }

  run(): number[] {
    const { times, crossings, outlines } = this;
    for (const corner of times.map((_, i) => i).sort((a, b) => times[a] - times[b])) {
      while (crossings.length > 0 && crossings[crossings.length - 1].time <= times[corner]) {
        this.cross(crossings.pop() as Crossing);
      }
      const arriving = outlines.previous[corner];
      if (this.rises(arriving) === this.rises(corner)) {
        if (this.rises(corner)) this.proceed(corner, arriving, corner);
        else this.proceed(corner, corner, arriving);
      } else if (this.rises(corner)) this.open(corner, arriving);
      else this.close(corner, arriving);
    }
    return this.triangles;
  }

  private rises(edge: number): boolean {
    return this.times[edge] < this.times[this.outlines.next[edge]];
  }

  private bottomOf(edge: number): number {
    return this.rises(edge) ? edge : this.outlines.next[edge];
  }

  private topOf(edge: number): number {
    return this.rises(edge) ? this.outlines.next[edge] : edge;
  }

  /** Positive for a corner to the left of an edge. */
  private sideOf(edge: number, corner: number): number {
    return this.outlines.turn(this.bottomOf(edge), this.topOf(edge), corner);
  }

  /** One edge ends at a corner, and the next begins. */
  private proceed(corner: number, ending: number, starting: number): void {
    const slot = this.slotOf[ending];
    this.meetRight((slot.before as Slot).front, corner);
    this.meetLeft(slot.front, corner);
    this.place(starting, slot);
    this.watch(slot.before as Slot, slot);
  }

  /** Both edges begin at a corner, which splits a gap. */
  private open(corner: number, arriving: number): void {
    const { slots } = this;
    let at = 1;
    for (let end = slots.length; at < end; ) {
      const middle = (at + end) >> 1;
      if (this.sideOf(slots[middle].edge, corner) < 0) at = middle + 1;
      else end = middle;
    }
    const outer = slots[at - 1];
    const { front, winding, after } = outer;
    const left: Slot = { edge: -1, winding, front: undefined, before: outer, after: undefined };
    const right: Slot = { edge: -1, winding, front: undefined, before: left, after };
    outer.after = left;
    left.after = right;
    if (after) after.before = right;
    slots.splice(at, 0, left, right);
    const isArrivingLeft = this.sideOf(corner, arriving) > 0;
    this.place(isArrivingLeft ? arriving : corner, left);
    this.place(isArrivingLeft ? corner : arriving, right);
    this.begin(left, corner);
    if (front) {
      this.advance(front, corner, false, false);
      right.front = { left: [corner], right: front.right };
      front.right = [corner];
    }
    this.watch(outer, right);
  }

  /** Both edges end at a corner, where the gaps beside them merge. Any edge between them passes through it too. */
  private close(corner: number, arriving: number): void {
    const { slots, slotOf } = this;
    const ends = [slots.indexOf(slotOf[corner]), slots.indexOf(slotOf[arriving])];
    const last = Math.max(ends[0], ends[1]);
    for (let at = Math.min(ends[0], ends[1]); at < last - 1; at++) this.swap(slots[at], corner);
    const [left, right] = slots.splice(last - 1, 2);
    const outer = left.before as Slot;
    this.advance(left.front, corner, true, true);
    this.advance(outer.front, corner, false, true);
    this.advance(right.front, corner, true, false);
    if (outer.front && right.front) outer.front.right = right.front.right;
    outer.after = right.after;
    if (right.after) right.after.before = outer;
    left.edge = right.edge = -1;
    this.watch(outer, outer);
  }

  private cross({ slot, edges, along }: Crossing): void {
    if (slot.edge !== edges[0] || slot.after?.edge !== edges[1]) return;
    const { x, y } = this.outlines;
    const [from, to] = [this.bottomOf(slot.edge), this.topOf(slot.edge)];
    x.push(x[from] + along * (x[to] - x[from]));
    y.push(y[from] + along * (y[to] - y[from]));
    this.onCrossing(from, to, along);
    this.swap(slot, x.length - 1);
  }

  /** A slot's edge and the next one change places at a point. */
  private swap(left: Slot, point: number): void {
    const [outer, right, { edge }] = [left.before as Slot, left.after as Slot, left];
    this.meetRight(outer.front, point);
    this.advance(left.front, point, true, true);
    this.meetLeft(right.front, point);
    this.place(right.edge, left);
    this.place(edge, right);
    this.begin(left, point);
    this.watch(outer, outer);
    this.watch(right, right);
  }

  private place(edge: number, slot: Slot): void {
    slot.edge = edge;
    this.slotOf[edge] = slot;
  }

  /** A slot's gap starts at a point. */
  private begin(slot: Slot, point: number): void {
    slot.winding = (slot.before as Slot).winding + (this.rises(slot.edge) ? -1 : 1);
    slot.front = slot.winding === 0 ? undefined : { left: [point], right: [point] };
  }

  /** Plans the crossing of any gap's two edges, for the gaps from `first` to `last`. */
  private watch(first: Slot, last: Slot): void {
    for (let slot = first; slot.after && slot !== last.after; slot = slot.after) {
      if (slot.edge >= 0) this.plan(slot, slot.edge, slot.after.edge);
    }
  }

  /** Neighbours cross if the one that ends first ends on the wrong side of the other. */
  private plan(slot: Slot, left: number, right: number): void {
    const { times, crossings } = this;
    const leftTop = this.topOf(left);
    const rightTop = this.topOf(right);
    if (times[leftTop] <= times[rightTop] ? this.sideOf(right, leftTop) >= 0 : this.sideOf(left, rightTop) <= 0) return;
    const bottom = this.bottomOf(left);
    const [start, end] = [this.sideOf(right, bottom), this.sideOf(right, leftTop)];
    const along = Math.min(Math.max(start / (start - end) || 0, 0), 1);
    const time = Math.min(times[bottom] + along * (times[leftTop] - times[bottom]), times[leftTop], times[rightTop]);
    const at = crossings.findLastIndex((later) => later.time > time) + 1;
    crossings.splice(at, 0, { time, slot, edges: [left, right], along });
  }

  /** A point on a gap's left edge. */
  private meetLeft(front: Front | undefined, point: number): void {
    this.advance(front, point, true, false);
    if (front) front.left = [point];
  }

  private meetRight(front: Front | undefined, point: number): void {
    this.advance(front, point, false, true);
    if (front) front.right = [point];
  }

  /** Joins a point to a front, and cuts off the ears that this makes: all of a chain whose edge it lies on. */
  private advance(front: Front | undefined, point: number, endsLeft: boolean, endsRight: boolean): void {
    if (!front) return;
    const { left, right } = front;
    while (left.length > 1 && this.cut(left[left.length - 2], left[left.length - 1], point, endsLeft)) left.pop();
    while (right.length > 1 && this.cut(right[right.length - 1], right[right.length - 2], point, endsRight))
      right.pop();
    left.push(point);
    right.push(point);
  }

  private cut(a: number, b: number, c: number, isSure: boolean): boolean {
    const isEar = isSure || this.outlines.turn(a, b, c) > -FLAT;
    if (isEar) this.triangles.push(a, b, c);
    return isEar;
  }
}
