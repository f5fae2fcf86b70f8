import { checkChoice } from '../../core/check.js';
import { DeboorError, show } from '../../core/errors.js';
import { warnOfMisspeltKeys } from '../../core/fields.js';
import { decodeText, type FileContent, invalidFile, type ReadOptions, withFileName } from '../text.js';
import { fromLednicer } from './airfoil.js';
import { type DecimalMark, decimalMarkOf, isNumeric, parseNumber } from './numbers.js';
import { DELIMITERS, delimiterOf, type Row, splitRows } from './rows.js';

export interface ReadPointsOptions extends ReadOptions {
  /** What parts the columns. A space stands for any white space. Default: told from the content. */
  delimiter?: (typeof DELIMITERS)[number];
  /** Default: told from the content. */
  decimal?: DecimalMark;
  /** The columns to take, by index from 0 or by heading. Default: those headed x, y and z, or else all with numbers. */
  columns?: readonly (number | string)[];
}

export interface PointTable {
  points: number[][];
  warnings: string[];
}

const SURVEYED_ROWS = 1000;
const LIKE_A_NUMBER = /^\P{L}?\P{L}?\p{Nd}|[.,]\p{Nd}/u;
/** What programs write where a number is missing. */
const NOT_A_NUMBER = /^([+-]?(nan|inf(inity)?)|n\/?a|null|#.*)$/i;

/** The points of a CSV, TSV or space-separated file, or of a Selig or Lednicer airfoil. A row that can't be read is an error. */
export function readPoints(content: FileContent, options: ReadPointsOptions = {}): PointTable {
  warnOfMisspeltKeys(options, ['name', 'delimiter', 'decimal', 'columns']);
  return withFileName(options, () => {
    // A DOS file may end in Ctrl-Z.
    const text = decodeText(content)
      .replace(/\r+\n?/g, '\n')
      .replaceAll('\x1a', '');
    const delimiter =
      options.delimiter === undefined
        ? options.decimal === ',' && !/[\t;|"]/.test(text)
          ? ' '
          : delimiterOf(text)
        : checkChoice(options.delimiter, 'delimiter', DELIMITERS);
    const all = splitRows(text, delimiter);
    const { width, numeric } = usualShape(all);
    const isData = ({ fields }: Row): boolean => {
      const lead = fields[numeric[0]] ?? '';
      const looksDamaged = NOT_A_NUMBER.test(lead) || isNumeric(lead) || (lead === '' && fields.some(isNumeric));
      return (
        numeric.every((column) => isNumeric(fields[column] ?? '')) ||
        (looksDamaged && fields.length <= width) ||
        isMistyped(fields, numeric, width)
      );
    };
    const isCount = (row: Row, index: number): boolean =>
      width > 1 && row.fields.length === 1 && Number(row.fields[0]) === all.length - index - 1;
    const start = all.findIndex((row, index) => isData(row) && !isCount(row, index));
    const [above, rows] = [all.slice(0, start), all.slice(start)];
    const warnings = above
      .filter(({ fields }) => fields.some((field) => LIKE_A_NUMBER.test(field)))
      .map(({ line }) => `Line ${line} was taken for a title.`);
    const header = above.findLast(({ fields }) => fields.length === width)?.fields;
    if (options.delimiter === undefined && delimiter === ',') checkNotDecimalCommas(above, rows, width);
    const columns = chooseColumns(options.columns, header, numeric);
    for (let column = 0; column < width && !options.columns; column++) {
      const isUsed = columns.includes(column) || rows.every(({ fields }) => !fields[column]);
      if (!isUsed) warnings.push(`Column ${header ? show(header[column]) : column + 1} was left out.`);
    }

    const mark =
      options.decimal === undefined
        ? decimalMarkOf(rows, columns, delimiter)
        : checkChoice(options.decimal, 'decimal', ['.', ',']);
    const points = rows.map(({ line, fields }) => {
      if (fields.slice(width).some(isNumeric))
        throw invalidFile(`Line ${line} has ${fields.length} columns, where the others have ${width}.`);
      return columns.map((column) => {
        const value = parseNumber(fields[column] ?? '', mark);
        if (Number.isFinite(value)) return value;
        throw invalidFile(
          `Line ${line} has ${fields[column] ? show(fields[column]) : 'nothing'} in column ${column + 1}, where a number should be.`,
        );
      });
    });
    return { points: fromLednicer(rows, points, warnings) ?? points, warnings };
  });
}

/** How many columns most rows have, and which of them hold numbers. */
function usualShape(rows: readonly Row[]): { width: number; numeric: number[] } {
  const surveyed = rows.filter(({ fields }) => fields.some(isNumeric)).slice(0, SURVEYED_ROWS);
  if (surveyed.length === 0)
    throw invalidFile('The file holds no numbers. If it has an unusual delimiter or decimal mark, set those.');
  const tally = new Map<number, number>();
  for (const { fields } of surveyed) tally.set(fields.length, (tally.get(fields.length) ?? 0) + 1);
  const [width] = [...tally].reduce((best, entry) => (entry[1] >= best[1] ? entry : best));
  const usual = surveyed.filter(({ fields }) => fields.length === width);
  const share = (column: number): number =>
    usual.filter(({ fields }) => isNumeric(fields[column])).length / usual.length;
  const numeric = [...usual[0].fields.keys()].filter((column) => share(column) >= 0.5);
  if (numeric.length === 0) throw invalidFile(`No column holds numbers throughout, from line ${usual[0].line} on.`);
  return { width, numeric };
}

/** A first row such as "O.5, 2" is a damaged point. A title such as "NACA 4412" has no digit in its words. */
function isMistyped(fields: readonly string[], numeric: readonly number[], width: number): boolean {
  const cells = numeric.map((column) => fields[column] ?? '');
  return fields.length === width && cells.every((cell) => LIKE_A_NUMBER.test(cell));
}

/** Twice as many columns of digits as headings: the commas may be decimal marks. */
function checkNotDecimalCommas(above: readonly Row[], rows: readonly Row[], width: number): void {
  const headings = above.at(-1)?.fields;
  const looksSplit = ({ fields }: Row): boolean =>
    fields.every((field, i) => (i % 2 ? /^\d+$/ : /^[+-]?\d+$/).test(field));
  if (headings?.length !== width / 2 || !headings.every((heading) => heading.length <= 2) || !rows.every(looksSplit))
    return;
  throw invalidFile(
    `Line ${rows[0].line} has ${width} fields under ${width / 2} headings, so its commas may mark decimals; set delimiter, or decimal.`,
  );
}

function chooseColumns(
  wanted: ReadPointsOptions['columns'],
  header: readonly string[] | undefined,
  numeric: number[],
): number[] {
  const headed = (name: string): number =>
    header?.findIndex((heading) => heading.toLowerCase() === name.toLowerCase()) ?? -1;
  if (wanted === undefined) {
    const axes = ['x', 'y', 'z'].map(
      (axis) => header?.findIndex((heading) => new RegExp(`^${axis}($|\\s*[([])`, 'i').test(heading)) ?? -1,
    );
    return axes[0] >= 0 && axes[1] >= 0 ? axes.filter((column) => column >= 0) : numeric;
  }
  if (!Array.isArray(wanted) || wanted.length === 0)
    throw new DeboorError('INVALID_OPTION', `columns is ${show(wanted)}; pass a list of indices or headings.`);
  return wanted.map((column) => {
    const index = typeof column === 'string' ? headed(column) : column;
    if (Number.isInteger(index) && index >= 0) return index;
    throw new DeboorError(
      'INVALID_OPTION',
      `columns has ${show(column)}; the file's headings are ${header?.join(', ') ?? 'missing'}.`,
    );
  });
}
