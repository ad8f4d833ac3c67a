import {
  amountText,
  both,
  type Canvas,
  CHARTS,
  CLASS_DEFINITIONS,
  CLASS_LABELS,
  CLASS_ORDER,
  type ComparedRun,
  classSummary,
  count,
  dataText,
  duration,
  guaranteeText,
  guessesChart,
  hasFixedPay,
  MARKS,
  methodText,
  nobodyText,
  objectiveText,
  percent,
  prospects,
  type Report,
  separated,
  totalShareText,
} from '@contract-lab/language/presentation';
import type { ExportFormat } from '@contract-lab/language/protocol';
import type { FromPage } from '../messages.js';
import type { AgentTable } from './agent-table.js';
import { button, type Child, folded, h, note, section, send, table } from './dom.js';

export const run = (command: Extract<FromPage, { kind: 'run' }>['command'], label: string, className?: string) =>
  button(`run-${command}`, label, () => send({ kind: 'run', command }), className);

export const exporter = (format: ExportFormat, label: string, what: string) =>
  Object.assign(
    button(`export-${format}`, label, () => send({ kind: 'export', format })),
    { ariaLabel: `Export ${what} as ${label}`, title: `Export ${what} as ${label}` },
  );

export function summary({
  instance,
  state,
  status,
  isBusy,
  solution,
  noSolution,
  agentCount,
  data,
  doubts,
  certification,
}: Report): Child[] {
  const isProved = solution?.status === 'optimal';
  const standing = !solution
    ? status
    : isProved
      ? `✓ Proved optimal in ${duration(solution.seconds)} ${methodText(solution)}`
      : 'Not proved optimal';
  const heading = h(
    'header',
    { id: 'summary', className: 'title' },
    h('h1', {}, instance),
    h(
      'span',
      {
        role: 'status',
        className:
          isProved && solution.team.length > 0
            ? 'holds'
            : solution || noSolution || state === 'errors'
              ? 'undecided'
              : 'note',
      },
      standing,
    ),
    state === 'unsolved' && run('solve', 'Solve', 'primary'),
    isBusy && run('stop', 'Stop'),
    (solution?.status === 'feasible' || noSolution?.status === 'unknown') && run('searchLonger', 'Search longer'),
    solution &&
      !isBusy &&
      Object.assign(
        button('certify', 'Certify', () => send({ kind: 'export', format: 'certificate' })),
        { title: 'Save a proof that anyone can check without the solver' },
      ),
  );
  const nobody = solution && nobodyText(solution);
  const provenance = h(
    'div',
    { id: 'provenance' },
    solution && !isProved && h('p', {}, separated(prospects(solution).join(' '))),
    certification &&
      h(
        'p',
        { id: 'certification', role: 'status', className: certification.isOptimal ? 'holds' : '' },
        certification.text,
      ),
    nobody !== undefined && h('p', {}, nobody),
    ...[...(solution?.warnings ?? []), ...doubts].map((doubt) => h('p', { className: 'undecided' }, `⚠ ${doubt}`)),
    ...data.map((read) => note(`Read ${dataText(read)}`)),
  );
  if (!solution) return [heading, provenance];
  const figure = (label: string, value: string) => h('div', {}, h('dt', {}, label), h('dd', {}, value));
  return [
    heading,
    h(
      'dl',
      {},
      (solution.objective === 'welfare' || solution.worst) &&
        figure(
          objectiveText(solution).replace(/^./, (first) => first.toUpperCase()),
          separated(both(solution.value, solution.valueExact)),
        ),
      figure(
        solution.scenarios ? 'Expected utility' : "Principal's utility",
        separated(both(solution.utility, solution.utilityExact)),
      ),
      figure('Reward', separated(both(solution.reward, solution.rewardExact))),
      figure('Total share', totalShareText(solution)),
      hasFixedPay(solution) && figure('Payroll', amountText(solution.payroll)),
      figure('Team', `${solution.team.length.toLocaleString('en-US')} of ${count(agentCount, 'agent')}`),
    ),
    provenance,
  ];
}

const CHART_TITLES = {
  split: 'How the reward splits',
  teams: 'Reward against total share',
  progress: 'The search over time',
};

export function chart(name: keyof typeof CHART_TITLES, report: Report, canvas: Canvas): Child {
  const svg = CHARTS[name](report, canvas);
  const curve =
    report.objective === 'utility' && report.solution && !hasFixedPay(report.solution)
      ? ' On the dashed curve the principal earns as much as with the marked team.'
      : '';
  const caption = name === 'teams' && note(`Each dot is a team that was tried.${curve}`);
  return svg && section(name, CHART_TITLES[name], [exporter(name, 'SVG', 'this chart')], svg, caption);
}

export function agents(report: Report, list: AgentTable): Child {
  if (!report.solution) return undefined;
  const { filter, body } = list.show(report);
  const listed = report.solution.team.length + report.outsiders.agents.length;
  const exports = [
    exporter('csv', 'CSV', 'the team'),
    exporter('latex', 'LaTeX', 'the team'),
    exporter('json', 'JSON', 'the result'),
  ];
  return section(
    'agents',
    'Agents',
    exports,
    filter,
    body,
    listed < report.agentCount &&
      note(`${count(report.agentCount - listed, 'more agent')} outside the team are not listed.`),
  );
}

const ALGORITHM_NAMES = { exact: 'Exact', fptas: 'FPTAS', xos: 'XOS', submodular: 'Submodular' };

export function algorithms({ comparison, isBusy }: Report, canvas: Canvas): Child {
  if (!comparison)
    return section(
      'algorithms',
      'Algorithms',
      [!isBusy && run('compare', 'Compare')],
      note(isBusy ? 'A run is under way…' : "Put the paper's algorithms beside the optimum."),
    );
  const { results, refusals } = comparison;
  if (results.length === 0)
    return section('algorithms', 'Algorithms', [], note("The paper's algorithms know no hiring rules."));
  const number = (amount?: number) => amount?.toLocaleString('en-US') ?? '';
  const rows = results.map((result) => [
    ALGORITHM_NAMES[result.algorithm],
    amountText(result.value),
    h(
      'span',
      { className: 'share' },
      h('progress', { max: 1, value: result.shareOfOptimum, ariaHidden: 'true' }),
      h('span', {}, percent(result.shareOfOptimum)),
    ),
    guaranteeText(result),
    number(result.queries && result.queries.value + result.queries.demand),
    duration(result.seconds),
  ]);
  return section(
    'algorithms',
    'Algorithms',
    [],
    table(
      [
        'Algorithm',
        'Value',
        results[0].status === 'optimal' ? 'Of optimum' : 'Of best',
        'Guarantee',
        'Queries',
        'Time',
      ],
      rows,
    ),
    ...results.map(
      ({ algorithm, caveat }) =>
        caveat !== undefined && note(`${ALGORITHM_NAMES[algorithm]} has no guarantee, as ${caveat}.`),
    ),
    ...refusals.map(({ reason }) => note(reason)),
    ...results.map((result) => guesses(result, canvas)),
  );
}

function guesses({ algorithm, guesses }: ComparedRun, canvas: Canvas): Child {
  if (guesses.length === 0) return undefined;
  const rows = guesses
    .slice(0, 1000)
    .map(({ estimate, psi, demandSet, scaledSet, utility }) => [
      amountText(estimate),
      demandSet.text,
      scaledSet.text,
      amountText(psi),
      amountText(utility),
    ]);
  const content = h(
    'div',
    {},
    guessesChart(guesses, canvas),
    h('div', { className: 'long', tabIndex: 0 }, table(['ỹ', 'Demand set T', 'Scaled set U', 'Ψ', 'Utility'], rows, 3)),
  );
  return folded(
    `guesses-${algorithm}`,
    `Algorithm 3 for ${CLASS_LABELS[algorithm as 'xos']}: its ${count(guesses.length, 'guess', 'guesses')}`,
    content,
  );
}

export function classes({ classes }: Report): Child {
  const items = CLASS_ORDER.map((name) => {
    const { verdict = 'undecided', reason = 'checking…', proof = [] } = classes[name] ?? {};
    const lines = h('pre');
    lines.append(...proof.map((line) => h('div', {}, line)));
    return h(
      'li',
      {},
      h('span', { className: verdict, role: 'img', ariaLabel: verdict }, MARKS[verdict]),
      h('strong', { title: CLASS_DEFINITIONS[name] }, CLASS_LABELS[name]),
      h(
        'div',
        {},
        h('span', { className: verdict === 'fails' ? '' : 'note' }, reason),
        proof.length > 0 && folded(`proof-${name}`, name === 'xos' ? 'The clauses' : 'The elements', lines),
      ),
    );
  });
  return section('classes', 'Class of the reward', [], h('p', {}, classSummary(classes)), h('ul', {}, ...items));
}
