import type { Material } from 'three';
// `tsl` is for what later releases added: naming that in an import would stop the earlier ones from loading. It is only
// ever read by member, since any other use puts all of TSL in an app's bundle.
import * as tsl from 'three/tsl';
import { cameraFar, cameraNear, float, positionView, uniform, vec3, vec4 } from 'three/tsl';
import { type Node, type NodeBuilder, NodeMaterial } from 'three/webgpu';
import type { ChordSource } from './chord-sources.js';
import { type Corner, placeCorner, shadePixel } from './node-shading.js';
import { BIAS_OF, type LineUniforms, lineSettings, type Pass } from './uniforms.js';

/**
 * It places its own corners, and hands three.js their places in the object and before the camera. So fog, clipping,
 * logarithmic depth and multiple render targets work as for any material.
 */
class LineMaterial extends NodeMaterial {
  constructor(
    private readonly lineUniforms: LineUniforms,
    private readonly corner: Corner,
    private readonly pass: Pass,
  ) {
    super();
  }

  override setupVertex(builder: NodeBuilder): Node<'vec4'> {
    super.setupVertex(builder);
    return this.clipPosition(builder);
  }

  /** r170 has no `setupVertex`, and takes the place in clip space from here. */
  override setupPosition(builder: NodeBuilder): Node {
    const local = super.setupPosition(builder);
    return 'setupVertex' in NodeMaterial.prototype ? local : this.clipPosition(builder);
  }

  override setupPositionView(): Node<'vec3'> {
    return uniform(this.lineUniforms.eyeFromPixels).mul(vec4(this.corner.pixels.xyz, 1)).xyz;
  }

  override setupNormal(): Node<'vec3'> {
    return vec3(0, 0, 1);
  }

  /** Older releases call this only for a material that writes depth, so the work is done with the colour instead. */
  override setupDepth(): void {}

  override setupDiffuseColor(builder: NodeBuilder): void {
    const { renderer, camera } = builder;
    const hasDepth = renderer.getRenderTarget()?.depthBuffer ?? renderer.depth;
    // An orthographic camera's depth is linear in either kind of buffer, and has its bias already.
    if (hasDepth && renderer.logarithmicDepthBuffer && camera && !('isOrthographicCamera' in camera)) {
      const nearer = uniform(this.lineUniforms.bias).w.mul(BIAS_OF[this.pass]).oneMinus();
      this.depthNode = logarithmicDepth(positionView.z.mul(nearer));
      super.setupDepth(builder);
      this.depthNode = null;
    }
    super.setupDiffuseColor(builder);
  }

  /** Off the screen, unless the chord is drawn and this is its own camera of an ArrayCamera. */
  private clipPosition({ camera }: NodeBuilder): Node<'vec4'> {
    const eye = camera && 'cameras' in camera && 'cameraIndex' in tsl ? tsl.cameraIndex : undefined;
    const isOwnEye = eye ? float(eye).sub(uniform(this.lineUniforms.screen).z).abs().min(1).oneMinus() : float(1);
    const isDrawn = this.corner.isDrawn.mul(isOwnEye).toVar();
    return this.corner.clip.mul(isDrawn).add(vec4(2, 2, 2, 1).mul(isDrawn.oneMinus()));
  }
}

function logarithmicDepth(viewZ: Node<'float'>): Node {
  if ('viewZToLogarithmicDepth' in tsl) return tsl.viewZToLogarithmicDepth(viewZ, cameraNear, cameraFar);
  // The scale that r170's own materials use.
  const near = cameraNear.max(1e-6);
  return viewZ.negate().div(near).add(1).log2().div(cameraFar.div(near).add(1).log2());
}

/** Makes materials that share their nodes, and so one shader, which three.js then builds only once. */
export function nodeLineMaterials(uniforms: LineUniforms, chords: ChordSource, pass: Pass): () => Material {
  const corner = placeCorner(uniforms, chords(), pass);
  const positionNode = uniform(uniforms.localFromPixels).mul(vec4(corner.pixels.xyz, 1)).xyz;
  const nodes = { positionNode, colorNode: shadePixel(uniforms, corner, pass), alphaTestNode: float(0) };
  return (): Material => Object.assign(new LineMaterial(uniforms, corner, pass), lineSettings(pass), nodes);
}
