import { cpus } from 'node:os';
import { benchClasses } from '../../solver/bench/classes.js';
import { benchEditing } from './editing.js';
import { benchLoading } from './loading.js';

const SECTIONS: Record<string, () => Promise<void>> = {
  classes: benchClasses,
  loading: benchLoading,
  editing: benchEditing,
};

async function main(chosen: string[]): Promise<void> {
  const unknown = chosen.find((name) => !(name in SECTIONS));
  if (unknown)
    throw new Error(`There is no section ${unknown}. The sections are: ${Object.keys(SECTIONS).join(', ')}.`);
  console.log(`Node ${process.version} on ${cpus().length} × ${cpus()[0].model}`);
  for (const name of chosen.length > 0 ? chosen : Object.keys(SECTIONS)) await SECTIONS[name]();
}

main(process.argv.slice(2));
