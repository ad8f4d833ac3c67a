import type { Explanation, Member, Solution, Team } from '@contract-lab/solver';
import { Clock, type HiringRule, slackOf } from '@contract-lab/solver/model';
import { exactText, real, rounded } from '@contract-lab/solver/numbers';
import { type AstNode, GrammarUtils, type LangiumDocument } from 'langium';
import type { InlayHintProvider } from 'langium/lsp';
import type { InlayHint, InlayHintParams } from 'vscode-languageserver';
import type { SoundInstance } from '../../analysis/analyse.js';
import { promptPrice } from '../../analysis/team-prices.js';
import { decimal } from '../../base/numbers.js';
import { type Span, spanOf } from '../../base/problems.js';
import { intervalText, neededText, shareText } from '../../base/shares.js';
import { grouped, joined, listed, printable } from '../../base/words.js';
import type { Declared } from '../../elaboration/scope/namespace.js';
import { isActionDeclaration, isGuaranteeDeclaration, isShowDeclaration } from '../../generated/ast.js';
import { NAMES, offerText, wavesText } from '../../presentation/equilibria.js';
import { paidText } from '../../presentation/pay.js';
import { teamPriceText, unitOf } from '../../presentation/results.js';
import { setByText } from '../../presentation/scenarios.js';
import { findingText, witnessText } from '../../presentation/searches.js';
import { shownTexts } from '../../presentation/shown.js';
import { entryText } from '../../presentation/thresholds.js';
import type { Lab } from '../state/lab.js';
import type { Solved } from '../state/solved.js';

const MAX_SHOWN_TEAMS = 4;

interface Note {
  label: string;
  tooltip?: string;
}

export class HintProvider implements InlayHintProvider {
  constructor(private readonly lab: Lab) {}

  getInlayHints(document: LangiumDocument, { range }: InlayHintParams): InlayHint[] {
    const file = this.lab.Files.of(document);
    const visible = file.span(range);
    const hints: InlayHint[] = [];
    // A client may ask for a whole huge file, and then only the first agents are explained.
    const patience = new Clock({ timeLimit: 0.5 });
    const hintAt = (node: AstNode | Span, note: () => Note) => {
      const { end } = spanOf(node);
      if (end < visible.offset || end > visible.end) return;
      const { label, tooltip } = note();
      hints.push({ position: file.text.positionAt(end), label: printable(label), tooltip, paddingLeft: true });
    };
    for (const instance of file.analysis.instances) {
      const work = this.lab.Runs.of(file, instance);
      if (!work) continue;
      const { source, solved } = work;
      const hint = (node: AstNode | Span, note: () => Note) => source.context.owns(node) && hintAt(node, note);
      for (const { node, members, isHelper } of source.meaning.teams)
        if (!isHelper) hint(node, () => teamNote(source, members, solved?.solution));
      for (const [k, offer] of work.offers?.result?.entries() ?? [])
        hint(source.meaning.offers[k].node, () => {
          const [label, tooltip] = [NAMES.brief, NAMES.full].map((most) =>
            offerText(offer, unitOf(source.meaning.instance), most),
          );
          return { label, tooltip: tooltip === label ? undefined : tooltip };
        });
      const shown = shownTexts(work.shows.shown, MAX_SHOWN_TEAMS);
      for (const node of source.context.items.filter(isShowDeclaration)) {
        const label = shown.get(node.name);
        if (label) hint(node, () => ({ label }));
      }
      const origins = source.context.origins.rules;
      for (const node of new Set(origins)) {
        const { hiring, conditions = [] } = source.meaning.instance;
        const own = [...hiring, ...conditions].filter((_, k) => origins[k] === node);
        const rules = own.flatMap((each) => ('most' in each ? each : (each.rule ?? [])));
        if (own.some(({ text }) => work.noSolution?.rulesAtFault.includes(text)))
          hint(node, () => ({ label: 'cannot be met' }));
        else if (solved)
          hint(node, () =>
            rules.length < own.length ? { label: 'met' } : ruleNote(rules, [...solved.members.keys()]),
          );
      }
      if (!solved) continue;
      const [guarantee, { waves }] = [source.context.items.find(isGuaranteeDeclaration), solved.solution];
      if (guarantee && waves?.length)
        hint(guarantee, () => ({
          label:
            waves
              .slice(0, 6)
              .map((wave) => listed(wave, 3))
              .join(' → ') + (waves.length > 6 ? ' → …' : ''),
          tooltip: wavesText(waves),
        }));
      const { agents, owners, hasActions } = source.context;
      for (const declared of agents.declarations) {
        if (isActionDeclaration(declared.node)) hint(declared.node, () => actionNote(declared, solved));
        else if (!declared.owners)
          hint(declared.node, () => agentNote(declared, solved, !patience.expired(), work.explanation));
      }
      const payees = new Map(
        hasActions ? solved.solution.team.map((member) => [owners.find(member.agent) as number, member]) : [],
      );
      for (const declared of owners.declarations) {
        const isPlain = agents.declarations.some((other) => other.node === declared.node && !other.owners);
        const brace = declared.isFamily ? undefined : GrammarUtils.findNodeForKeyword(declared.node.$cstNode, '{');
        if (!isPlain)
          hint(brace ? { offset: brace.offset, end: brace.end } : declared.node, () => ownerNote(declared, payees));
      }
      const clause = source.context.origins.clauses[solved.supportingClause ?? -1];
      if (clause)
        hint(clause, () => ({
          label: `${clause.loops.length > 0 ? 'one of these ' : ''}gives the reward ${decimal(solved.solution.reward)}`,
        }));
    }
    for (const { name, plan } of file.analysis.searches) {
      const finding = plan && this.lab.Runs.searches.findingOf(file, name);
      if (!plan || !finding) continue;
      hintAt(plan.aim, () => ({ label: findingText(finding), tooltip: finding.valueExact ?? finding.skipReason }));
      for (const { node, keys } of plan.varied)
        if (Object.hasOwn(finding.params, node.name))
          hintAt(node, () => ({ label: `= ${witnessText(finding.params[node.name], keys)}` }));
    }
    return hints;
  }
}

/** How many each rule counts, or how far each total is from its limit. */
function ruleNote(rules: HiringRule[], team: Team): Note {
  if (rules.every(({ weights }) => !weights)) {
    const members = new Set(team);
    const hired = rules.map(({ agents }) => agents?.filter((agent) => members.has(agent)).length ?? team.length);
    return { label: `${joined(hired.map(grouped), 8)} hired` };
  }
  if (!rules.every(({ stated }) => stated)) return { label: 'met' };
  const slacks = rules.map((rule) => {
    const slack = real.max(0, slackOf(rule, team));
    return String(rounded(real.toNumber(slack), exactText(slack), 6, -1));
  });
  return { label: `${joined(slacks, 8)} to spare` };
}

const exactShare = (member: Member) => `α = ${member.alphaExact ?? shareText(member)}`;

function agentNote(declared: Declared, solved: Solved, explains: boolean, explanation?: Explanation): Note {
  const { members } = solved;
  if (declared.isFamily) return familyNote(declared, members);
  const member = members.get(declared.first);
  if (!member) {
    const entry = explanation?.scenarios ? undefined : explanation && entryText(explanation.agents[declared.first]);
    const retainer = solved.retainerOf(declared.first);
    const kept = retainer === undefined ? '' : ` · retained for ${decimal(retainer)}`;
    return { label: (entry ?? (explains ? solved.whyOut(declared.first) : 'out')) + kept };
  }
  return {
    label: `α = ${shareText(member)}${member.alpha > member.alphaNeeded ? ` · needs ${neededText(member)}` : ''}${setByText(member)} · ${paidText(member)}`,
    tooltip: exactShare(member),
  };
}

function actionNote({ first, count, isFamily }: Declared, { members }: Solved): Note {
  const taken = [...members.keys()].filter((action) => action >= first && action < first + count).length;
  return { label: isFamily ? `${grouped(taken)} of ${grouped(count)} taken` : taken > 0 ? 'taken' : 'not taken' };
}

function ownerNote(declared: Declared, payees: Map<number, Member>): Note {
  if (declared.isFamily) return familyNote(declared, payees);
  const member = payees.get(declared.first);
  if (!member) return { label: 'out' };
  return {
    label: `α = ${shareText(member)} · holds in ${intervalText(member)} · takes ${listed(member.actions ?? [], 4)}${setByText(member)}${member.binds ? ` · ${paidText(member)}` : ''}`,
    tooltip: exactShare(member),
  };
}

function familyNote({ first, count }: Declared, members: Map<number, Member>): Note {
  const hired = [...members].flatMap(([agent, member]) => (agent >= first && agent < first + count ? member : []));
  const matched = hired.filter(({ binds }) => binds === 'outside').length;
  const binding = matched > 0 ? ` · the outside option binds for ${grouped(matched)}` : '';
  const tally = `${grouped(hired.length)} of ${grouped(count)} in${binding}`;
  if (hired.length === 0) return { label: tally };
  const least = hired.reduce((a, b) => (b.alpha < a.alpha ? b : a));
  const most = hired.reduce((a, b) => (b.alpha > a.alpha ? b : a));
  if (least.alpha < most.alpha) return { label: `${tally} · α from ${shareText(least)} to ${shareText(most)}` };
  return {
    label: `${tally} · α = ${shareText(least)}${hired.length > 1 ? ' each' : ''}`,
    tooltip: exactShare(least),
  };
}

function teamNote({ meaning }: SoundInstance, members: readonly number[], solution?: Solution): Note {
  const price = promptPrice(meaning.instance, members);
  const shares = price?.incentivizable
    ? price.team.slice(0, 20).map((member) => `${member.agent}: ${exactShare(member)}`)
    : [];
  return { label: teamPriceText(price, solution), tooltip: shares.join('\n') || undefined };
}
