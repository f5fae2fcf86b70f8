export type Constants = Readonly<Record<string, number | boolean>>;

/** WGSL files as one module, after the declarations of the constants that specialise it. */
export function joinShaders(constants: Constants, files: readonly string[]): string {
  return [...Object.entries(constants).map(([name, value]) => `const ${name} = ${value};`), ...files].join('\n');
}
