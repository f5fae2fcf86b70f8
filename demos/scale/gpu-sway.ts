import { type Field, POINTS } from './fields.js';
import code from './sway.wgsl?raw';

const pipelines = new WeakMap<GPUDevice, GPUComputePipeline>();

/** A compute shader that moves every control point, in a buffer that never leaves the GPU. */
export class GpuSway {
  readonly points: GPUBuffer;
  private readonly roots: GPUBuffer;
  private readonly moment: GPUBuffer;
  private readonly pipeline: GPUComputePipeline;
  private readonly bindGroup: GPUBindGroup;

  constructor(
    private readonly device: GPUDevice,
    private readonly field: Field,
    roots: Float32Array<ArrayBuffer>,
  ) {
    const { STORAGE, UNIFORM, COPY_DST, COPY_SRC } = GPUBufferUsage;
    this.moment = device.createBuffer({ size: 16, usage: UNIFORM | COPY_DST });
    this.roots = device.createBuffer({ size: roots.byteLength, usage: STORAGE | COPY_DST });
    this.points = device.createBuffer({ size: (POINTS * roots.byteLength) / 2, usage: STORAGE | COPY_SRC });
    device.queue.writeBuffer(this.roots, 0, roots);
    this.pipeline =
      pipelines.get(device) ??
      device.createComputePipeline({
        layout: 'auto',
        compute: { module: device.createShaderModule({ code: `const POINTS = ${POINTS}u;\n${code}` }) },
      });
    pipelines.set(device, this.pipeline);
    const entries = [this.moment, this.roots, this.points].map((buffer, binding) => ({
      binding,
      resource: { buffer },
    }));
    this.bindGroup = device.createBindGroup({ layout: this.pipeline.getBindGroupLayout(0), entries });
  }

  run(time: number): void {
    const { device, field } = this;
    device.queue.writeBuffer(this.moment, 0, Float32Array.of(time, field.step, field.pliancy, field.gravity));
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    pass.setPipeline(this.pipeline);
    pass.setBindGroup(0, this.bindGroup);
    pass.dispatchWorkgroups(Math.ceil(this.roots.size / 24 / 64));
    pass.end();
    device.queue.submit([encoder.finish()]);
  }

  dispose(): void {
    for (const buffer of [this.moment, this.roots, this.points]) buffer.destroy();
  }
}
