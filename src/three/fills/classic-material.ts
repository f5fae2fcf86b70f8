// The twin of node-material.ts, for a WebGLRenderer.
import type { Material, Texture } from 'three';
import { classicMaterial, VERTEX_EFFECTS } from '../camera/classic-material.js';
import { FILL_BIAS_OF, LEAST_OPACITY_OF, type Pass, STYLE_ROW, type ViewUniforms } from '../camera/uniforms.js';

const vertexShader = /* glsl */ `
  #include <common>
  #include <fog_pars_vertex>
  #include <logdepthbuf_pars_vertex>
  #include <clipping_planes_pars_vertex>
  uniform mat4 pixelsFromVertex, eyeFromPixels;
  uniform vec4 nearPlane, screen, look, bias;
  uniform sampler2D inks;
  varying vec4 ink;

  void main() {
    ink = texelFetch(inks, ivec2(mod(position.z, STYLE_ROW), position.z / STYLE_ROW), 0) * vec4(1.0, 1.0, 1.0, look.z);
    vec4 point = vec4(position.xy, 0.0, 1.0);
    vec4 clip = pixelsFromVertex * point;
    float nearest = bias.z * clip.w;
    float z = clamp(clip.z + BIAS * (bias.x + bias.y * clip.w), min(clip.z, nearest), max(clip.z, nearest));
    gl_Position = ink.a >= LEAST_OPACITY ? vec4(clip.xy / screen.xy, z, clip.w) : vec4(2.0, 2.0, 2.0, 1.0);
    vec4 mvPosition = eyeFromPixels * vec4(clip.xy, dot(nearPlane, point), 1.0);
    ${VERTEX_EFFECTS}
  }`;

const fragmentShader = /* glsl */ `
  #include <common>
  #include <fog_pars_fragment>
  #include <logdepthbuf_pars_fragment>
  #include <clipping_planes_pars_fragment>
  varying vec4 ink;

  void main() {
    #include <clipping_planes_fragment>
    gl_FragColor = ink;
    #include <logdepthbuf_fragment>
    #include <colorspace_fragment>
    #include <fog_fragment>
  }`;

export function classicFillMaterial(values: ViewUniforms, inks: Texture, pass: Pass): Material {
  const constants = { STYLE_ROW, BIAS: FILL_BIAS_OF[pass], LEAST_OPACITY: LEAST_OPACITY_OF[pass] };
  return classicMaterial({ vertexShader, fragmentShader }, { ...values, inks }, constants, pass);
}
