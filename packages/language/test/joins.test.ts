import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../solver/test/arbitraries.js';
import { read } from './one-file.js';

const FILTERS = [
  'r.u == x',
  'x == r.u or r.v == x',
  'r.w > 1 and r.code == x.code',
  "r.note != '' and r.note == x.note and r.v != x",
  'r.w == x.cost + 2',
];
const AGENTS = `data t from "f"
  agent a[i] cost 0 with { code: i / 2, note: if i < 4 then 'n' else 'N' } for i in 1..9`;

test('an indexed join gives the sum of a plain scan', async () => {
  const agent = fc.integer({ min: 1, max: 9 }).map((k) => `a[${k}]`);
  const [code, note] = [fc.constantFrom('1', '1.0', '01', '1.5', '3/2', 'x'), fc.constantFrom('', 'n', 'N', 'm')];
  const rows = fc.array(fc.tuple(agent, agent, fc.integer({ min: 1, max: 3 }), code, note), {
    minLength: 8,
    maxLength: 30,
  });
  const property = async (table, filter, isInner) => {
    const loops = isInner ? 'for r in t for x in S' : 'for x in S for r in t';
    const outcome = async (condition) => {
      const content = ['u,v,w,code,note', ...table].join('\n');
      const { reward, problems } = await read(
        `${AGENTS} reward formula(S) = sum(r.w ${loops} if ${condition})`,
        content,
      );
      return { reward, isRefused: problems.some(({ code }) => code === 'data-format') };
    };
    expect(await outcome(filter)).toEqual(await outcome(`not (not (${filter}))`));
  };
  await fc.assert(fc.asyncProperty(rows, fc.constantFrom(...FILTERS), fc.boolean(), property), runs(60));
});

test('a join of 5,000 agents with 25,000 links is within the limit, and still tells of a near miss', async () => {
  const links = Array.from({ length: 25_000 }, (_, k) => `${k === 24_999 ? 'A' : 'a'}[${k % 5000}],1,${k}`);
  const { reward, problems } = await read(
    'data t from "f" agent a[i] cost 0 for i in 0..4999 reward formula(S) = sum(sum(r.w for r in t if r.source == x) for x in S)',
    ['source,w,id', ...links].join('\n'),
  );
  expect(reward).toBe('24999');
  expect(problems.map(({ message }) => message)).toEqual([expect.stringContaining("'A[4999]' does not count as")]);
});
