import { readdirSync } from 'node:fs';

const saved = readdirSync(new URL('files', import.meta.url), { recursive: true })
  .map((path) => path.replaceAll('\\', '/'))
  .filter((path) => path.endsWith('.contract'))
  .sort();

/** Every command, flag and exit status of the release. Each runs in `files/`. */
export const CALLS = [
  ...saved.map((path) => `solve ${path} --json`),
  'check edge/wrong.contract examples/studio.contract --json',
  'check examples/classes.contract',
  'classify examples/classes.contract examples/technologies.contract --json',
  'compare examples/product-team.contract examples/studio.contract --epsilon 0.2 --xi 2 --json',
  'compare examples/paper/subadditive-gap.contract --force --xi 4 --json',
  'solve examples/studio.contract --algorithm exact --time-limit 5',
  'solve examples/studio.contract --algorithm fptas --epsilon 0.5 --trace --json',
  'solve examples/product-team.contract --algorithm xos --xi 2 --json',
  'solve examples/influencer-campaign.contract --algorithm submodular --xi 2 --json',
  'solve examples/product-team.contract --algorithm fptas --json',
  'solve examples/studio.contract --epsilon 0.5 --xi 2 --force --trace --json',
  'solve examples/what-if.contract --instance Budget --set cap=1/20 --json',
  'solve examples/reforestation.contract --set farms=5 --set price=10 --json',
  'solve - --json < examples/studio.contract',
  'sweep examples/technologies.contract --param v=1..200 --step 50 --json',
  'sweep examples/reforestation.contract --param farms=2..3 --set price=1 --json',
  'sweep examples/technologies.contract --instance AndTechnology --param v=8..10 --csv',
  'sweep examples/technologies.contract --instance AndTechnology --param v=8..10 --svg OUT',
  'format edge/messy.contract --check --json',
  'format examples/studio.contract --check',
  'format - --json < edge/messy.contract',
  'solve absent.contract --json',
  'solve examples/studio.contract --instance Absent --json',
  'solve examples/studio.contract --set absent=1',
  'solve examples/studio.contract --absent',
  'sweep examples/technologies.contract',
  'solve',
  'lsp --stdio --node-ipc --clientProcessId 1 --help',
  '--version',
  '--help',
];
