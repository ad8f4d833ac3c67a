import {
  amountText,
  both,
  brief,
  type Canvas,
  changesOf,
  changeText,
  count,
  criticalChart,
  equilibriaCount,
  GUARANTEE_ADVICE,
  NAMES,
  percent,
  type Report,
  separated,
  shareText,
  shirkersTable,
  shirkersText,
  skippedText,
  sweepChart,
  tieText,
  transitionPlace,
  type Unit,
  unlocatedText,
  wavesTable,
  wavesText,
  workersText,
} from '@contract-lab/language/presentation';
import { type Child, h, note, section, table } from './dom.js';
import { textTable } from './explanation.js';
import { exporter } from './sections.js';

// The sections that answer "what if".

export function sweep({ sweep, sweepStatus }: Report, canvas: Canvas): Child {
  if (!sweep) return sweepStatus !== undefined && section('sweep', 'Sweep', [], note(sweepStatus));
  const [skipped, unlocated] = [skippedText(sweep), unlocatedText(sweep)];
  const rows = sweep.transitions
    .slice(0, 500)
    .map((transition) => [transitionPlace(transition), changeText(transition, sweep.unit)]);
  return section(
    'sweep',
    `Sweep over ${sweep.param}`,
    [exporter('sweep', 'SVG', 'this chart'), exporter('sweep-csv', 'CSV', 'the sweep')],
    sweepChart(sweep, canvas),
    rows.length > 0
      ? h('div', { className: 'long', tabIndex: 0 }, table([sweep.param, 'The team changes'], rows, 2))
      : !unlocated && note('The team is the same at every value tried.'),
    unlocated !== undefined && note(unlocated),
    sweep.points.some(({ isProved }) => !isProved) && note('A hollow dot is not proved optimal.'),
    sweep.interrupted && note('The sweep was stopped before its end.'),
    skipped !== undefined && note(skipped),
    ...sweep.tables.flatMap((each) => [h('p', {}, h('strong', {}, each.title)), ...textTable(each)]),
  );
}

export function criticalValues(report: Report, canvas: Canvas): Child {
  const values = report.solution?.criticalValues?.slice(0, 2000);
  if (!values) return undefined;
  if (values.length === 0)
    return section('critical', 'Critical values', [], note("No share up to 1 changes the agent's best response."));
  const rows = changesOf(values).map((change, k) => [
    change,
    shareText({ ...values[k], alphaMax: values[k + 1]?.alpha }),
    separated(brief(values[k].utility, values[k].utilityExact)),
  ]);
  return section(
    'critical',
    'Critical values',
    [exporter('critical', 'SVG', 'this chart')],
    criticalChart(report, canvas),
    h('div', { className: 'long', tabIndex: 0 }, table(['The agent takes', 'From α', 'Utility there'], rows)),
  );
}

export function baselines({ solution, baselines }: Report): Child {
  if (!solution) return undefined;
  if (!baselines) return section('baselines', 'What it costs', [], note('Working it out…'));
  const row = (label: string, here: number, best?: (typeof baselines)['firstBest']) => {
    const most = Math.max(here, best?.value ?? 0);
    const atLeast = best?.isProved ? '' : '≥ ';
    return best
      ? [
          [
            label,
            amountText(here),
            atLeast + amountText(most),
            `${atLeast}${amountText(most - here < 1e-12 * most ? 0 : most - here)} · ${percent(most > 0 ? Math.round(1e12 * (1 - here / most)) / 1e12 : 0)}`,
          ],
        ]
      : [];
  };
  const objective = solution.objective.replace(/^./, (first) => first.toUpperCase());
  const rows = [
    ...baselines.constraints.flatMap((each) => row(`${objective} against no ${each.name}`, solution.value, each)),
    ...row(`${objective} against none of these`, solution.value, baselines.unconstrained),
    ...row('Utility against its own optimum', solution.utility, baselines.utility),
    ...row('Welfare against the first best', solution.welfare, baselines.firstBest),
  ];
  return section(
    'baselines',
    'What it costs',
    [],
    table(['', 'Here', 'Best', 'Lost'], rows),
    note(
      `The first best is the most reward less costs, were effort observable. It has ${count(baselines.firstBest.size, 'agent')} working.`,
    ),
  );
}

function shirking(offer: Report['offers'][number], unit: Unit): Child[] {
  const warning = (text: string) => h('p', { className: 'undecided' }, `⚠ ${text}`);
  const many = shirkersTable(offer, unit);
  if (many) return [warning(many.lead ?? many.title), ...textTable({ ...many, lead: undefined })];
  const text = shirkersText(offer, unit, NAMES.full, separated);
  return text ? [warning(`${text.replace(/^i/, 'I')}.`)] : [];
}

export function equilibria({ offers, stability, solution, unit = 'agent' }: Report): Child {
  const worse = stability?.worseEquilibrium;
  const verdict = () => {
    if (solution?.waves) return solution.waves.length > 0 && h('p', {}, wavesText(solution.waves));
    if (worse?.strict)
      return h(
        'p',
        { className: 'undecided' },
        `⚠ The same shares also have a worse equilibrium: ${workersText(worse.team, unit)} working, for a utility of ${separated(both(worse.utility, worse.utilityExact))}.${unit === 'action' ? '' : ` ${GUARANTEE_ADVICE}`}`,
      );
    const ties = worse
      ? ' Members are exactly indifferent, so the principal relies on ties going their way, or pays a hair more.'
      : '';
    return note(
      (stability?.complete
        ? 'The contract has no worse pure equilibrium that a slightly larger share would not remove.'
        : 'A partial search found no strictly worse pure equilibrium of the contract.') + ties,
    );
  };
  const tables = offers.flatMap(({ name, equilibria, total, complete }, k) => [
    h(
      'p',
      {},
      h('strong', {}, `Offer ${name}`),
      `: ${complete ? '' : 'at least '}${equilibriaCount(total)}${total > equilibria.length ? ', the best and the worst of them:' : ''}`,
    ),
    table(
      ['Who works', 'Utility'],
      equilibria.map((each) => [
        workersText(each.team, unit) + tieText(each),
        separated(both(each.utility, each.utilityExact)),
      ]),
    ),
    ...shirking(offers[k], unit),
  ]);
  const order = solution && wavesTable(solution);
  return (
    (solution || offers.length > 0) &&
    section('equilibria', 'Equilibria', [], solution && verdict(), ...(order ? textTable(order) : []), ...tables)
  );
}
