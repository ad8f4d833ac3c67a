// Records what a release answers: node compatibility/record.mjs format-1 path/to/built/checkout
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { call, runProgram } from './call.mjs';

const [format, checkout] = process.argv.slice(2);
const folder = resolve('compatibility', format);
const { CALLS } = await import(pathToFileURL(join(folder, 'calls.mjs')));

const bundle = resolve(checkout, 'dist/contract.cjs');
const answers = CALLS.map((line) => {
  const answer = call(process.execPath, bundle, join(folder, 'files'), line);
  return JSON.stringify({ line, ...answer }, (key, value) => (key === 'seconds' ? 0 : value));
});
writeFileSync(join(folder, 'answers.jsonl'), `${answers.join('\n')}\n`);
writeFileSync(join(folder, 'program.txt'), runProgram(process.execPath, checkout, folder));

const { contributes } = JSON.parse(readFileSync(join(checkout, 'packages/extension/package.json'), 'utf8'));
const settings = Object.entries(contributes.configuration.properties).map(([name, { type, default: value }]) => [
  name,
  { type, default: value },
]);
const editor = { commands: contributes.commands.map(({ command }) => command), settings: Object.fromEntries(settings) };
writeFileSync(join(folder, 'editor.json'), `${JSON.stringify(editor, null, 2)}\n`);
