import { Spline } from '../../core/spline.js';
import { nextDouble } from '../../numeric/rounding.js';
import { addScaled, dot, norm, subtract, unit } from '../../numeric/vector.js';

/** A clamped planar cubic spline in the making. */
export interface Cubic {
  readonly knots: number[];
  /** Interleaved. */
  readonly points: number[];
}

export function bezier(start: number, end: number, points: number[]): Cubic {
  return { knots: [start, start, start, start, end, end, end, end], points };
}

/** How far the Bézier curve with these points is at u from (x, y), in tolerances. */
export function errorAt(points: ArrayLike<number>, u: number, x: number, y: number, tolerance: number): number {
  const v = 1 - u;
  const b1 = 3 * u * v * v;
  const b2 = 3 * u * u * v;
  const b3 = u * u * u;
  const x0 = points[0];
  const y0 = points[1];
  const dx = (x0 - x + b1 * (points[2] - x0) + b2 * (points[4] - x0) + b3 * (points[6] - x0)) / tolerance;
  const dy = (y0 - y + b1 * (points[3] - y0) + b2 * (points[5] - y0) + b3 * (points[7] - y0)) / tolerance;
  return Math.sqrt(dx * dx + dy * dy);
}

/** Moves the ends of consecutive cubics in place, each with its tangent. No point moves farther than an end does. */
export function moveEnds(cubics: Cubic[], from: number[], to: number[]): Cubic[] {
  const [head, tail] = [cubics[0].points, cubics[cubics.length - 1].points];
  for (let axis = 0; axis < 2; axis++) {
    const last = tail.length - 2 + axis;
    head[2 + axis] += from[axis] - head[axis];
    head[axis] = from[axis];
    tail[last - 2] += to[axis] - tail[last];
    tail[last] = to[axis];
  }
  return cubics;
}

/** Like `moveEnds`, for cubics along one line, which stay straight. */
export function stretchTo(cubics: Cubic[], from: number[], to: number[]): Cubic[] {
  const [start, end] = [cubics[0].points.slice(0, 2), cubics[cubics.length - 1].points.slice(-2)];
  const [chord, startMove, endMove] = [subtract(end, start), subtract(from, start), subtract(to, end)];
  if (norm(chord) > 0 && norm(startMove) + norm(endMove) > 0) {
    const [direction, length, change] = [unit(chord), norm(chord), subtract(endMove, startMove)];
    for (const { points } of cubics) {
      for (let i = 0; i < points.length; i += 2) {
        const along = dot([points[i] - start[0], points[i + 1] - start[1]], direction) / length;
        const move = addScaled(startMove, Math.min(Math.max(along, 0), 1), change);
        points[i] += move[0];
        points[i + 1] += move[1];
      }
    }
  }
  return moveEnds(cubics, from, to);
}

/** Joins cubics end to end: by a double knot where their velocities agree within `rounding`, or else a triple one. */
export class CubicChain {
  private readonly knots: number[];
  private readonly points: number[] = [];

  constructor(
    start: number,
    private readonly rounding: number,
  ) {
    this.knots = [start, start, start, start];
  }

  get end(): number {
    return this.knots[this.knots.length - 1];
  }

  /** A span too short for the doubles gets the shortest width that they have. */
  append(cubic: Cubic): void {
    const { knots, points, end } = this;
    const isFirst = points.length === 0;
    if (!isFirst && this.continuesInto(cubic)) {
      knots.length -= 1;
      points.length -= 2;
    }
    for (let i = 4, knot = end; i < cubic.knots.length - 1; i++) {
      if (i === 4 || cubic.knots[i] > cubic.knots[i - 1])
        knot = cubic.knots[i] > knot ? cubic.knots[i] : nextDouble(knot, 1);
      knots.push(knot);
    }
    for (let i = isFirst ? 0 : 2; i < cubic.points.length; i++) points.push(cubic.points[i]);
  }

  toSpline(): Spline {
    return new Spline({ degree: 3, dimension: 2, knots: [...this.knots, this.end], points: this.points });
  }

  private continuesInto(cubic: Cubic): boolean {
    const { knots, points, end } = this;
    const [before, after] = [end - knots[knots.length - 4], cubic.knots[4] - end];
    const [handle, joint] = [points.slice(-4, -2), points.slice(-2)];
    const implied = addScaled(handle, before / (before + after), subtract(cubic.points.slice(2, 4), handle));
    return after > 0 && norm(subtract(implied, joint)) <= this.rounding;
  }
}
