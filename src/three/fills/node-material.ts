// All that RegionMesh needs of `three/webgpu`, which an app on WebGLRenderer never loads. The twin of classic-material.ts.
import type { Material, Texture } from 'three';
import { attribute, int, ivec2, max, min, step, textureLoad, uniform, varying, vec4 } from 'three/tsl';
import { placedMaterials } from '../camera/placed-material.js';
import { FILL_BIAS_OF, LEAST_OPACITY_OF, type Pass, STYLE_ROW, type ViewUniforms } from '../camera/uniforms.js';
import { nodeSupport } from '../node-support.js';

function nodeFillMaterial(uniforms: ViewUniforms, inks: Texture, pass: Pass): Material {
  const [screen, look, bias] = [uniforms.screen, uniforms.look, uniforms.bias].map((value) => uniform(value));
  const { xy, z: region } = attribute<'vec3'>('position', 'vec3');
  const texel = ivec2(int(region.mod(STYLE_ROW)), int(region.div(STYLE_ROW)));
  const ink = textureLoad(inks, texel)
    .mul(vec4(1, 1, 1, look.z))
    .toVar();
  const point = vec4(xy, 0, 1).toVar();
  const clip = uniform(uniforms.pixelsFromVertex).mul(point).toVar();
  const nearest = bias.z.mul(clip.w).toVar();
  const biased = clip.z.add(bias.x.add(bias.y.mul(clip.w)).mul(FILL_BIAS_OF[pass]));
  const corner = {
    isDrawn: step(LEAST_OPACITY_OF[pass], ink.w),
    clip: vec4(clip.xy.div(screen.xy), biased.clamp(min(clip.z, nearest), max(clip.z, nearest)), clip.w),
    pixels: vec4(clip.xy, uniform(uniforms.nearPlane).dot(point), clip.w).toVar(),
  };
  return placedMaterials(uniforms, corner, varying(ink), pass, FILL_BIAS_OF[pass])();
}

/** Returns a class that fills regions, having let it fill them with a WebGPURenderer too. */
export function withNodeFills<Class>(fillsRegions: Class): Class {
  nodeSupport.fillMaterial = nodeFillMaterial;
  return fillsRegions;
}
