// One quad a chord. A pixel is drawn by the chord that is nearer to it than the chords before and after, so joints
// have neither gaps nor beads. The twin of classic-material.ts.
import type { Material } from 'three';
import {
  attribute,
  bool,
  cameraIndex,
  Fn,
  float,
  max,
  mix,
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
import { LINE_SETTINGS, type LineUniforms, NOWHERE, TIE } from './uniforms.js';

/** Four vertices in a row around a chord, its style, and a corner of its quad: each of x and y is −1 or 1. */
type ChordNodes = Record<'before' | 'start' | 'end' | 'after' | 'style', Node<'vec4'>> & { corner: Node<'vec2'> };

export interface ChordSource {
  read(): ChordNodes;
}

export const INSTANCED_CHORDS: ChordSource = {
  read(): ChordNodes {
    const [before, start, end, after, style] = ['before', 'start', 'end', 'after', 'style'].map((name) =>
      attribute<'vec4'>(name, 'vec4'),
    );
    return { before, start, end, after, style, corner: attribute<'vec2'>('corner', 'vec2') };
  },
};

/** Chord i runs from vertex i to i + 1 of a storage buffer, and is drawn by six vertex indices. */
export class StoredChords implements ChordSource {
  // Fixed names give every material the same code, so that they share one pipeline.
  readonly vertices = storage(new StorageBufferAttribute(1, 4), 'vec4', 0).toReadOnly().setName('lineVertices');
  readonly styles = storage(new StorageBufferAttribute(1, 4), 'vec4', 0).toReadOnly().setName('lineStyles');

  read(): ChordNodes {
    const chord = vertexIndex.div(6).toVar();
    const side = (bits: number): Node<'float'> =>
      float(uint(bits).shiftRight(vertexIndex.mod(6)).bitAnd(1))
        .mul(2)
        .sub(1);
    const [start, end, after] = [0, 1, 2].map((shift) => this.vertices.element(chord.add(shift)).toVar());
    const before = this.vertices.element(chord.sub(uint(chord.greaterThan(0)))).toVar();
    return {
      before: vec4(before.xyz, select(chord.greaterThan(0), before.w, float(-1))).toVar(),
      start,
      end,
      after,
      corner: vec2(side(0b110010), side(0b101100)).toVar(),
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
  const { before, start, end, after, corner, style } = chords.read();
  const halfViewport = uniform(uniforms.halfViewport);
  const look = uniform(uniforms.look);
  const clipFromVertex = uniform(uniforms.clipFromVertex);
  const nearPlane = uniform(uniforms.nearPlane);

  const depthOf = (vertex: Node<'vec4'>): Node<'float'> => nearPlane.dot(vec4(vertex.xyz, 1)).toVar();
  /** In pixels, and the depth. A vertex behind the near plane gives way to where its chord to `other` crosses it. */
  const project = (vertex: Node<'vec4'>, other: Node<'vec4'>): Node<'vec3'> => {
    const depth = depthOf(vertex);
    const cut = depth.min(0).div(depth.sub(depthOf(other)).min(-1e-30));
    const clip = clipFromVertex.mul(vec4(mix(vertex.xyz, other.xyz, cut), 1)).toVar();
    return clip.xyz.div(clip.w).mul(vec3(halfViewport, 1)).toVar();
  };
  const from = project(start, end);
  const to = project(end, start);
  const [startShows, endShows] = [start, end].map((vertex) => depthOf(vertex).greaterThanEqual(0).toVar());
  const previous = select(before.w.greaterThanEqual(0).and(startShows), project(before, start).xy, vec2(NOWHERE));
  const next = select(end.w.greaterThanEqual(0).and(endShows), project(after, end).xy, vec2(NOWHERE));

  const chord = to.xy.sub(from.xy).toVar();
  const along = select(chord.length().greaterThan(1e-6), chord.normalize(), vec2(1, 0)).toVar();
  const halfWidth = style.w.mul(look.x).mul(0.5);
  const offset = along.mul(corner.x).add(vec2(along.y.negate(), along.x).mul(corner.y)).mul(halfWidth.add(0.5));
  const position = mix(from, to, step(0, corner.x)).add(vec3(offset, 0)).toVar();
  const isDrawn = style.w.greaterThan(0).and(startShows.or(endShows));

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
