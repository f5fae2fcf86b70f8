import { median } from '../../bench/median.js';
import { byId } from '../shared/dom.js';

/** A figure is the median of the latest frames. */
const WINDOW = 15;
/** The first frames pay for uploads and shaders, and count as loading. */
const WARM_UP = 2;
/** The sizing of the page waits for this many. */
const SETTLED = 7;
const CHORD_INTERVAL_MS = 500;

const milliseconds = (value: number): string =>
  `${Number(value.toPrecision(value < 10 ? 2 : 3)).toLocaleString('en')} ms`;

/** The figures over the stage. */
export class Meters {
  private scripts: number[] = [];
  private frames: number[] = [];
  private drawn = 0;
  private loading = 0;
  private countTimer: number | undefined;

  begin(curves: number, loading: number): void {
    Object.assign(this, { scripts: [], frames: [], drawn: 0, loading });
    clearTimeout(this.countTimer);
    this.countTimer = undefined;
    byId('curves').textContent = curves.toLocaleString('en');
    for (const id of ['chords', 'script', 'frame', 'load']) byId(id).textContent = '–';
  }

  /** Returns the time of a frame, once enough have been drawn to trust it. */
  record(script: number, frame: number, countChords: () => Promise<number>): number | undefined {
    if (this.drawn++ === 0) byId('load').textContent = milliseconds(this.loading + script);
    const kept = this.drawn <= WARM_UP + 1 ? 0 : WINDOW - 1;
    this.scripts = [script, ...this.scripts.slice(0, kept)];
    this.frames = [frame, ...this.frames.slice(0, kept)];
    byId('script').textContent = milliseconds(median(this.scripts));
    byId('frame').textContent = milliseconds(median(this.frames));
    this.countTimer ??= window.setTimeout(() => this.count(countChords), this.drawn === 1 ? 0 : CHORD_INTERVAL_MS);
    return this.drawn >= SETTLED ? median(this.frames) : undefined;
  }

  private async count(countChords: () => Promise<number>): Promise<void> {
    const timer = this.countTimer;
    // It fails only if the lines or their device have gone meanwhile.
    const count = await countChords().catch(() => undefined);
    if (timer !== this.countTimer) return;
    this.countTimer = undefined;
    if (count !== undefined) byId('chords').textContent = count.toLocaleString('en');
  }
}
