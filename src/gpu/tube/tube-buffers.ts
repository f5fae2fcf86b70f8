import legs from '../../../shaders/tube/legs.wgsl?raw';
import rings from '../../../shaders/tube/rings.wgsl?raw';
import scan from '../../../shaders/tube/scan.wgsl?raw';
import steps from '../../../shaders/tube/steps.wgsl?raw';
import tube from '../../../shaders/tube/tube.wgsl?raw';
import vertices from '../../../shaders/tube/vertices.wgsl?raw';
import { DeboorError } from '../../core/errors.js';
import { Arena } from '../device/arena.js';
import { type Context, type Kernel, USAGE } from '../device/context.js';
import { joinShaders } from '../device/join-shaders.js';
import { Resource } from '../device/resource.js';
import type { TubePath } from './path.js';

const STAGES = { rings: [legs, rings], steps: [legs, steps], scan: [scan], vertices: [vertices] };
const [TUBE_BYTES, RING_BYTES, LEG_WORDS] = [32, 64, 6];

/** No kernel depends on the curve, so every tube shares these four. */
export function tubeKernels(WORKGROUP_SIZE: number): Kernel[] {
  return Object.entries(STAGES).map(([stage, files]) => ({
    key: `tube ${stage} ${WORKGROUP_SIZE}`,
    code: () => joinShaders({ WORKGROUP_SIZE }, [tube, ...files]),
  }));
}

/** The vertices of a tube with a fixed number of rings and sides, made by compute passes. */
export class TubeBuffers extends Resource {
  /** Flat f32, laid out as by `sweepTube`. */
  readonly attributes: Record<'position' | 'normal' | 'uv', GPUBuffer>;
  private readonly uniforms: GPUBuffer;
  private readonly frames: GPUBuffer;
  private readonly legs: Arena;
  private readonly terms: Arena;

  constructor(
    context: Context,
    private readonly rings: number,
    private readonly sides: number,
  ) {
    super(context, 'The tube was disposed; assign its spline again.');
    const create = (label: string, bytes: number, usage: number): GPUBuffer =>
      this.watch(() => context.createBuffer(`tube ${label}`, bytes, usage));
    const attribute = (label: string, size: number): GPUBuffer =>
      create(label, 4 * size * rings * (sides + 1), USAGE.storage | USAGE.vertex | USAGE.copySource | USAGE.copyTarget);
    this.attributes = { position: attribute('positions', 3), normal: attribute('normals', 3), uv: attribute('uvs', 2) };
    this.uniforms = create('sizes', TUBE_BYTES, USAGE.uniform | USAGE.copyTarget);
    this.frames = create('rings', RING_BYTES * rings, USAGE.storage);
    [this.legs, this.terms] = ['legs', 'terms'].map((label) => this.watch(() => new Arena(context, `tube ${label}`)));
  }

  /** Uploads a path with this many rings, and submits the passes that sweep it. */
  sweep(path: TubePath, radius: number): void {
    this.checkOpen();
    const { context, rings, sides, attributes } = this;
    const { headers, terms } = pack(path);
    if (terms.byteLength > context.bindingBytes)
      throw new DeboorError('TOO_LARGE', 'The spline has more spans than the GPU can bind; split it.');
    const sizes = Uint32Array.of(path.legs.length, rings, sides, Number(path.isClosed), 0);
    new Float32Array(sizes.buffer)[4] = radius;

    this.watch(() => {
      this.legs.reset(headers.length);
      this.legs.write(0, headers);
      this.terms.reset(terms.length);
      this.terms.write(0, terms);
      context.device.queue.writeBuffer(this.uniforms, 0, sizes);
      const curve = [this.legs.buffer, this.terms.buffer];
      const outputs = [attributes.position, attributes.normal, attributes.uv];
      const buffers = [curve, curve, [], outputs];
      const threads = [rings, rings, 1, rings * (sides + 1)];
      context.submit((encoder) => {
        const pass = encoder.beginComputePass();
        for (const [stage, kernel] of tubeKernels(context.tuning.workgroupSize).entries()) {
          const bindings = [this.uniforms, this.frames, ...buffers[stage]].map((buffer) => ({ buffer }));
          context.dispatch(pass, kernel, bindings, threads[stage]);
        }
        pass.end();
      });
    });
  }

  /** @internal */
  protected release(): void {
    for (const buffer of [...Object.values(this.attributes), this.uniforms, this.frames]) this.context.release(buffer);
    this.legs.release();
    this.terms.release();
  }
}

function pack({ legs }: TubePath): { headers: Uint32Array; terms: Float32Array } {
  const headers = new Uint32Array(LEG_WORDS * legs.length);
  const terms = new Float32Array(legs.reduce((sum, { centre, heading }) => sum + centre.length + heading.length, 0));
  let [ring, at] = [0, 0];
  for (const [index, { segments, isGap, centre, heading }] of legs.entries()) {
    const [middle, end] = [at + centre.length, at + centre.length + heading.length];
    headers.set([ring, segments, Number(isGap), at / 4, middle / 4, end / 4], LEG_WORDS * index);
    terms.set(centre, at);
    terms.set(heading, middle);
    [ring, at] = [ring + segments, end];
  }
  return { headers, terms };
}
