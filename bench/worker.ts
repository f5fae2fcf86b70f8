// Runs one suite in a process of its own, so that no suite inherits another's compiled code or heap.
import type { Suite } from './report.js';

const [name, size] = process.argv.slice(2);
const suite: Suite = (await import(`./suites/${name}.ts`)).default;
for await (const section of suite({ full: size === 'full' })) {
  await new Promise((resolve) => process.send?.(section, resolve));
}
process.disconnect();
