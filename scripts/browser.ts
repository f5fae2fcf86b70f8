import { join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';
import { unpackSoftwareGpu, usesSoftwareGpu } from './software-gpu.js';

const QUIET = ['--disable-background-networking', '--disable-component-update', '--disable-quic'];
// Without the two Vulkan flags the device is lost at the first frame.
const SOFTWARE_WEBGPU = [
  '--enable-unsafe-webgpu',
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-webgpu-adapter=swiftshader',
  '--use-angle=swiftshader',
  // Text and 2D canvases are painted faster by the CPU itself than through shaders that it must first compile.
  '--disable-gpu-rasterization',
  '--disable-accelerated-2d-canvas',
];

/** A headless browser with WebGPU, or with WebGL2 alone. */
export function launchBrowser(backend: 'webgpu' | 'webgl'): Promise<Browser> {
  if (!usesSoftwareGpu) {
    const flag = backend === 'webgpu' ? '--enable-unsafe-webgpu' : '--disable-features=WebGPUService';
    return chromium.launch({ channel: 'chrome', args: [...QUIET, flag] });
  }
  const folder = unpackSoftwareGpu();
  return chromium.launch({
    executablePath: join(folder, 'chromium'),
    args: [...QUIET, ...(backend === 'webgpu' ? SOFTWARE_WEBGPU : [])],
    env: { ...process.env, LD_LIBRARY_PATH: `${folder}:${join(folder, 'lib')}`, FONTCONFIG_PATH: folder },
  });
}
