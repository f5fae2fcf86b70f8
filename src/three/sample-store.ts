import { type BufferAttribute, InstancedBufferAttribute, type InstancedBufferGeometry, type Material } from 'three';
import { StorageBufferAttribute } from 'three/webgpu';
import { DeboorError } from '../core/errors.js';
import type { Settings } from '../core/settings.js';
import type { Spline } from '../core/spline.js';
import { BernsteinTable } from '../cpu/bernstein-table.js';
import { evaluateRuns } from '../cpu/evaluate-runs.js';
import type { RunSource } from '../cpu/runs.js';
import type { Context } from '../gpu/device/context.js';
import type { PlacedPart } from '../gpu/group.js';
import { placeJob, Resident } from '../gpu/resident.js';
import { curveSubject } from '../gpu/subjects.js';
import { tiledJob } from '../gpu/tiled-job.js';
import { adoptBuffer, contextOf, isClassic, type Renderer } from './backend.js';
import { classicLineMaterial, type LineUniforms, nodeLineMaterial } from './line-material.js';

/** A 3D curve, how to sample it, and the first sample of the store that it fills. */
export interface Placement {
  readonly spline: Spline;
  readonly runs: RunSource;
  readonly at: number;
}

/** The samples that a line material draws: computed on the GPU where the renderer allows, else on the CPU. */
export interface SampleStore {
  readonly material: Material;
  /** Replaces every curve. Samples are stored less `origin`. */
  setAll(curves: readonly Placement[], origin: number[]): void;
  set(index: number, curve: Placement): void;
  /** Makes what was set ready to draw. */
  flush(): void;
  dispose(): void;
}

export function createSampleStore(
  renderer: Renderer,
  geometry: InstancedBufferGeometry,
  uniforms: LineUniforms,
  capacity: number,
): SampleStore {
  const context = contextOf(renderer);
  // A vertex shader reads the whole store through one binding.
  const fits = context && 12 * (capacity + 1) <= 4 * context.tuning.partBytes;
  return fits ? gpuStore(renderer, context, uniforms, capacity) : cpuStore(renderer, geometry, uniforms, capacity);
}

export function markChanged(attribute: BufferAttribute, firstItem: number, items: number): void {
  // The first upload takes the whole array and leaves the ranges, so one added now would go again with the next edit.
  if (attribute.version > 0) attribute.addUpdateRange(firstItem * attribute.itemSize, items * attribute.itemSize);
  attribute.needsUpdate = true;
}

function positionsFrom(origin: number[]): Settings {
  return { derivative: 0, outside: undefined, origin: Float64Array.from(origin) };
}

function evaluateOnCpu({ spline, runs }: Placement, settings: Settings, out: Float32Array): void {
  evaluateRuns(BernsteinTable.of(spline, settings), runs, 0, runs.count, out);
}

function cpuStore(
  renderer: Renderer,
  geometry: InstancedBufferGeometry,
  uniforms: LineUniforms,
  capacity: number,
): SampleStore {
  const samples = new Float32Array(3 * (capacity + 1));
  const ends = [samples.subarray(0, -3), samples.subarray(3)].map((view) => new InstancedBufferAttribute(view, 3));
  geometry.setAttribute('start', ends[0]).setAttribute('end', ends[1]);
  let settings: Settings;
  const write = (curve: Placement): void => evaluateOnCpu(curve, settings, samples.subarray(3 * curve.at));
  return {
    material: isClassic(renderer) ? classicLineMaterial(uniforms) : nodeLineMaterial(uniforms),
    setAll(curves: readonly Placement[], origin: number[]): void {
      settings = positionsFrom(origin);
      curves.forEach(write);
      for (const attribute of ends) markChanged(attribute, 0, capacity);
    },
    set(_: number, curve: Placement): void {
      write(curve);
      for (const attribute of ends) markChanged(attribute, curve.at, curve.runs.count);
    },
    flush(): void {},
    dispose(): void {
      this.material.dispose();
    },
  };
}

function gpuStore(renderer: Renderer, context: Context, uniforms: LineUniforms, capacity: number): SampleStore {
  const { device, tuning } = context;
  const resident = new Resident(context, 3 * (capacity + 1));
  const samples = adoptBuffer(renderer, new StorageBufferAttribute(1, 1), resident.output);
  let settings: Settings;
  let isStale = false;
  const place = (curve: Placement): PlacedPart[] => {
    try {
      return placeJob(tiledJob(curveSubject(curve.spline, settings), curve.runs, 1, tuning), 3 * curve.at, tuning);
    } catch (error) {
      if (!(error instanceof DeboorError) || error.code !== 'UNSUPPORTED') throw error;
      // One curve with knots or weights beyond f32 must not keep the rest from being drawn.
      const values = new Float32Array(3 * curve.runs.count);
      evaluateOnCpu(curve, settings, values);
      device.queue.writeBuffer(resident.output, 12 * curve.at, values);
      return [];
    }
  };
  return {
    material: nodeLineMaterial(uniforms, samples),
    setAll(curves: readonly Placement[], origin: number[]): void {
      settings = positionsFrom(origin);
      resident.setAll(curves.map(place));
      isStale = true;
    },
    set(index: number, curve: Placement): void {
      resident.set(index, place(curve));
      isStale = true;
    },
    flush(): void {
      if (!isStale) return;
      const encoder = device.createCommandEncoder();
      resident.encode(encoder);
      device.queue.submit([encoder.finish()]);
      isStale = false;
    },
    dispose(): void {
      this.material.dispose();
      samples.dispose();
      resident.release();
    },
  };
}
