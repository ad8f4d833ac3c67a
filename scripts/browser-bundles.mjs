import { cpSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { sep } from 'node:path';

export const forBrowser = {
  bundle: true,
  metafile: true,
  minify: true,
  platform: 'browser',
  target: 'es2022',
  external: ['node:*', 'canvas'],
  alias: { 'csv-parse/sync': 'csv-parse/browser/esm/sync', 'csv-stringify/sync': 'csv-stringify/browser/esm/sync' },
  logLevel: 'warning',
  logOverride: { 'empty-import-meta': 'silent' },
};

/** With an index of their paths, those in subfolders last. */
export function copyExamples(folder) {
  const paths = readdirSync('examples', { recursive: true }).filter((path) => statSync(`examples/${path}`).isFile());
  const index = paths
    .map((path) => path.replaceAll(sep, '/'))
    .sort((a, b) => a.includes('/') - b.includes('/') || a.localeCompare(b));
  cpSync('examples', folder, { recursive: true });
  writeFileSync(`${folder}/index.json`, JSON.stringify(index));
}
