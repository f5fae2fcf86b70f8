import { type Kernel, readBack, USAGE } from './gpu-timing.js';

/** Gives the text of a file in bench/textbook. Node reads it; a page has it bundled. */
export type ShaderSource = (name: string) => string;

export interface TextbookCase {
  readonly shader: string;
  readonly degree: number;
  /** Control points a curve, or each way for a surface. */
  readonly size: number;
  readonly knots: ArrayLike<number>;
  /** x, y, z for each point of each curve. */
  readonly points: ArrayLike<number>;
  readonly curves?: number;
  readonly samples: number;
  readonly parameters?: ArrayLike<number>;
  readonly threads: number;
  readonly outputFloats: number;
}

export class TextbookKernel implements Kernel {
  private readonly device: GPUDevice;
  private readonly buffers: GPUBuffer[];
  private readonly pipeline: GPUComputePipeline;
  private readonly bindGroup: GPUBindGroup;
  private readonly workgroups: number;

  constructor(device: GPUDevice, source: ShaderSource, test: TextbookCase) {
    const { degree: DEGREE, size: POINTS, curves: CURVES = 1, samples: SAMPLES, parameters } = test;
    const constants = Object.entries({ DEGREE, POINTS, CURVES, SAMPLES, SCATTERED: parameters !== undefined });
    const code = [
      ...constants.map(([name, value]) => `const ${name} = ${value};`),
      source('common'),
      source(test.shader),
    ];
    const padded = new Float32Array((4 * test.points.length) / 3).map((_, i) =>
      i % 4 < 3 ? test.points[i - (i >> 2)] : 1,
    );
    const inputs = [Float32Array.from(test.knots), padded, Float32Array.from(parameters ?? [0])];
    this.device = device;
    this.buffers = [...inputs.map(({ byteLength }) => byteLength), 4 * test.outputFloats].map((size) =>
      device.createBuffer({ size, usage: USAGE.storage }),
    );
    for (const [index, data] of inputs.entries()) device.queue.writeBuffer(this.buffers[index], 0, data);
    const module = device.createShaderModule({ code: code.join('\n') });
    this.pipeline = device.createComputePipeline({ layout: 'auto', compute: { module } });
    const entries = this.buffers.map((buffer, binding) => ({ binding, resource: { buffer } }));
    this.bindGroup = device.createBindGroup({ layout: this.pipeline.getBindGroupLayout(0), entries });
    this.workgroups = Math.ceil(test.threads / 64);
  }

  encode(encoder: GPUCommandEncoder, descriptor?: GPUComputePassDescriptor): void {
    const rows = Math.ceil(this.workgroups / 65535);
    const pass = encoder.beginComputePass(descriptor);
    pass.setPipeline(this.pipeline);
    pass.setBindGroup(0, this.bindGroup);
    pass.dispatchWorkgroups(Math.ceil(this.workgroups / rows), rows);
    pass.end();
  }

  async read(): Promise<Float32Array> {
    return new Float32Array(await readBack(this.device, this.buffers[3], (encoder) => this.encode(encoder)));
  }

  dispose(): void {
    for (const buffer of this.buffers) buffer.destroy();
  }
}
