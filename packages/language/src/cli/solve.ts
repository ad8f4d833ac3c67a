import { type Algorithm, type Answer, hasTeam } from '@contract-lab/solver';
import { payeesOf } from '@contract-lab/solver/model';
import { memberNames } from '@contract-lab/solver/pricing';
import type { Colors } from 'picocolors/types.js';
import { variantOf } from '../analysis/family.js';
import { decimal } from '../base/numbers.js';
import { nameText, printable } from '../base/words.js';
import { agentsCsv, type Listed } from '../export/agents.js';
import { teamLatex } from '../export/latex.js';
import { certifiedText } from '../presentation/certificates.js';
import { GUARANTEE_ADVICE, offerText, worseText } from '../presentation/equilibria.js';
import {
  alternativesTable,
  explanationTables,
  MARGINAL_MEANING,
  type Variant,
  variantsTable,
} from '../presentation/explanation.js';
import { prospects, teamPriceText, unitOf } from '../presentation/results.js';
import { scenariosTable } from '../presentation/scenarios.js';
import { shownTexts } from '../presentation/shown.js';
import { statsTable } from '../presentation/stats.js';
import { type Answered, type AnswerOptions, answer, jsonOf } from './answer.js';
import { renderNoSolution, renderTrace } from './compare.js';
import { renderSolution, unprovedText } from './render-solution.js';
import { type Session, type Target, UsageError } from './session.js';
import { renderTable, wrapped } from './terminal.js';

interface SolveCommandOptions extends AnswerOptions {
  trace?: boolean;
  csv?: boolean;
  latex?: boolean;
}

export const explainCommand = (session: Session, options: SolveCommandOptions): Promise<void> =>
  solveCommand(session, { ...options, explains: true });

export async function solveCommand(session: Session, options: SolveCommandOptions): Promise<void> {
  const needsSearch = options.explains
    ? 'explain'
    : options.top
      ? '--top'
      : options.stats
        ? '--stats'
        : options.certificate && '--certificate';
  if (needsSearch && options.algorithm !== 'exact')
    throw new UsageError(`${needsSearch} needs the exact search, and takes no other --algorithm.`);
  if (options.certificate !== undefined) session.outputs.plan('--certificate', options.certificate, '.json');
  const { terminal } = session;
  const families = new Map<object, Variant[]>();
  const listed: Listed[] = [];
  let ignored = ignoredOptions(options);
  let isMarginalDefined = false;
  await session.forEachTarget(async (target) => {
    for (const message of ignored)
      session.report(target.file, { code: 'ignored-option', span: { offset: 0, end: 0 }, message });
    ignored = [];
    const answered = await answer(session, target, options);
    return (
      answered &&
      (() => {
        const { solution } = answered;
        families.set(target.relatives, [...(families.get(target.relatives) ?? []), variantOf(target, solution)]);
        const defines = options.explains === true && !isMarginalDefined && solution.team.length > 0;
        isMarginalDefined ||= defines;
        if (options.latex) {
          if (hasTeam(solution)) terminal.print(teamLatex(solution).trimEnd());
          else terminal.error(printable(`${nameText(target.name)}: ${caveatOf(solution)}`));
        } else if (options.csv) {
          listed.push({ source: target, answer: solution });
          // The rows cannot say so, and a new column would break the programs that read them.
          if (solution.status !== 'optimal')
            terminal.error(printable(`${nameText(target.name)}: ${caveatOf(solution)}`));
        } else
          session.emitFor(target, jsonOf(answered), () =>
            render(target, answered, { ...options, defines }, terminal.colors),
          );
      })
    );
  });
  if (options.csv) terminal.csv(agentsCsv(listed));
  else if (!options.json && !options.latex)
    for (const table of [...families.values()].flatMap((variants) => variantsTable(variants) ?? []))
      terminal.print(renderTable(table, terminal.colors).slice(1).join('\n').trimStart());
}

function caveatOf(answer: Answer): string {
  if (!hasTeam(answer)) return `${answer.status === 'infeasible' ? 'infeasible' : 'no team found'}. ${answer.message}`;
  return `${unprovedText(answer)}. The team is not proved optimal. ${prospects(answer)[0]}`;
}

function render(
  { meaning: { instance } }: Target,
  answered: Answered,
  { trace, defines }: { trace?: boolean; defines: boolean },
  colors: Colors,
): string {
  const { solution, explanation, teams, offers, worse, shown, certified } = answered;
  const solved = hasTeam(solution) ? solution : undefined;
  const tables = explanation ? explanationTables(explanation) : ((solved && alternativesTable(solved)) ?? []);
  const warning =
    worse?.strict && `${worseText(worse, unitOf(instance))}${instance.owners ? '' : `. ${GUARANTEE_ADVICE}`}`;
  return [
    ...(hasTeam(solution)
      ? renderSolution(solution, payeesOf(instance).length, colors)
      : [renderNoSolution(solution, colors)]),
    ...(defines ? wrapped(MARGINAL_MEANING).map(colors.dim) : []),
    ...(trace && solved ? renderTrace(solved) : []),
    ...teams
      .filter(({ isHelper }) => !isHelper)
      .map(({ name, price }) => printable(`  team ${nameText(name)}: ${teamPriceText(price, solved)}`)),
    ...[...shownTexts(shown)].map(([name, text]) => printable(`  show ${nameText(name)}: ${text}`)),
    ...offers.map((offer) => printable(`  offer ${nameText(offer.name)}: ${offerText(offer, unitOf(instance))}`)),
    ...(certified
      ? wrapped(
          `Wrote the certificate ${certified.file}. ${certifiedText(certified)}${solved && certified.value > solved.value * (1 + 1e-9) ? `, for a better team of value ${decimal(certified.value)}` : ''}.`,
        )
      : []),
    ...(warning ? [colors.yellow(printable(`  ${warning}`))] : []),
    ...[scenariosTable(memberNames(solution), solved?.scenarios) ?? [], tables, statsTable(solution)]
      .flat()
      .flatMap((table) => renderTable(table, colors)),
  ].join('\n');
}

const USED_BY: Record<string, Algorithm[] | undefined> = {
  epsilon: ['fptas'],
  xi: ['xos', 'submodular'],
  force: ['fptas', 'xos', 'submodular'],
  trace: ['fptas', 'xos', 'submodular'],
};

const ignoredOptions = ({ given, algorithm }: SolveCommandOptions) =>
  given
    .filter((option) => USED_BY[option]?.includes(algorithm) === false)
    .map(
      (option) =>
        `--${option} is ignored by the ${algorithm} algorithm. It is for --algorithm ${USED_BY[option]?.join(' or ')}.`,
    );
