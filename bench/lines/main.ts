// The page that bench/suites/lines.ts drives. Each reading waits for the GPU first, so that none pays for another.
import type { LineStyle, SplineLines } from 'deboor/three';
import { Color, type Object3D, OrthographicCamera, PerspectiveCamera, Scene } from 'three';
import { WebGPURenderer } from 'three/webgpu';
import { randomNumbers } from '../cases.js';
import { LOADERS, type Loader, scenePoints } from './scenes.js';

export interface Reading {
  script: number;
  /** Until the GPU has finished. */
  frame: number;
  bytes: number;
}

export type Move = 'zoom' | 'pan' | 'orbit';

const SIZE = 512;
const adapter = (await navigator.gpu.requestAdapter()) as GPUAdapter;
const device = await adapter.requestDevice({ requiredFeatures: [...adapter.features] as GPUFeatureName[] });
const renderer = await new WebGPURenderer({ device }).init();
renderer.setSize(SIZE, SIZE);
document.body.append(renderer.domElement);
const scene = Object.assign(new Scene(), { background: new Color('white') });
const flat = new OrthographicCamera(-1, 1, 1, -1, 0.1, 10);
const deep = new PerspectiveCamera(50, 1, 0.01, 10);
const objects = new Map<string, Object3D>();
let points: Float64Array = new Float64Array();
let moved = new Float32Array();
let bytes = 0;

const { writeBuffer } = device.queue;
device.queue.writeBuffer = (buffer, offset, data, from, length): undefined => {
  bytes += length === undefined ? data.byteLength : length * ((data as Float32Array).BYTES_PER_ELEMENT ?? 1);
  return writeBuffer.call(device.queue, buffer, offset, data as ArrayBuffer, from, length);
};

async function timed(work: () => void): Promise<Reading> {
  await device.queue.onSubmittedWorkDone();
  await new Promise(requestAnimationFrame);
  bytes = 0;
  const start = performance.now();
  work();
  const script = performance.now() - start;
  await device.queue.onSubmittedWorkDone();
  return { script, frame: performance.now() - start, bytes };
}

function show(name: string, camera: OrthographicCamera | PerspectiveCamera): void {
  renderer.render(scene.clear().add(objects.get(name) as Object3D), camera);
}

/** Looks at a point inside a cell, whatever the number of curves, so that a deep zoom still shows a curve. */
function aim(zoom: number, pan = 0): OrthographicCamera {
  const [x, y] = zoom > 1 ? points.subarray(24 * Math.floor(points.length / 24 / 1.7)) : [0, 0];
  flat.position.set(x + pan, y, 2);
  Object.assign(flat, { zoom }).updateProjectionMatrix();
  return flat;
}

const bench = {
  adapter: `${adapter.info.vendor} ${adapter.info.architecture}`,

  prepare(count: number): void {
    points = scenePoints(count);
    moved = new Float32Array(points);
  },

  /** The first frame is part of loading. It looks closely, since a frame's GPU time is measured elsewhere. */
  load(name: string, loader: Loader): Promise<Reading> {
    return timed(() => {
      objects.set(name, LOADERS[loader](renderer, points));
      show(name, aim(loader === 'three' ? 100 : 1));
    });
  },

  unload(name: string): void {
    objects.get(name)?.removeFromParent().dispose();
    objects.delete(name);
  },

  /** `turn` nudges the camera, so that no frame can reuse the last one's chords. */
  frame(name: string, zoom: number, turn: number): Promise<Reading> {
    return timed(() => show(name, aim(zoom, (1e-3 * turn) / zoom)));
  },

  /** The whole scene in perspective and from aside, where lines differ in depth. */
  oblique(name: string, turn: number): Promise<Reading> {
    deep.position.set(0.01 * turn, -2, 2.2);
    deep.lookAt(0, 0, 0);
    return timed(() => show(name, deep));
  },

  restyle(name: string, style: LineStyle): void {
    const lines = objects.get(name) as SplineLines;
    for (let index = 0; index < lines.size; index++) lines.setStyle(index, style);
  },

  step(name: string, move: Move, step: number): Promise<Reading> {
    deep.position.setFromSphericalCoords(1.5, 1 + 0.05 * step, 0.15 * step);
    deep.lookAt(0, 0, 0);
    return timed(() => show(name, move === 'zoom' ? aim(4 ** step) : move === 'pan' ? aim(4, step / 20) : deep));
  },

  /** Milliseconds a pick, and how many of them hit. */
  picks(name: string): { each: number; hitRate: number } {
    const lines = objects.get(name) as SplineLines;
    const places = randomNumbers(8000, 9);
    const camera = aim(1);
    let hits = 0;
    const start = performance.now();
    for (let at = 0; at < places.length; at += 2) {
      if (lines.pick({ x: 2 * places[at] - 1, y: 2 * places[at + 1] - 1 }, camera)) hits++;
    }
    return { each: (2 * (performance.now() - start)) / places.length, hitRate: (2 * hits) / places.length };
  },

  /** The script of a frame that moves every point, of one that moves only the camera, and of a bare upload. */
  async moves(name: string, turn: number): Promise<number[]> {
    const buffer = device.createBuffer({ size: moved.byteLength, usage: GPUBufferUsage.COPY_DST });
    const readings = [
      await timed(() => {
        (objects.get(name) as SplineLines).setPoints(moved);
        show(name, aim(30));
      }),
      await this.frame(name, 30, turn + 1),
      await timed(() => device.queue.writeBuffer(buffer, 0, moved)),
    ];
    buffer.destroy();
    return readings.map(({ script }) => script);
  },

  chords(name: string): Promise<number> {
    return (objects.get(name) as SplineLines).countChords();
  },
};

export type LinesBench = typeof bench;
Object.assign(window, { bench });
