import { crossOf } from '../../numeric/vector.js';
export type Pair = readonly [x: number, y: number];

/** A bulge this small is rounding, and would give a radius that no machine takes. */
const STRAIGHT = 1e-14;

export const dotOf = (a: Pair, b: Pair): number => a[0] * b[0] + a[1] * b[1];
export const lengthOf = (a: Pair): number => Math.sqrt(a[0] * a[0] + a[1] * a[1]);
export const chordOf = (from: Pair, to: Pair): Pair => [to[0] - from[0], to[1] - from[1]];
/** Anticlockwise, from −π to π. */
export const angleBetween = (from: Pair, to: Pair): number => Math.atan2(crossOf(from, to), dotOf(from, to));

export function directionOf(vector: Pair): Pair {
  const length = lengthOf(vector);
  return [vector[0] / length, vector[1] / length];
}

/** Turned anticlockwise and scaled, as by the complex number cos + i · sin. */
export function turned(vector: Pair, cos: number, sin: number): Pair {
  return [vector[0] * cos - vector[1] * sin, vector[0] * sin + vector[1] * cos];
}

/** A circular arc or a segment. Nothing goes by way of the centre, which is ill-defined for a flat arc. */
export class Arc {
  readonly start: Pair;
  readonly end: Pair;
  readonly bulge: number;
  readonly chord: number;
  /** Positive to the left. */
  readonly curvature: number;
  readonly startTangent: Pair;
  readonly endTangent: Pair;

  constructor(start: Pair, end: Pair, bulge: number) {
    const along = chordOf(start, end);
    this.start = start;
    this.end = end;
    this.bulge = Math.abs(bulge) < STRAIGHT ? 0 : bulge;
    this.chord = lengthOf(along);
    const scale = 1 / ((1 + bulge * bulge) * this.chord);
    const cos = (1 - bulge * bulge) * scale;
    const sin = 2 * this.bulge * scale;
    this.curvature = 2 * sin;
    this.startTangent = turned(along, cos, -sin);
    this.endTangent = turned(along, cos, sin);
  }

  /** The arc that leaves `start` along a unit tangent. */
  static leaving(start: Pair, tangent: Pair, end: Pair): Arc {
    const along = chordOf(start, end);
    const sin = crossOf(tangent, along);
    const cos = dotOf(tangent, along);
    return new Arc(start, end, cos >= 0 ? sin / (lengthOf(along) + cos) : (lengthOf(along) - cos) / sin);
  }

  static through(start: Pair, middle: Pair, end: Pair): Arc {
    return new Arc(start, end, Math.tan(angleBetween(chordOf(start, middle), chordOf(middle, end)) / 2));
  }

  static sweeping(start: Pair, end: Pair, sweep: number): Arc {
    // Unlike tan(sweep / 4), this is exactly 1 for half a turn.
    const [cos, sin] = [Math.cos(sweep / 2), Math.sin(sweep / 2)];
    return new Arc(start, end, cos >= 0 ? sin / (1 + cos) : (1 - cos) / sin);
  }

  get sweep(): number {
    return 4 * Math.atan(this.bulge);
  }

  /** Its greatest distance from its chord. */
  get sagitta(): number {
    return (Math.abs(this.bulge) * this.chord) / 2;
  }

  /** The direction of its circle where that is nearest to a point. */
  tangentNear(point: Pair): Pair {
    const [x, y] = chordOf(this.start, point);
    return directionOf([this.startTangent[0] - this.curvature * y, this.startTangent[1] + this.curvature * x]);
  }

  /** The point of its circle at which it has turned by this angle. It must not be straight. */
  pointAfter(angle: number): Pair {
    const [x, y] = turned(this.startTangent, Math.sin(angle), 1 - Math.cos(angle));
    return [this.start[0] + x / this.curvature, this.start[1] + y / this.curvature];
  }
}
