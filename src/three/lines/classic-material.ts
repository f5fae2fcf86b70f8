// The twin of node-shading.ts, for a WebGLRenderer.
import type { Material, Texture } from 'three';
import { GHOST_CHORD, NO_CHORD } from '../../draw/polylines.js';
import { WORLD_WIDTH } from '../../draw/styles.js';
import { classicMaterial, VERTEX_EFFECTS } from '../camera/classic-material.js';
import { BIAS_OF, type Pass, SNAP, STYLE_ROW, TIE, type ViewUniforms } from '../camera/uniforms.js';

const SHARED = /* glsl */ `
  #include <common>
  uniform vec4 screen, look;
  flat varying vec4 ends, neighbours, startInk;
  varying vec3 scaledPlace;
  #ifdef STYLED
    flat varying vec4 endInk, form;
  #endif

  vec2 directionOf(vec2 chord) {
    return length(chord) > 1e-6 ? normalize(chord) : vec2(1.0, 0.0);
  }`;

const VERTEX_SHADER = /* glsl */ `${SHARED}
  #include <fog_pars_vertex>
  #include <logdepthbuf_pars_vertex>
  #include <clipping_planes_pars_vertex>
  uniform mat4 pixelsFromVertex, eyeFromPixels;
  uniform vec4 nearPlane, bias;
  uniform sampler2D inks, forms;
  attribute vec4 before, start, end, after, startStyle, endStyle;

  float depthOf(vec3 point) {
    return dot(nearPlane, vec4(point, 1.0));
  }

  float behind(vec3 point, vec3 other) {
    return min(min(depthOf(point), 0.0) / min(depthOf(point) - depthOf(other), -1e-30), 1.0);
  }

  vec2 neighbour(vec3 far, vec3 point, bool joins) {
    vec4 clip = pixelsFromVertex * vec4(joins ? far + (point - far) * behind(far, point) : point, 1.0);
    return clip.xy / clip.w;
  }

  vec4 inkAt(vec4 row, vec4 ink) {
    vec3 bytes = floor(row.y / vec3(1.0, 256.0, 65536.0));
    vec3 root = (bytes - 256.0 * vec3(bytes.yz, 0.0)) / 255.0;
    return vec4(row.y < 0.0 ? ink.rgb : root * root, row.z < -0.5 ? ink.w : row.z);
  }

  vec3 linearOf(vec4 clip, vec3 point) {
    float z = clip.z / clip.w;
    float biased = clamp(z + BIAS * (bias.x / clip.w + bias.y), min(z, bias.z), max(z, bias.z));
    return vec3(biased, vec2(1.0, depthOf(point)) / clip.w);
  }

  void main() {
    float curve = max(start.w, 0.0);
    ivec2 texel = ivec2(mod(curve, STYLE_ROW), curve / STYLE_ROW);
    vec4 ink = texelFetch(inks, texel, 0);
    vec2 cuts = vec2(behind(start.xyz, end.xyz), behind(end.xyz, start.xyz));
    bvec2 joins = bvec2(before.w != NO_CHORD && depthOf(start.xyz) >= 0.0, end.w != NO_CHORD && depthOf(end.xyz) >= 0.0);
    bool isDrawn = start.w >= 0.0 && ink.w > 0.0 && max(depthOf(start.xyz), depthOf(end.xyz)) >= 0.0;
    #ifdef STYLED
      vec4 own = texelFetch(forms, texel, 0);
      bvec2 isShort = bvec2(own.z > 0.0, own.w < 1.0);
      vec2 gaps = vec2(own.z - startStyle.x, endStyle.x - own.w);
      cuts = max(cuts, min(gaps / max(endStyle.x - startStyle.x, 1e-30), 2.0) * vec2(isShort));
      joins.x = joins.x && !(before.w == GHOST_CHORD && any(isShort)) && !(isShort.x && gaps.x >= 0.0);
      joins.y = joins.y && !(end.w == GHOST_CHORD && any(isShort)) && !(isShort.y && gaps.y >= 0.0);
      isDrawn = isDrawn && cuts.x + cuts.y < 1.0 && own.w > own.z;
    #endif
    vec3 first = start.xyz + (end.xyz - start.xyz) * cuts.x;
    vec3 last = end.xyz + (start.xyz - end.xyz) * cuts.y;
    vec4 from = pixelsFromVertex * vec4(first, 1.0);
    vec4 to = pixelsFromVertex * vec4(last, 1.0);
    ends = vec4(from.xy / from.w, to.xy / to.w);
    neighbours = vec4(neighbour(before.xyz, first, joins.x), neighbour(after.xyz, last, joins.y));

    #ifdef STYLED
      vec2 scales = own.y < WORLD_WIDTH ? look.xx : look.y / vec2(from.w, to.w);
      startInk = mix(inkAt(startStyle, ink), inkAt(endStyle, ink), cuts.x) * vec4(1.0, 1.0, 1.0, 0.5 * scales.x);
      endInk = mix(inkAt(endStyle, ink), inkAt(startStyle, ink), cuts.y) * vec4(1.0, 1.0, 1.0, 0.5 * scales.y);
      form = vec4(own.x, vec2(not(joins)) * mod(own.y, WORLD_WIDTH), from.w / to.w);
      float radius = max(startInk.w, endInk.w) + 0.5;
    #else
      startInk = vec4(ink.rgb, 0.5 * ink.w * look.x);
      float radius = startInk.w + 0.5;
    #endif

    vec2 along = directionOf(ends.zw - ends.xy);
    vec2 across = vec2(-along.y, along.x);
    vec2 onward = neighbours.zw - ends.zw;
    float sine = (abs(dot(onward, across)) + TIE) / max(length(onward), TIE);
    float wedge = dot(onward, along) > 0.0 ? min(sine, 1.0) : 1.0;
    float most = distance(ends.xy, ends.zw) + wedge * radius + sqrt(2.0 * TIE * radius) + screen.w;
    float least = -(joins.x ? SNAP : radius) - screen.w;
    float side = position.x;
    float tip = 2.0 * (1.0 - abs(side));
    float reach = to.w > from.w ? 1.0 - tip : tip;
    vec2 place = ends.xy + along * mix(least, most, reach) + across * side * 2.0 * (radius + screen.w);
    vec3 near = linearOf(from, first);
    vec3 linear = near + (linearOf(to, last) - near) * reach;
    scaledPlace = vec3(place, 1.0) / linear.y;
    gl_Position = isDrawn ? vec4(place / screen.xy, linear.x, 1.0) / linear.y : vec4(2.0, 2.0, 2.0, 1.0);

    vec4 mvPosition = eyeFromPixels * vec4(vec3(place, linear.z) / linear.y, 1.0);
    ${VERTEX_EFFECTS}
  }`;

const FRAGMENT_SHADER = /* glsl */ `${SHARED}
  #include <fog_pars_fragment>
  #include <logdepthbuf_pars_fragment>
  #include <clipping_planes_pars_fragment>

  float distanceToChord(vec2 pixel, vec2 start, vec2 end) {
    vec2 offset = pixel - start;
    vec2 chord = end - start;
    return length(offset - chord * clamp(dot(offset, chord) / max(dot(chord, chord), 1e-12), 0.0, 1.0));
  }

  void main() {
    #include <clipping_planes_fragment>
    vec2 pixel = floor(scaledPlace.xy / scaledPlace.z + screen.xy) + 0.5 - screen.xy;
    float gap = distanceToChord(pixel, ends.xy, ends.zw);
    bool isFirst = distance(neighbours.xy, ends.xy) <= TIE;
    if (!isFirst && distanceToChord(pixel, neighbours.xy, ends.xy) - gap <= TIE) discard;
    if (gap - distanceToChord(pixel, ends.zw, neighbours.zw) > TIE) discard;
    vec4 ink = startInk;
    float opacity = look.z;
    float lengthwise = 1.0;
    #ifdef STYLED
      float size = distance(ends.xy, ends.zw);
      vec2 along = directionOf(ends.zw - ends.xy);
      float x = dot(pixel - ends.xy, along);
      float onScreen = clamp(x / max(size, 1e-6), 0.0, 1.0);
      float inSpace = onScreen * form.w / (onScreen * form.w + 1.0 - onScreen);
      ink = vec4(mix(startInk.rgb, endInk.rgb, inSpace), mix(startInk.w, endInk.w, onScreen));
      vec2 past = vec2(-x, x - size);
      vec2 isRound = 1.0 - min(form.yz, 1.0);
      vec2 inside = clamp(max(form.yz - 1.0, 0.0) * vec2(startInk.w, endInk.w) + 0.5 - past, isRound, vec2(1.0));
      gap = length(vec3(max(past, 0.0) * isRound, length(pixel - ends.xy - along * x)));
      lengthwise = inside.x + inside.y - 1.0;
      opacity *= form.x;
    #endif
    #ifdef DEPTH_PASS
      if (gap > max(ink.w - 0.5, min(ink.w, 0.5)) || lengthwise * opacity < 0.999) discard;
    #endif
    gl_FragColor = vec4(ink.rgb, min(clamp(ink.w + 0.5 - gap, 0.0, 1.0), 2.0 * ink.w) * max(lengthwise, 0.0) * opacity);
    #include <logdepthbuf_fragment>
    #include <colorspace_fragment>
    #include <fog_fragment>
  }`;

export function classicLineMaterial(
  values: ViewUniforms,
  inks: Texture,
  forms: Texture | undefined,
  pass: Pass,
): Material {
  const numbers = { TIE, SNAP, STYLE_ROW, NO_CHORD, GHOST_CHORD, WORLD_WIDTH, BIAS: BIAS_OF[pass] };
  const shaders = { vertexShader: VERTEX_SHADER, fragmentShader: FRAGMENT_SHADER };
  return classicMaterial(shaders, { ...values, inks, forms }, { ...numbers, STYLED: forms !== undefined }, pass);
}
