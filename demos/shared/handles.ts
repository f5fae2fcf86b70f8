import type { SplineControls, SurfaceControls } from 'deboor/three';
import type { Command } from './commands.js';
import type { Rig } from './rig.js';
import type { Stage } from './stage.js';
import { color } from './theme.js';

export type Axis = 'free' | 'x' | 'y' | 'z';
export const AXES: readonly Axis[] = ['free', 'x', 'y', 'z'];

/** Keeps editing controls in step with the camera and the theme, and redraws when they change. */
export function attachControls(controls: SplineControls | SurfaceControls, stage: Stage, rig: Rig): void {
  stage.listen(controls as SplineControls, 'change', () => stage.invalidate());
  stage.listen(rig, 'view', () => Object.assign(controls, { object: rig.camera }));
  stage.onTheme(() => controls.setColors({ line: color('faint'), fill: color('panel'), selected: color('warm') }));
}

/** X, Y and Z lock drags to an axis, and unlock them again. */
export function axisCommands(settings: { axis: Axis }, changed: () => void): Command[] {
  return AXES.slice(1).map((axis) => ({
    label: `Drag along ${axis} only`,
    keys: [axis.toUpperCase()],
    run(): void {
      settings.axis = settings.axis === axis ? 'free' : axis;
      changed();
    },
  }));
}
