import { checkInteger, checkObject } from '../../core/check.js';
import { DeboorError, show } from '../../core/errors.js';
import { type AdapterDescription, Gpu } from '../gpu.js';
import { Context } from './context.js';

export interface GpuOptions {
  /** A device to share, such as three.js's. It is never destroyed. Default: a new one with the default limits. */
  device?: GPUDevice;
  /** Threads a workgroup. Default 64. */
  workgroupSize?: number;
  /** Grid samples that threads share at a time. Default 4,096. */
  tileSize?: number;
}

/** Where WebGPU comes from, and what to tell a user for whom it has no adapter. */
export interface Platform {
  webGpu(): Promise<GPU | undefined>;
  advice: string;
}

const WORKGROUP_SIZE = 64;
const TILE_SIZE = 4096;
/** The most that every device allows. */
const MAX_WORKGROUP_SIZE = 256;
/** A tile's range is two 16-bit numbers. */
const MAX_TILE_SIZE = 32768;
const MAX_BINDING_BYTES = 2 ** 27;

/** Dawn in Node lives only as long as its entry object is referenced. */
const keptAlive = new WeakMap<GPUDevice, unknown>();

export async function connect(platform: Platform, options: GpuOptions = {}): Promise<Gpu> {
  checkObject(options, 'options');
  const { workgroupSize = WORKGROUP_SIZE, tileSize = TILE_SIZE, device: given } = options;
  checkInteger(
    workgroupSize,
    'workgroupSize',
    1,
    given?.limits?.maxComputeInvocationsPerWorkgroup ?? MAX_WORKGROUP_SIZE,
    'INVALID_OPTION',
  );
  checkInteger(tileSize, 'tileSize', 1, MAX_TILE_SIZE, 'INVALID_OPTION');
  if (given !== undefined && typeof given?.createBuffer !== 'function') {
    throw new DeboorError('INVALID_OPTION', `device is ${show(given)}; pass a GPUDevice, or leave it out.`);
  }

  const device = given ?? (await requestDevice(platform));
  return new Gpu(createContext(device, workgroupSize, tileSize), describe(device.adapterInfo), () => {
    if (!given) device.destroy();
  });
}

export function createContext(device: GPUDevice, workgroupSize = WORKGROUP_SIZE, tileSize = TILE_SIZE): Context {
  const partBytes = Math.min(device.limits.maxStorageBufferBindingSize, MAX_BINDING_BYTES) / 4;
  return new Context(device, { workgroupSize, tileSize, partBytes });
}

async function requestDevice(platform: Platform): Promise<GPUDevice> {
  const noAdapter = (reason: string, cause?: unknown): DeboorError =>
    new DeboorError(
      'NO_ADAPTER',
      `${reason} ${platform.advice} Or use evaluate from 'deboor', which runs on the CPU.`,
      {
        cause,
      },
    );
  const webGpu = await platform.webGpu().catch((cause: unknown) => {
    throw noAdapter('WebGPU could not be loaded.', cause);
  });
  if (!webGpu) throw noAdapter('WebGPU is not available.');
  const adapter = await webGpu.requestAdapter({ powerPreference: 'high-performance' }).catch((cause: unknown) => {
    throw noAdapter('WebGPU found no adapter.', cause);
  });
  if (!adapter) throw noAdapter('WebGPU found no adapter.');
  const wanted: GPUFeatureName[] = ['timestamp-query', 'core-features-and-limits'];
  const requiredFeatures = wanted.filter((feature) => adapter.features.has(feature));
  const device = await adapter.requestDevice({ label: 'deboor', requiredFeatures }).catch((cause: unknown) => {
    throw noAdapter(`The adapter gave no device (${cause}).`, cause);
  });
  keptAlive.set(device, [webGpu, adapter]);
  return device;
}

function describe(info: GPUAdapterInfo | undefined): AdapterDescription {
  const parts = [info?.vendor, info?.architecture].filter(Boolean);
  const name = parts.join(' ') || info?.description || 'unnamed adapter';
  const isSoftware =
    info?.isFallbackAdapter === true ||
    /swiftshader|llvmpipe|lavapipe|basic render/i.test(`${name} ${info?.description}`);
  return { name, isSoftware };
}
