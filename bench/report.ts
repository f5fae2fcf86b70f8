import type { Timing } from './measure.js';

/** One ratio, and the least or the most that it should be. */
export interface Goal {
  readonly label: string;
  readonly ratio: number;
  readonly least?: number;
  readonly most?: number;
}

export interface Section {
  readonly title: string;
  readonly timings?: readonly Timing[];
  readonly goals?: readonly Goal[];
  /** Printed in place of the timings, which still go into the JSON. */
  readonly table?: readonly (readonly string[])[];
  readonly notes?: readonly string[];
}

export interface SuiteOptions {
  /** Whether to run the sweep's slowest cells too. */
  readonly full: boolean;
}

export type Suite = (options: SuiteOptions) => AsyncGenerator<Section>;

export function atLeast(least: number, ours: Timing, theirs: Timing): Goal {
  return { label: `${ours.name} ÷ ${theirs.name}`, ratio: ours.perSecond / theirs.perSecond, least };
}

export function isMet({ ratio, least = -Infinity, most = Infinity }: Goal): boolean {
  return ratio >= least && ratio <= most;
}

export function figure(value: number): string {
  return Number(value.toPrecision(3)).toLocaleString('en', { maximumSignificantDigits: 3 });
}

export function formatSection({ title, timings = [], goals = [], table, notes = [] }: Section): string {
  const timingRows = timings.map(({ name, perSecond, milliseconds, spread }) => [
    name,
    figure(perSecond / 1e6),
    figure(milliseconds),
    `±${Math.round(100 * spread)}%`,
  ]);
  const rows = table ?? (timingRows.length > 0 ? [['', 'million/s', 'ms', 'spread'], ...timingRows] : []);
  return [`## ${title}`, formatTable(rows), formatGoals(goals), ...notes].filter(Boolean).join('\n\n');
}

export function formatGoals(goals: readonly Goal[]): string {
  const target = ({ least, most }: Goal): string => (least === undefined ? `≤ ${most}` : `≥ ${least}`);
  return formatTable(
    goals.map((goal) => [goal.label, figure(goal.ratio), target(goal), isMet(goal) ? 'met' : 'MISSED']),
  );
}

function formatTable(rows: readonly (readonly string[])[]): string {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column].length));
  const pad = (cell: string, column: number): string => (column ? cell.padStart(width(column)) : cell.padEnd(width(0)));
  return rows.map((row) => row.map(pad).join('  ')).join('\n');
}
