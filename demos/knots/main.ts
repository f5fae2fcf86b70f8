import type { Spline } from 'deboor';
import GUI from 'lil-gui';
import { Box3, Vector3 } from 'three';
import { describeAdapter } from '../shared/adapter.js';
import { exampleWork, workFromFile } from '../shared/curve-files.js';
import { byId, element } from '../shared/dom.js';
import { EXAMPLES } from '../shared/examples.js';
import { acceptDrops, pickFile } from '../shared/files.js';
import { Ink } from '../shared/ink.js';
import { breakpointsOf, fieldsOf } from '../shared/numbers.js';
import { attempt, framePage, report } from '../shared/page.js';
import { Rig } from '../shared/rig.js';
import { loadWork, type Work } from '../shared/saved-work.js';
import { runStage } from '../shared/stage.js';
import { Plots } from './plots.js';
import { cornerCutting, refinement, removal, type Scene, triangle } from './scenes.js';
import { halvings, MAX_HALVINGS, roomAt, Study } from './study.js';

const FROM_EDITOR = "The editor's";
const VIEWS = ['Corner cutting', "De Boor's triangle", 'Refinement', 'Removal'] as const;

framePage('knots');
const rig = new Rig(byId('stage'));
const plots = new Plots();
const settings = {
  source: 'Wave',
  curve: 0,
  t: 0,
  times: 1,
  step: 1,
  halvings: 2,
  view: VIEWS[0] as (typeof VIEWS)[number],
  nudge: false,
};
let work = exampleWork(settings.source);
let levels: ReturnType<typeof halvings> = [];
let scene: Scene = { marks: [], labels: [], caption: '' };
let ink: Ink | undefined;

const gui = new GUI({ container: byId('panel') });
const source = gui.addFolder('Curve');
source
  .add(settings, 'source', [...Object.keys(EXAMPLES), FROM_EDITOR])
  .name('From')
  .onChange((name: string) => choose(name).catch(report));
const curveSlider = source
  .add(settings, 'curve', 0, 1, 1)
  .name('Number')
  .onChange(() => attempt(showCurve));
source.add({ 'Open a file…': () => pickFile(openFile) }, 'Open a file…');
const knot = gui.addFolder('Knot');
const tSlider = knot.add(settings, 't', 0, 1).name('Parameter').decimals(4);
const timesSlider = knot
  .add(settings, 'times', 1, 3, 1)
  .name('Multiplicity')
  .onChange((times: number) => Object.assign(settings, { step: times }));
knot.add(settings, 'nudge').name('Nudge a point');
const show = gui.addFolder('Show');
show.add(settings, 'view', [...VIEWS]).name('View');
const stepSlider = show.add(settings, 'step', 1, 3, 1).name('Step');
const halvingSlider = show.add(settings, 'halvings', 0, MAX_HALVINGS, 1).name('Halvings');
for (const folder of [knot, show]) folder.onChange(() => attempt(update));

function current(): Spline {
  return work.curves[settings.curve].spline;
}

async function choose(name: string): Promise<void> {
  const chosen = name === FROM_EDITOR ? await loadWork('editor') : exampleWork(name);
  if (!chosen?.curves.length) throw new Error('The editor has no curve yet. Draw or change one there first.');
  showWork(chosen);
}

function openFile(bytes: Uint8Array, name: string): void {
  showWork(workFromFile(bytes, name));
}

function showWork(next: Work): void {
  work = next;
  settings.curve = next.selected.at(-1) ?? 0;
  curveSlider.max(Math.max(next.curves.length - 1, 1)).show(next.curves.length > 1);
  showCurve();
}

function showCurve(): void {
  const spline = current();
  const knots = breakpointsOf(spline.basis);
  const span = (knots.length - 2) >> 1;
  settings.t = knots[span] + 0.6 * (knots[span + 1] - knots[span]);
  tSlider.min(spline.domain[0]).max(spline.domain[1]);
  levels = halvings(spline);
  plots.showConvergence(levels);
  const box = new Box3().setFromPoints(fieldsOf(spline).points.map((point) => new Vector3(...point)));
  rig.fit(box.expandByScalar(box.getSize(new Vector3()).length() / 22), spline.dimension === 3 ? 'orbit' : 'top');
  update();
}

function update(): void {
  const spline = current();
  const room = roomAt(spline, settings.t);
  if (room < 1)
    throw new Error(`The knot ${settings.t} is there as often as the degree allows. Choose another parameter.`);
  settings.times = Math.min(settings.times, room);
  settings.step = Math.min(settings.step, settings.times);
  const study = new Study(spline, settings.t, settings.times, settings.nudge);
  const level = Math.min(settings.halvings, levels.length - 1);
  const scenes = [
    () => cornerCutting(study, settings.step),
    () => triangle(study, settings.step),
    () => refinement(study, levels[level].spline, level),
    () => removal(study),
  ];
  const view = VIEWS.indexOf(settings.view);
  scene = scenes[view]();

  timesSlider.max(Math.max(room, 2));
  stepSlider
    .max(Math.max(settings.times, 2))
    .show(view < 2)
    .enable(settings.times > 1);
  halvingSlider.show(view === 2);
  for (const controller of gui.controllersRecursive()) controller.updateDisplay();
  byId('hint').textContent = scene.caption;
  ink?.draw(scene.marks);
  placeLabels();
  plots.showStudy(study).catch(report);
}

function placeLabels(): void {
  const labels = scene.labels.map(([point, text]) => {
    const [x, y] = rig.toScreen(new Vector3(...point));
    return Object.assign(element('span', {}, text), { style: `left: ${x}px; top: ${y}px` });
  });
  byId('labels').replaceChildren(...labels);
}

rig.addEventListener('change', placeLabels);
acceptDrops(openFile);
showWork(work);
runStage(byId('stage'), rig, (stage) => {
  ink = new Ink(stage);
  plots.useGpu(stage.gpu);
  byId('adapter').textContent = describeAdapter(stage.gpu);
  attempt(update);
}).catch(report);
