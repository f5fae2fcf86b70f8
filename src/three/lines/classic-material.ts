// The twin of node-material.ts, for a WebGLRenderer.
import { type Material, ShaderMaterial } from 'three';
import { LINE_SETTINGS, type LineUniforms, NOWHERE, SNAP, TIE } from './uniforms.js';

const SHARED = /* glsl */ `
  const float TIE = ${TIE};
  const float SNAP = ${SNAP};
  const float NOWHERE = ${NOWHERE}.0;
  uniform vec2 halfViewport, look;
  flat varying vec4 ends, neighbours, ink;
  varying vec2 place;`;

const VERTEX_SHADER = /* glsl */ `${SHARED}
  uniform mat4 pixelsFromVertex;
  uniform vec4 nearPlane;
  attribute vec4 before, start, end, after, style;
  attribute float side;

  float depthOf(vec4 vertex) {
    return dot(nearPlane, vec4(vertex.xyz, 1.0));
  }

  vec3 project(vec4 vertex, vec4 other) {
    vec4 place = pixelsFromVertex * vec4(vertex.xyz, 1.0);
    float cut = min(depthOf(vertex), 0.0) / min(depthOf(vertex) - depthOf(other), -1e-30);
    place += (pixelsFromVertex * vec4(other.xyz, 1.0) - place) * cut;
    return place.xyz / place.w;
  }

  void main() {
    vec3 from = project(start, end);
    vec3 to = project(end, start);
    bool hasPrevious = min(before.w, depthOf(start)) >= 0.0;
    bool hasNext = min(end.w, depthOf(end)) >= 0.0;
    neighbours.xy = hasPrevious ? project(before, start).xy : vec2(NOWHERE);
    neighbours.zw = hasNext ? project(after, end).xy : vec2(NOWHERE);

    vec2 chord = to.xy - from.xy;
    vec2 along = length(chord) > 1e-6 ? normalize(chord) : vec2(1.0, 0.0);
    vec2 across = vec2(-along.y, along.x);
    float halfWidth = 0.5 * style.w * look.x;
    float radius = halfWidth + 0.5;
    vec2 onward = neighbours.zw - to.xy;
    float sine = (abs(dot(onward, across)) + TIE) / max(length(onward), TIE);
    float behind = hasPrevious ? SNAP : radius;
    float ahead = (hasNext && dot(onward, along) > 0.0 ? min(sine, 1.0) : 1.0) * radius + sqrt(2.0 * TIE * radius);
    float tip = 2.0 * (1.0 - abs(side));
    place = from.xy + along * ((behind + length(chord) + ahead) * tip - behind) + across * side * 2.0 * radius;
    ends = vec4(from.xy, to.xy);
    ink = vec4(style.rgb, halfWidth);
    bool isDrawn = style.w > 0.0 && max(depthOf(start), depthOf(end)) >= 0.0;
    gl_Position = vec4(isDrawn ? vec3(place / halfViewport, from.z + (to.z - from.z) * tip) : vec3(2.0), 1.0);
  }`;

const FRAGMENT_SHADER = /* glsl */ `${SHARED}
  float distanceToChord(vec2 pixel, vec2 start, vec2 end) {
    vec2 offset = pixel - start;
    vec2 chord = end - start;
    return length(offset - chord * clamp(dot(offset, chord) / max(dot(chord, chord), 1e-12), 0.0, 1.0));
  }

  void main() {
    vec2 pixel = floor(place + halfViewport) + 0.5 - halfViewport;
    float own = distanceToChord(pixel, ends.xy, ends.zw);
    bool beatsPrevious = neighbours.x == NOWHERE || distanceToChord(pixel, neighbours.xy, ends.xy) - own > TIE;
    bool losesToNext = neighbours.z != NOWHERE && own - distanceToChord(pixel, ends.zw, neighbours.zw) > TIE;
    float coverage = min(clamp(ink.w + 0.5 - own, 0.0, 1.0), 2.0 * ink.w);
    gl_FragColor = vec4(ink.rgb, beatsPrevious && !losesToNext ? coverage * look.y : 0.0);
    #include <colorspace_fragment>
  }`;

export function classicLineMaterial(values: LineUniforms): Material {
  const uniforms = Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { value }]));
  return new ShaderMaterial({
    ...LINE_SETTINGS,
    uniforms,
    vertexShader: VERTEX_SHADER,
    fragmentShader: FRAGMENT_SHADER,
  });
}
