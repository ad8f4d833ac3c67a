import * as fc from 'fast-check';
import { unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { runs } from '../../solver/test/arbitraries.js';
import { readFile } from '../src/data/read-file.js';
import { read } from './one-file.js';
import { writeWorkbook } from './workbook-writer.mjs';

// Workbooks, edge lists, matrices and rows. Each instance reads one file, named f.

const FREE = 'agent ana cost 0 agent ben cost 0 ';
const SKILLS = 'agents from "f" reward formula(S) = sum(x.skill for x in S)';
const ERROR = { type: 'e', xml: '<f>1/0</f><v>#DIV/0!</v>' };
const UNCALCULATED = { xml: '<f>A1+1</f><v></v>' };

test.each([
  [SKILLS, 'Name;Cost;SKILL;note\nana;0;1,5;\nben;0;2;n/a\n', '7/2'],
  [
    'data t from "f" agent r.name cost 0 for r in t reward additive { r.name: r."Day rate" for r in t }',
    'Staff\n\nname;Day rate\nana;1,5\nben;2,5\n',
    '4',
  ],
  [
    `${FREE}data t from "f" reward formula(S) = sum(r.w for r in t if r.u in S and r.v in S) + size(t)`,
    'u,v,w\nana,ben,5\nben,ben,-1\n',
    '6',
  ],
  [
    `${FREE}data t from "f" columns { u: 1, w: 3 } reward formula(S) = sum(r.w for r in t if r.u in S)`,
    '# edges\nana  x\t4\n  ben y 2 # late\n',
    '6',
  ],
  [
    `${FREE}reward coverage from "f" columns { agent: 1, element: 2 }`,
    '# Nodes: 3\n# From\tTo\nana\t1\nana\t2\nben\t2\n',
    '2',
  ],
  [
    `${FREE}reward coverage from "f" columns { agent: "Source", element: "Target", probability: "p" }`,
    'Source,Target,p,year\nana,x,0.5,2020\nben,x,0.5,2021\n',
    '3/4',
  ],
  [`${FREE}reward coverage from "f" wide`, ',teens,parents\nana,50%,\nben,0.5,1\n', '7/4'],
  ['agents from "f" reward xos from "f" wide', 'agent,cost,design,sales\nana,0,3,\nben,0,2,4\n', '5'],
  [
    SKILLS,
    writeWorkbook({
      Empty: [],
      Staff: [
        ['Staff'],
        [],
        ['agent', 'cost', 'skill'],
        ['ana', 0, 1.234],
        [7, 0, { xml: '<f>1+0.1</f><v>1.1000000000000001</v>' }, ERROR],
      ],
    }),
    '1167/500',
  ],
  [
    `${FREE}reward xos from "f" sheet "b" wide`,
    writeWorkbook({
      a: [['x']],
      b: [
        [null, 'p', 'q'],
        ['ana', 3, null],
        ['ben', null, 2],
      ],
    }),
    '3',
  ],
])('%s reads its file', async (body, content, reward) => {
  expect(await read(body, content)).toMatchObject({ reward, problems: [] });
});

test.each([
  [SKILLS, 'agent,cost,skill\nana,0,1\nben,0,\n', 'data-format', 'f, row 3: the skill is empty.'],
  [SKILLS, 'agent,cost,skill\nana,0,high\n', 'invalid-number', 'f, row 2: the skill "high" is not a number.'],
  [SKILLS, 'agent,cost,skills\nana,0,1\n', 'unknown-name', 'f has no column skill. Did you mean skills?'],
  [SKILLS, 'agent,cost,skill,Skill\nana,0,1,2\n', 'duplicate', 'two columns named skill'],
  [
    SKILLS,
    writeWorkbook({ a: [['agent', 'cost', 'skill'], [], ['ana', 0, ERROR]] }),
    'invalid-number',
    'row 3: the skill "#DIV/0!"',
  ],
  [
    SKILLS,
    writeWorkbook({
      a: [
        ['agent', 'cost', 'skill'],
        [ERROR, 0, 1],
      ],
    }),
    'data-format',
    'the agent is the error #DIV/0!',
  ],
  [
    `${FREE}reward xos from "f" wide`,
    writeWorkbook({
      a: [
        [null, 'p'],
        ['ana', 1],
        ['ben', UNCALCULATED],
      ],
    }),
    'invalid-number',
    'formula without a stored result',
  ],
  [
    `${FREE}reward xos from "f" wide`,
    writeWorkbook({
      a: [
        [null, 'p'],
        ['ana', 1],
        ['ben', ERROR],
      ],
    }),
    'invalid-number',
    'row 3',
  ],
  [
    `${FREE}reward xos from "f" wide`,
    ',p,q\nana,1,\nben,1,1\nana,,2\n',
    'duplicate',
    'row 4: "ana" is already in row 2',
  ],
  [`${FREE}reward xos from "f" wide`, ',p,p\nana,1,\nben,,1\n', 'duplicate', 'two columns name the clause "p"'],
  [`${FREE}reward xos from "f" wide`, ',p,q,Total\nana,1,2,3\nben,4,1,5\n', 'total-row', 'Total'],
  [
    `${FREE}data t from "f" reward formula(S) = sum(r.w for r in t)`,
    'u,w\na,1\nb,2\nc,4\nAll,7\n',
    'total-row',
    'row 5',
  ],
  [
    `${FREE}data t from "f" reward formula(S) = sum(1 for r in t if r.u in S)`,
    'u\nana\nbenn\n',
    'unknown-name',
    'row 3: there is no agent benn. Did you mean ben?',
  ],
  [
    'agents from "f" reward formula(S) = sum(1 for x in S if x.dept == \'Sales\')',
    'agent,cost,dept\nana,0,Sales\nben,0,sales\n',
    'similar-names',
    "'sales' does not count as 'Sales'",
  ],
  [
    `${FREE}reward coverage from "f" columns { agent: 1, element: 2 }`,
    'ana,x\n#ai,y\nben,z\n',
    'swallowed-row',
    'row 2',
  ],
  [`${FREE}reward coverage from "f" columns { agent: 1, element: "b" }`, '', 'type-mismatch', 'all by position'],
  [
    `${FREE}reward coverage from "f" columns { agent: "a", weight: "b" }`,
    '',
    'unknown-name',
    'The parts are agent, element, probability',
  ],
  [`${FREE}reward additive from "f" wide`, '', 'type-mismatch', 'Only an XOS or a coverage reward'],
  [`${FREE}reward additive from "f" sheet "a"`, 'agent,value\nana,1\n', 'data-format', 'not a workbook'],
  [
    SKILLS,
    writeWorkbook({ a: Array.from({ length: 1300 }, (_, k) => [{ address: `XFD${k + 1}`, xml: '<v>1</v>' }]) }),
    'limit-file-size',
    '20,000,000 cells',
  ],
  [SKILLS, zipSync({ 'notes.xml': new Uint8Array(1) }), 'unreadable-file', 'no .xlsx workbook'],
])('a fault is placed and explained (%#)', async (body, content, code, words) => {
  const { problems } = await read(body, content);
  expect(problems.find((problem) => problem.code === code)).toMatchObject({ message: expect.stringContaining(words) });
});

test('a workbook that would unpack past the limit is refused unread', async () => {
  const bytes = Buffer.from(zipSync({ 'xl/workbook.xml': new Uint8Array(2 ** 20) }, { level: 0 }));
  const entry = bytes.indexOf('PK\x01\x02', 0, 'latin1');
  // It claims to be deflated, and to unpack to 600 MiB.
  bytes.writeUInt16LE(8, entry + 10);
  bytes.writeUInt32LE(600 * 2 ** 20, entry + 24);
  expect((await read(SKILLS, bytes)).problems[0]).toMatchObject({ code: 'limit-file-size' });
});

test.each([
  [
    'agents from "f" reward formula(S) = 9 * size(S)',
    'Employee,Day rate,Dept\nana,1,Sales\n',
    'columns { agent: "Employee", cost: "Day rate" }',
  ],
  [
    `${FREE}reward coverage from "f"`,
    'Source,Target\nana,x\nben,y\n',
    'columns { agent: "Source", element: "Target" }',
  ],
  [`${FREE}reward coverage from "f"`, '# edges\nana 1\nben 2\n', 'columns { agent: 1, element: 2 }'],
  [`${FREE}reward xos from "f"`, 'who,design,sales\nana,3,\nben,2,4\n', 'wide'],
  [
    SKILLS,
    writeWorkbook({
      Staff: [
        ['agent', 'cost', 'skill'],
        ['ana', 0, 1],
      ],
      Notes: [['x']],
    }),
    'sheet "Staff"',
  ],
])('the quick fix for %s reads the file', async (body, content, option) => {
  const { fixed } = await read(body, content);
  expect(fixed()).toContain(`"f" ${option}`);
  expect(await read(fixed(), content)).toMatchObject({ problems: [] });
});

test('a damaged workbook gives a sheet or a fault, however it is asked for', async () => {
  const files = unzipSync(
    writeWorkbook({
      a: [
        ['agent', 'cost'],
        ['ana', 1],
        ['ben', ERROR],
      ],
    }),
  );
  const requests = [
    { schema: 'costs' },
    { schema: 'rows' },
    { schema: 'reach', wide: {} },
    {
      schema: 'values',
      columns: [
        ['agent', 1],
        ['value', 2],
      ],
    },
  ];
  const property = async (name, at, byte, isPacked) => {
    const damage = (bytes) => bytes.with(at % bytes.length, byte);
    const bytes = isPacked ? damage(zipSync(files)) : zipSync({ ...files, [name]: damage(files[name]) });
    for (const reading of await readFile({ bytes, requests }))
      expect(reading.sheet?.lines.length ?? reading.faults.length).toBeGreaterThan(0);
  };
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...Object.keys(files)), fc.nat(), fc.nat(255), fc.boolean(), property),
    runs(200),
  );
});
