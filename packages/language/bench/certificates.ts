import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { printTable, time } from '../../solver/bench/report.js';
import { measureCommand } from './command.js';
import { KINDS, run } from './decisions.js';

const CASES = {
  'Additive, 1,000 agents': KINDS.additive(1000),
  'The same, with a budget and two hiring rules': `${KINDS.additive(1000)} budget 20% hire at most 30 hire S where sum(x.cost for x in S) <= 40`,
  'XOS, 200 agents and 8 clauses': KINDS.xos(200, 8),
  'Coverage, 60 agents and 400 elements at 2%': `agent a[i] cost 0.3 + 2 * random(seed, i) for i in 1..60
    reward coverage {
      element e[j] weight 1 + floor(20 * random(seed, 0, j)) for j in 1..400
      a[i] covers { e[j] for j in 1..400 if random(seed, i, j) < 0.02 } for i in 1..60
    }`,
};

export async function benchCertificates(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'contract-bench-'));
  const file = join(folder, 'certificate.json');
  const rows = Object.entries(CASES).map(([name, items]) => {
    const { seconds, certificate } = run(items, 'solve', '--certificate', file);
    const check = measureCommand({}, ['verify', file, '--json']);
    const [{ steps }] = JSON.parse(check.output).results;
    const standing = certificate.optimal
      ? time(certificate.seconds)
      : `gap ${(100 * (1 - certificate.value / certificate.bound)).toFixed(1)}%`;
    const size = `${Math.ceil(statSync(file).size / 1000).toLocaleString('en-US')} kB`;
    return [name, time(seconds), standing, steps, size, `${time(check.seconds)}, ${Math.round(check.megabytes)} MB`];
  });
  rmSync(folder, { recursive: true });
  printTable('Certificates, on a first run', ['Case', 'Solve', 'Certify', 'Steps', 'File', 'The whole `verify`'], rows);
}
