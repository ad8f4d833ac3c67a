import { gzipSync } from 'node:zlib';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../solver/test/arbitraries.js';
import { BadLink, fragmentFor, projectIn } from '../src/links.js';

/** People keep links, so this one must open in every release. */
const FROZEN =
  '#p1=H4sIAAAAAAACA6tWykvMTVWyUlCqyo8pNTBITVLSUVAqSa0oAYll5hWXJOYlpyo4KlQrJKan5pUUK6QV5ecqxCgV6CUXl8UoKdSC1KckliQC1UdHQ4RBQpHhKTlJeYHFkUaWVSmOBRlJua7FvoH5tkqxsbUAc_HXW3UAAAA';

test('a link of the first format opens', async () => {
  const data = new Map([['p.csv', new TextEncoder().encode('agent,cost\nana,1\n')]]);
  expect(await projectIn(FROZEN)).toEqual({ name: 'zoë', text: 'instance A { agents from "p.csv" }', data });
  expect((await projectIn('#code=a%20+%20b%0A')).text).toBe('a + b\n');
  expect(await projectIn('#section')).toBeUndefined();
});

test('any project comes back whole, and a link that is cut or changed never opens as something else', async () => {
  const property = async (text, files, at) => {
    const project = { name: 'x', text, data: new Map(files) };
    const fragment = await fragmentFor(project);
    expect(await projectIn(fragment)).toEqual(project);
    const k = 4 + (at % (fragment.length - 4));
    for (const damaged of [fragment.slice(0, k), `${fragment.slice(0, k)}A${fragment.slice(k + 1)}`])
      expect(await projectIn(damaged).catch((error) => (error instanceof BadLink ? project : error))).toEqual(project);
  };
  await fc.assert(
    fc.asyncProperty(
      fc.string({ unit: 'binary' }),
      fc.array(fc.tuple(fc.string(), fc.uint8Array())),
      fc.nat(),
      property,
    ),
    runs(100),
  );
});

test.each([
  [`#p1=${gzipSync(Buffer.alloc(2 ** 24)).toString('base64url')}`, 'too much'],
  [`#code=${'a'.repeat(2 ** 22)}`, 'too much'],
  [`#p1=${gzipSync('{"name":1,"text":[],"data":[]}').toString('base64url')}`, 'damaged'],
  ['#code=%E0%A4', 'damaged'],
  ['#p2=abc', 'newer'],
])('a bad link is explained (%#)', async (fragment, words) => {
  await expect(projectIn(fragment)).rejects.toThrow(words);
});

test('data that does not fit gives no link', async () => {
  const noise = crypto.getRandomValues(new Uint8Array(60_000));
  expect(await fragmentFor({ name: 'x', text: '', data: new Map([['big', noise]]) })).toBeUndefined();
});

test.each(['.', ')', ').', ',', '%22', '%E2%80%9D.', '>'])('a link opens with %s after it', async (marks) => {
  expect(await projectIn(FROZEN + marks)).toEqual(await projectIn(FROZEN));
  expect((await projectIn(`#code=a%7B%7D%0A${marks}`)).text).toBe('a{}\n');
});

test('a comment at the end of a link keeps its full stop', async () => {
  expect((await projectIn('#code=%2F%2F%20%7Ba%7D.')).text).toBe('// {a}.');
});
