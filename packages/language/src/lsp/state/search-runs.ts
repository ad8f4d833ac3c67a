import { spanOf } from '../../base/problems.js';
import { isSameData } from '../../data/data-files.js';
import type { SearchPlan } from '../../elaboration/searches.js';
import { ancestorsOf } from '../../elaboration/variants.js';
import { type Finding, findingOf } from '../../runs/search/finding.js';
import type { ContractLexer } from '../../syntax/lexer.js';
import type { OpenFile } from './open-file.js';
import type { Task } from './task.js';

interface SearchRun {
  task: Task<'search'>;
  /** What the search and its instances said when it started. */
  tokens: string;
  data: OpenFile['data'];
}

/** The searches that the user has started. Each lasts for as long as what it reads stays the same. */
export class SearchRuns {
  /** By URI, then by name. */
  private readonly files = new Map<string, Map<string, SearchRun>>();

  constructor(private readonly lexer: () => ContractLexer) {}

  taskOf(file: OpenFile, name: string): Task<'search'> | undefined {
    return this.files.get(file.uri)?.get(name)?.task;
  }

  findingOf(file: OpenFile, name: string): Finding | undefined {
    const result = this.taskOf(file, name)?.result;
    return result && findingOf(name, result);
  }

  begin(file: OpenFile, plan: SearchPlan, task: Task<'search'>): void {
    const runs = this.files.get(file.uri) ?? new Map<string, SearchRun>();
    runs.get(plan.node.name)?.task.cancel();
    this.files.set(file.uri, runs.set(plan.node.name, { task, tokens: this.tokensOf(file, plan), data: file.data }));
  }

  follow(file: OpenFile): void {
    const runs = this.files.get(file.uri);
    for (const [name, { task, tokens, data }] of runs ?? []) {
      const search = file.analysis.searches.find((each) => each.name === name);
      const isSame = search?.plan && tokens === this.tokensOf(file, search.plan) && isSameData(data, file.data);
      // A result waits out a typo, unseen.
      if (isSame || (search && !search.plan && task.result)) continue;
      task.cancel();
      runs?.delete(name);
    }
  }

  close(uri: string): void {
    for (const { task } of this.files.get(uri)?.values() ?? []) task.cancel();
    this.files.delete(uri);
  }

  private tokensOf(file: OpenFile, { node, instances }: SearchPlan): string {
    return [node, ...instances.flatMap((instance) => [instance, ...ancestorsOf(instance)])]
      .map(spanOf)
      .flatMap(({ offset, end }) => this.lexer().scan(file.text.getText().slice(offset, end)).tokens)
      .map(({ image }) => image)
      .join(' ');
  }
}
