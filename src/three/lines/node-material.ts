// One triangle a chord, around all that the chord may draw. A pixel is drawn by the chord that is nearer to it than the chords before and after, so joints
// have neither gaps nor beads. The twin of classic-material.ts.
import type { Material } from 'three';
import {
  attribute,
  bool,
  cameraIndex,
  Fn,
  float,
  max,
  select,
  step,
  storage,
  uint,
  uniform,
  varying,
  vec2,
  vec3,
  vec4,
  vertexIndex,
} from 'three/tsl';
import { type Node, NodeMaterial, StorageBufferAttribute } from 'three/webgpu';
import { LINE_SETTINGS, type LineUniforms, NOWHERE, SNAP, TIE } from './uniforms.js';

/** Four vertices in a row around a chord, its style, and a corner of its triangle: −1 or 1 at the base, 0 at the tip. */
type ChordNodes = Record<'before' | 'start' | 'end' | 'after' | 'style', Node<'vec4'>> & { side: Node<'float'> };

export interface ChordSource {
  read(): ChordNodes;
}

export const INSTANCED_CHORDS: ChordSource = {
  read(): ChordNodes {
    const [before, start, end, after, style] = ['before', 'start', 'end', 'after', 'style'].map((name) =>
      attribute<'vec4'>(name, 'vec4'),
    );
    return { before, start, end, after, style, side: attribute<'float'>('side', 'float') };
  },
};

/** Chord i runs from vertex i to i + 1 of a storage buffer, and is drawn by three vertex indices. */
export class StoredChords implements ChordSource {
  // Fixed names give every material the same code, so that they share one pipeline.
  readonly vertices = storage(new StorageBufferAttribute(1, 4), 'vec4', 0).toReadOnly().setName('lineVertices');
  readonly styles = storage(new StorageBufferAttribute(1, 4), 'vec4', 0).toReadOnly().setName('lineStyles');

  read(): ChordNodes {
    const chord = vertexIndex.div(3).toVar();
    const [start, end, after] = [0, 1, 2].map((shift) => this.vertices.element(chord.add(shift)).toVar());
    const before = this.vertices.element(chord.sub(uint(chord.greaterThan(0)))).toVar();
    return {
      before: vec4(before.xyz, select(chord.greaterThan(0), before.w, float(-1))).toVar(),
      start,
      end,
      after,
      side: float(vertexIndex.sub(chord.mul(3)))
        .sub(1)
        .toVar(),
      style: this.styles
        .element(uint(max(start.w, 0)))
        .mul(step(0, start.w))
        .toVar(),
    };
  }
}

class LineMaterial extends NodeMaterial {
  /** There is no `position` attribute to transform. */
  override setupPosition(): Node<'vec3'> {
    return vec3();
  }
}

function distanceToChord(pixel: Node<'vec2'>, start: Node<'vec2'>, end: Node<'vec2'>): Node<'float'> {
  const [offset, chord] = [pixel.sub(start).toVar(), end.sub(start).toVar()];
  return offset
    .sub(
      chord.mul(
        offset
          .dot(chord)
          .div(max(chord.dot(chord), 1e-12))
          .clamp(0, 1),
      ),
    )
    .length();
}

export function nodeLineMaterial(uniforms: LineUniforms, chords: ChordSource): Material {
  const { before, start, end, after, side, style } = chords.read();
  const halfViewport = uniform(uniforms.halfViewport);
  const look = uniform(uniforms.look);
  const pixelsFromVertex = uniform(uniforms.pixelsFromVertex).toVar();
  const nearPlane = uniform(uniforms.nearPlane).toVar();

  const [beforeAt, startAt, endAt, afterAt] = [before, start, end, after].map(({ xyz }) => ({
    place: pixelsFromVertex.mul(vec4(xyz, 1)).toVar(),
    depth: nearPlane.dot(vec4(xyz, 1)).toVar(),
  }));
  /** In pixels, and the depth. A vertex behind the near plane gives way to where its chord to `other` crosses it. */
  const project = ({ place, depth }: typeof startAt, other: typeof startAt): Node<'vec3'> => {
    const cut = place.add(other.place.sub(place).mul(depth.min(0).div(depth.sub(other.depth).min(-1e-30)))).toVar();
    return cut.xyz.div(cut.w).toVar();
  };
  const from = project(startAt, endAt);
  const to = project(endAt, startAt);
  const hasPrevious = before.w.min(startAt.depth).greaterThanEqual(0).toVar();
  const hasNext = end.w.min(endAt.depth).greaterThanEqual(0).toVar();
  const previous = select(hasPrevious, project(beforeAt, startAt).xy, vec2(NOWHERE));
  const next = select(hasNext, project(afterAt, endAt).xy, vec2(NOWHERE)).toVar();

  const chord = to.xy.sub(from.xy).toVar();
  const length = chord.length().toVar();
  const along = select(length.greaterThan(1e-6), chord.div(length), vec2(1, 0)).toVar();
  const across = vec2(along.y.negate(), along.x).toVar();
  const halfWidth = style.w.mul(look.x).mul(0.5).toVar();
  const radius = halfWidth.add(0.5).toVar();
  const onward = next.sub(to.xy).toVar();
  const sine = onward.dot(across).abs().add(TIE).div(onward.length().max(TIE));
  const wedge = select(hasNext.and(onward.dot(along).greaterThan(0)), sine.min(1), float(1));
  const behind = select(hasPrevious, float(SNAP), radius).toVar();
  const ahead = wedge.mul(radius).add(radius.mul(2 * TIE).sqrt());
  const tip = side.abs().oneMinus().mul(2).toVar();
  const position = vec3(
    from.xy.add(along.mul(behind.add(length).add(ahead).mul(tip).sub(behind))).add(across.mul(side.mul(radius).mul(2))),
    from.z.add(to.z.sub(from.z).mul(tip)),
  ).toVar();
  const isDrawn = style.w.greaterThan(0).and(startAt.depth.max(endAt.depth).greaterThanEqual(0));

  const flat = (node: Node<'vec4'>): Node<'vec4'> => varying(node).setInterpolation('flat', 'either');
  const [ends, neighbours, ink] = [vec4(from.xy, to.xy), vec4(previous, next), vec4(style.xyz, halfWidth)].map(flat);
  // Rounded to the pixel's centre, so that neighbouring chords judge the very same point.
  const pixel = varying(position.xy).add(halfViewport).floor().add(0.5).sub(halfViewport).toVar();
  const distance = distanceToChord(pixel, ends.xy, ends.zw).toVar();
  const beatsPrevious = distanceToChord(pixel, neighbours.xy, ends.xy).sub(distance).greaterThan(TIE);
  const losesToNext = distance.sub(distanceToChord(pixel, ends.zw, neighbours.zw)).greaterThan(TIE);
  const isOwn = beatsPrevious.or(neighbours.x.equal(NOWHERE)).and(losesToNext.not().or(neighbours.z.equal(NOWHERE)));
  const coverage = ink.w.add(0.5).sub(distance).clamp(0, 1).min(ink.w.mul(2));

  const material = new LineMaterial();
  material.setValues(LINE_SETTINGS);
  material.vertexNode = Fn(({ camera }) => {
    const isOwnEye = camera && 'cameras' in camera ? float(cameraIndex).equal(uniform(uniforms.eye).x) : bool(true);
    return select(isDrawn.and(isOwnEye), vec4(position.div(vec3(halfViewport, 1)), 1), vec4(2, 2, 2, 1));
  })();
  material.fragmentNode = vec4(ink.xyz, coverage.mul(look.y).mul(float(isOwn)));
  return material;
}
