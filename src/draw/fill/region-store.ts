import type { Spline } from '../../core/spline.js';
import { bounds } from '../../geometry/bounds.js';
import type { Region } from '../../region/region.js';
import { Followed } from '../changes.js';

/** A box of the plane is its least x and y, then its greatest. */
export const EMPTY_BOX: readonly number[] = [Infinity, Infinity, -Infinity, -Infinity];

/** The regions that one object fills, with their boxes and their styles. */
export class RegionStore extends Followed {
  regions: Region[] = [];
  /** Around each region's control points. */
  boxes = new Float64Array();
  /** Around those of every region since they were loaded, the replaced ones included. */
  box = [...EMPTY_BOX];
  /** Red, green, blue and the opacity, which is negative, or −0, for a hidden region. */
  inks = new Float32Array();
  private tightBox: number[] | undefined;

  get size(): number {
    return this.regions.length;
  }

  /** The box around the regions themselves. */
  get bounds(): readonly number[] {
    this.tightBox ??= tightBox(this);
    return this.tightBox;
  }

  /** It keeps both arrays. */
  load(regions: Region[], inks: Float32Array<ArrayBuffer>): void {
    this.regions = regions;
    this.inks = inks;
    this.boxes = new Float64Array(4 * regions.length);
    this.box = [...EMPTY_BOX];
    this.tightBox = undefined;
    for (let index = 0; index < regions.length; index++) this.measure(index);
    for (const changes of this.followers) changes.all = true;
  }

  setRegion(index: number, region: Region): void {
    this.regions[index] = region;
    this.tightBox = undefined;
    this.measure(index);
    for (const changes of this.followers) changes.curves.add(index);
  }

  setInk(index: number, ink: readonly number[]): void {
    this.inks.set(ink, 4 * index);
    for (const changes of this.followers) changes.inks.add(index);
  }

  isShown(index: number): boolean {
    return 1 / this.inks[4 * index + 3] > 0;
  }

  private measure(index: number): void {
    const box = [...EMPTY_BOX];
    for (const { points } of this.regions[index].loops) enclose(box, points);
    this.boxes.set(box, 4 * index);
    if (box[0] <= box[2]) enclose(this.box, box);
  }
}

/** Grows a box to hold the points whose coordinates run from `begin` up to `end`. */
export function enclose(box: number[], points: ArrayLike<number>, begin = 0, end = points.length): number[] {
  for (let at = begin; at < end; at += 2) {
    box[0] = Math.min(box[0], points[at]);
    box[1] = Math.min(box[1], points[at + 1]);
    box[2] = Math.max(box[2], points[at]);
    box[3] = Math.max(box[3], points[at + 1]);
  }
  return box;
}

/** The loops' ends give a first box, and only a loop whose control points reach out of it is measured. */
function tightBox({ regions }: RegionStore): number[] {
  const loops: Spline[] = regions.flatMap((region) => region.loops);
  const box = [...EMPTY_BOX];
  for (const { points } of loops) enclose(box, points, 0, 2);
  for (const loop of loops) {
    if (enclose([...box], loop.points).every((side, i) => side === box[i])) continue;
    const { min, max } = bounds(loop);
    enclose(box, [...min, ...max]);
  }
  return box;
}
