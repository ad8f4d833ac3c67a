import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../solver/test/arbitraries.js';
import { filesIn, zipOf } from '../src/archive.js';
import { Intake } from '../src/intake.js';
import { fileAt, pathsIn } from '../src/paths.js';

test.each([
  ['agents from "a.csv" reward coverage from “b c.csv” weights "./x/../w.csv"', ['a.csv', 'b c.csv', 'w.csv']],
  [String.raw`from "hr\\a.csv" from "hr\a.csv" from "C:\new\b.csv"`, ['hr/a.csv', 'C/new/b.csv']],
  ['instance A { agents from /* which? */\n "../a.csv', ['../a.csv']],
  ['// from "a.csv"\n/* from "b.csv" */ agent "c.csv" with { from: \'from "d.csv"\' } wherefrom "e.csv"', []],
])('the paths of %j', (text, paths) => expect(pathsIn(text)).toEqual(paths));

test('a file without a folder serves one path, and a file in a folder only its own', () => {
  const data = new Map(['p.csv', 'a/q.csv'].map((path) => [path, new Uint8Array()]));
  expect(fileAt('a/p.csv', data, ['a/p.csv'])).toBe('p.csv');
  expect(fileAt('a/p.csv', data, ['a/p.csv', 'b/p.csv'])).toBeUndefined();
  expect(fileAt('a/p.csv', data, ['a/p.csv', 'p.csv'])).toBeUndefined();
  expect(fileAt('p.csv', data, ['a/p.csv', 'p.csv'])).toBe('p.csv');
  expect(fileAt('b/q.csv', data, ['b/q.csv'])).toBeUndefined();
});

test('any project comes back whole from its zip, no entry of which lies outside it', async () => {
  const path = fc
    .tuple(fc.nat(3), fc.array(fc.constantFrom('a', 'é b', '2026')), fc.constantFrom('p.csv', '人.xlsx', 'old.zip'))
    .map(([ups, folders, name]) => '../'.repeat(ups) + [...folders, name].join('/'));
  const property = async (files) => {
    const text = files.map(([file]) => `from "${file}"`).join('\n');
    const project = { name: 'zoë (2)', text, data: new Map(files) };
    const [zip, intake] = [zipOf(project), new Intake()];
    for (const [entry] of filesIn(zip)) expect(entry).not.toMatch(/^\/|\.\./);
    expect(await intake.projects(await intake.read([new File([zip], 'x.ZIP')]))).toEqual([project]);
    expect(intake.faults).toEqual([]);
  };
  await fc.assert(fc.asyncProperty(fc.array(fc.tuple(path, fc.uint8Array())), property), runs(100));
});
