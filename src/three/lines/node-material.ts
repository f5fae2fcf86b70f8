import type { Material } from 'three';
import { placedMaterials } from '../camera/placed-material.js';
import { BIAS_OF, type Pass, type ViewUniforms } from '../camera/uniforms.js';
import type { ChordSource } from './chord-sources.js';
import { placeCorner, shadePixel } from './node-shading.js';

export function nodeLineMaterials(uniforms: ViewUniforms, chords: ChordSource, pass: Pass): () => Material {
  const corner = placeCorner(uniforms, chords(), pass);
  return placedMaterials(uniforms, corner, shadePixel(uniforms, corner, pass), pass, BIAS_OF[pass]);
}
