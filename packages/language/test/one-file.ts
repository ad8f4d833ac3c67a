import { solve } from '@contract-lab/solver';
import { MemoryStorage } from '../src/base/memory-storage.js';
import { DataFiles } from '../src/data/data-files.js';
import { dataRequests } from '../src/elaboration/tables/data-requests.js';
import { applyEdits } from '../src/syntax/format.js';
import { analyseText, inInstance, syntax } from './support.js';

/** Solves an instance that reads one file, named f. */
export async function read(body, content) {
  const text = inInstance(body);
  const storage = new MemoryStorage();
  storage.write('file:///f', typeof content === 'string' ? Buffer.from(content) : content);
  const data = await new DataFiles(storage).load(dataRequests(syntax.LangiumParser.parseFile(text).value.instances), {
    folder: 'file:///',
  });
  const { instances, problems } = analyseText(text, { data });
  const instance = instances[0].meaning?.instance;
  const fixed = (k = 0) => applyEdits(text, problems[0].fixes()[k].edits).replace(/^instance Test \{|\}\n$/g, '');
  return {
    instance,
    reward: instance && solve(instance).rewardExact,
    problems: problems.filter(({ code }) => code !== 'unused'),
    fixed,
  };
}
