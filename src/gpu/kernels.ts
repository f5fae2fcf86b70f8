import coxDeBoor from '../../shaders/cox-de-boor.wgsl?raw';
import curveQuotient from '../../shaders/curve-quotient.wgsl?raw';
import curveSum from '../../shaders/curve-sum.wgsl?raw';
import curveTriangle from '../../shaders/curve-triangle.wgsl?raw';
import evaluate from '../../shaders/evaluate.wgsl?raw';
import knots from '../../shaders/knots.wgsl?raw';
import locate from '../../shaders/locate.wgsl?raw';
import parameterF32 from '../../shaders/parameter-f32.wgsl?raw';
import parametersBuffer from '../../shaders/parameters-buffer.wgsl?raw';
import parametersF64 from '../../shaders/parameters-f64.wgsl?raw';
import scattered from '../../shaders/scattered.wgsl?raw';
import storePoint from '../../shaders/store-point.wgsl?raw';
import tabulation from '../../shaders/tabulation.wgsl?raw';
import tiles from '../../shaders/tiles.wgsl?raw';
import { unroll } from './device/unroll.js';

/** What a kernel computes at a sample. */
export interface Formula {
  readonly method: 'triangle' | 'sum' | 'quotient' | 'tabulation';
  readonly degree: number;
  /** Floats written a sample. */
  readonly width: number;
  /** The order that the kernel itself must take. A plain curve's derivative arrives as a curve, with 0 here. */
  readonly derivative: number;
  readonly rational: boolean;
  /** Whether a tabulation can reach the outer knots. */
  readonly shifts: boolean;
}

/** One specialised kernel. */
export interface Variant {
  readonly formula: Formula;
  readonly driver: keyof typeof DRIVERS;
  /** Threads that share a work item. */
  readonly lanes: number;
}

export const BINDING = { table: 0, items: 1, output: 2, parameters: 3, first: 4 } as const;

const METHODS = {
  triangle: [knots, curveTriangle],
  sum: [knots, coxDeBoor, curveSum],
  quotient: [knots, coxDeBoor, curveQuotient],
  tabulation: [knots, coxDeBoor, tabulation],
};

const DRIVERS = {
  tiles: [tiles],
  scattered: [locate, parametersF64, scattered],
  buffer: [locate, parameterF32, parametersBuffer, scattered],
};

/** Past this degree unrolled code takes seconds to compile, and no longer fits in registers. */
const MAX_UNROLLED_DEGREE = 15;

/** What one sample adds to an output index: points are indexed by the float, and tabulations by the sample. */
export function strideOf({ method, width }: Formula): number {
  return method === 'tabulation' ? 1 : width;
}

export function variantKey({ formula, driver, lanes }: Variant): string {
  const { method, degree, width, derivative, rational, shifts } = formula;
  return `${driver}/${lanes} ${method} ${degree} ${width} ${derivative} ${rational} ${shifts}`;
}

export function kernelCode({ formula, driver, lanes }: Variant, workgroupSize: number): string {
  const store = formula.method === 'tabulation' ? [] : [storePoint];
  const sizes = `const WORKGROUP_SIZE = ${workgroupSize};\nconst LANES = ${lanes};\nconst STRIDE = ${strideOf(formula)};`;
  return specialise(formula, [...store, sizes, ...DRIVERS[driver]]);
}

/** A function `name(t)` for a caller's shader. Every other declaration is prefixed, so that none can clash. */
export function functionCode(formula: Formula, name: string, group: number, binding: number): string {
  const code = specialise(formula, [locate, parameterF32, evaluate])
    .replace(/\/\/.*/g, '')
    .replace('@group(0) @binding(0)', `@group(${group}) @binding(${binding})`);
  const declared = [...code.matchAll(/^(?:fn|const|struct|alias|.*var<[^>]+>) (\w+)/gm)].map(([, own]) => own);
  const prefixed = code.replace(new RegExp(`\\b(${declared.join('|')})\\b`, 'g'), `${name}_$1`);
  const type = formula.width === 1 ? 'f32' : `vec${formula.width}f`;
  return `${prefixed}\nfn ${name}(t: f32) -> ${type} { return ${name}_evaluate(t).${'xyzw'.slice(0, formula.width)}; }\n`;
}

/** The formula's code, followed by `callers`. */
function specialise(formula: Formula, callers: readonly string[]): string {
  const { method, degree: DEGREE, width: WIDTH, derivative: DERIVATIVE, rational: RATIONAL, shifts: SHIFTS } = formula;
  const constants = Object.entries({ DEGREE, WIDTH, DERIVATIVE, RATIONAL, SHIFTS });
  const declarations = constants.map(([name, value]) => `const ${name} = ${value};`);
  const code = [...declarations, ...METHODS[method], ...callers].join('\n');
  return unroll(code, DEGREE <= MAX_UNROLLED_DEGREE ? { DEGREE, WIDTH } : { WIDTH });
}
