import { type AstNode, AstUtils } from 'langium';
import { type Edit, spanOf } from '../base/problems.js';
import { lineEnding } from '../base/text.js';
import {
  isAgentDeclaration,
  isColumnRole,
  isFunctionDeclaration,
  isListLiteral,
  isPrefixed,
  isRewardBody,
  isScenarioDeclaration,
  isShowDeclaration,
  isTermsDeclaration,
  isUse,
} from '../generated/ast.js';
import { type ContractLexer, type Token, tokenSpan } from './lexer.js';
import { nameSpan } from './names.js';
import type { ContractParse } from './parser.js';
import { splitNumbersIn } from './split-numbers.js';

/*
 * The formatter rewrites only the space between tokens, so meaning and comments cannot change. It keeps the author's
 * line breaks, and adds those that put each item on a line of its own.
 */

const LISTS = new Set([
  'instances',
  'searches',
  'items',
  'entries',
  'clauses',
  'elements',
  'lines',
  'targets',
  'rows',
  'members',
  'pairs',
  'attributes',
  'roles',
  'actions',
  'params',
]);
const OPENERS = new Set(['{', '(', '[']);
const CLOSERS = new Set(['}', ')', ']']);
const TIGHT_BEFORE = new Set([',', ':', ')', ']', '[', '.', '..', '^']);
const TIGHT_AFTER = new Set(['(', '[', '.', '..', '^']);

/** What the tree says about tokens, by their offsets. */
class Roles {
  readonly listElements = new Set<number>();
  /** A bracket that opens a list, not an index. */
  readonly lists = new Set<number>();
  readonly lineOpeners = new Set<number>();
  /** A sign or a function's name, which clings to what follows. */
  readonly prefixes = new Set<number>();
  /** A comma that may be part of a number. A space after it would settle that in silence. */
  readonly doubtfulCommas = new Set<number>();

  constructor(parse: ContractParse, text: string) {
    const isSpread = new Map<AstNode | undefined, boolean>();
    for (const node of AstUtils.streamAllContents(parse.value)) {
      const { offset, end } = spanOf(node);
      const isBlock =
        ((isRewardBody(node) && node.$type !== 'FormulaBody') ||
          (isAgentDeclaration(node) && node.actions.length > 0 && node.loops.length === 0) ||
          ((isTermsDeclaration(node) || isScenarioDeclaration(node)) && node.loops.length === 0)) &&
        text[end - 1] === '}' &&
        /[\r\n]/.test(text.slice(offset, end));
      const isTop = node.$container === parse.value;
      if (isTop || isBlock) {
        this.lineOpeners.add(end - 1);
        isSpread.set(node, node.$type !== 'AdditiveBody');
      }
      if (isListLiteral(node)) this.lists.add(offset);
      if (isColumnRole(node) && node.parts.length > 0) this.lists.add(text.indexOf('[', nameSpan(node).end));
      if (isFunctionDeclaration(node) || (isShowDeclaration(node) && node.team))
        this.prefixes.add(nameSpan(node).offset);
      if (isUse(node) || isListLiteral(node))
        for (const comma of splitNumbersIn(node, node.arguments).keys()) this.doubtfulCommas.add(comma);
      if (LISTS.has(node.$containerProperty ?? '')) this.listElements.add(offset);
      if (
        isTop ||
        (isSpread.get(node.$container) && LISTS.has(node.$containerProperty ?? '')) ||
        (isSpread.has(node.$container) && node.$containerIndex === 0)
      )
        this.lineOpeners.add(offset);
      if ((isPrefixed(node) && node.operator === '-') || (isUse(node) && node.called) || node.$type === 'FormulaBody')
        this.prefixes.add(offset);
    }
  }
}

/** The edits that format a file. One with syntax errors gets none. */
export function formatEdits(text: string, parse: ContractParse, lexer: ContractLexer, unit = '  '): Edit[] {
  if (parse.problems.length > 0) return [];
  const { tokens: code, comments } = lexer.scan(text);
  const tokens = [...code, ...comments].sort((a, b) => a.startOffset - b.startOffset);
  const roles = new Roles(parse, text);
  const newline = lineEnding(text);
  const edits: Edit[] = [];
  const setGap = (offset: number, end: number, gap: string) => {
    if (text.slice(offset, end) !== gap) edits.push({ offset, end, text: gap });
  };

  /** Each open bracket, with the indent of the line that it is on. */
  const open: { bracket: string; indent: number }[] = [];
  let [indent, nextCode] = [0, 0];
  const indentFor = (token: Token) => {
    const around = open.at(-1);
    const following = code[nextCode];
    if (CLOSERS.has(token.image)) return around?.indent ?? 0;
    const continues =
      following &&
      !CLOSERS.has(following.image) &&
      !roles.listElements.has(following.startOffset) &&
      (around?.bracket ?? '{') === '{';
    return (around ? around.indent + 1 : 0) + (continues ? 1 : 0);
  };

  tokens.forEach((token, k) => {
    const previous: Token | undefined = tokens[k - 1];
    const start = previous ? tokenSpan(previous).end : 0;
    const gap = text.slice(start, token.startOffset);
    const isSnug = previous?.image === '{' || token.image === '}';
    const breaks = (gap.match(/\r\n?|\n/g) ?? (roles.lineOpeners.has(token.startOffset) ? [newline] : [])).slice(
      0,
      isSnug ? 1 : 2,
    );
    // A lone CR before an LF would read as one line end.
    if (breaks.join('') === '\r\n') breaks.fill('\r\n', 0, breaks.length - 1);
    if (!previous) setGap(0, token.startOffset, '');
    else if (breaks.length === 0) setGap(start, token.startOffset, spaceBetween(text, tokens, k, roles));
    else {
      indent = indentFor(token);
      setGap(start, token.startOffset, breaks.join('') + unit.repeat(indent));
    }
    if (token === code[nextCode]) nextCode++;
    if (OPENERS.has(token.image)) open.push({ bracket: token.image, indent });
    else if (CLOSERS.has(token.image)) open.pop();
  });
  const last = tokens.at(-1);
  setGap(last ? tokenSpan(last).end : 0, text.length, last ? newline : '');
  return edits;
}

function spaceBetween(text: string, tokens: Token[], k: number, roles: Roles): string {
  const [before, after] = [tokens[k - 1], tokens[k]];
  const gapBefore = (position: number) => text.slice(tokenSpan(tokens[position - 1]).end, tokens[position].startOffset);
  const isComment = (token: Token) => token.tokenType.name === 'COMMENT';
  // Comments at the ends of lines are often lined up by hand.
  if (isComment(after)) return after.image.startsWith('//') ? gapBefore(k).replace(/[^\t]/g, ' ') || ' ' : ' ';
  if (TIGHT_BEFORE.has(after.image) && !roles.lists.has(after.startOffset)) return '';
  if (isComment(before)) return ' ';
  if (
    TIGHT_AFTER.has(before.image) ||
    roles.prefixes.has(before.startOffset) ||
    roles.doubtfulCommas.has(before.startOffset) ||
    (before.image === '{' && after.image === '}')
  )
    return '';
  // `1/2` reads as one number, so a slash written without spaces stays that way.
  const slash = before.image === '/' ? k - 1 : after.image === '/' ? k : -1;
  const isTight =
    slash > 0 &&
    gapBefore(slash) + gapBefore(slash + 1) === '' &&
    !isComment(tokens[slash - 1]) &&
    !isComment(tokens[slash + 1]);
  return isTight ? '' : ' ';
}

/** The edits must not overlap. */
export function applyEdits(text: string, edits: Edit[]): string {
  let done = 0;
  const pieces = edits
    .toSorted((a, b) => a.offset - b.offset)
    .map((edit) => {
      const piece = text.slice(done, edit.offset) + edit.text;
      done = edit.end;
      return piece;
    });
  return pieces.join('') + text.slice(done);
}
