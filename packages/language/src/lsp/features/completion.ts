import { CLASS_NAMES } from '@contract-lab/solver';
import { OBJECTIVES } from '@contract-lab/solver/model';
import type { LangiumDocument } from 'langium';
import type { CompletionProvider } from 'langium/lsp';
import {
  type CompletionItem,
  type CompletionList,
  type CompletionParams,
  InsertTextFormat,
  CompletionItemKind as Kind,
} from 'vscode-languageserver';
import type { AnalysedInstance } from '../../analysis/analyse.js';
import { spanOf } from '../../base/problems.js';
import { CONSTANTS } from '../../elaboration/built-ins/constants.js';
import { kindOf } from '../../elaboration/scope/definitions.js';
import { FIGURES } from '../../elaboration/searches.js';
import { CLASS_DEFINITIONS, FUNCTION_DEFINITIONS, KEYWORD_DEFINITIONS } from '../../presentation/glossary.js';
import type { Token } from '../../syntax/lexer.js';
import { ITEM_KEYWORDS, SEARCH_KEYWORDS, TERM_KEYWORDS } from '../../syntax/messages.js';
import { readName, writeName, writeReference } from '../../syntax/names.js';
import { headerLength } from '../../syntax/repair.js';
import type { Lab } from '../state/lab.js';
import { expectsValue, type Place, placeAt } from './completion-context.js';
import { attributeNames, columnRoles, fileBefore } from './completion-data.js';
import { INSTANCE_SNIPPET, rewardSnippets } from './snippets.js';

const MAX_NAMES = 500;

const DEFINED_AS: Record<string, string | undefined> = { 'not in': 'not', 'S where': 'where', 'one of': 'one' };

const documented = (value?: string) => (value ? { documentation: value } : {});
const keywords = (...words: string[]): CompletionItem[] =>
  words.map((label) => ({
    label,
    kind: Kind.Keyword,
    ...documented(KEYWORD_DEFINITIONS.get(DEFINED_AS[label] ?? label)),
  }));
const snippet = (label: string, insertText: string, definition?: string): CompletionItem => ({
  label,
  insertText,
  kind: Kind.Snippet,
  insertTextFormat: InsertTextFormat.Snippet,
  ...documented(definition),
});

export class Completer implements CompletionProvider {
  readonly completionOptions = { triggerCharacters: ['.'] };

  constructor(private readonly lab: Lab) {}

  async getCompletion(document: LangiumDocument, { position, context }: CompletionParams): Promise<CompletionList> {
    const file = this.lab.Files.of(document);
    const offset = file.text.offsetAt(position);
    const { tokens, comments } = this.lab.lexer.scan(file.text.getText(), 2_000_000);
    const isInComment = comments.some(
      ({ startOffset, endOffset, image }) => startOffset < offset && offset <= endOffset + Number(image[1] === '/'),
    );
    const place = placeAt(tokens, offset);
    const suggestions = new Suggestions(place, tokens, file.instanceAt(position), position.line + 1, offset);
    const { word } = place;
    const range = file.range({
      offset: word?.startOffset ?? offset,
      end: word?.tokenType.name === 'STRING' ? word.endOffset + 1 : offset,
    });
    const { Client } = this.lab;
    const { snippetSupport: hasSnippets, documentationFormat } =
      Client.capabilities.textDocument?.completion?.completionItem ?? {};
    const previous = place.before.at(-1)?.image;
    const request = place.list === 'columns' && previous === ':' ? fileBefore(place) : undefined;
    const headers = request ? await this.lab.Files.headersOf(document, request) : [];
    const instances = file.analysis.instances.map(({ name }) => ({
      label: name,
      insertText: writeName(name),
      kind: Kind.Class,
    }));
    const found: CompletionItem[] =
      place.list === 'columns'
        ? columnRoles(place, headers)
        : place.list === 'file' && previous === 'extends'
          ? instances
          : suggestions.all();
    // A dot also opens the list, but in a number or a range nobody wants it.
    const isStrayDot =
      context?.triggerCharacter === '.' && (previous !== '.' || place.before.at(-1)?.tokenType.name === 'INVALID');
    const items = (isInComment || isStrayDot ? [] : found).map(({ insertText, ...item }) => {
      const isPlain = hasSnippets || item.insertTextFormat !== InsertTextFormat.Snippet;
      const newText = isPlain ? (insertText ?? item.label) : item.label;
      const documentation = item.documentation && Client.markup(item.documentation as string, documentationFormat);
      return { ...item, documentation, ...(!isPlain && { insertTextFormat: undefined }), textEdit: { range, newText } };
    });
    return { items, isIncomplete: suggestions.isCut };
  }
}

class Suggestions {
  isCut = false;

  constructor(
    private readonly place: Place,
    private readonly tokens: Token[],
    private readonly instance: AnalysedInstance | undefined,
    private readonly line: number,
    private readonly offset: number,
  ) {}

  all(): CompletionItem[] {
    const { list, before, siblings } = this.place;
    const [earlier, previous] = [before.at(-2), before.at(-1)].map((token) => token?.image ?? '');
    const isMidLine = before.at(-1)?.endLine === this.line && previous !== '{' && previous !== ',';
    if (list === 'search' && previous === '.') return keywords(...FIGURES);
    if (list === 'search' && !isMidLine) return keywords(...SEARCH_KEYWORDS);
    if (previous === '.') return attributeNames(this.place, this.tokens, this.instance);
    if (list === 'file' && earlier === 'instance') return keywords('extends');
    if (list === 'file')
      return previous === 'instance'
        ? []
        : [snippet('instance', INSTANCE_SNIPPET, KEYWORD_DEFINITIONS.get('instance')), ...keywords('search')];
    if (list === 'instance' || list === 'terms') {
      const following = this.afterItemKeyword(earlier, previous);
      if (following) return following;
    }
    if (list === 'scenario' && previous === 'param')
      return this.declared('param').map((label) => ({ label, insertText: writeName(label), kind: Kind.Constant }));
    if (expectsValue(this.place)) return this.values(previous);
    if (
      /^(agent|param|team|offer|element|clause|for|from|weights|data|function|sheet|action|show|scenario)$/.test(
        previous,
      ) &&
      isMidLine
    )
      return [];
    if (earlier === 'for') return keywords('in');
    const onLine = before.filter((token) => token.endLine === this.line).map((token) => token.image);
    const tally = (word: string) => onLine.filter((image) => image === word).length;
    if (isMidLine && list === 'instance' && onLine.lastIndexOf('agent') > onLine.lastIndexOf('cost'))
      return previous === 'of'
        ? []
        : previous === 'one' && earlier !== 'agent'
          ? keywords('of')
          : keywords('cost', 'one of');
    if (isMidLine && list === 'coverage' && previous !== '}' && !onLine.includes('weight') && !onLine.includes('for')) {
      return onLine.includes('element') ? keywords('weight', 'for') : keywords('covers');
    }
    const pending =
      tally('then') > tally('else')
        ? ['else']
        : tally('if') > tally('then')
          ? ['then', 'and', 'or', 'in', 'not in']
          : [];
    const continuing = isMidLine
      ? keywords(...pending, tally('for') > 0 ? 'if' : '', 'for').filter(({ label }) => label)
      : [];

    switch (list) {
      case 'instance': {
        const hasReward = siblings.some(
          (token, k) => token.image === 'reward' && siblings[k - 1]?.image !== 'maximize',
        );
        const words = ITEM_KEYWORDS.filter((word) => word !== 'reward' || !hasReward);
        const options = !isMidLine
          ? []
          : onLine.includes('from')
            ? ['sheet', 'columns', 'wide']
            : onLine.includes('hire') && !onLine.includes('where')
              ? ['of']
              : onLine.includes('agent')
                ? ['with']
                : [];
        return [
          ...continuing,
          ...keywords(...options.filter((word) => !onLine.includes(word)), ...words),
          ...(hasReward ? [] : this.rewards('reward ')),
        ];
      }
      case 'scenario':
        return keywords('param');
      case 'terms':
        return keywords(...TERM_KEYWORDS);
      case 'xos':
        return [...continuing, snippet('clause', 'clause { $0 }', KEYWORD_DEFINITIONS.get('clause'))];
      case 'coverage':
        return [
          ...continuing,
          ...keywords('element'),
          ...this.names(
            'agent',
            siblings.filter((_, k) => siblings[k + 1]?.image === 'covers'),
          ),
        ];
      case 'covers':
        return [...continuing, ...this.names('element', siblings)];
      case 'actions':
        return isMidLine && onLine.lastIndexOf('action') > onLine.lastIndexOf('cost')
          ? keywords('cost')
          : [...continuing, ...keywords('action')];
      case 'shares':
      case 'entries':
        return [
          ...continuing,
          ...this.names(
            'agent',
            siblings.filter((_, k) => /^[:[]$/.test(siblings[k + 1]?.image ?? '')),
          ),
        ];
      case 'set':
        return [...continuing, ...this.names('agent', siblings)];
      default:
        return continuing;
    }
  }

  private afterItemKeyword(earlier: string, previous: string): CompletionItem[] | undefined {
    const classes = CLASS_NAMES.map((label) => ({ label, kind: Kind.Class, ...documented(CLASS_DEFINITIONS[label]) }));
    if (previous === 'maximize') return keywords(...OBJECTIVES, 'worst');
    if (earlier === 'maximize' && previous === 'worst') return keywords(...OBJECTIVES);
    if (previous === 'allow') return keywords('shirking');
    if (previous === 'hire') return keywords('at most', 'at least', 'exactly', 'all of', 'none of', 'S where');
    if (earlier === 'hire' && previous !== 'exactly')
      return previous === 'at' ? keywords('most', 'least') : keywords(/^(all|none)$/.test(previous) ? 'of' : 'where');
    if (previous === 'terms') return keywords('of');
    if (previous === 'payroll') return keywords('at most');
    if (previous === 'pay')
      return keywords('equal', ...(this.place.list === 'terms' ? [] : ['fair']), 'in steps of', 'at least', 'at most');
    if (earlier === 'pay' && !/^(equal|fair)$/.test(previous))
      return previous === 'at' ? keywords('least', 'most') : keywords('steps of');
    if (previous === 'claim') return [...keywords('not'), ...classes];
    if (earlier === 'claim' && previous === 'not') return classes;
    if (previous === 'reward' && earlier !== 'maximize') return this.rewards('');
    if (
      (previous === 'agents' && !/^(in|of|retain|[-=&|(])$/.test(earlier)) ||
      (earlier === 'data' && this.place.before.at(-2)?.tokenType.name === 'data') ||
      (earlier === 'reward' && /^(additive|xos|coverage)$/.test(previous))
    )
      return keywords('from');
    return undefined;
  }

  private rewards(prefix: string): CompletionItem[] {
    const definitions: Record<string, string | undefined> = CLASS_DEFINITIONS;
    return Object.entries(rewardSnippets(this.declared('agent').slice(0, 2))).map(([kind, text]) =>
      snippet(prefix + kind, prefix + text, definitions[kind] ?? KEYWORD_DEFINITIONS.get(kind)),
    );
  }

  private values(previous: string): CompletionItem[] {
    const inScope = (this.instance?.context.occurrences ?? []).filter(({ kind, declares, node }) => {
      const scope = kind === 'variable' && declares && node.$container && spanOf(node.$container);
      return scope && scope.offset <= this.offset && this.offset <= scope.end;
    });
    const { tokens } = this;
    const onLine = tokens.filter(
      (token, k) =>
        token.startLine === this.line &&
        (tokens[k - 1]?.image === 'for' ||
          tokens[k - 2]?.image === 'formula' ||
          (tokens[k - 1]?.image === 'hire' && tokens[k + 1]?.image === 'where') ||
          tokens[k - 3]?.image === 'function' ||
          (tokens[k - 3]?.image === 'show' && tokens[k - 1].image === '(')),
    );
    const variables = new Set([...inScope.map(({ node }) => node.name), ...onLine.map(({ image }) => readName(image))]);
    const named = (names: Iterable<string>, kind: Kind, detail: string) =>
      [...names].map((label) => ({ label, insertText: writeName(label), kind, detail }));
    return [
      ...named(variables, Kind.Variable, 'variable'),
      ...named(this.declared('param'), Kind.Constant, 'param'),
      ...named(this.declared('team'), Kind.Struct, 'team'),
      ...named(this.declared('data'), Kind.File, 'data'),
      ...this.declared('function').map((name) => ({
        ...snippet(name, `${writeName(name).replace(/[$}\\]/g, '\\$&')}($0)`),
        kind: Kind.Function,
      })),
      ...[...FUNCTION_DEFINITIONS].map(([name, definition]) => ({
        ...snippet(name, `${name}($0)`, definition),
        kind: Kind.Function,
      })),
      ...keywords(...(previous === 'not' ? ['in'] : []), 'if', 'not', ...CONSTANTS.keys()),
      ...(/^(if|and|or|not|where|retain)$/.test(previous) || this.place.before.at(-2)?.image === 'terms'
        ? this.names('agent', [])
        : []),
    ];
  }

  /** The names that the list does not hold yet. */
  private names(kind: 'agent' | 'element', present: Token[]): CompletionItem[] {
    const { tokens } = this;
    const positions = new Map(present.length > 0 ? tokens.map((token, k) => [token, k]) : []);
    const used = new Set(
      present.map((token) => {
        const [open, index, close] = tokens.slice(
          (positions.get(token) as number) + 1,
          (positions.get(token) as number) + 4,
        );
        return readName(token.image) + (open?.image === '[' && close?.image === ']' ? `[${index.image}]` : '');
      }),
    );
    const written = this.place.word?.image ?? '';
    const typed = written.replace(/^["“]|["”]$/g, '').toLowerCase();
    const all = this.declared(kind).filter((name) => !used.has(name));
    this.isCut = all.length > MAX_NAMES;
    const chosen = this.isCut ? all.filter((name) => name.toLowerCase().includes(typed)).slice(0, MAX_NAMES) : all;
    return chosen.map((label, k) => ({
      label,
      insertText: writeReference(label),
      filterText: written.startsWith('"') ? `"${label}"` : label,
      sortText: String(k).padStart(4, '0'),
      kind: kind === 'agent' ? Kind.Field : Kind.EnumMember,
      detail: kind,
    }));
  }

  /** From elaboration, and from the tokens for the lines that a syntax error has hidden from it. */
  private declared(kind: 'agent' | 'element' | 'param' | 'team' | 'data' | 'function'): string[] {
    const { tokens, instance, place } = this;
    const known =
      kind === 'agent'
        ? instance?.context[place.list === 'shares' && instance.context.hasActions ? 'owners' : 'agents'].names
        : kind === 'element'
          ? instance?.context.elements.names
          : [...(instance?.context.definitions.byName.values() ?? [])].flatMap((node) =>
              kindOf(node) === kind ? node.name : [],
            );
    const start = tokens.indexOf(place.before[0]);
    const end = tokens.findIndex(
      (token, k) => k > start && token.image === 'instance' && tokens[k + headerLength(tokens, k) - 1]?.image === '{',
    );
    const follower = {
      agent: /^cost$/,
      param: /^[=[]$/,
      team: /^=$/,
      element: /^[^[.]/,
      data: /^from$/,
      function: /^\($/,
    }[kind];
    const written = tokens.filter(
      (token, k) =>
        k > start &&
        (end < 0 || k < end) &&
        token !== place.word &&
        tokens[k - 1].tokenType.name === kind &&
        follower.test(tokens[k + 1]?.image ?? ''),
    );
    return [...new Set([...(known ?? []), ...written.map(({ image }) => readName(image))])];
  }
}
