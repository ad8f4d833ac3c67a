import type { IToken, TokenType } from 'chevrotain';
import { AstUtils, type Grammar, GrammarAST, type Lexer, type LexerResult } from 'langium';
import { ContractTerminals } from '../generated/ast.js';
import { markBindings } from './bindings.js';
import { OPERATOR_WORDS } from './names.js';

export type Token = Required<Omit<IToken, 'payload' | 'isInsertedInRecovery'>>;

const sticky = (pattern: RegExp) => new RegExp(pattern.source, `${pattern.flags}y`);
const [NUMBER, ID, WHITESPACE, LINE_COMMENT, CURLY_STRING] = [
  ContractTerminals.NUMBER,
  ContractTerminals.ID,
  ContractTerminals.WHITESPACE,
  ContractTerminals.LINE_COMMENT,
  ContractTerminals.STRING,
].map(sticky);
const FULL_WIDTH_NUMBER = /[０-９]{1,40}(?:[.．][０-９]{1,40})?％?/y;
const REST_OF_LINE = /[^\r\n]*/y;

/**
 * Turns any text into tokens. What fits no terminal becomes an INVALID token for the parser to stop at.
 * A keyword also has the category ID, which lets it serve as a name wherever the parser is not looking for it.
 */
export class ContractLexer implements Lexer {
  readonly definition: Record<string, TokenType> = {};
  private readonly keywords = new Map<string, TokenType>();
  /** The tokens that `tokenize` hands to the parser next. */
  prepared: Token[] | undefined;

  constructor(grammar: Grammar) {
    for (const name of ['ID', 'NUMBER', 'STRING', 'TEXT', 'COMMENT', 'INVALID', 'LET', 'LET_IN', 'KEY'])
      this.definition[name] = { name };
    for (const { value: name } of AstUtils.streamAst(grammar).filter(GrammarAST.isKeyword)) {
      const isName = /^[a-z]/.test(name) && !OPERATOR_WORDS.has(name);
      this.definition[name] ??= { name, CATEGORIES: isName ? [this.definition.ID] : [] };
      this.keywords.set(name, this.definition[name]);
    }
    const types = this.definition;
    types.NOT_BEFORE_IN = { name: 'NOT_BEFORE_IN', CATEGORIES: [types.not] };
    types.IN_BEFORE_LIST = { name: 'IN_BEFORE_LIST', CATEGORIES: [types.in, types.ID] };
  }

  tokenize(text: string): LexerResult {
    return { tokens: this.prepared ?? this.scan(text).tokens, hidden: [], errors: [] };
  }

  /** Stops early once it has more than `limit` tokens. */
  scan(text: string, limit = Infinity): { tokens: Token[]; comments: Token[] } {
    const tokens: Token[] = [];
    const comments: Token[] = [];
    let [line, lineStart, offset] = [1, 0, 0];
    const countLines = (end: number) => {
      for (let k = offset; k < end; k++) {
        const code = text.charCodeAt(k);
        if (code === 10 || (code === 13 && text.charCodeAt(k + 1) !== 10)) [line, lineStart] = [line + 1, k + 1];
      }
    };
    while (offset < text.length && tokens.length + comments.length <= limit) {
      const afterSpace = matchEnd(WHITESPACE, text, offset);
      countLines(afterSpace);
      offset = afterSpace;
      if (offset === text.length) break;
      const [tokenType, end] = this.read(text, offset, tokens.at(-1));
      const [startLine, startColumn] = [line, offset - lineStart + 1];
      if (text[offset] === '/') countLines(end);
      (tokenType.name === 'COMMENT' ? comments : tokens).push({
        image: text.slice(offset, end),
        startOffset: offset,
        endOffset: end - 1,
        startLine,
        endLine: line,
        startColumn,
        endColumn: end - lineStart,
        tokenTypeIdx: tokenType.tokenTypeIdx ?? 0,
        tokenType,
      });
      offset = end;
    }
    this.markNames(tokens);
    this.markMemberships(tokens);
    for (const [k, name] of markBindings(tokens)) tokens[k] = this.retype(tokens[k], name);
    return { tokens, comments };
  }

  retype(token: Token, name: string): Token {
    const tokenType = this.definition[name];
    return { ...token, tokenType, tokenTypeIdx: tokenType.tokenTypeIdx ?? 0 };
  }

  private read(text: string, offset: number, previous?: Token): [TokenType, number] {
    const types = this.definition;
    let end = matchEnd(ID, text, offset);
    if (end > offset) return [(previous?.image !== '.' && this.keywords.get(text.slice(offset, end))) || types.ID, end];
    end = matchEnd(NUMBER, text, offset);
    if (end > offset) return [types.NUMBER, end];
    const pair = text.slice(offset, offset + 2);
    if (pair === '//') return [types.COMMENT, matchEnd(LINE_COMMENT, text, offset)];
    if (pair === '/*') {
      end = text.indexOf('*/', offset + 2);
      return end < 0 ? [types.INVALID, text.length] : [types.COMMENT, end + 2];
    }
    if (pair[0] === '"' || pair[0] === '“') {
      end = pair[0] === '"' ? stringEnd(text, offset) : matchEnd(CURLY_STRING, text, offset);
      return end > offset ? [types.STRING, end] : [types.INVALID, matchEnd(REST_OF_LINE, text, offset)];
    }
    end = pair[0] === "'" ? textEnd(text, offset) : offset;
    if (end > offset) return [types.TEXT, end];
    // Only a name has attributes, so this is a number that lacks its decimals.
    if (pair[0] === '.' && pair !== '..' && previous?.tokenType === types.NUMBER) return [types.INVALID, offset + 1];
    const symbol = this.keywords.get(pair) ?? this.keywords.get(pair[0]);
    if (symbol) return [symbol, offset + symbol.name.length];
    end = matchEnd(FULL_WIDTH_NUMBER, text, offset);
    if (end > offset) return [types.INVALID, end];
    return [types.INVALID, offset + ((text.codePointAt(offset) as number) > 0xffff ? 2 : 1)];
  }

  /** No keyword is ever followed by these, so a word that is must be a name. */
  private markNames(tokens: Token[]): void {
    let depth = 0;
    for (let k = 0; k + 1 < tokens.length; k++) {
      const { image, tokenType } = tokens[k];
      if (image === '{') depth++;
      else if (image === '}') depth--;
      else if (tokenType.name === image && image[0] >= 'a' && image[0] <= 'z') {
        const next = tokens[k + 1].image;
        const closes = image === 'for' && (next === ',' || next === '}');
        const covers =
          next === 'covers' &&
          tokens[k + 2]?.image === '{' &&
          depth > 0 &&
          image !== 'clause' &&
          !(image === 'agent' && tokens[k + 3]?.image === 'action' && tokens[k + 5]?.image === 'cost');
        if (next === ':' || next === '[' || next === '.' || closes || covers) tokens[k] = this.retype(tokens[k], 'ID');
      }
    }
  }

  /**
   * Marks `not in` and `in [` as operators. Commas are optional in braces, so there the same words may be the next
   * names of the list. They stay names if the file declares something called `in`.
   */
  private markMemberships(tokens: Token[]): void {
    const open: string[] = [];
    let declaresIn: boolean | undefined;
    for (let k = 0; k + 2 < tokens.length; k++) {
      const [{ image, endOffset }, next] = [tokens[k], tokens[k + 1]];
      if (image === '{' || image === '(' || image === '[') open.push(image);
      else if (image === '}' || image === ')' || image === ']') open.pop();
      const isNotIn = image === 'not' && next.image === 'in' && !/^[,}]$/.test(tokens[k + 2].image);
      const isInList = image === 'in' && next.image === '[' && next.startOffset > endOffset + 1;
      if (!isNotIn && !isInList) continue;
      declaresIn ??= tokens.some(
        (token, at) => /^["“]?in["”]?$/.test(token.image) && /^(agent|action|element)$/.test(tokens[at - 1]?.image),
      );
      const mayBeNames = declaresIn && open.length > 1 && open.at(-1) === '{';
      if (!mayBeNames) tokens[k] = this.retype(tokens[k], isNotIn ? 'NOT_BEFORE_IN' : 'IN_BEFORE_LIST');
    }
  }
}

function matchEnd(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : offset;
}

/** By hand, because a regular expression with alternatives overflows the stack on a long string. */
function stringEnd(text: string, offset: number): number {
  for (let k = offset + 1; k < text.length && text[k] !== '\n' && text[k] !== '\r'; k++) {
    if (text[k] === '"') return k + 1;
    if (text[k] === '\\' && (text[k + 1] === '"' || text[k + 1] === '\\')) k++;
  }
  return offset;
}

export const tokenSpan = (token: Token) => ({ offset: token.startOffset, end: token.startOffset + token.image.length });

/** As in SQL, a quote inside text is written twice. */
function textEnd(text: string, offset: number): number {
  for (let k = offset + 1; k < text.length && text[k] !== '\n' && text[k] !== '\r'; k++)
    if (text[k] === "'" && text[++k] !== "'") return k;
  return offset;
}
