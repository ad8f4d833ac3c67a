import type { LangiumDocument } from 'langium';
import type { SemanticTokenProvider } from 'langium/lsp';
import { type Range, type SemanticTokens, SemanticTokensBuilder } from 'vscode-languageserver';
import { type Span, spanOf } from '../../base/problems.js';
import type { Occurrence } from '../../elaboration/scope/occurrence.js';
import { keywordSpan, nameSpan } from '../../syntax/names.js';
import type { Lab } from '../state/lab.js';
import { distinct, targetOf } from './symbols.js';

const TYPES = ['variable', 'enumMember', 'parameter', 'struct', 'class', 'function', 'keyword', 'property'];
/** `chosen` marks the members of the solved team and the clause that supports it. */
const MODIFIERS = ['declaration', 'chosen'];
const [DECLARATION, CHOSEN] = [1, 2];
const TYPE_OF: Record<Occurrence['kind'], string> = {
  agent: 'variable',
  element: 'enumMember',
  param: 'parameter',
  variable: 'parameter',
  team: 'struct',
  offer: 'struct',
  show: 'property',
  instance: 'class',
  clause: 'function',
  function: 'function',
  data: 'struct',
  attribute: 'property',
};
const numbered = (names: string[]) => Object.fromEntries(names.map((name, k) => [name, k]));

export class Highlighter implements SemanticTokenProvider {
  readonly tokenTypes = numbered(TYPES);
  readonly tokenModifiers = Object.fromEntries(MODIFIERS.map((name, k) => [name, 1 << k]));
  readonly semanticTokensOptions = {
    legend: { tokenTypes: TYPES, tokenModifiers: MODIFIERS },
    full: { delta: false },
    range: true,
  };

  constructor(private readonly lab: Lab) {}

  semanticHighlight(document: LangiumDocument, { range }: { textDocument: unknown; range?: Range }): SemanticTokens {
    const file = this.lab.Files.of(document);
    const wanted = range ? file.span(range) : { offset: 0, end: Infinity };
    const marks: (Span & { type: string; modifiers: number })[] = [];
    for (const instance of file.analysis.instances) {
      const solved = this.lab.Runs.of(file, instance)?.solved;
      const clause = instance.context.origins.clauses[solved?.supportingClause ?? -1];
      if (clause && instance.context.owns(clause))
        marks.push({ ...keywordSpan(clause), type: 'keyword', modifiers: CHOSEN });
      for (const occurrence of distinct(instance.context.occurrences)) {
        const { kind, node, declares } = occurrence;
        if (!instance.context.owns(node) || spanOf(node).end < wanted.offset || spanOf(node).offset > wanted.end)
          continue;
        const isChosen =
          node === clause?.label ||
          (kind === 'agent' &&
            (occurrence.isOwner
              ? solved?.solution.team.some(({ agent }) => agent === node.name)
              : solved?.members.has(targetOf(occurrence) ?? -1)));
        marks.push({
          ...nameSpan(node),
          type: TYPE_OF[kind],
          modifiers: (declares ? DECLARATION : 0) | (isChosen ? CHOSEN : 0),
        });
      }
    }
    const builder = new SemanticTokensBuilder();
    for (const { offset, end, type, modifiers } of marks.sort((a, b) => a.offset - b.offset)) {
      const { line, character } = file.text.positionAt(offset);
      builder.push(line, character, end - offset, this.tokenTypes[type], modifiers);
    }
    return builder.build();
  }

  semanticHighlightRange = this.semanticHighlight;

  semanticHighlightDelta = this.semanticHighlight;
}
