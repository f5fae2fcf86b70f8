import { readPoints } from 'deboor/io';
import GUI from 'lil-gui';
import { byId } from '../shared/dom.js';
import { acceptDrops, pickFile } from '../shared/files.js';
import { distance, plural, sequence } from '../shared/numbers.js';
import { attempt, framePage, notifyWarnings } from '../shared/page.js';
import { Board, type Trace } from './board.js';
import { Comparison, type Trial } from './comparison.js';
import { FUNCTIONS, pathData, sampleFunction, thinned } from './data.js';
import { Stroke } from './sketch.js';

const OWN = 'Your points';
const COUNTS = [6, 10, 18, 34, 66, 130, 258];
const BLANK_CORNERS = [
  [0, 0],
  [10, 6],
];
const CHECKPOINTS = 601;
/** The page fits on its own thread, so a longer file would freeze it. */
const MAX_POINTS = 20_000;

framePage('fitting');
const board = new Board(byId('board'));
const comparison = new Comparison(() => attempt(update));
const settings = { source: "Runge's function", count: 11, noise: 0, degree: 3 };
let own: number[][] = [];
let stroke: Stroke | undefined;
let traces: Trace[] = [];

const gui = new GUI({ container: byId('panel') }).onChange(() => attempt(update));
const sourceMenu = gui.add(settings, 'source', [...Object.keys(FUNCTIONS), OWN]).name('Data');
const functionSliders = [
  gui.add(settings, 'count', 4, 120, 1).name('Samples'),
  gui.add(settings, 'noise', 0, 0.3, 0.01).name('Noise'),
];
gui.add(settings, 'degree', 1, 7, 1).name('Degree');
gui.add({ 'Open a point file…': () => pickFile(openFile) }, 'Open a point file…');
const ownButtons = [
  gui.add({ undo: () => own.pop() }, 'undo').name('Remove the last point'),
  gui.add({ clear: () => own.splice(0) }, 'clear').name('Clear the points'),
];

function functionTrial(): Trial {
  const { source, count, noise, degree } = settings;
  const checkpoints = sampleFunction(source, CHECKPOINTS).parameters;
  return {
    data: sampleFunction(source, count, noise),
    degree,
    checkpoints,
    series: COUNTS.map((size) => sampleFunction(source, size, noise)),
  };
}

/** With no truth to compare with, fits of some of the points are judged on all of them. */
function ownTrial(): Trial | undefined {
  if (own.length < 2) return undefined;
  const data = pathData(own);
  const counts = sequence(6, (i) => Math.ceil(own.length / 2 ** (6 - i))).filter((count) => count > 3);
  return {
    data,
    degree: settings.degree,
    checkpoints: data.parameters,
    series: counts.map((count) => thinned(data, count)),
  };
}

function update(): void {
  const isOwn = settings.source === OWN;
  const trial = isOwn ? ownTrial() : functionTrial();
  const graph = (t: number, values: number[]): number[] => [t, ...values];
  const truth = isOwn || !trial ? [] : trial.checkpoints.map((t) => graph(t, trial.data.f(t)));
  if (!isOwn) board.frame(truth, false);
  traces = [{ points: truth, token: 'rule', width: 7 }, ...comparison.run(trial)];
  board.draw(
    traces,
    isOwn || !trial ? own : trial.data.points.map((values, i) => graph(trial.data.parameters[i], values)),
  );

  for (const slider of functionSliders) slider.show(!isOwn);
  for (const button of ownButtons) button.show(isOwn);
  sourceMenu.updateDisplay();
  byId('error-title').textContent = isOwn ? 'Distance from each point' : 'Error along the function';
  byId('convergence-title').textContent = isOwn
    ? 'Largest distance, when fitted to fewer of the points'
    : 'Largest error, as the samples grow';
  byId('hint').textContent =
    `${isOwn ? `${plural(own.length, 'point')}. ` : ''}Click to add a point, drag to sketch with the streaming fitter, or drop a point file.`;
}

function openFile(bytes: Uint8Array, name: string): void {
  const { points, warnings } = readPoints(bytes, { name });
  if (points.length < 2 || points.length > MAX_POINTS)
    throw new Error(`${name} has ${plural(points.length, 'point')}; this page takes 2 to ${MAX_POINTS}.`);
  const planar = points.map((point, i) => (point.length > 1 ? point.slice(0, 2) : [i, point[0]]));
  own = planar.filter((point, i) => i === 0 || distance(point, planar[i - 1]) > 0);
  const repeats = planar.length - own.length;
  notifyWarnings([
    ...warnings,
    ...(points[0].length > 2 ? ['Only the first two columns are shown.'] : []),
    ...(repeats > 0 ? [`Merged ${plural(repeats, 'repeated point')}.`] : []),
  ]);
  settings.source = OWN;
  board.frame(own, true);
  update();
}

sourceMenu.onChange((source: string) => {
  if (source === OWN) board.frame(own.length > 1 ? own : BLANK_CORNERS, true);
});
board.canvas.onpointerdown = (event: PointerEvent): void => {
  if (event.button !== 0 || !event.isPrimary) return;
  if (settings.source !== OWN) sourceMenu.setValue(OWN);
  board.canvas.setPointerCapture(event.pointerId);
  stroke = new Stroke(board, settings.degree);
  stroke.add(event);
};
board.canvas.onpointermove = (event: PointerEvent): void => {
  if (!stroke || !event.isPrimary) return;
  stroke.add(event);
  board.draw([...traces, ...stroke.traces], [...own, ...stroke.points]);
};
board.canvas.onlostpointercapture = (): void => {
  const last = own.at(-1);
  own.push(...(stroke?.points ?? []).filter((point, i) => i > 0 || !last || distance(point, last) > 0));
  stroke = undefined;
  attempt(update);
};
acceptDrops(openFile);
update();
