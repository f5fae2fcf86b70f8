import { execFileSync } from 'node:child_process';

/** Runs a command as a user's shell would, without what npm and Vitest add to the environment. */
export function run(cwd, command, args, env = {}) {
  const own = Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local)|VITEST|NODE_ENV)/.test(name),
  );
  return execFileSync(command, args, {
    cwd,
    encoding: 'utf8',
    stdio: 'pipe',
    timeout: 170_000,
    env: { ...Object.fromEntries(own), ...env },
  });
}
