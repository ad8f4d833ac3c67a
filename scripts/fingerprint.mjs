import { createHash } from 'node:crypto';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const INPUTS = [
  'packages',
  'scripts',
  'examples',
  'package.json',
  'package-lock.json',
  'tsconfig.json',
  'langium-config.json',
];
const NO_INPUTS = new Set(['node_modules', 'dist', 'generated', 'test', 'bench']);

/** Changes whenever a file that the build reads does. */
export function fingerprint() {
  const hash = createHash('sha256');
  const add = (path) => {
    const stats = statSync(path);
    if (!stats.isDirectory()) hash.update(`${path} ${stats.size} ${stats.mtimeMs}\n`);
    else for (const name of readdirSync(path).sort()) if (!NO_INPUTS.has(name)) add(join(path, name));
  };
  INPUTS.forEach(add);
  return hash.digest('hex');
}
