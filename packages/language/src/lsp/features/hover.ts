import { CLASS_NAMES, type ClassName } from '@contract-lab/solver';
import { CLASS_LABELS } from '@contract-lab/solver/model';
import { showReal } from '@contract-lab/solver/numbers';
import { CstUtils, type LangiumDocument } from 'langium';
import type { HoverProvider } from 'langium/lsp';
import type { Hover, HoverParams } from 'vscode-languageserver';
import { type AnalysedInstance, isSound } from '../../analysis/analyse.js';
import { promptPrice } from '../../analysis/team-prices.js';
import { type Span, spanOf } from '../../base/problems.js';
import { braced, count, joined, listed, markdownText } from '../../base/words.js';
import { isCell } from '../../elaboration/scope/cell.js';
import type { Occurrence } from '../../elaboration/scope/occurrence.js';
import { columnNames, DataRows } from '../../elaboration/tables/data-rows.js';
import { List } from '../../elaboration/values/lists.js';
import { AgentSet } from '../../elaboration/values/sets.js';
import { isClaimDeclaration, isFunctionDeclaration, isParameter, isRewardBody, isUse } from '../../generated/ast.js';
import { MARKS } from '../../presentation/classes.js';
import { CLASS_DEFINITIONS, FUNCTION_DEFINITIONS, KEYWORD_DEFINITIONS } from '../../presentation/glossary.js';
import { proofExcerpt } from '../../presentation/proofs.js';
import { teamPriceText } from '../../presentation/results.js';
import { shownTexts } from '../../presentation/shown.js';
import { nameSpan, splitIndex, writeText } from '../../syntax/names.js';
import type { Lab } from '../state/lab.js';
import type { OpenFile } from '../state/open-file.js';
import { aboutFormulaPart } from './formula-hover.js';
import { aboutActions, aboutAgent, aboutAttribute, aboutElement, inFull } from './hover-details.js';
import { namespaceOf, occurrenceAt, spellingOf, targetOf } from './symbols.js';

const MAX_PROOF_LINES = 8;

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
        : kind === 'agent' && instance.context.hasActions
          ? aboutActions(instance, target, occurrence.isOwner === true, solved)
          : kind === 'agent'
            ? aboutAgent(instance, target, solved)
            : aboutElement(instance, target);
      return [`${namespace.noun} **${markdownText(namespace.names[target])}**`, ...details];
    }
    if (kind === 'variable') {
      const { binder } = occurrence;
      const role =
        isParameter(binder) && isFunctionDeclaration(binder.$container)
          ? `A parameter of ${markdownText(binder.$container.name)}.`
          : 'The team that works.';
      return [title(), binder?.$type === 'Loop' ? markdownText(binder.$cstNode?.text ?? '') : role];
    }
    if (kind === 'show') {
      const shown = this.lab.Runs.of(file, instance)?.shows.shown;
      return [title(), markdownText((shown && shownTexts(shown).get(node.name)) ?? 'Solve the instance to see it.')];
    }
    if (kind === 'attribute') return [title(), ...aboutAttribute(instance, node.name)];
    const definition = ['param', 'team', 'data', 'function'].includes(kind)
      ? definitions.byName.get(node.name)
      : undefined;
    if (isFunctionDeclaration(definition))
      return [title(), markdownText(definition.$cstNode?.text.replace(/\s+/g, ' ').slice(0, 400) ?? '')];
    const value = definition && instance.context.values.get(definition);
    if (value === undefined) return [];
    if (value instanceof DataRows)
      return [
        title(),
        markdownText(
          `${count(value.table.lines.length, 'row')} with the columns ${listed(columnNames(value.file.sheet), 12)}`,
        ),
      ];
    if (value instanceof List) {
      const first = [...value.entries]
        .slice(0, 6)
        .map(
          ([key, entry]) =>
            `${value.shown(key)} = ${typeof entry === 'string' ? writeText(entry) : isCell(entry) ? entry.text() : showReal(entry)}`,
        );
      return [title(), markdownText(joined(first, 6, value.entries.size))];
    }
    if (!(value instanceof AgentSet)) return [`${title()} = ${inFull(value)}`];
    const members = value.members();
    const standing = isSound(instance)
      ? [teamPriceText(promptPrice(instance.meaning.instance, members), solved?.solution)]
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
