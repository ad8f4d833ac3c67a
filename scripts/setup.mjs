// Installs the dependencies unless they are up to date. It uses nothing but Node itself.
import { execSync } from 'node:child_process';
import { statSync, utimesSync } from 'node:fs';
import { isAbsolute, relative } from 'node:path';

const INSTALLED = 'node_modules/.package-lock.json';
const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (modified(INSTALLED) < modified('package-lock.json')) {
  console.error('Installing dependencies…');
  // `npm ci` starts by deleting node_modules, which Windows refuses while this script runs on the Node in there.
  const toNode = relative('node_modules', process.execPath);
  const install = toNode.startsWith('..') || isAbsolute(toNode) ? 'ci' : 'install --no-save';
  // `npm run` hands the user's .npmrc on as variables, and npm takes allow-scripts there for a flag that it forbids.
  // A blank value, unlike a missing one, also keeps it from the install scripts that call npm again.
  const inherited = Object.entries(process.env).filter(([name]) => !/^npm_config_allow[-_]scripts$/i.test(name));
  execSync(`npm ${install} --include=dev --loglevel=error --no-audit --no-fund --no-dry-run --global=false`, {
    env: { ...Object.fromEntries(inherited), npm_config_allow_scripts: ' ', CONTRACT_SETUP: '1' },
    stdio: ['ignore', 2, 2],
  });
  utimesSync(INSTALLED, new Date(), new Date());
}
