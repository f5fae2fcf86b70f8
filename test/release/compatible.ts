// Compiles only while the built package keeps the API of release 0.1.0. An error names what was lost.
import * as core from 'deboor';
import * as gpu from 'deboor/gpu';
import * as io from 'deboor/io';
import * as three from 'deboor/three';
import type { Arguments, Bases, Classes, CoreValues, GpuValues, IoValues, Results, ThreeValues } from './api-0.1.0.js';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
type KeysOf<T> = T extends unknown ? keyof T : never;
type Field<T, Key> = T extends unknown ? (Key extends keyof T ? T[Key] : never) : never;
type IsWritable<T, Key extends keyof T> = Same<Pick<T, Key>, { -readonly [K in keyof Pick<T, Key>]: T[K] }>;
/** Gives a function's parameters and result, and an array's items, names to be compared by. */
type Signature<T> = T extends (...given: infer Given) => infer Result
  ? Omit<Required<Given>, keyof unknown[]> & { result: Awaited<Result> }
  : T extends new (
        ...given: infer Given
      ) => unknown
    ? Omit<Required<Given>, keyof unknown[]>
    : T extends readonly (infer Item)[]
      ? { item: Item }
      : T;

/** The paths of what assignability overlooks: lost optional fields and parameters, down to four levels. */
type Lost<Old, New, Path extends string = ''> = Path extends `${string}.${string}.${string}.${string}.${string}`
  ? never
  : Same<Old, New> extends true
    ? never
    : LostFields<Signature<NonNullable<Old>>, Signature<NonNullable<New>>, Path>;

type LostFields<Old, New, Path extends string> = Old extends object
  ? {
      [Key in keyof Old & string]: Key extends KeysOf<New>
        ? Lost<Old[Key], Field<New, Key>, `${Path}.${Key}`>
        : `${Path}.${Key}`;
    }[keyof Old & string]
  : never;

/** The fields that were made read-only. */
type Locked<Old, New> = {
  [Key in keyof Old & keyof New]: [IsWritable<Old, Key>, IsWritable<New, Key>] extends [true, false] ? Key : never;
}[keyof Old & keyof New];

type Pairs<T> = Record<keyof T, [unknown, unknown]>;
type Released<T extends Pairs<T>> = { [Name in keyof T]: T[Name][0] };
type Today<T extends Pairs<T>> = { [Name in keyof T]: T[Name][1] };

/** Compiles only for `never`, and shows anything else. */
declare function none<_ extends never>(): void;
declare function some<T>(): T;

const values = { core, gpu, io, three };
type Values = { core: CoreValues; gpu: GpuValues; io: IoValues; three: ThreeValues };
values satisfies Values;
some<Today<Classes>>() satisfies Released<Classes>;
some<Today<Bases>>() satisfies Released<Bases>;
some<Today<Results>>() satisfies Released<Results>;
some<Released<Arguments>>() satisfies Today<Arguments>;

none<Lost<CoreValues & GpuValues & IoValues & ThreeValues, typeof core & typeof gpu & typeof io & typeof three>>();
none<Lost<Released<Classes & Results & Arguments>, Today<Classes & Results & Arguments>>>();
none<{ [Name in keyof Classes]: Locked<Classes[Name][0], Classes[Name][1]> }[keyof Classes]>();

// @ts-expect-error: a lost option is found
none<Lost<{ f: (options?: { a?: 1; b?: 1 }) => void }, { f: (options?: { a?: 1 }) => void }>>();
// @ts-expect-error: so is a lost parameter
none<Lost<{ f: (a: 1, b?: 1) => void }, { f: (a: 1) => void }>>();
// @ts-expect-error: and a field made read-only
none<Locked<{ a: 1 }, { readonly a: 1 }>>();
