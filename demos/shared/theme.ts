import { readStored, writeStored } from './dom.js';

export type Token =
  | 'paper'
  | 'panel'
  | 'rule'
  | 'grid'
  | 'ink'
  | 'faint'
  | 'curve'
  | 'accent'
  | 'warm'
  | 'good'
  | 'bad'
  | 'violet'
  | 'teal';

const KEY = 'deboor.theme';
const root = document.documentElement;
const system = matchMedia('(prefers-color-scheme: dark)');
const changes = new EventTarget();
const colors = new Map<Token, string>();

function apply(theme = readStored(KEY) ?? (system.matches ? 'dark' : 'light')): void {
  root.dataset.theme = theme;
  colors.clear();
  changes.dispatchEvent(new Event('change'));
}

apply();
system.addEventListener('change', () => apply());

export function toggleTheme(): void {
  const theme = root.dataset.theme === 'dark' ? 'light' : 'dark';
  writeStored(KEY, theme);
  apply(theme);
}

/** A colour of style.css, for what is drawn on a canvas. */
export function color(token: Token): string {
  const value = colors.get(token) || getComputedStyle(root).getPropertyValue(`--${token}`).trim();
  colors.set(token, value);
  return value;
}

export function onThemeChange(listener: () => void, signal?: AbortSignal): void {
  changes.addEventListener('change', listener, { signal });
}
