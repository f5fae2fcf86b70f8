// Joins the files of shaders/ into kernels, under the constants that specialise them.
import double from '../../../shaders/double.wgsl?raw';
import coxDeBoor from '../../../shaders/evaluate/cox-de-boor.wgsl?raw';
import curveQuotient from '../../../shaders/evaluate/curve-quotient.wgsl?raw';
import curveSum from '../../../shaders/evaluate/curve-sum.wgsl?raw';
import curveTriangle from '../../../shaders/evaluate/curve-triangle.wgsl?raw';
import knots from '../../../shaders/evaluate/knots.wgsl?raw';
import storePoint from '../../../shaders/evaluate/store-point.wgsl?raw';
import tabulation from '../../../shaders/evaluate/tabulation.wgsl?raw';
import curveFunction from '../../../shaders/locate/function.wgsl?raw';
import list from '../../../shaders/locate/list.wgsl?raw';
import parameterF32 from '../../../shaders/locate/parameter-f32.wgsl?raw';
import parametersBuffer from '../../../shaders/locate/parameters-buffer.wgsl?raw';
import parametersF64 from '../../../shaders/locate/parameters-f64.wgsl?raw';
import runs from '../../../shaders/locate/runs.wgsl?raw';
import search from '../../../shaders/locate/search.wgsl?raw';
import tile from '../../../shaders/locate/tile.wgsl?raw';
import page from '../../../shaders/page.wgsl?raw';
import derivatives from '../../../shaders/records/derivatives.wgsl?raw';
import knotRows from '../../../shaders/records/knots.wgsl?raw';
import piece from '../../../shaders/records/piece.wgsl?raw';
import points from '../../../shaders/records/points.wgsl?raw';
import positions from '../../../shaders/records/positions.wgsl?raw';
import repeat from '../../../shaders/records/repeat.wgsl?raw';
import softFloat from '../../../shaders/records/soft-float.wgsl?raw';
import span from '../../../shaders/records/span.wgsl?raw';
import type { Kernel } from '../device/context.js';
import { type Constants, joinShaders } from '../device/join-shaders.js';
import type { Tuning } from '../device/tuning.js';
import { unroll } from '../device/unroll.js';
import type { Variant } from '../plan/variant.js';

/** How coordinates reach the kernel that makes records of them. */
export interface PointFormat {
  readonly isF64: boolean;
  /** Whether the kernel must take the origin from them. */
  readonly subtracts: boolean;
}

const METHODS = {
  triangle: [knots, curveTriangle, storePoint],
  sum: [knots, coxDeBoor, curveSum, storePoint],
  quotient: [knots, coxDeBoor, curveQuotient, storePoint],
  tabulation: [knots, coxDeBoor, tabulation],
};

const LOCATORS = {
  runs: [runs],
  list: [double, search, parametersF64, list],
  buffer: [double, search, parameterF32, parametersBuffer, list],
};

const RECORDS = [page, double, softFloat, piece, span];

/** Past this degree unrolled code takes seconds to compile, and no longer fits in registers. */
const MAX_UNROLLED_DEGREE = 15;

/** The kernel that evaluates samples from records. */
export function sampleKernel(variant: Variant, { workgroupSize: WORKGROUP_SIZE }: Tuning): Kernel {
  const { locator, method } = variant;
  const constants = { ...sampleConstants(variant), WORKGROUP_SIZE, RUN_WORDS: variant.runWords };
  return {
    key: `${locator} ${method} ${Object.values(constants)}`,
    code: () => unrolled(variant, joinShaders(constants, [page, ...METHODS[method], ...LOCATORS[locator], tile])),
  };
}

/** The kernel that makes the knot rows of records, if they have any. Like the next, it serves every degree. */
export function knotKernel({ method, knotRows: rows }: Variant, tuning: Tuning): Kernel | undefined {
  const TABULATES = method === 'tabulation';
  return TABULATES || rows > 0 ? plainKernel('knots', { TABULATES }, [...RECORDS, knotRows], tuning) : undefined;
}

/** The kernel that makes the point rows of records. */
export function pointKernel(variant: Variant, { isF64, subtracts }: PointFormat, tuning: Tuning): Kernel {
  const { derivative, rational: RATIONAL, fades } = variant;
  return derivative > 0
    ? plainKernel('derivatives', { RATIONAL, F64_POINTS: isF64 }, [...RECORDS, points, derivatives], tuning)
    : plainKernel(
        'positions',
        { RATIONAL, SUBTRACTS: subtracts, FADES: fades },
        [...RECORDS, points, positions],
        tuning,
      );
}

export function repeatKernel(tuning: Tuning): Kernel {
  return plainKernel('repeat', {}, [page, piece, repeat], tuning);
}

/** A function `name(t)` for a caller's shader. Every other declaration is prefixed, so that none can clash. */
export function functionCode(variant: Variant, name: string, group: number, binding: number): string {
  const method = METHODS[variant.method].filter((file) => file !== storePoint);
  const files = [...method, double, search, parameterF32, curveFunction];
  const code = unrolled(variant, joinShaders(sampleConstants(variant), files))
    .replace(/\/\/.*/g, '')
    .replace(/\brecords\b/g, 'table')
    .replace(/@group\(0\) @binding\(\d\)/, `@group(${group}) @binding(${binding})`);
  const declared = [...code.matchAll(/^(?:fn|const|struct|alias|.*var<[^>]+>) (\w+)/gm)].map(([, own]) => own);
  const prefixed = code.replace(new RegExp(`\\b(${declared.join('|')})\\b`, 'g'), `${name}_$1`);
  const type = variant.width === 1 ? 'f32' : `vec${variant.width}f`;
  return `${prefixed}\nfn ${name}(t: f32) -> ${type} { return ${name}_evaluate(t).${'xyzw'.slice(0, variant.width)}; }\n`;
}

function sampleConstants({ method, degree, width, derivative, rational, fades, recordRows }: Variant): Constants {
  const tabulates = method === 'tabulation';
  return {
    DEGREE: degree,
    WIDTH: width,
    DERIVATIVE: tabulates || rational ? derivative : 0,
    RATIONAL: rational,
    SHIFTS: tabulates && fades,
    RECORD_ROWS: recordRows,
  };
}

function unrolled({ degree: DEGREE, width: WIDTH }: Variant, code: string): string {
  return unroll(code, DEGREE <= MAX_UNROLLED_DEGREE ? { DEGREE, WIDTH } : { WIDTH });
}

function plainKernel(name: string, constants: Constants, files: readonly string[], tuning: Tuning): Kernel {
  return {
    key: `${name} ${Object.values(constants)}`,
    code: () => joinShaders({ ...constants, WORKGROUP_SIZE: tuning.workgroupSize }, files),
  };
}
