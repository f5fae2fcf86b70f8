import { readDrawing } from 'deboor/io';
import { expect, test } from 'vitest';
import { ARCH, dxf, section } from '../support/dxf.js';
import { expectError } from '../support/expect.js';

const only = (content) => {
  const { curves, warnings } = readDrawing(content);
  expect([curves.length, warnings]).toEqual([1, []]);
  return curves[0];
};

test('a SPLINE keeps its knots and layer, whatever its flags and counts say', () => {
  const { spline, layer } = only(dxf(`${ARCH}|8 Hull|70 1067|72 99|73 1|210 0|220 0|230 0`));
  expect([layer, spline.dimension, spline.periodic, spline.at(0.5)]).toEqual(['Hull', 2, false, [1, 1]]);
});

test('weights may come as a run or with each point, and z makes a curve 3D', () => {
  const head = '0 SPLINE|71 1|40 0|40 0|40 1|40 1';
  const run = only(dxf(`${head}|41 1|41 3|10 0|20 0|30 0|10 4|20 0|30 8`)).spline;
  expect(run.at(0.5)).toEqual([3, 0, 6]);
  expect(only(dxf(`${head}|10 0|20 0|41 1|10 4|20 0|30 8|41 3`)).spline).toEqual(run);
});

test('n + 1 knots mean a periodic spline', () => {
  const { spline } = only(dxf('0 SPLINE|71 2|40 0|40 1|40 2|40 3|10 0|20 0|10 2|20 0|10 0|20 2'));
  expect([spline.periodic, spline.at(0), spline.at(3)]).toEqual([true, [1, 0], [1, 0]]);
});

test('encodings, line endings, padding and comments change nothing', () => {
  const text = dxf(`${ARCH}|8 Größe`, section('HEADER', '9 $INSUNITS|70 4'));
  const expected = readDrawing(text);
  expect([expected.unit, expected.curves[0].layer]).toEqual(['mm', 'Größe']);
  const forms = [
    Buffer.from(`\uFEFF${text}`),
    Buffer.from(`\uFEFF${text}`, 'utf16le'),
    Buffer.from(text, 'utf16le').swap16(),
    Buffer.from(text, 'latin1'),
    new TextEncoder().encode(text).buffer,
    text.replaceAll('\n', '\r'),
    `999\r\nby hand\r\n${text.replaceAll('\n', ' \r\n  ')}`,
    text.replace('ö', '\\U+00F6'),
  ];
  for (const form of forms) expect(readDrawing(form)).toEqual(expected);
});

test('a declared code page is used', () => {
  const text = dxf(`${ARCH}|8 \xd1\xeb\xee\xe9`, section('HEADER', '9 $DWGCODEPAGE|3 ANSI_1251'));
  expect(only(Buffer.from(text, 'latin1')).layer).toBe('Слой');
});

test('a bad entity becomes a warning with its line, and what is left out is counted', () => {
  const { curves, warnings } = readDrawing(dxf(`${ARCH.replace('10 1', '10 one')}|${ARCH}|0 TEXT|0 TEXT`));
  expect(curves).toHaveLength(1);
  expect(warnings).toEqual([expect.stringMatching(/SPLINE at line 6.*"one"/), expect.stringMatching(/2 TEXT/)]);
});

test('a damaged file is an error that says where', () => {
  expectError(
    () => readDrawing(dxf(ARCH).slice(0, 60), { name: 'a.dxf' }),
    'INVALID_FILE',
    /a\.dxf: .*line 6.*cut short/,
  );
  expectError(() => readDrawing(dxf(ARCH).replace('71', 'x')), 'INVALID_FILE', /Line 7 is "x"/);
  expectError(() => readDrawing('hello'), 'INVALID_FILE');
  expectError(() => readDrawing(5), 'INVALID_ARGUMENT');
});
