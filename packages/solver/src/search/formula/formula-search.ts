import { Enclosure } from '../../formula/enclosure.js';
import { monomialsOf } from '../../formula/monomials.js';
import { sumsOf } from '../../formula/shape.js';
import { implies } from '../../model/classes.js';
import type { Method } from '../../pricing/solution.js';
import { Additive } from '../../rewards/additive.js';
import { Coverage } from '../../rewards/coverage.js';
import type { Formula } from '../../rewards/formula.js';
import { gridSize } from '../../rewards/grid.js';
import { rewardFunction } from '../../rewards/index.js';
import { Xos } from '../../rewards/xos.js';
import { enumerate, MAX_GRID, SMALL_GRID, WARM_START_STEPS } from '../black-box/black-box-search.js';
import { climb } from '../black-box/local-search.js';
import { diveThenNarrow, searchAgents } from '../core/agent-search.js';
import type { Bounder } from '../core/branch-and-bound.js';
import type { Search } from '../core/search.js';
import { SubmodularBounder } from '../core/submodular-bounder.js';
import { searchCoverage } from '../coverage/coverage-search.js';
import { searchParts } from '../parts/parts-search.js';
import { searchFewSums } from '../sums/few-sums-search.js';
import { searchAdditive, searchXos } from '../xos/clause-search.js';
import { CurveStack, isSumOfCurves } from './curve-stack.js';
import { EnclosureStack } from './enclosure-stack.js';
import { IntervalBounder } from './interval-bounder.js';
import { SynergyBounder } from './synergy-bounder.js';

/** With more sums than this, their boxes are too many. */
const FEW_SUMS = 6;
const SEVERAL_SUMS = 16;

/** What each search by shape needs, and does. One that does not apply to the formula returns nothing. */
export function searchesByShape(search: Search, f: Formula) {
  const { reading } = f;
  const lowered = f.lowered();
  const kind = lowered && rewardFunction({ reward: lowered, agents: f.agents });
  const branch = (bounder: Bounder) => {
    climb(search, f, search.clock.steps(WARM_START_STEPS));
    return searchAgents(search, bounder, search.typesOf(f));
  };
  return {
    additive: () => (kind instanceof Additive ? searchAdditive(search, kind) : undefined),
    xos: () => (kind instanceof Xos ? searchXos(search, kind) : undefined),
    coverage: () => (kind instanceof Coverage ? searchCoverage(search, kind) : undefined),
    parts() {
      const joint = reading.layout.parts.filter(({ shape }) => shape.kind !== 'linear');
      return searchParts(
        search,
        f,
        joint.map(({ shape }) => sumsOf(shape).flatMap(({ agents }) => agents)),
      );
    },
    'few-sums': () =>
      reading.layout.sums.length <= SEVERAL_SUMS
        ? searchFewSums(search, reading.program, search.typesOf(f))
        : undefined,
    synergy() {
      const monomials = monomialsOf(reading.shape);
      // Where agents complement each other, the full team is a fair answer however little time there is.
      if (monomials) search.offer([...f.agents.keys()]);
      return monomials && branch(new SynergyBounder(search, monomials));
    },
    submodular() {
      if (!implies(f.form(), 'submodular')) return undefined;
      const { layout, program } = reading;
      const newTeam = () =>
        isSumOfCurves(layout) ? new CurveStack(program, f.agents.length) : new EnclosureStack(new Enclosure(program));
      const isMonotone = implies(f.form(), 'monotone');
      return diveThenNarrow(search, () => new SubmodularBounder(search, newTeam(), isMonotone), search.typesOf(f));
    },
    intervals: () => branch(new IntervalBounder(search, new Enclosure(reading.program))),
  } satisfies Partial<Record<Method, () => number | undefined>>;
}

export function searchFormula(search: Search, f: Formula): number {
  const size = gridSize(search.typesOf(f));
  const listing: [Method, () => number | undefined] = ['enumeration', () => enumerate(search, f)];
  if (size <= SMALL_GRID) return search.tryInTurn([listing]);

  const searches = searchesByShape(search, f);
  const { sums } = f.reading.layout;
  // Boxes suit many agents who are alike better than branching on each of them does.
  const isFew = sums.length <= (search.typesOf(f).length <= SEVERAL_SUMS ? SEVERAL_SUMS : FEW_SUMS);
  const order: (keyof typeof searches)[] = isFew
    ? ['additive', 'xos', 'parts', 'few-sums']
    : ['additive', 'xos', 'parts', 'coverage', 'synergy', 'submodular', 'few-sums', 'intervals'];
  const byShape = () => search.tryInTurn(order.map((method) => [method, searches[method]]));
  if (size > MAX_GRID) return byShape();
  // Where every team can be listed, a search by shape gets about the time that listing them would take.
  const bound = search.within(search.clock.steps(WARM_START_STEPS + size / 50), byShape);
  return search.settles(bound) || search.clock.expired() ? bound : Math.min(bound, search.tryInTurn([listing]));
}
