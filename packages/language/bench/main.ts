import { cpus } from 'node:os';
import { benchClasses } from '../../solver/bench/classes.js';
import { benchFrontier, benchGrowth, benchPaper, benchSearch } from '../../solver/bench/search.js';
import { runTrial, TRIAL_FLAG } from '../../solver/bench/trial.js';
import { benchActions } from './actions.js';
import { benchCertificates } from './certificates.js';
import { benchClock } from './clock.js';
import { benchData } from './data.js';
import { benchExplaining, benchSigning } from './decisions.js';
import { benchEditing } from './editing.js';
import { benchEveryday, benchOverheads, benchThreads } from './everyday.js';
import { benchFormulas } from './formulas.js';
import { benchLoading } from './loading.js';
import { benchModels, MODEL_SETS } from './models.js';
import { benchProvers } from './provers.js';
import { benchScenarios } from './scenarios.js';
import { benchSearches } from './searches.js';
import { benchSalaries, benchTerms } from './terms.js';
import { benchVocabulary } from './vocabulary.js';

const SECTIONS: Record<string, () => Promise<void>> = {
  ...Object.fromEntries(MODEL_SETS.map((set) => [set, () => benchModels(set)])),
  provers: benchProvers,
  vocabulary: benchVocabulary,
  search: benchSearch,
  frontier: benchFrontier,
  formulas: benchFormulas,
  everyday: benchEveryday,
  overheads: benchOverheads,
  threads: benchThreads,
  actions: benchActions,
  signing: benchSigning,
  terms: benchTerms,
  scenarios: benchScenarios,
  certificates: benchCertificates,
  conjectures: benchSearches,
  salaries: benchSalaries,
  explaining: benchExplaining,
  clock: benchClock,
  growth: benchGrowth,
  paper: benchPaper,
  classes: benchClasses,
  loading: benchLoading,
  data: benchData,
  editing: benchEditing,
};

async function main(chosen: string[]): Promise<void> {
  const unknown = chosen.find((name) => !(name in SECTIONS));
  if (unknown)
    throw new Error(`There is no section ${unknown}. The sections are: ${Object.keys(SECTIONS).join(', ')}.`);
  console.log(`Node ${process.version} on ${cpus().length} × ${cpus()[0].model}`);
  for (const name of chosen.length > 0 ? chosen : Object.keys(SECTIONS)) await SECTIONS[name]();
}

if (process.argv[2] === TRIAL_FLAG) runTrial(process.argv.slice(3));
else main(process.argv.slice(2));
