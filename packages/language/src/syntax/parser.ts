import {
  type AstNode,
  CstNodeBuilder,
  createParser,
  type LangiumCoreServices,
  LangiumParser,
  type ParseResult,
} from 'langium';
import { LIMITS, SOURCE_TOO_LARGE, TOO_DEEP } from '../base/limits.js';
import type { Problem } from '../base/problems.js';
import type { ContractFile, InstanceDeclaration, SearchDeclaration } from '../generated/ast.js';
import { type ContractLexer, type Token, tokenSpan } from './lexer.js';
import { describeSyntaxError, type Stumble } from './messages.js';
import { dropLine, headerLength, splitInstances, truncate } from './repair.js';

/** The tree is always well formed: a line with a syntax error is left out of it, and its instance is `broken`. */
export interface ContractParse extends ParseResult<ContractFile> {
  problems: Problem[];
  broken: Set<Block>;
}

type Block = InstanceDeclaration | SearchDeclaration;

const MAX_REPAIRS = 20;
/** Each repair parses the instance again, so a large one gets fewer. */
const REPAIR_TOKENS = 300_000;
/** A bracket or an `if` takes two rules, a call three. Much deeper than this, the stack would overflow. */
const MAX_RULE_DEPTH = 2 * LIMITS.nesting + 12;

class TooDeep {}

/** Comments stay out of the tree. Langium looks for their place at every token, in time linear in the list around it. */
class CommentlessBuilder extends CstNodeBuilder {
  override addHiddenNodes(): void {}
}

/** Parses each instance alone, so that no mistake reaches past its own. */
export class ContractParser extends LangiumParser {
  private readonly scanner: ContractLexer;
  private depth = 0;
  private consumed = 0;
  private consumedAsName = false;

  constructor(
    services: LangiumCoreServices,
    private readonly maxTokens: number,
  ) {
    super(services);
    this.scanner = services.parser.Lexer as ContractLexer;
    Object.assign(this, { nodeBuilder: new CommentlessBuilder() });
    createParser(services.Grammar, this, this.scanner.definition);
    this.finalize();
  }

  override parse<T extends AstNode>(text: string): ParseResult<T> {
    return this.parseFile(text) as ParseResult as ParseResult<T>;
  }

  parseFile(text: string): ContractParse {
    const value = this.attempt(text, []) as ContractFile;
    const result: ContractParse = { value, lexerErrors: [], parserErrors: [], problems: [], broken: new Set() };
    const refuse = (code: Problem['code'], message: string) => {
      return { ...result, problems: [{ code, message, span: { offset: 0, end: 0 } }] };
    };
    if (text.length > LIMITS.sourceBytes) return refuse('limit-file-size', SOURCE_TOO_LARGE);
    if (text.includes('\0'))
      return refuse('unreadable-file', 'This is a binary file, not the text of a .contract file.');
    const { tokens, comments } = this.scanner.scan(text, this.maxTokens);
    if (tokens.length + comments.length > this.maxTokens) {
      return refuse(
        'limit-file-size',
        'This file has too many words and numbers to fit in memory. Move its bulk into data files.',
      );
    }
    for (const segment of splitInstances(tokens)) {
      const before = result.problems.length;
      for (const block of this.parseRepairing(text, segment, result.problems)) {
        const siblings: Block[] = block.$type === 'SearchDeclaration' ? value.searches : value.instances;
        Object.assign(block, { $container: value, $containerIndex: siblings.length });
        siblings.push(block);
        if (result.problems.length > before) result.broken.add(block);
      }
    }
    return result;
  }

  private parseRepairing(text: string, segment: Token[], problems: Problem[]): Block[] {
    const header = headerLength(segment);
    let tokens = segment;
    let reporting = true;
    let afterRepair: Token | undefined;
    const repairs = Math.min(MAX_REPAIRS, Math.ceil(REPAIR_TOKENS / segment.length));
    for (let repair = 0; ; repair++) {
      const outcome = this.attempt(text, tokens);
      if ('instances' in outcome) return [...outcome.instances, ...outcome.searches];
      const { problem, anchor } = this.explain(text, tokens, outcome);
      // Stumbling on the very next token means that the dropped line was part of something longer.
      if (reporting && (repair === 0 || tokens[outcome.index] !== afterRepair)) problems.push(problem);
      if (outcome.index < header || repair > repairs + 1) return [];
      const dropped = repair < repairs ? dropLine(tokens, anchor, header) : undefined;
      reporting &&= dropped !== undefined;
      afterRepair = dropped?.next;
      const close = (token: Token) => this.scanner.retype({ ...token, image: '}' }, '}');
      tokens = dropped?.tokens ?? truncate(tokens, repair > repairs ? 0 : anchor, header, close);
    }
  }

  private explain(text: string, tokens: Token[], stumble: Stumble): { problem: Problem; anchor: number } {
    const { index } = stumble;
    if (stumble.expected === TOO_DEEP) {
      const anchor = Math.min(index, tokens.length - 1);
      return { problem: { code: 'limit-nesting', message: TOO_DEEP, span: tokenSpan(tokens[anchor]) }, anchor };
    }
    // A keyword that opens its line was probably not meant as a name, so ask what was missing before it.
    const previous = tokens[index - 1];
    const opensLine = index >= 2 && tokens[index - 2].endLine < previous.startLine;
    if (
      this.consumedAsName &&
      opensLine &&
      previous.tokenType.name !== 'ID' &&
      tokens[index]?.tokenType.name !== 'INVALID'
    ) {
      const earlier = this.attempt(text, [...tokens.slice(0, index - 1), this.scanner.retype(previous, 'COMMENT')]);
      if ('index' in earlier) return describeSyntaxError(tokens, earlier);
    }
    return describeSyntaxError(tokens, stumble);
  }

  private attempt(text: string, tokens: Token[]): ContractFile | Stumble {
    this.scanner.prepared = tokens;
    this.depth = this.consumed = 0;
    try {
      const { value, parserErrors } = super.parse<ContractFile>(text);
      return parserErrors.length === 0 ? value : { index: this.consumed, expected: parserErrors[0].message };
    } catch (error) {
      // An overflow can surface as any error, since it also breaks the parser's own clean-up.
      if (this.depth < MAX_RULE_DEPTH / 2) throw error;
      Object.assign(this, { stack: [] });
      return { index: this.consumed, expected: TOO_DEEP };
    } finally {
      this.scanner.prepared = undefined;
      // Otherwise the parser keeps the last file's tokens alive.
      this.wrapper.input = [];
    }
  }

  override consume(...args: Parameters<LangiumParser['consume']>): void {
    super.consume(...args);
    this.consumed++;
    this.consumedAsName = args[1].name === 'ID';
  }

  override subrule(...args: Parameters<LangiumParser['subrule']>): void {
    if (this.isRecording()) {
      super.subrule(...args);
      return;
    }
    if (++this.depth > MAX_RULE_DEPTH) throw new TooDeep();
    super.subrule(...args);
    this.depth--;
  }
}
