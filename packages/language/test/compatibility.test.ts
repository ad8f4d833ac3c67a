// Holds this build to what each release answered. See compatibility/README.md.
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { call, runProgram } from '../../../compatibility/call.mjs';
import { BUNDLE, NODE } from './command.js';
import { connect } from './lsp-client.js';

/** Timings, wording, the search and its effort, and the steps or the evidence behind an answer: their types are promised, not their values. */
const FREE = new Set([
  'seconds',
  'method',
  'message',
  'reason',
  'caveat',
  'queries',
  'trace',
  'witness',
  'breaksAt',
  'clauses',
  'elements',
]);

/** Where a new answer departs from a released one. It may have more fields. */
function departures(released, now, path = '', isFree = false) {
  const differs = [`${path}: ${JSON.stringify(released)} became ${JSON.stringify(now)}`];
  if (isFree && (released === null || (now === null && path.endsWith('Exact')))) return [];
  if (released === null || typeof released !== 'object') {
    const isClose = typeof now === 'number' && Math.abs(now - released) <= 1e-9 * Math.abs(released);
    return typeof now === typeof released && (isFree || now === released || isClose) ? [] : differs;
  }
  if (now === null || typeof now !== 'object' || Array.isArray(now) !== Array.isArray(released)) return differs;
  if (!Array.isArray(released)) {
    return Object.keys(released).flatMap((key) =>
      departures(released[key], now[key], `${path}.${key}`, isFree || FREE.has(key)),
    );
  }
  if (isFree) return released.length > 0 && now.length > 0 ? departures(released[0], now[0], `${path}[0]`, true) : [];
  // A later release may warn of more, but may neither drop a diagnostic nor add an error.
  const isKept = ({ severity, code }) => severity === 'error' || released.some((old) => old.code === code);
  const items = path.endsWith('.diagnostics') ? now.filter(isKept) : now;
  if (items.length !== released.length) return differs;
  return released.flatMap((item, k) => departures(item, items[k], `${path}[${k}]`));
}

test('the comparison lets fields be added and words change, and nothing else', () => {
  const released = { value: 1, reason: 'a', team: ['x'], diagnostics: [] };
  const against = (change) => departures(released, { ...released, ...change });
  expect(against({ more: 1, reason: 'b', diagnostics: [{ severity: 'warning', code: 'new' }] })).toEqual([]);
  for (const change of [
    { value: 1.001 },
    { value: '1' },
    { reason: undefined },
    { team: ['x', 'y'] },
    { diagnostics: [{ severity: 'error', code: 'new' }] },
  ])
    expect(against(change)).toHaveLength(1);
});

test('the search and its effort may change, but not their types', () => {
  const released = { method: 'chain', queries: { value: 3 } };
  expect(departures(released, { method: 'other', queries: { value: 4 } })).toEqual([]);
  expect(departures(released, { method: undefined, queries: { value: '3' } })).toHaveLength(2);
});

describe.each(readdirSync('compatibility').filter((name) => name.startsWith('format-')))('%s', (format) => {
  const read = (name) => readFileSync(join('compatibility', format, name), 'utf8');
  const jsonLines = (text) =>
    text
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));

  test.each(jsonLines(read('answers.jsonl')))('contract $line', ({ line, ...released }) => {
    expect(departures(released, call(NODE, BUNDLE, resolve('compatibility', format, 'files'), line))).toEqual([]);
  });

  test('a program that uses every export type-checks and prints the same', () => {
    const output = runProgram(NODE, '.', resolve('compatibility', format));
    expect(departures(jsonLines(read('program.txt')), jsonLines(output))).toEqual([]);
  });

  test('the editor keeps its commands and settings', async () => {
    const { commands, settings } = JSON.parse(read('editor.json'));
    const { contributes } = JSON.parse(readFileSync('packages/extension/package.json', 'utf8'));
    expect(contributes.commands.map(({ command }) => command)).toEqual(expect.arrayContaining(commands));
    expect(contributes.configuration.properties).toMatchObject(settings);

    // A command works only if the server or the extension registers it.
    const { capabilities } = await connect();
    const extension = readFileSync('packages/extension/dist/extension.cjs', 'utf8').replace(/\\?\n/g, '');
    const isRegistered = (command) =>
      capabilities.executeCommandProvider.commands.includes(command) || extension.includes(`ommand("${command}"`);
    expect([...commands, 'contract.sweep'].filter((command) => !isRegistered(command))).toEqual([]);
  });
});
