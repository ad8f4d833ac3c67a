import { win32 } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { locate } from '../src/data/locate.js';
import { shareUri } from '../src/node/storage.js';
import { readName, readPath } from '../src/syntax/names.js';
import { contract, folderWith } from './command.js';

const SMALL = 'instance A { agent a cost 1 reward additive { a: 9 } }';

test.each([
  ['plans (old)/*.contract', ['plans (old)/m.contract']],
  ['[a]/{b,c}/!d+(e)@(f)/*.contract', ['[a]/{b,c}/!d+(e)@(f)/m.contract']],
  ['!x/*.contract', ['!x/m.contract']],
  ['*/plans (old)/*.contract', ['y/plans (old)/m.contract']],
  ['y/* (2).contract', ['y/m (2).contract']],
  ['{a,b}/[mn].contract', ['a/m.contract', 'b/n.contract']],
  ['@(a|b)/*.contract', ['a/m.contract', 'b/n.contract']],
])('the pattern %s', (pattern, names) => {
  const cwd = folderWith(Object.fromEntries([...names, 'a/m.contract'].map((name) => [name, SMALL])));
  const found = (path) => contract(['format', '--check', '--json', path], { cwd }).json.results.map(({ file }) => file);
  expect(found(pattern)).toEqual(names);
  expect(found(`${cwd}/${pattern}`)).toEqual(names.map((name) => `${cwd}/${name}`));
});

test('a data path is tried as written, and then as a name is read', () => {
  const values = { 'a\u00a0b': 2, 'a b': 3, 'a\u202fb': 4, 'c d': 5, 'e\u0301 \u00e9': 6, '\u212b': 7 };
  const cwd = folderWith(
    Object.fromEntries(Object.entries(values).map(([name, value]) => [name, `agent,cost,value\nx,0,${value}\n`])),
  );
  const paths = [...Object.keys(values), 'c\u00a0d', pathToFileURL(`${cwd}/a b`).href];
  const input = paths
    .map((path, k) => `instance I${k} { agents from "${path}" reward additive from "${path}" }`)
    .join('\n');
  expect(contract(['solve', '-', '--json'], { cwd, input }).json.results.map(({ value }) => value)).toEqual([
    2, 3, 4, 5, 6, 7, 5, 3,
  ]);
});

const ON_SHARE = 'file://server/share/a%20b.csv';
const windows = {
  uriOf: (path) => shareUri(path) ?? (win32.isAbsolute(path) ? `file:///c:${path.replaceAll('\\', '/')}` : undefined),
  stamp: async (uri) => ([ON_SHARE, 'file:///c%3A/root/x.csv'].includes(uri) ? 'there' : ''),
  follow: async (uri) => uri,
};
const find = (token, access = {}) =>
  locate(windows, [readPath(token), readName(token)], { folder: 'file://server/share/sub', ...access });

test.each([
  String.raw`"\\server\share\a b.csv"`,
  String.raw`"\\\\server\\share\\a b.csv"`,
  String.raw`"\\?\UNC\server\share\a b.csv"`,
  '"//server/share/a b.csv"',
  '"file://server/share/a%20b.csv"',
  '"file:////server/share/a%20b.csv"',
  '"../a b.csv"',
])('%s leads to a share, unless that is not trusted', async (token) => {
  expect(await find(token)).toEqual({ uri: ON_SHARE, stamp: 'there' });
  await expect(find(token, { allowed: ['file:///c%3A/work'] })).rejects.toThrow();
});

test.each([String.raw`"\\root\\x.csv"`, String.raw`"\\root\x.csv"`])(
  '%s still leads to the root of the drive',
  async (token) => {
    expect((await find(token)).uri).toBe('file:///c%3A/root/x.csv');
  },
);
