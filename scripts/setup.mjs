// Installs the dependencies unless they are up to date. It uses nothing but Node itself.
import { execSync } from 'node:child_process';
import { statSync } from 'node:fs';

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (modified('node_modules/.package-lock.json') < modified('package-lock.json')) {
  console.error('Installing dependencies…');
  execSync('npm ci --include=dev --loglevel=error --no-audit --no-fund --no-dry-run --global=false', {
    env: { ...process.env, CONTRACT_SETUP: '1' },
    stdio: ['ignore', 2, 2],
  });
}
