import { readFileSync } from 'node:fs';

/** The code blocks of a page whose fence has exactly this tag. */
export function examplesOf(page, tag) {
  const blocks = [...readFileSync(page, 'utf8').matchAll(/^```(.*)\n([\s\S]*?)^```$/gm)];
  return blocks.filter((block) => block[1] === tag).map((block) => block[2]);
}

/** One module from several examples, each of which may import what an earlier one did. */
export function joinExamples(examples) {
  const seen = new Set();
  return examples.join('\n').replace(/^import \{([^}]+)\}/gm, (_, list) => {
    const names = list.split(',').map((name) => name.trim());
    return `import { ${names.filter((name) => name && !seen.has(name) && seen.add(name)).join(', ')} }`;
  });
}
