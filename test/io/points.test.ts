import { readPoints } from 'deboor/io';
import { expect, test } from 'vitest';
import { expectError } from '../support/expect.js';

const POINTS = [
  [1.5, -2],
  [0.25, 1000],
  [3, 4.125],
];
const CLEAN = '1.5,-2\n0.25,1000\n3,4.125\n';

test.each([
  ['clean', CLEAN],
  ['full-width digits', CLEAN.replace('1.5,-2', '１.５,-２')],
  ['a byte-order mark and CRLF', Buffer.from(`\uFEFFx,y\r\n${CLEAN.replaceAll('\n', '\r\n')}`)],
  ['UTF-16 with tabs', Buffer.from(`\uFEFF${CLEAN.replaceAll(',', '\t')}`, 'utf16le')],
  ['a legacy code page', Buffer.from(`Länge,Höhe\n${CLEAN}`, 'latin1')],
  ['semicolons and decimal commas', 'x;y\n1,5;-2\n0,25;1.000\n3;4,125'],
  ['spaces and decimal commas', ' 1,5  -2\r 0,25 1000\r 3 4,125'],
  ['quoted decimal commas', '"1,5","-2"\n"0,25","1000"\n"3","4,125"'],
  ['quoted thousands', '1.5,-2\n.25,"1,000"\n3,4.125'],
  ['a title, blank rows and comments', `My points, May\n\n"a, b",c\n,\n${CLEAN.replace('\n', ',\n\n# note\n')},,\n`],
  ["Excel's sep line", `sep=|\n${CLEAN.replaceAll(',', '|')}`],
  ['a typographic minus and exponents', '15D-1, \u22122\n+.25, 1E3\n3., 4.125'],
])('%s', (_, content) => expect(readPoints(content)).toEqual({ points: POINTS, warnings: [] }));

test('headings choose the columns, and what is left out is said', () => {
  const text = 'id,label,Y (mm),X (mm)\n1,a,2,3\n2,b,4,5';
  expect(readPoints(text)).toEqual({
    points: [
      [3, 2],
      [5, 4],
    ],
    warnings: ['Column "id" was left out.', 'Column "label" was left out.'],
  });
  expect(readPoints(text, { columns: ['id', 3] }).points).toEqual([
    [1, 3],
    [2, 5],
  ]);
  expect(readPoints('NACA 4412\n1 0\n0 1').warnings).toEqual(['Line 1 was taken for a title.']);
});

test('a Lednicer airfoil comes out in Selig order', () => {
  const { points, warnings } = readPoints('FOIL\n3. 3.\n\n0 0\n.5 .1\n1 0\n\n0 0\n.5 -.1\n1 0');
  expect([points, warnings]).toEqual([
    [
      [1, 0],
      [0.5, 0.1],
      [0, 0],
      [0.5, -0.1],
      [1, 0],
    ],
    ['Line 8 repeats the nose, which is listed once.'],
  ]);
});

test.each([
  ['1,2\n3,oops\n5,6', /Line 2 has "oops" in column 2/],
  ['1,\n3,4\n5,6', /Line 1 has nothing in column 2/],
  ['NaN,NaN\n3,4\n5,6', /Line 1 has "NaN"/],
  ['1.5mm,2mm\n3,4\n5,6', /Line 1 has "1.5mm"/],
  ['O.5,2\n3,4\n5,6', /Line 1 has "O.5"/],
  ['1,2\n3,4,5\n5,6', /Line 2 has 3 columns/],
  ['1,2\n3,4\nTotal,6', /Line 3/],
  ['1,2\n"3,4\n5,6', /Line 2 opens a quote/],
  ['1,234\t5\n2,500\t6', /decimals or thousands; set decimal/],
  ['1,5;2\n1.5;3', /mixed: line 2.*line 1/],
  ['x,y\n1,5,2,5\n3,0,4,25', /set delimiter/],
  ['', /no numbers/],
])('%j is refused', (text, message) => expectError(() => readPoints(text), 'INVALID_FILE', message));

test('the option settles an ambiguous comma', () => {
  expect([',', '.'].map((decimal) => readPoints('1,234\t5\n2,500\t6', { decimal }).points[0][0])).toEqual([
    1.234, 1234,
  ]);
  expect(readPoints('1,5\n2,5', { decimal: ',' }).points).toEqual([[1.5], [2.5]]);
});
