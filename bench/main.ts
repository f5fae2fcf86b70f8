import { fork, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { softwareGpuEnvironment } from '../scripts/software-gpu.js';
import { formatGoals, formatSection, isMet, type Section } from './report.js';
import { scipyVersion } from './scipy.js';

const SUITES = readdirSync(new URL('suites', import.meta.url)).map((file) => file.replace('.ts', ''));
const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    json: { type: 'string', default: 'bench-results.json' },
    full: { type: 'boolean' },
    help: { type: 'boolean' },
  },
});
if (flags.help || positionals.some((name) => !SUITES.includes(name))) {
  console.log(`Usage: npm run bench -- [--full] [--json FILE] [SUITE …]\nSuites: ${SUITES.join(', ')}`);
  process.exit(flags.help ? 0 : 2);
}

const probe = "import('deboor/gpu').then(async ({ createGpu }) => (await createGpu()).dispose())";
const hasAdapter = spawnSync(process.execPath, ['-e', probe]).status === 0;
const env = { ...process.env, ...(hasAdapter ? { DEBOOR_GPU: 'system' } : softwareGpuEnvironment()) };
const machine = {
  cpu: cpus()[0]?.model,
  cores: cpus().length,
  node: process.version,
  scipy: scipyVersion ?? 'not installed',
};
console.log(`${machine.cpu}, ${machine.cores} cores; Node ${machine.node}; SciPy ${machine.scipy}`);

const sections: Section[] = [];
for (const name of positionals.length > 0 ? positionals : SUITES) {
  const worker = fork(new URL('worker.ts', import.meta.url), [name, flags.full ? 'full' : 'usual'], { env });
  worker.on('message', (section: Section) => {
    sections.push(section);
    console.log(`\n${formatSection(section)}`);
  });
  const [status] = await once(worker, 'close');
  if (status !== 0) {
    console.error(`\nThe ${name} suite failed.`);
    process.exitCode = 1;
  }
}

const goals = sections.flatMap((section) => section.goals ?? []);
const missed = goals.filter((goal) => !isMet(goal));
writeFileSync(flags.json, JSON.stringify({ version: 1, date: new Date(), machine, sections }, null, 1));
console.log(
  `\n${goals.length - missed.length} of ${goals.length} goals met. Results are in ${flags.json}.\n${formatGoals(missed)}`,
);
