import type { Material } from 'three';
// `tsl` is for what later releases added: naming that in an import would stop the earlier ones from loading. It is only
// ever read by member, since any other use puts all of TSL in an app's bundle.
import * as tsl from 'three/tsl';
import { cameraFar, cameraNear, float, positionView, uniform, vec3, vec4 } from 'three/tsl';
import { type Node, type NodeBuilder, NodeMaterial } from 'three/webgpu';
import { type Pass, passSettings, type ViewUniforms } from './uniforms.js';

/** A vertex as a shader has placed it. */
export interface Placement {
  /** 1 if its triangle is drawn, else 0. */
  isDrawn: Node<'float'>;
  clip: Node<'vec4'>;
  /** What `eyeFromPixels` takes. */
  pixels: Node<'vec4'>;
}

/**
 * It places its own corners, and hands three.js their places in the object and before the camera. So fog, clipping,
 * logarithmic depth and multiple render targets work as for any material.
 */
class PlacedMaterial extends NodeMaterial {
  constructor(
    private readonly viewUniforms: ViewUniforms,
    private readonly corner: Placement,
    /** How much of the uniforms' bias it takes. */
    private readonly bias: number,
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
    return uniform(this.viewUniforms.eyeFromPixels).mul(vec4(this.corner.pixels.xyz, 1)).xyz;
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
      const nearer = uniform(this.viewUniforms.bias).w.mul(this.bias).oneMinus();
      this.depthNode = logarithmicDepth(positionView.z.mul(nearer));
      super.setupDepth(builder);
      this.depthNode = null;
    }
    super.setupDiffuseColor(builder);
  }

  /** Off the screen, unless the triangle is drawn and this is its own camera of an ArrayCamera. */
  private clipPosition({ camera }: NodeBuilder): Node<'vec4'> {
    const eye = camera && 'cameras' in camera && 'cameraIndex' in tsl ? tsl.cameraIndex : undefined;
    const isOwnEye = eye ? float(eye).sub(uniform(this.viewUniforms.screen).z).abs().min(1).oneMinus() : float(1);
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
export function placedMaterials(
  uniforms: ViewUniforms,
  corner: Placement,
  colorNode: Node,
  pass: Pass,
  bias: number,
): () => Material {
  const positionNode = uniform(uniforms.localFromPixels).mul(vec4(corner.pixels.xyz, 1)).xyz;
  const nodes = { positionNode, colorNode, alphaTestNode: float(0) };
  return (): Material => Object.assign(new PlacedMaterial(uniforms, corner, bias), passSettings(pass), nodes);
}
