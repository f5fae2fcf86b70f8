// One quad a chord, shaded by the distance to the chord in pixels. The two materials are twins: TSL and GLSL.
// A cap is half a pixel thinner than the body, or the soft edges of neighbouring chords would add up to beads.
import { DoubleSide, type Material, Matrix4, ShaderMaterial, Vector2, Vector4 } from 'three';
import {
  attribute,
  float,
  instanceIndex,
  max,
  mix,
  select,
  storage,
  uniform,
  varying,
  vec2,
  vec3,
  vec4,
} from 'three/tsl';
import { type Node, NodeMaterial, type StorageBufferAttribute } from 'three/webgpu';

/** Values that a material reads at each draw. */
export class LineUniforms {
  readonly clipFromSample = new Matrix4();
  readonly nearPlane = new Vector4();
  /** Half the viewport, in device pixels. */
  readonly halfViewport = new Vector2(1, 1);
  /** x: device pixels a CSS pixel; y: opacity. */
  readonly look = new Vector2(1, 1);
}

const SETTINGS = { transparent: true, depthWrite: false, side: DoubleSide, forceSinglePass: true, toneMapped: false };

/** With `samples`, chord i runs from sample i to i + 1 of that buffer; without, the geometry has `start` and `end`. */
export function nodeLineMaterial(uniforms: LineUniforms, samples?: StorageBufferAttribute): Material {
  const [start, end] = samples
    ? storedEnds(samples)
    : [attribute<'vec3'>('start', 'vec3'), attribute<'vec3'>('end', 'vec3')];
  const corner = attribute<'vec3'>('position', 'vec3');
  const style = attribute<'vec4'>('style', 'vec4');
  const halfViewport = uniform(uniforms.halfViewport);
  const look = uniform(uniforms.look);
  const clipFromSample = uniform(uniforms.clipFromSample);
  const nearPlane = uniform(uniforms.nearPlane);

  const startDepth = nearPlane.dot(vec4(start, 1));
  const endDepth = nearPlane.dot(vec4(end, 1));
  const cut = mix(start, end, startDepth.div(startDepth.sub(endDepth)));
  const project = (point: Node<'vec3'>, depth: Node<'float'>): Node<'vec3'> => {
    const clip = clipFromSample.mul(vec4(select(depth.lessThan(0), cut, point), 1)).toVar();
    return clip.xyz.div(clip.w).toVar();
  };
  const from = project(start, startDepth);
  const to = project(end, endDepth);
  const chord = to.xy.sub(from.xy).mul(halfViewport).toVar();
  const length = chord.length().toVar();
  const along = select(length.greaterThan(1e-6), chord.div(length), vec2(1, 0)).toVar();
  const halfWidth = style.w.mul(look.x).mul(0.5);
  const local = corner.xy.mul(halfWidth.add(0.5)).toVar();
  const offset = along.mul(local.x).add(vec2(along.y.negate(), along.x).mul(local.y));
  const isEnd = corner.x.greaterThan(0);
  const position = select(isEnd, to, from).add(vec3(offset.div(halfViewport), 0));
  const isDrawn = style.w.greaterThan(0).and(max(startDepth, endDepth).greaterThanEqual(0));

  const place = varying(vec4(local.x.add(select(isEnd, length, float(0))), local.y, length, halfWidth));
  const beyond = max(max(place.x.negate(), place.x.sub(place.z)), 0);
  const edge = place.w.add(select(beyond.greaterThan(0), float(0), float(0.5)));
  const coverage = edge.sub(vec2(beyond, place.y).length()).clamp(0, 1);

  const material = new NodeMaterial();
  material.setValues(SETTINGS);
  material.vertexNode = select(isDrawn, vec4(position, 1), vec4(2, 2, 2, 1));
  material.fragmentNode = vec4(varying(style.xyz), coverage.mul(look.y));
  return material;
}

function storedEnds(samples: StorageBufferAttribute): Node<'vec3'>[] {
  const floats = storage(samples, 'float', 0).toReadOnly();
  const float = (index: number): Node<'float'> => floats.element(instanceIndex.mul(3).add(index));
  return [0, 3].map((at) => vec3(float(at), float(at + 1), float(at + 2)).toVar());
}

const VERTEX_SHADER = /* glsl */ `
  uniform mat4 clipFromSample;
  uniform vec4 nearPlane;
  uniform vec2 halfViewport, look;
  attribute vec3 start, end;
  attribute vec4 style;
  varying vec4 place;
  varying vec3 tint;

  vec3 project(vec3 point) {
    vec4 clip = clipFromSample * vec4(point, 1.0);
    return clip.xyz / clip.w;
  }

  void main() {
    float startDepth = dot(nearPlane, vec4(start, 1.0));
    float endDepth = dot(nearPlane, vec4(end, 1.0));
    vec3 cut = mix(start, end, startDepth / (startDepth - endDepth));
    vec3 from = project(startDepth < 0.0 ? cut : start);
    vec3 to = project(endDepth < 0.0 ? cut : end);
    vec2 chord = (to.xy - from.xy) * halfViewport;
    vec2 along = length(chord) > 1e-6 ? normalize(chord) : vec2(1.0, 0.0);
    float halfWidth = 0.5 * style.w * look.x;
    vec2 local = position.xy * (halfWidth + 0.5);
    vec2 offset = along * local.x + vec2(-along.y, along.x) * local.y;
    bool isEnd = position.x > 0.0;
    bool isDrawn = style.w > 0.0 && max(startDepth, endDepth) >= 0.0;
    place = vec4(local.x + (isEnd ? length(chord) : 0.0), local.y, length(chord), halfWidth);
    tint = style.rgb;
    gl_Position = vec4(isDrawn ? (isEnd ? to : from) + vec3(offset / halfViewport, 0.0) : vec3(2.0), 1.0);
  }`;

const FRAGMENT_SHADER = /* glsl */ `
  uniform vec2 look;
  varying vec4 place;
  varying vec3 tint;

  void main() {
    float beyond = max(max(-place.x, place.x - place.z), 0.0);
    float edge = place.w + (beyond > 0.0 ? 0.0 : 0.5);
    gl_FragColor = vec4(tint, look.y * clamp(edge - length(vec2(beyond, place.y)), 0.0, 1.0));
    #include <colorspace_fragment>
  }`;

export function classicLineMaterial(values: LineUniforms): Material {
  const uniforms = Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { value }]));
  return new ShaderMaterial({ ...SETTINGS, uniforms, vertexShader: VERTEX_SHADER, fragmentShader: FRAGMENT_SHADER });
}
