// A tube's vertices on the CPU. The twin of shaders/tube.
import { addScaled, cross, distance, dot, norm, reject, scale, sequence, unit } from '../../numeric/vector.js';
import { type Leg, referenceNormal, type TubePath } from './path.js';

type Vector = number[];

interface Ring {
  readonly centre: Vector;
  readonly tangent: Vector;
  /** Carried from the first ring with no twist. */
  readonly normal: Vector;
  /** Along the chords, from the first ring. */
  readonly length: number;
}

/** Ring after ring, each of `sides` + 1 vertices, the last of which repeats the first. */
export function sweepTube(
  path: TubePath,
  radius: number,
  sides: number,
  { position, normal, uv }: Record<'position' | 'normal' | 'uv', Float32Array>,
): void {
  const rings = ringsOf(path);
  const [first, last] = [rings[0], rings[rings.length - 1]];
  const mismatch = path.isClosed
    ? Math.atan2(dot(cross(last.normal, first.normal), first.tangent), dot(last.normal, first.normal))
    : 0;
  const circle = [Math.cos, Math.sin].map((f) => sequence(sides + 1, (j) => f((2 * Math.PI * (j % sides)) / sides)));
  let vertex = 0;
  for (const ring of rings) {
    const fraction = last.length > 0 ? ring.length / last.length : 0;
    const { centre, tangent, normal: carried, length } = path.isClosed && ring === last ? first : ring;
    const twist = length > 0 ? mismatch * fraction : 0;
    const up = addScaled(scale(carried, Math.cos(twist)), Math.sin(twist), cross(tangent, carried));
    const side = cross(up, tangent);
    for (let j = 0; j <= sides; j++, vertex++) {
      for (let axis = 0; axis < 3; axis++) {
        const outwards = circle[0][j] * up[axis] + circle[1][j] * side[axis];
        normal[3 * vertex + axis] = outwards;
        position[3 * vertex + axis] = centre[axis] + radius * outwards;
      }
      uv[2 * vertex] = fraction;
      uv[2 * vertex + 1] = j / sides;
    }
  }
}

function ringsOf({ legs }: TubePath): Ring[] {
  const start = tangentAt(legs[0], 0);
  const rings: Ring[] = [{ centre: centreAt(legs[0], 0), tangent: start, normal: referenceNormal(start), length: 0 }];
  for (const leg of legs) {
    for (let step = 1; step <= leg.segments; step++) {
      const before = rings[rings.length - 1];
      const centre = centreAt(leg, step / leg.segments);
      const [middle, tangent] = [step - 0.5, step].map((at) => tangentAt(leg, at / leg.segments));
      const coarse = carry(before.normal, before.tangent, tangent);
      const fine = carry(carry(before.normal, before.tangent, middle), middle, tangent);
      const isGentle = dot(before.tangent, tangent) > 0;
      const normal = unit(reject(isGentle ? addScaled(fine, -0.25, coarse) : fine, tangent));
      rings.push({
        centre,
        tangent,
        normal,
        length: before.length + (leg.isGap ? 0 : distance(before.centre, centre)),
      });
    }
  }
  return rings;
}

function carry(normal: Vector, from: Vector, to: Vector): Vector {
  const halfway = addScaled(from, 1, to);
  const squared = dot(halfway, halfway);
  return squared < 1e-6 ? normal : addScaled(normal, (-2 * dot(normal, halfway)) / squared, halfway);
}

function centreAt({ centre }: Leg, u: number): Vector {
  const [x, y, z, weight] = sumAt(centre, u);
  return [x / weight, y / weight, z / weight];
}

function tangentAt({ heading }: Leg, u: number): Vector {
  const direction = sumAt(heading, u).slice(0, 3);
  return norm(direction) > 0 ? unit(direction) : unit(heading.slice(0, 3));
}

function sumAt(terms: number[], u: number): Vector {
  const sum = [0, 0, 0, 0];
  for (let at = 0, power = 1; at < terms.length; at += 4, power *= u)
    for (let axis = 0; axis < 4; axis++) sum[axis] = sum[axis] * (1 - u) + power * terms[at + axis];
  return sum;
}
