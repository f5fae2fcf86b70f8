import { readdirSync } from 'node:fs';
import { arcLength, evaluate, transform, withDomain } from 'deboor';
import { readDrawing, readPoints, writeDrawing } from 'deboor/io';
import { expect, test } from 'vitest';
import { range } from '../support/curves.js';
import { expectClose, expectError } from '../support/expect.js';
import { describeSamples, sample, samplePath } from '../support/samples.js';
import { expectSameCurve } from '../support/shape.js';

const splinesOf = (name) => readDrawing(sample(name)).curves.map(({ spline }) => spline);
const cubicsOf = (name) => splinesOf(`dxf/${name}.dxf`).filter(({ degree }) => degree === 3);

describeSamples('files by other programs', () => {
  test('DXF', () => {
    const fusion = cubicsOf('likely-fusion-121-splines');
    expect([fusion.length, fusion.filter(({ domain }) => domain[0] < 0).length]).toEqual([121, 77]);
    const ring = splinesOf('dxf/likely-rhino-rational-circle.dxf')[0];
    expectClose(
      range(9, (i) => Math.hypot(...withDomain(ring, 0, 9).at(i))),
      range(9, () => 0.756),
      1e-12,
    );
    expect(
      ['librecad-cubics', 'freecad-spline', 'qcad-unused-blocks'].map((name) => splinesOf(`dxf/${name}.dxf`).length),
    ).toEqual([2, 3, 0]);
    expect(cubicsOf('autocad-helix-3d').map(({ basis, dimension }) => [basis.size, dimension])).toEqual([
      [54, 3],
      [46, 3],
    ]);
    expect(cubicsOf('ezdxf-periodic-short-knots')[0]).toMatchObject({ periodic: true, basis: { size: 7 } });
    expect(cubicsOf('autocad-hatch-spline-edge').map(({ domain }) => domain[0].toFixed(3))).toEqual(['2.825', '2.825']);
    expectClose(cubicsOf('ezdxf-fit-only')[0].points.slice(2, 4), [0.430964406271151, 0.569035593728849], 1e-14);
  });

  test('binary equals text', () => {
    const [text, binary] = ['', '-binary'].map((kind) => splinesOf(`dxf/fit-open-closed-r2000${kind}.dxf`));
    expect(binary).toHaveLength(text.length);
    for (const [i, spline] of binary.entries()) expectClose(spline.points, text[i].points, 1e-14);
  });

  test.each([
    ['fit-only-natural-and-periodic', 'fit-open-closed-r2000'],
    ['fit-only-start-tangent', 'start-tangent-only'],
    ['fit-only-both-tangents', 'qcad-blocks-all-kinds'],
  ])('%s rebuilds the curves of %s', (stripped, original) => {
    const shape = (spline) => evaluate(spline, { count: 50 }, { origin: spline.at(spline.domain[0]) });
    for (const spline of cubicsOf(stripped)) {
      const twin = cubicsOf(original).find(
        (other) =>
          Math.abs(arcLength(other) / arcLength(spline) - 1) < 1e-9 &&
          Math.abs(shape(other)[40] - shape(spline)[40]) < 1e-6,
      );
      expectClose(shape(spline), shape(twin), 1e-10);
    }
  });

  test.each([
    ['geomdl-circle', 0.3, [-0.9558615819209039, 0.2937853107344631]],
    ['geomdl-curve3d', 0.3, [22.29895372668559, -15.693229335113262, 3.0744118912477894]],
    ['verb-quarter-circle', 0.5, [Math.SQRT1_2, Math.SQRT1_2, 0]],
    ['tinyspline-issue220', 0.3, [0.3662109375]],
    ['scipy-splprep-e387', 0.3, [0.397365884008038, 0.081840624456578]],
    ['scipy-splrep-padded', 2.5, [6.25]],
  ])('%s', (name, t, expected) => expectClose(splinesOf(`json/${name}.json`)[0].at(t), expected, 1e-13));

  test('surfaces', () => {
    const [x, y, z] = readDrawing(sample('json/geomdl-surface.json')).surfaces[0].surface.at(0.25, 0.4);
    expectClose([Math.hypot(x, y), z], [1, 0.25], 1e-5);
    expect(readDrawing(sample('json/geomdl-surface-multi.json')).surfaces).toHaveLength(3);
  });

  test('point files', () => {
    const read = (name) => readPoints(sample(`points/${name}`)).points;
    expect(['e387.dat', 'n0012.dat', 'e850.dat', 'ex_curve3d.cpt'].map((name) => read(name).length)).toEqual([
      61, 131, 67, 51,
    ]);
    expectError(() => read('naca4412.dat'), 'INVALID_FILE', /Line 2 /);
  });

  test('every drawing survives DXF, and every SVG its own format', () => {
    for (const kind of ['dxf', 'svg']) {
      for (const name of readdirSync(samplePath(kind))) {
        const drawing = readDrawing(sample(`${kind}/${name}`));
        const [viaDxf, viaSvg] = ['dxf', 'svg'].map((format) => readDrawing(writeDrawing(drawing, format)).curves);
        for (const [i, { spline }] of drawing.curves.entries()) {
          expectSameCurve(viaDxf[i].spline, spline, 1e-11);
          if (kind === 'svg')
            expectClose(
              [arcLength(viaSvg[i].spline)],
              [
                arcLength(
                  transform(spline, [
                    [1, 0],
                    [0, 1],
                  ]),
                ),
              ],
              1e-9,
            );
        }
      }
    }
  });
});
