import { cpSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { sep } from 'node:path';

const GALLERY = 'gallery.json';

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

/** A web server lists no folders, so an index gives every file, and the gallery's topics with a summary of each example. */
export function copyExamples(folder) {
  const files = readdirSync('examples', { recursive: true })
    .filter((path) => path !== GALLERY && statSync(`examples/${path}`).isFile())
    .map((path) => path.replaceAll(sep, '/'));
  const topics = Object.entries(JSON.parse(readFileSync(`examples/${GALLERY}`, 'utf8'))).map(([topic, titles]) => ({
    topic,
    examples: Object.entries(titles).map(([path, title]) => ({ path, title, summary: summaryOf(path) })),
  }));
  for (const path of files) cpSync(`examples/${path}`, `${folder}/${path}`);
  writeFileSync(`${folder}/index.json`, JSON.stringify({ files, topics }));
}

/** The question in an example's opening comment, or else all of that comment. */
function summaryOf(path) {
  const [comment = ''] = /^(\/\/ .*\r?\n)+/.exec(readFileSync(`examples/${path}`, 'utf8')) ?? [];
  const opening = comment.replace(/\s*\/\/\s*/g, ' ').trim();
  return /(?<=^|\. )[^.]*\?/.exec(opening)?.[0] ?? opening;
}
