import { checkFinite, checkObject } from '../core/check.js';
import { DeboorError } from '../core/errors.js';
import { checkSpline, Spline } from '../core/spline.js';
import { checkTolerance, roundingOf } from '../core/tolerance.js';
import { slopeOf, valueAt } from '../numeric/bernstein.js';
import { nextDouble } from '../numeric/rounding.js';
import { addScaled, distance, dot, sequence } from '../numeric/vector.js';
import { isClosed } from './closed.js';
import { checkDimension, tangent } from './differential.js';
import { headingAt, type Stretch, stretchesOf, vectorAt } from './stretches.js';

/** A point of the exact offset, and its velocity, for a parameter from 0 to 1. */
type Path = (u: number) => [point: number[], velocity: number[]];

const CHECKS = 12;
/** The share of the tolerance that the checked points may use. The rest is for what lies between them. */
const MARGIN = 0.7;
const MAX_DEPTH = 46;
const MAX_PIECES = 1e6;

/**
 * The planar curve `distance` to the left, or to the right if negative, as a cubic spline. It goes round corners on
 * arcs, and is not trimmed: on the inside of a tight bend or a corner it makes a loop.
 */
export function offset(spline: Spline, distance: number, options: { tolerance: number }): Spline {
  checkSpline(spline);
  checkObject(options, 'options');
  checkDimension(spline, [2], 'An offset');
  checkFinite(distance, 'distance', 'INVALID_ARGUMENT');
  const tolerance = checkTolerance(options.tolerance, 4 * roundingOf(spline, { points: [distance], dimension: 1 }));
  const rounding = 4 * roundingOf(spline);
  // It refuses a curve that never moves.
  tangent(spline, spline.domain[0]);

  const builder = new CubicBuilder(spline.domain[0], tolerance * MARGIN);
  const stretches = stretchesOf(spline);
  const closed = isClosed(spline);
  for (const [index, stretch] of stretches.entries()) {
    const width = stretch.piece.parameter(1) - stretch.piece.parameter(0);
    builder.follow(alongside(stretch, distance), width);
    const next = stretches[index + 1] ?? (closed ? stretches[0] : undefined);
    if (!next) break;
    if (next !== stretches[0] && gapBetween(stretch, next) > rounding) {
      throw new DeboorError(
        'NOT_CONNECTED',
        `The curve jumps at ${next.piece.parameter(0)}; split it there and offset each part.`,
      );
    }
    const [from, to] = [headingAt(stretch, 1), headingAt(next, 0)];
    const sine = from[0] * to[1] - from[1] * to[0];
    // At a cusp either way round is a half turn. Go round the tip.
    const angle =
      Math.abs(sine) < 1e-7 && dot(from, to) < 0 ? -Math.sign(distance) * Math.PI : Math.atan2(sine, dot(from, to));
    if (Math.abs(angle * distance) > 0.1 * tolerance)
      builder.follow(around(stretch.piece.end, from, angle, distance), width / 4);
  }
  return builder.finish(closed);
}

function gapBetween(a: Stretch, b: Stretch): number {
  return distance(a.piece.end, b.piece.start);
}

function alongside({ piece, hodograph, weight, heading }: Stretch, by: number): Path {
  const headingSlope = heading.map(slopeOf);
  return (u) => {
    const [[x, y], [dx, dy]] = [vectorAt(heading, u), vectorAt(headingSlope, u)];
    const length = Math.hypot(x, y);
    const turning = ((x / length) * dy - (y / length) * dx) / length;
    const velocity = vectorAt(hodograph, u).map((value) => value / valueAt(weight, u) ** 2);
    return [addScaled(piece.at(u), by / length, [-y, x]), addScaled(velocity, (-by * turning) / length, [x, y])];
  };
}

function around(centre: number[], heading: number[], angle: number, by: number): Path {
  return (u) => {
    const direction = Math.atan2(heading[1], heading[0]) + u * angle;
    const [x, y] = [Math.cos(direction), Math.sin(direction)];
    return [addScaled(centre, by, [-y, x]), [-by * angle * x, -by * angle * y]];
  };
}

/** Strings Hermite cubics together, halving each until it keeps to its path. */
class CubicBuilder {
  private readonly knots: number[];
  private readonly points: number[][] = [];
  private readonly tolerance: number;

  constructor(start: number, tolerance: number) {
    this.knots = [start, start, start, start];
    this.tolerance = tolerance;
  }

  follow(path: Path, width: number): void {
    const start = this.knots[this.knots.length - 1];
    const cover = (from: number, to: number, depth: number): void => {
      const [[first, leaving], [last, arriving]] = [path(from), path(to)];
      const cubic = [
        first,
        addScaled(first, (to - from) / 3, leaving),
        addScaled(last, (from - to) / 3, arriving),
        last,
      ];
      const axes = sequence(2, (axis) => cubic.map((point) => point[axis]));
      const holdsAt = (i: number): boolean =>
        distance(vectorAt(axes, i / CHECKS), path(from + ((to - from) * i) / CHECKS)[0]) <= this.tolerance;
      if (sequence(CHECKS - 1, (i) => i + 1).every(holdsAt)) {
        const knot = Math.max(start + to * width, nextDouble(this.knots[this.knots.length - 1], 1));
        this.points.push(...cubic.slice(this.points.length > 0 ? 1 : 0));
        this.knots.push(knot, knot, knot);
      } else if (depth < MAX_DEPTH && this.points.length < 3 * MAX_PIECES) {
        cover(from, (from + to) / 2, depth + 1);
        cover((from + to) / 2, to, depth + 1);
      } else {
        throw new DeboorError(
          'TOLERANCE_TOO_SMALL',
          `The offset turns too sharply near t = ${start + from * width} for that tolerance; raise it.`,
        );
      }
    };
    cover(0, 1, 0);
  }

  finish(closed: boolean): Spline {
    const { knots, points } = this;
    if (closed) points[points.length - 1] = points[0];
    return new Spline({ degree: 3, knots: [...knots, knots[knots.length - 1]], points });
  }
}
