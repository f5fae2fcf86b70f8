/** By the value of $INSUNITS. */
export const UNITS: readonly (string | undefined)[] = [
  undefined,
  ...'in ft mi mm cm m km µin mil yd Å nm µm dm dam hm Gm au ly pc us-ft us-in us-yd us-mi'.split(' '),
];
