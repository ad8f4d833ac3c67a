import { CLASS_NAMES, type ClassName } from '@contract-lab/solver';
import { CLASS_LABELS } from '@contract-lab/solver/model';
import { exactText, type Real, real, realAt, showReal } from '@contract-lab/solver/numbers';
import { isPricing, price, teamPrice } from '@contract-lab/solver/pricing';
import { RewardError, rewardFunction } from '@contract-lab/solver/rewards';
import { CstUtils, type LangiumDocument } from 'langium';
import type { HoverProvider } from 'langium/lsp';
import type { Hover, HoverParams } from 'vscode-languageserver';
import { type AnalysedInstance, isSound, type SoundInstance } from '../../analysis/analyse.js';
import { sourceName } from '../../analysis/provenance.js';
import { both, decimal } from '../../base/numbers.js';
import { type Span, spanOf } from '../../base/problems.js';
import { braced, count, listed, markdownText } from '../../base/words.js';
import { label } from '../../data/layout.js';
import { cellAt } from '../../data/table.js';
import type { Occurrence } from '../../elaboration/context.js';
import { columnNames, DataRows } from '../../elaboration/data-rows.js';
import { AgentSet } from '../../elaboration/expressions/sets.js';
import { NumberFamily } from '../../elaboration/families.js';
import { isClaimDeclaration, isFunctionDeclaration, isParameter, isRewardBody, isUse } from '../../generated/ast.js';
import { MARKS } from '../../presentation/classes.js';
import { CLASS_DEFINITIONS, FUNCTION_DEFINITIONS, KEYWORD_DEFINITIONS } from '../../presentation/glossary.js';
import { proofExcerpt } from '../../presentation/proofs.js';
import { teamPriceText } from '../../presentation/results.js';
import { nameSpan, splitIndex } from '../../syntax/names.js';
import type { Lab } from '../state/lab.js';
import type { OpenFile } from '../state/open-file.js';
import type { Solved } from '../state/solved.js';
import { aboutFormulaPart } from './formula-hover.js';
import { namespaceOf, occurrenceAt, spellingOf, targetOf } from './symbols.js';

const MAX_PROOF_LINES = 8;

/** The whole fraction however long, since a hint may have rounded it. */
function inFull(value: Real): string {
  const [exact, float] = [exactText(value), real.toNumber(value)];
  return exact && exact.length > 11 && exact.includes('/')
    ? `${exact} ≈ ${decimal(float)}`
    : exact
      ? both(float, exact)
      : showReal(value);
}

export class Hovers implements HoverProvider {
  constructor(private readonly lab: Lab) {}

  getHoverContent(document: LangiumDocument, { position }: HoverParams): Hover | undefined {
    const file = this.lab.Files.of(document);
    const instance = file.instanceAt(position);
    if (!instance) return undefined;
    const offset = file.text.offsetAt(position);
    const occurrence = occurrenceAt(instance, offset);
    const [span, paragraphs] = occurrence
      ? [nameSpan(occurrence.node), this.aboutName(file, instance, occurrence)]
      : this.aboutWord(file, instance, offset);
    const { Client } = this.lab;
    return paragraphs.length > 0
      ? {
          range: file.range(span),
          contents: Client.markup(paragraphs.join('\n\n'), Client.capabilities.textDocument?.hover?.contentFormat),
        }
      : undefined;
  }

  private aboutName(file: OpenFile, instance: AnalysedInstance, occurrence: Occurrence): string[] {
    const { kind, node } = occurrence;
    const { definitions } = instance.context;
    const title = (name = node.name) => `${kind} **${markdownText(name)}**`;
    const solved = this.lab.Runs.of(file, instance)?.solved;
    const namespace = namespaceOf(instance, occurrence);
    if (namespace) {
      const target = targetOf(occurrence);
      if (target === undefined) {
        const family = namespace.names.filter((name) => splitIndex(name)?.base === spellingOf(occurrence).base);
        return family.length > 0
          ? [`A family of ${count(family.length, kind)}: ${markdownText(listed(family, 4))}`]
          : [];
      }
      const details = !isSound(instance)
        ? []
        : kind === 'agent'
          ? aboutAgent(instance, target, solved)
          : aboutElement(instance, target);
      return [title(namespace.names[target]), ...details];
    }
    if (kind === 'variable') {
      const { binder } = occurrence;
      const role = isParameter(binder)
        ? `A parameter of ${markdownText(binder.$container.name)}.`
        : 'The team that works.';
      return [title(), binder?.$type === 'Loop' ? markdownText(binder.$cstNode?.text ?? '') : role];
    }
    if (kind === 'attribute') return [title(), ...aboutAttribute(instance, node.name)];
    const definition = ['param', 'team', 'data', 'function'].includes(kind)
      ? definitions.byName.get(node.name)
      : undefined;
    if (isFunctionDeclaration(definition))
      return [title(), markdownText(definition.$cstNode?.text.replace(/\s+/g, ' ').slice(0, 400) ?? '')];
    const value = definition && definitions.values.get(definition);
    if (value === undefined) return [];
    if (value instanceof DataRows)
      return [
        title(),
        markdownText(
          `${count(value.table.lines.length, 'row')} with the columns ${listed(columnNames(value.file.sheet), 12)}`,
        ),
      ];
    if (value instanceof NumberFamily) {
      const first = [...value.numbers].slice(0, 6).map(([key, number]) => `${value.shown(key)} = ${showReal(number)}`);
      return [title(), markdownText(listed(first, 6, value.numbers.size))];
    }
    if (!(value instanceof AgentSet)) return [`${title()} = ${inFull(value)}`];
    const members = value.members();
    const standing = isSound(instance)
      ? [teamPriceText(teamPrice(instance.meaning.instance, members), solved?.solution)]
      : [];
    return [
      `${title()} = ${markdownText(braced(members.map((agent) => instance.context.agents.names[agent])))}`,
      ...standing.map(markdownText),
    ];
  }

  private aboutWord(file: OpenFile, instance: AnalysedInstance, offset: number): [Span, string[]] {
    const leaf = instance.node.$cstNode && CstUtils.findLeafNodeAtOffset(instance.node.$cstNode, offset);
    if (!leaf) return [{ offset, end: offset }, []];
    const { text: word, astNode } = leaf;
    const name = CLASS_NAMES.find((known) => known === word);
    if (name && (isClaimDeclaration(astNode) || isRewardBody(astNode)))
      return [spanOf(leaf), this.aboutClass(file, instance, name)];
    const isCall = isUse(astNode) && astNode.called;
    const definition = isCall ? FUNCTION_DEFINITIONS.get(word) : KEYWORD_DEFINITIONS.get(word);
    const [span, classes] = (isSound(instance) && !leaf.hidden && aboutFormulaPart(instance, offset)) || [
      spanOf(leaf),
      [],
    ];
    return [span, [...(definition ? [`**${word}**`, definition] : []), ...classes]];
  }

  private aboutClass(file: OpenFile, instance: AnalysedInstance, name: ClassName): string[] {
    const paragraphs = [`**${CLASS_LABELS[name]}**`, CLASS_DEFINITIONS[name]];
    const verdict = this.lab.ClassChecks.of(file, instance)?.classes[name];
    if (!verdict) return paragraphs;
    const shown = proofExcerpt(verdict, MAX_PROOF_LINES).map((line) => `- ${markdownText(line)}`);
    const opening = verdict.verdict === 'undecided' ? 'It is undecided here' : `It ${verdict.verdict} here`;
    return [
      ...paragraphs,
      `${MARKS[verdict.verdict]} ${opening}: ${markdownText(verdict.reason)}.`,
      shown.join('\n'),
    ].filter(Boolean);
  }
}

function aboutAttribute({ context }: AnalysedInstance, name: string): string[] {
  const inFiles = context.links.flatMap(({ node, sheet }) => {
    if (!sheet?.cells) return [];
    const { table, roles } = sheet.cells;
    const column = roles.get(name.toLowerCase()) ?? table.header.findIndex((title) => label(title) === label(name));
    const first = Array.from(table.lines.subarray(0, 4), (_, row) => cellAt(table, row, column));
    return column < 0
      ? []
      : markdownText(
          `The column "${table.header[column]}" of ${sourceName(node)}: ${listed(first, 4, table.lines.length)}`,
        );
  });
  const given = context.occurrences.filter(
    ({ kind, declares, node }) => kind === 'attribute' && declares && node.name.toLowerCase() === name.toLowerCase(),
  );
  return [...inFiles, ...(given.length > 0 ? [`Given by ${count(given.length, 'declaration')}.`] : [])];
}

function aboutAgent({ meaning: { instance } }: SoundInstance, agent: number, solved?: Solved): string[] {
  const cost = realAt(instance.costs, agent);
  const worked = (team: readonly number[], where: string) => {
    const pricing = price(instance, team);
    if (!isPricing(pricing)) return `${where}: no share is enough.`;
    const [marginal, alpha] = [pricing.marginals, pricing.alphas].map((list) => list[pricing.team.indexOf(agent)]);
    const operand = (value: Real) => (/^\d+$/.test(showReal(value)) ? showReal(value) : `(${showReal(value)})`);
    const how =
      instance.equalPay && team.length > 1
        ? 'the largest cost / marginal in the team'
        : real.sign(cost) === 0
          ? 'no cost to cover'
          : `cost / marginal = ${operand(cost)} / ${operand(marginal)}`;
    return `${where}: α = ${how} = **${inFull(alpha)}**`;
  };
  try {
    const facts = `Cost ${inFull(cost)} · value alone ${inFull(rewardFunction(instance).value([agent]))}`;
    if (!solved) return [facts, worked([agent], 'Alone')];
    const team = [...solved.members.keys()];
    if (solved.members.has(agent)) return [facts, worked(team, 'In the team')];
    return [facts, markdownText(solved.whyOut(agent)), worked([...team, agent], 'If added')];
  } catch (error) {
    if (error instanceof RewardError) return [markdownText(error.message)];
    throw error;
  }
}

function aboutElement({ meaning: { instance } }: SoundInstance, element: number): string[] {
  const { reward, agents } = instance;
  if (reward.kind !== 'coverage') return [];
  const { starts, columns } = reward.reach;
  const coverers = agents.filter((_, agent) => columns.subarray(starts[agent], starts[agent + 1]).includes(element));
  return [
    `Weight ${inFull(realAt(reward.weights, element))} · covered by ${markdownText(listed(coverers, 8)) || 'nobody'}`,
  ];
}
