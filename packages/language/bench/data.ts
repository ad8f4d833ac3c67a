import { strToU8, unzipSync, zipSync } from 'fflate';
import { printTable, round, time } from '../../solver/bench/report.js';
import { Random } from '../../solver/src/model/random.js';
import { writeWorkbook } from '../test/workbook-writer.mjs';
import { measureCommand } from './command.js';
import { additiveAgents, fromCsv } from './loading.js';

const SOLVE = ['solve', 'x.contract'];
const HEAP = ['--max-old-space-size=1024'];

/** With its names in a table of shared strings, as Excel saves it. */
function fromWorkbook(count: number) {
  const agents = additiveAgents(count);
  const shared = (index: number) => ({ type: 's', xml: `<v>${index}</v>` });
  const rows = [['agent', 'cost', 'value'], ...agents.map(({ cost, value }, k) => [shared(k), Number(cost), value])];
  const strings = `<sst>${agents.map(({ name }) => `<si><t>${name}</t></si>`).join('')}</sst>`;
  return {
    'x.contract': 'instance Many { agents from "x.xlsx" reward additive from "x.xlsx" }',
    'x.xlsx': zipSync({ ...unzipSync(writeWorkbook({ Staff: rows })), 'xl/sharedStrings.xml': strToU8(strings) }),
  };
}

function join(count: number) {
  const random = new Random(1);
  const links = Array.from({ length: 5 * count }, () => `a${random.below(count)},${1 + random.below(400)}\n`);
  return {
    'x.contract': `instance Join { agents from "x.csv" data links from "links.csv"
      reward formula(S) = sum(sum(r.w for r in links if r.source == x) for x in S) }`,
    'x.csv': fromCsv(count)['x.csv'],
    'links.csv': `source,w\n${links.join('')}`,
  };
}

export async function benchData(): Promise<void> {
  const pairs = [
    ['A workbook of 1,000,000 rows by 3', () => fromWorkbook(1e6), 'The same as CSV', () => fromCsv(1e6)],
    ['A join of 50,000 agents with 250,000 links', () => join(50_000), 'A tenth of it', () => join(5000)],
  ] as const;
  const rows = pairs.map(([work, files, against, otherFiles]) => {
    const [own, other] = [files, otherFiles].map((write) => measureCommand(write(), SOLVE, HEAP));
    const cells = [own, other].map(({ seconds, megabytes }) => `${time(seconds)}, ${Math.round(megabytes)} MB`);
    return [work, cells[0], against, cells[1], `${round(own.seconds / other.seconds)}×`];
  });
  printTable('Data files, within a heap of 1 GB', ['Work', 'Solved in', 'Against', 'Solved in', 'Ratio'], rows);
}
