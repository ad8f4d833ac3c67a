import type { CoverageReward, FormulaReward, Team } from '../../model/instance.js';
import type { Term } from '../../model/term.js';
import { realAt } from '../../numbers/column.js';
import { type Real, subtract } from '../../numbers/real.js';
import { pack } from '../../numbers/text.js';
import type { Method } from '../../pricing/solution.js';
import type { Coverage } from '../../rewards/coverage.js';
import { Formula } from '../../rewards/formula.js';
import type { Search } from '../core/search.js';
import { searchCoverage } from '../coverage/coverage-search.js';
import { chainOf } from '../parts/chain.js';
import { searchParts } from '../parts/parts-search.js';
import { searchPaths } from '../parts/path-search.js';
import { searchFewSums } from '../sums/few-sums-search.js';

/** Up to here the general search ends at once, whatever the shape. */
const FEW_AGENTS = 16;
const FEW_ELEMENTS = 6;
/** Finding a shape takes several passes over the entries, which a huge instance would notice. */
const MAX_ENTRIES = 40_000;

/** The searches that suit a coverage reward of some shape, then the general one. One that does not apply returns nothing. */
export function coverageSearches(search: Search, f: Coverage) {
  const { arrays, reward } = f;
  const { goal, costs, rules, instance } = search;
  const coverers: number[][] = [];
  const shared = (): Team[] => {
    if (coverers.length > 0) return coverers;
    for (const _ of arrays.weights) coverers.push([]);
    for (let agent = 0; agent < costs.length; agent++)
      for (let k = arrays.starts[agent]; k < arrays.starts[agent + 1]; k++) coverers[arrays.elements[k]].push(agent);
    return coverers;
  };
  return {
    parts: () => searchParts(search, f, shared()),
    chain() {
      const layers = goal.equalPay || rules.list.length > 0 ? undefined : chainOf(arrays, shared(), costs);
      return layers && searchPaths(search, layers);
    },
    'few-sums'() {
      if (arrays.certain || arrays.weights.length > FEW_ELEMENTS) return undefined;
      const formula = new Formula(asFormula(reward, costs.length), instance.agents);
      return searchFewSums(search, formula.reading.program, search.typesOf(f));
    },
    coverage: () => searchCoverage(search, f),
  } satisfies Partial<Record<Method, () => number | undefined>>;
}

export function searchCoverageByShape(search: Search, f: Coverage): number {
  const searches = coverageSearches(search, f);
  const isWorthLooking = search.costs.length > FEW_AGENTS && f.arrays.elements.length <= MAX_ENTRIES;
  return search.tryInTurn(
    isWorthLooking
      ? (Object.entries(searches) as [Method, () => number | undefined][])
      : [['coverage', searches.coverage]],
  );
}

/** Σ wₑ·(1 − Π misses), in which each product is a curve of one sum of logarithms. */
function asFormula({ weights, reach }: CoverageReward, agentCount: number): FormulaReward {
  const number = (value: Real): Term => ({ constant: pack(value) });
  const of = (operator: 'add' | 'multiply' | 'negate' | 'if', ...operands: Term[]): Term => ({
    operator,
    operands,
    site: 0,
  });
  const misses = Array.from(weights.floats, (): Term[] => [number(1)]);
  for (let agent = 0; agent < agentCount; agent++) {
    for (let k = reach.starts[agent]; k < reach.starts[agent + 1]; k++)
      misses[reach.columns[k]].push(
        of('if', { reading: agent, site: 0 }, number(1), number(subtract(1, realAt(reach.values, k)))),
      );
  }
  const parts = misses.map((operands, element) =>
    of(
      'multiply',
      number(realAt(weights, element)),
      of('add', number(1), of('negate', { operator: 'multiply', operands, site: 0 })),
    ),
  );
  return {
    kind: 'formula',
    readings: Array.from({ length: agentCount }, (_, agent) => ({
      base: 0,
      plus: [agent],
      minus: [],
      isEmptyTest: true,
    })),
    body: of('add', number(0), ...parts),
  };
}
