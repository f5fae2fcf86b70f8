import { execSync } from 'node:child_process';

/** The tests of the command and of the package run what users get. */
export default function build() {
  execSync('npm run --silent build:library', { stdio: 'inherit' });
}
