// The same curves, drawn by deboor or by three.js's own lines.
import { evaluate, type SplineSet } from 'deboor';
import { type LineStyle, SplineLines } from 'deboor/three';
import { Color, type InterleavedBufferAttribute, type Object3D } from 'three';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';
import { LineSegments2 } from 'three/addons/lines/webgpu/LineSegments2.js';
import { Line2NodeMaterial } from 'three/webgpu';
import { report } from '../shared/page.js';
import type { Stage } from '../shared/stage.js';
import { type Field, POINTS, rootsOf, setOf, stylesOf, sway } from './fields.js';
import { GpuSway } from './gpu-sway.js';

export const THEIR_CHORDS = 16;

/** What there is to draw. Only a field moves. */
export interface Subject {
  readonly set: SplineSet;
  readonly style: (index: number) => LineStyle;
  readonly motion?: { field: Field; roots: Float32Array<ArrayBuffer>; points: Float32Array };
}

export interface Exhibit {
  readonly object: Object3D;
  move(time: number): void;
  countChords(): Promise<number>;
  dispose(): void;
}

export function fieldSubject(field: Field, count: number): Subject {
  const roots = rootsOf(field, count);
  const points = new Float32Array(3 * POINTS * count);
  sway(field, roots, 0, points);
  return { set: setOf(points), style: stylesOf(field, roots), motion: { field, roots, points } };
}

export function ourExhibit(stage: Stage, { set, style, motion }: Subject): Exhibit {
  const { renderer, gpu } = stage;
  const lines = new SplineLines(renderer);
  lines.addEventListener('change', () => stage.invalidate());
  lines.addEventListener('error', ({ error }) => report(error));
  lines.setSplines(set, style);
  const shader =
    motion && gpu && lines.backend === 'gpu' ? new GpuSway(gpu.device, motion.field, motion.roots) : undefined;
  if (shader) lines.setPoints(shader.points);
  return {
    object: lines,
    move(time: number): void {
      if (shader) {
        shader.run(time);
      } else if (motion) {
        sway(motion.field, motion.roots, time, motion.points);
        lines.setPoints(motion.points);
      }
    },
    countChords: (): Promise<number> => lines.countChords(),
    dispose(): void {
      lines.dispose();
      shader?.dispose();
    },
  };
}

/** LineSegments2 takes chords from the CPU. They are sampled by deboor's fastest path, which flatters it. */
export function theirExhibit({ set, style, motion }: Subject): Exhibit {
  const positions = new Float32Array(6 * THEIR_CHORDS * set.size);
  const colors = new Float32Array(positions.length);
  const samples = new Float32Array(set.dimension * (THEIR_CHORDS + 1) * set.size);
  const color = new Color();
  for (let curve = 0; curve < set.size; curve++) {
    color.set(style(curve).color ?? 0);
    for (let end = 0; end < 2 * THEIR_CHORDS; end++) color.toArray(colors, 3 * (2 * THEIR_CHORDS * curve + end));
  }
  const sample = (curves: SplineSet): void => {
    const { dimension } = curves;
    evaluate(curves, { count: THEIR_CHORDS + 1 }, { out: samples });
    for (let end = 0; 3 * end < positions.length; end++) {
      const from = dimension * (((end + 1) >> 1) + Math.floor(end / (2 * THEIR_CHORDS)));
      for (let axis = 0; axis < dimension; axis++) positions[3 * end + axis] = samples[from + axis];
    }
  };
  sample(set);
  const geometry = new LineSegmentsGeometry().setPositions(positions).setColors(colors);
  const material = new Line2NodeMaterial({ vertexColors: true, linewidth: style(0).width });
  return {
    object: Object.assign(new LineSegments2(geometry, material), { frustumCulled: false }),
    move(time: number): void {
      if (!motion) return;
      sway(motion.field, motion.roots, time, motion.points);
      sample(setOf(motion.points));
      (geometry.getAttribute('instanceStart') as InterleavedBufferAttribute).needsUpdate = true;
    },
    countChords: async (): Promise<number> => THEIR_CHORDS * set.size,
    dispose(): void {
      geometry.dispose();
      material.dispose();
    },
  };
}
