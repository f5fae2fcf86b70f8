import { type Box3, Vector3 } from 'three';
import type { View } from './view.js';

/** The most that a drawn chord may stray from its curve, in device pixels. */
const MAX_STRAY = 0.25;
/** Detail is this many times finer than needed, so that the camera can move a while before it is planned again. */
const HEADROOM = 2;
/** An orthographic view has full detail to this many screen radii from its axis. */
const REACH = 3;

/** How finely to sample each part of space for one view, and for which other views that still holds. */
export class Detail {
  /** A point near what is on screen. Samples are stored relative to it, so that f32 keeps their digits. */
  readonly origin: Vector3;
  private readonly view: View;
  private readonly size: number;
  private nearest = Infinity;
  private skimped = false;

  constructor(view: View, bounds: Box3) {
    this.view = view;
    this.size = bounds.getSize(scratch).length();
    const { axis } = view;
    const along = view.isPerspective ? 0 : bounds.getCenter(new Vector3()).sub(axis.origin).dot(axis.direction);
    this.origin = bounds.isEmpty() ? new Vector3() : bounds.clampPoint(axis.at(along, new Vector3()), new Vector3());
  }

  /** The stray allowed inside a ball. Pass `isFinal` when sampling relies on the answer. */
  tolerance(centre: Vector3, radius: number, isFinal: boolean): number {
    const { view } = this;
    const finest = (MAX_STRAY * view.pixelSize) / HEADROOM;
    if (view.isPerspective) {
      const distance = Math.max(view.axis.origin.distanceTo(centre) - radius, view.near);
      if (isFinal) this.nearest = Math.min(this.nearest, distance);
      return finest * distance;
    }
    const clearance = this.offAxis(centre) - radius - REACH * view.radius;
    if (clearance > 0) this.skimped = true;
    // A chord stays in the ball, so beyond the reach neither it nor the curve shows.
    return clearance > 0 ? Infinity : finest;
  }

  holdsFor(next: View): boolean {
    const { view } = this;
    const zoom = view.pixelSize / next.pixelSize;
    if (next.isPerspective !== view.isPerspective || zoom < 1 / (2 * HEADROOM)) return false;
    if (view.isPerspective) {
      const moved = next.axis.origin.distanceTo(view.axis.origin);
      return zoom <= HEADROOM * (1 - moved / this.nearest) && next.near >= view.near * (1 - 1e-9);
    }
    if (zoom > HEADROOM) return false;
    if (!this.skimped) return true;
    const swing =
      next.axis.direction.distanceTo(view.axis.direction) * (next.axis.origin.distanceTo(this.origin) + this.size);
    return this.offAxis(next.axis.origin) + swing + next.radius <= REACH * view.radius;
  }

  private offAxis(point: Vector3): number {
    return scratch.subVectors(point, this.view.axis.origin).cross(this.view.axis.direction).length();
  }
}

const scratch = /* @__PURE__ */ new Vector3();
