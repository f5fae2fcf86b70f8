import type { Spline } from 'deboor';
import { readDrawing } from 'deboor/io';
import { SplineControls, SplineLines } from 'deboor/three';
import GUI from 'lil-gui';
import { AccuracyMonitor } from '../shared/accuracy.js';
import { describeAdapter } from '../shared/adapter.js';
import { byId } from '../shared/dom.js';
import { EXAMPLES } from '../shared/examples.js';
import { acceptDrops, pickFile } from '../shared/files.js';
import { framePage, notifyWarnings, report } from '../shared/page.js';
import { Rig } from '../shared/rig.js';
import { runStage } from '../shared/stage.js';
import { color } from '../shared/theme.js';

framePage('editor');
const rig = new Rig(byId('stage'));
let splines = EXAMPLES.Coupé();
let show: (next: Spline[]) => void;

function open(bytes: Uint8Array, name: string): void {
  const { curves, warnings } = readDrawing(bytes, { name });
  notifyWarnings(warnings);
  if (curves.length === 0) throw new Error(`${name} has no curves to draw.`);
  show(curves.map(({ spline }) => spline));
}

runStage(byId('stage'), rig, (stage) => {
  const lines = new SplineLines(stage.renderer);
  const controls = new SplineControls(lines, rig.camera);
  const monitor = stage.gpu && new AccuracyMonitor(stage.gpu, byId('accuracy'));
  stage.scene.add(lines);
  stage.listen(rig, 'view', () => Object.assign(controls, { object: rig.camera }));
  controls.addEventListener('change', () => stage.invalidate());
  controls.addEventListener('edit', ({ index, spline }) => {
    splines[index] = spline;
    monitor?.watch(() => splines);
  });
  stage.onTheme(() => lines.setSplines(splines, () => ({ color: color('accent') })));
  show = (next: Spline[]): void => {
    splines = next;
    lines.setSplines(splines, () => ({ color: color('accent') }));
    controls.index = 0;
    rig.fit(lines.getBounds(), splines.some(({ dimension }) => dimension === 3) ? 'orbit' : 'top');
    byId('summary').textContent = `${splines.length} curves`;
    monitor?.watch(() => splines);
  };
  show(splines);
  byId('adapter').textContent = describeAdapter(stage.gpu);
  Object.assign(window, { editor: { stage, rig, lines, controls } });
}).catch(report);

acceptDrops(open);
const gui = new GUI({ container: byId('panel') });
gui.add({ Example: 'Coupé' }, 'Example', Object.keys(EXAMPLES)).onChange((name: string) => show(EXAMPLES[name]()));
gui.add({ 'Open a file…': () => pickFile(open) }, 'Open a file…');
