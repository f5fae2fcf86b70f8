import { Color, type Material, ShaderMaterial } from 'three';
import { type Pass, passSettings } from './uniforms.js';

/** Logarithmic depth, clipping and fog, for the end of a vertex shader that has set `gl_Position` and `mvPosition`. */
export const VERTEX_EFFECTS = /* glsl */ `
    #include <logdepthbuf_vertex>
    #if defined(USE_LOGDEPTHBUF) || defined(USE_LOGARITHMIC_DEPTH_BUFFER)
      vFragDepth -= BIAS * bias.w * gl_Position.w;
    #endif
    #include <clipping_planes_vertex>
    #include <fog_vertex>`;

/** One pass's material for a WebGLRenderer. The numbers among `constants` are defined as floats. */
export function classicMaterial(
  shaders: { vertexShader: string; fragmentShader: string },
  values: object,
  constants: Record<string, number | boolean>,
  pass: Pass,
): Material {
  // Not UniformsLib.fog: r170's `three/webgpu` lacks it, and it puts WebGLRenderer's shaders in a WebGPU app's bundle.
  const fog = { fogColor: new Color(), fogDensity: 0, fogNear: 0, fogFar: 1 };
  const uniforms = Object.entries({ ...fog, ...values }).map(([name, value]) => [name, { value }]);
  const defines = Object.entries({ ...constants, DEPTH_PASS: pass === 'depth' }).map(([name, value]) => [
    name,
    typeof value === 'number' ? `float(${value})` : value,
  ]);
  const material = new ShaderMaterial({
    ...shaders,
    uniforms: Object.fromEntries(uniforms),
    defines: Object.fromEntries(defines),
    clipping: true,
  });
  return Object.assign(material, passSettings(pass));
}
