import { readFileSync } from 'node:fs';
import { solve } from '@contract-lab/solver';
import { unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { cellAt } from '../src/data/table.js';
import { Workbook } from '../src/data/workbook/workbook.js';
import { read } from './one-file.js';
import { analyseText, inFolder } from './support.js';
import { writeWorkbook } from './workbook-writer.mjs';

// Data files as spreadsheets, libraries and people save them.

async function openCase(name) {
  const folder = `packages/language/test/saved/${name}`;
  const text = readFileSync(`${folder}/case.contract`, 'utf8');
  return analyseText(text, await inFolder(folder, text));
}

test.each([
  ['backslash-paths', 49.6],
  ['cdata-inline', 35.7],
  ['chart-sheet', 49.6],
  ['custom-format-low-id', 49.6],
  ['date1904-true', 27.733333333333334],
  ['datetime-one-ms-early', 39.0],
  ['datetime-space-csv', 39.0],
  ['duration-hours', 68.33333333333333],
  ['edge-konect', 34.0],
  ['formatted-empty-last-row', 49.6],
  ['join-codes', 49.6],
  ['no-cell-references', 49.6],
  ['table-total-average', 49.6],
  ['time-of-day', 35.7],
  ['two-row-header-vertical', 49.6],
  ['wide-at-B2', 35.7],
  ['wide-pivot', 35.7],
])('%s has the utility %d', async (name, utility) => {
  const { instances } = await openCase(name);
  expect(instances[0].context.doubts).toEqual([]);
  expect(solve(instances[0].meaning.instance).utility).toBeCloseTo(utility, 9);
});

test.each([
  ['data-total-with-blank', 'data-format', 'sum of the rows above'],
  ['edge-adjacency-list', 'ignored-column', '"n2" in column 3'],
  ['edge-networkx-weight', 'ignored-column', 'add probability: 3'],
  ['filtered-rows', 'hidden-cells', 'row 3: the row is hidden'],
  ['lock-file', 'unreadable-file', 'while t.xlsx is open'],
  ['merged-matrix-cell', 'merged-cells', 'B2:C2 are merged'],
  ['placeholder-zero-formulas', 'invalid-number', 'never calculated'],
  ['text-comma-with-real-3dp', 'assumed-number', 'could mean 2.5'],
  ['wide-attribute-as-element', 'shared-column', '"senior"'],
])('%s is told of', async (name, code, words) => {
  const { problems } = await openCase(name);
  expect(problems.find((problem) => problem.code === code)?.message).toContain(words);
});

function firstCell(bytes) {
  const workbook = new Workbook(bytes);
  return cellAt(workbook.grid(workbook.tabs[0]).table, 0, 0);
}

test.each([
  [14, 46053, '2026-01-31'],
  [31, 46053, '2026-01-31'],
  ['[$-411]ge.m.d', 46053, '2026-01-31'],
  ['dd/mm/yyyy hh:mm', 46053.479166666664, '2026-01-31T11:30:00'],
  ['hh:mm:ss.000', 0.5 + 0.25 / 86400, '12:00:00.250'],
  ['h:mm AM/PM', 0.75, '18:00:00'],
  ['yyyy-mm-dd', 59, '1900-02-28'],
  ['yyyy-mm-dd', 61, '1900-03-01'],
  ['yyyy-mm-dd', 1e9, '#DATE!'],
  ['[h]:mm', 1.666666666666667, '144000/86400'],
  ['0.0 "days"', 2.5, '2.5'],
  ['0\\ \\h', 8, '8'],
  ['[Red]0.0E+00', 1234, '1234'],
  ['Standard', 1.234, '1.234'],
  ['G/標準', 3, '3'],
])('under the format %s, %d reads as %s', (format, value, text) => {
  expect(firstCell(writeWorkbook({ a: [[{ style: 1, xml: `<v>${value}</v>` }]] }, [format]))).toBe(text);
});

test.each([
  ['inlineStr', '<is><r><t xml:space="preserve">a </t></r><r><t>b</t></r><rPh><t>c</t></rPh></is>', 'a b'],
  ['inlineStr', '<is><t>a_x000D_\nb _x005F_x000D_</t></is>', 'a\nb _x000D_'],
  ['inlineStr', '<is><t>&#128512;&#x1F600;&amp;lt;<![CDATA[&amp;]]></t></is>', '😀😀&lt;&amp;'],
  ['d', '<v>2026-01-31T11:29:59.9999Z</v>', '2026-01-31T11:30:00'],
  ['d', '<v>14:00:00</v>', '14:00:00'],
  ['b', '<v>true</v>', 'TRUE'],
])('a cell of the type %s holding %s', (type, xml, text) => {
  expect(firstCell(writeWorkbook({ a: [[{ type, xml }]] }))).toBe(text);
});

test('only the sheet that is asked for is read', async () => {
  const files = unzipSync(
    writeWorkbook({
      a: [
        ['agent', 'cost'],
        ['ana', 0],
      ],
      b: [],
    }),
  );
  const bytes = zipSync({ ...files, 'xl/worksheets/sheet2.xml': Buffer.from('<<<') });
  expect(await read('agents from "f" sheet "a" reward additive { ana: 3 }', bytes)).toMatchObject({ reward: '3' });
});

const FREE = 'agent ana cost 0 agent ben cost 0 ';
const sumIf = (condition) =>
  `data t from "f" agent a cost 0 reward additive { a: sum(r.w for r in t if ${condition}) }`;
const farOff = (rows) =>
  writeWorkbook({ a: [...Array(300).fill([]), ...rows.map((row) => [...Array(9).fill(null), ...row])] });

test.each([
  [sumIf("r.d < '2019-06-01'"), 'd,w\n26/05/2019,1\n05/06/2019,2\n', '1'],
  [sumIf("r.d < '2019-06-01'"), 'd,w\n05/26/2019,1\n05/06/2019 2:30 PM,2\n', '3'],
  [sumIf("r.d == '2019-06-05'"), 'd;w\n04.06.2019;1\n05.06.2019;2\n', '2'],
  [sumIf("r.d >= '2019-06-05 00:00'"), 'd,w\n2019-06-05,1\n2019-06-04 23:59:59.5+00:00,2\n', '1'],
  [sumIf("r.d > '9:00'"), 'd,w\n09:00:30,1\n10:15,2\n2019-06-04 13:00,4\n', '6'],
  [`${FREE}reward coverage from "f" wide`, ',,,,p,q,r\n,,,ana,x,,\n,,,ben,,X,✓\n', '3'],
  [`${FREE}reward xos from "f" wide`, 'who,p,q,All\nana,1,2,3\nben,4,2,6\nAll,5,4,9\n', '5'],
  [`${FREE}reward xos from "f" wide`, 'Sum of x,Column Labels\nRow Labels,2025,2026\nana,1,2\nben,4,2\n', '5'],
  [
    `${FREE}reward xos from "f" wide`,
    farOff([
      [null, 'p', 'q'],
      ['ana', 1, 2],
      ['ben', 4, 2],
    ]),
    '5',
  ],
  [
    sumIf('1 < 2'),
    farOff([
      ['u', 'w'],
      ['a', 1],
      ['b', 5],
    ]),
    '6',
  ],
  ['agents from "f" reward formula(S) = sum(x.b for x in S)', 'agent,cost,Skills,\n,,a,b\nana,0,1,2\nben,0,3,5\n', '7'],
  [
    `${FREE}reward coverage from "f" columns { agent: 1, element: 2, probability: 3 }`,
    "ana x {'weight': 0.5}\nben x {'weight': np.float64(0.5)}\n",
    '3/4',
  ],
  [
    'data t from "f" columns { u: 1, v: 2, w: 3 } agent a cost 0 reward additive { a: sum(r.w for r in t) }',
    '%%MatrixMarket matrix coordinate real general\n% note\n3 3 2\n1 2 0.5\n2 3 4\n',
    '9/2',
  ],
])('%s reads its file (%#)', async (body, content, reward) => {
  expect(await read(body, content)).toMatchObject({ reward, problems: [] });
});

test.each([
  [sumIf("r.d < '2019-06-01'"), 'd,w\n04/05/2019,1\n05/06/2019,2\n', 'data-format', 'day or the month first'],
  [sumIf("r.d < '2019-06-01'"), 'd,w\n26/05/2019,1\n05/26/2019,2\n', 'data-format', 'and some the month'],
  [sumIf("r.d < '12:00'"), 'd,w\nnoon,1\n', 'data-format', 'is not a time'],
  [sumIf('1 < 2'), 'w,client\n1210,Acme\n2345,Bolt\n3555,Total\n', 'data-format', 'sum of the rows above'],
  [sumIf('sum(1 for q in t if q.d == r.d) > 1'), 'd,w\n1.1,2\n1.10,3\n1.1,7\n', 'similar-names', 'count as one number'],
  [sumIf('1 < 2').replace('"f"', '"f" columns { w: 1 }'), '1 7\n2 9\n', 'ignored-column', '"7" in column 2'],
])('%s is told what is wrong (%#)', async (body, content, code, words) => {
  const { problems } = await read(body, content);
  expect(problems.find((problem) => problem.code === code)?.message).toContain(words);
});
