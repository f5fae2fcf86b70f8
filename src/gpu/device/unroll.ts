type Constants = Readonly<Record<string, number>>;

const COUNTED_LOOP = /for \(var (\w+) = (\d+); \1 < ([\w +-]+); \1\+\+\) \{/;

/**
 * Writes out every loop of the form `for (var j = 0; j < BOUND; j++) {` whose bound is a sum of known constants and
 * outer counters. The shaders mean the same without it, but only constant indices keep their arrays in registers.
 */
export function unroll(code: string, constants: Constants): string {
  const loop = COUNTED_LOOP.exec(code);
  if (!loop) return code;
  const [head, counter, start, bound] = loop;
  const bodyStart = loop.index + head.length;
  const end = sumOf(bound, constants);
  if (Number.isNaN(end)) return code.slice(0, bodyStart) + unroll(code.slice(bodyStart), constants);

  const bodyEnd = closingBrace(code, bodyStart);
  let unrolled = '';
  for (let value = Number(start); value < end; value++) {
    const body = unroll(code.slice(bodyStart, bodyEnd), { ...constants, [counter]: value });
    unrolled += `{ const ${counter} = ${value};${body}}`;
  }
  return code.slice(0, loop.index) + unrolled + unroll(code.slice(bodyEnd + 1), constants);
}

/** NaN if a term is unknown. */
function sumOf(expression: string, constants: Constants): number {
  let sum = 0;
  for (const [, sign, term] of expression.matchAll(/(-?) ?(\w+)/g))
    sum += (sign ? -1 : 1) * (constants[term] ?? Number(term));
  return sum;
}

function closingBrace(code: string, from: number): number {
  let index = from;
  for (let depth = 1; depth > 0 && index < code.length; index++) {
    if (code[index] === '{') depth++;
    if (code[index] === '}') depth--;
  }
  return index - 1;
}
