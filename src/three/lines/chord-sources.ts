// Where a node material finds its chords: in storage buffers, or in instanced attributes and textures.
import type { Texture } from 'three';
import { attribute, float, int, ivec2, max, storage, textureLoad, uint, vec4, vertexIndex } from 'three/tsl';
import { type Node, StorageBufferAttribute, type StorageBufferNode } from 'three/webgpu';
import { STYLE_ROW } from '../camera/uniforms.js';

type Vec4 = Node<'vec4'>;

export interface ChordNodes {
  /** Four vertices in a row, of which the middle two are the chord's. */
  before: Vec4;
  start: Vec4;
  end: Vec4;
  after: Vec4;
  /** Which corner of the chord's triangle this is: −1 or 1 at the base, 0 at the tip. */
  side: Node<'float'>;
  ink: Vec4;
  /** For a styled object: the curve's form, and the second rows of the chord's vertices. */
  styled: { form: Vec4; start: Vec4; end: Vec4 } | undefined;
}

/** Each material needs nodes of its own. */
export type ChordSource = () => ChordNodes;

export function instancedChords(inks: Texture, forms: Texture | undefined): ChordSource {
  return (): ChordNodes => {
    const row = (name: string): Vec4 => attribute<'vec4'>(name, 'vec4');
    const [before, start, end, after] = ['before', 'start', 'end', 'after'].map(row);
    const curve = max(start.w, 0);
    const texel = ivec2(int(curve.mod(STYLE_ROW)), int(curve.div(STYLE_ROW))).toVar();
    return {
      ...{ before, start, end, after },
      side: attribute<'vec3'>('position', 'vec3').x,
      ink: textureLoad(inks, texel).toVar(),
      styled: forms && { form: textureLoad(forms, texel).toVar(), start: row('startStyle'), end: row('endStyle') },
    };
  };
}

/** Chord i runs from vertex i to i + 1 of a storage buffer, and is drawn by three vertex indices. */
export class StoredChords {
  readonly vertices = rows('lineVertices');
  readonly inks = rows('lineInks');
  readonly forms = rows('lineForms');

  source(isStyled: boolean): ChordSource {
    return (): ChordNodes => {
      const chord = vertexIndex.div(3).toVar();
      const load = (vertex: Node<'uint'>, row = 0): Vec4 =>
        this.vertices.element(isStyled ? vertex.mul(2).add(row) : vertex).toVar();
      const [start, end, after] = [0, 1, 2].map((shift) => load(chord.add(shift)));
      const isLater = uint(float(chord).min(1)).toVar();
      const before = load(chord.sub(isLater));
      const curve = uint(max(start.w, 0)).toVar();
      return {
        before: vec4(before.xyz, before.w.add(1).mul(float(isLater)).sub(1)).toVar(),
        ...{ start, end, after },
        side: float(vertexIndex.sub(chord.mul(3)))
          .sub(1)
          .toVar(),
        ink: this.inks.element(curve).toVar(),
        styled: isStyled
          ? { form: this.forms.element(curve).toVar(), start: load(chord, 1), end: load(chord.add(1), 1) }
          : undefined,
      };
    };
  }
}

/** A fixed name gives every material the same code, so that they share one pipeline. */
function rows(name: string): StorageBufferNode<'vec4'> {
  const node = storage(new StorageBufferAttribute(1, 4), 'vec4', 0).toReadOnly();
  return 'setName' in node ? node.setName(name) : node;
}
