import { Fault, type Problem } from '../base/problems.js';
import type { Context } from '../elaboration/context.js';
import { planSearch, readingsIn, type SearchPlan } from '../elaboration/searches.js';
import type { InstanceDeclaration, SearchDeclaration } from '../generated/ast.js';
import { nameSpan, shownName } from '../syntax/names.js';
import type { ContractParse } from '../syntax/parser.js';

export interface AnalysedSearch {
  name: string;
  node: SearchDeclaration;
  /** Absent if it has an error, or reads an instance that has one. */
  plan?: SearchPlan;
  problem?: Problem;
}

/** `sound` holds the instances without errors. */
export function analyseSearches(
  { value, broken }: ContractParse,
  sound: Map<InstanceDeclaration, Context>,
): AnalysedSearch[] {
  return value.searches.map((node, k): AnalysedSearch => {
    const { name } = node;
    if (value.searches.findIndex((other) => other.name === name) < k) {
      const message = `There is already a search ${shownName(name)}. Rename one of them.`;
      return { name, node, problem: { code: 'duplicate', span: nameSpan(node), message } };
    }
    if (broken.has(node) || readingsIn(node).some(({ instance }) => !sound.has(instance))) return { name, node };
    try {
      return { name, node, plan: planSearch(node, (instance) => sound.get(instance) as Context) };
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      return { name, node, problem: error.problem };
    }
  });
}
