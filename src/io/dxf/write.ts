import { DeboorError } from '../../core/errors.js';
import { isClosed } from '../../geometry/closed.js';
import { clamp } from '../../refine/cut.js';
import { elevateDegree } from '../../refine/elevate.js';
import { checkCurvesOnly, type Drawing, type DrawingCurve } from '../drawing.js';
import { APPLICATION, labelGroups, layerName } from './labels.js';
import { UNITS } from './units.js';

const FLAG = { closed: 1 | 2, rational: 4, planar: 8 };
const SPACES = ['*Model_Space', '*Paper_Space'];

/** R2007, the first version in UTF-8, with the tables, blocks and handles that AutoCAD insists on. */
export function writeDxf(drawing: Drawing): string {
  checkCurvesOnly(drawing, 'DXF');
  const { curves, unit } = drawing;
  const unitCode = UNITS.indexOf(unit);
  if (unitCode < 0)
    throw new DeboorError(
      'UNSUPPORTED',
      `DXF has no unit ${JSON.stringify(unit)}; it has ${UNITS.slice(1).join(', ')}.`,
    );
  const out = new GroupWriter();

  out.section('CLASSES', () => {});
  let owners: string[] = [];
  out.section('TABLES', () => {
    const layers = new Map(
      ['0', ...curves.map(({ layer }) => layerName(layer))].map((name) => [name.toUpperCase(), name]),
    );
    out.table('VPORT', 'Viewport', []);
    out.table('LTYPE', 'Linetype', ['ByBlock', 'ByLayer', 'Continuous'], [3, '', 72, 65, 73, 0, 40, 0]);
    out.table('LAYER', 'Layer', [...layers.values()], [62, 7, 6, 'Continuous', 370, -3, 390, 'F']);
    out.table('STYLE', 'TextStyle', ['Standard'], [40, 0, 41, 1, 50, 0, 71, 0, 42, 2.5, 3, 'txt', 4, '']);
    out.table('VIEW', 'View', []);
    out.table('UCS', 'UCS', []);
    out.table('APPID', 'RegApp', ['ACAD', APPLICATION]);
    out.table('DIMSTYLE', 'DimStyle', ['Standard']);
    owners = out.table('BLOCK_RECORD', 'Block', SPACES);
  });
  out.section('BLOCKS', () => {
    for (const [index, name] of SPACES.entries()) {
      out.entity('BLOCK', owners[index], '0', 'AcDbBlockBegin', 2, name, 70, 0, 10, 0, 20, 0, 30, 0, 3, name, 1, '');
      out.entity('ENDBLK', owners[index], '0', 'AcDbBlockEnd');
    }
  });
  out.section('ENTITIES', () => {
    for (const curve of curves) writeSpline(out, owners[0], curve);
  });
  out.section('OBJECTS', () => {
    const dictionary = (handle: string, owner: string, ...entries: Group[]): void =>
      out.add(0, 'DICTIONARY', 5, handle, 330, owner, 100, 'AcDbDictionary', ...entries);
    dictionary('C', '0', 3, 'ACAD_GROUP', 350, 'D', 3, 'ACAD_PLOTSTYLENAME', 350, 'E');
    dictionary('D', 'C');
    out.add(0, 'ACDBDICTIONARYWDFLT', 5, 'E', 330, 'C', 100, 'AcDbDictionary', 3, 'Normal', 350, 'F');
    out.add(100, 'AcDbDictionaryWithDefault', 340, 'F');
    out.add(0, 'ACDBPLACEHOLDER', 5, 'F', 330, 'E');
  });
  out.add(0, 'EOF');

  const head = new GroupWriter();
  head.section('HEADER', () => {
    head.add(9, '$ACADVER', 1, 'AC1021');
    head.add(9, '$DWGCODEPAGE', 3, 'ANSI_1252');
    head.add(9, '$INSUNITS', 70, unitCode);
    head.add(9, '$HANDSEED', 5, out.newHandle());
  });
  return head.text + out.text;
}

function writeSpline(out: GroupWriter, owner: string, curve: DrawingCurve): void {
  const spline = elevateDegree(clamp(curve.spline), curve.spline.degree === 0 ? 1 : 0);
  const { degree, dimension, knots, points, weights, basis } = spline;
  const height = (i: number): number => (dimension === 3 ? points[3 * i + 2] : 0);
  const isPlanar = dimension === 2 || points.every((value, at) => at % 3 < 2 || value === points[2]);
  const flags = (isClosed(spline) ? FLAG.closed : 0) | (weights ? FLAG.rational : 0) | (isPlanar ? FLAG.planar : 0);
  out.entity('SPLINE', owner, layerName(curve.layer), 'AcDbSpline', ...(isPlanar ? [210, 0, 220, 0, 230, 1] : []));
  out.add(70, flags, 71, degree, 72, knots.length, 73, basis.size, 74, 0, 42, 1e-10, 43, 1e-10);
  for (const knot of knots) out.add(40, knot);
  for (const weight of weights ?? []) out.add(41, weight);
  for (let i = 0; i < basis.size; i++) out.add(10, points[i * dimension], 20, points[i * dimension + 1], 30, height(i));
  for (const group of labelGroups(curve)) out.add(...group);
}

/** A code, or the value after it. */
type Group = number | string;

class GroupWriter {
  text = '';
  private handles = 0x20;

  newHandle(): string {
    return (this.handles++).toString(16).toUpperCase();
  }

  add(...groups: Group[]): void {
    for (let i = 0; i < groups.length; i += 2) this.text += `${String(groups[i]).padStart(3)}\n${groups[i + 1]}\n`;
  }

  section(name: string, body: () => void): void {
    this.add(0, 'SECTION', 2, name);
    body();
    this.add(0, 'ENDSEC');
  }

  /** Returns the entries' handles. */
  table(type: string, className: string, names: readonly string[], groups: Group[] = []): string[] {
    const owner = this.newHandle();
    const isDimStyle = type === 'DIMSTYLE';
    this.add(0, 'TABLE', 2, type, 5, owner, 330, '0', 100, 'AcDbSymbolTable', 70, names.length);
    if (isDimStyle) this.add(100, 'AcDbDimStyleTable');
    const handles = names.map((name) => {
      const handle = this.newHandle();
      this.add(0, type, isDimStyle ? 105 : 5, handle, 330, owner, 100, 'AcDbSymbolTableRecord');
      this.add(100, `AcDb${className}TableRecord`, 2, name, 70, 0, ...groups);
      return handle;
    });
    this.add(0, 'ENDTAB');
    return handles;
  }

  entity(type: string, owner: string, layer: string, className: string, ...groups: Group[]): void {
    this.add(0, type, 5, this.newHandle(), 330, owner, 100, 'AcDbEntity', 8, layer, 100, className, ...groups);
  }
}
