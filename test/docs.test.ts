// Runs the `js` examples of each page, in order, as one module. A line that ends in `// → value` is checked against it.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { examplesOf, joinExamples } from './support/examples.js';

const folder = resolve('test/.examples');
const pages = ['README.md', ...readdirSync('docs').map((name) => `docs/${name}`)].filter((page) =>
  page.endsWith('.md'),
);
mkdirSync(folder, { recursive: true });
afterAll(() => rmSync(folder, { recursive: true }));

const loosely = (value) => {
  if (typeof value === 'number') return expect.closeTo(value, 3);
  if (Array.isArray(value)) return value.map(loosely);
  return value && typeof value === 'object'
    ? expect.objectContaining(Object.fromEntries(Object.entries(value).map(([key, field]) => [key, loosely(field)])))
    : value;
};
const plain = (value) =>
  JSON.parse(JSON.stringify(value, (_, field) => (ArrayBuffer.isView(field) ? [...field] : field)));

test.each(pages.filter((page) => examplesOf(page, 'js').length > 0))('the examples of %s run', async (page) => {
  const file = resolve(folder, `${basename(page)}.js`);
  const code = joinExamples(examplesOf(page, 'js')).replace(/^(.+); +\/\/ → (.+)$/gm, 'results.push([$1, $2]);');
  writeFileSync(file, `export const results = [];\n${code}`);
  const { results } = await import(file);
  expect(results.length).toBeGreaterThan(0);
  for (const [actual, expected] of results) expect(plain(actual)).toEqual(loosely(expected));
});

test.each(pages)('the links of %s lead somewhere', (page) => {
  const links = [...readFileSync(page, 'utf8').matchAll(/\]\((?!http|#)([^)#]+)/g)].map(([, link]) =>
    resolve(page, '..', link),
  );
  for (const link of links) expect(readFileSync(link).length).toBeGreaterThan(0);
});
