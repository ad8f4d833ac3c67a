import type { Token } from '../../syntax/lexer.js';
import { headerLength } from '../../syntax/repair.js';

// Half-typed text has no tree, so completion reads the tokens around the cursor.

export type List =
  | 'file'
  | 'instance'
  | 'entries'
  | 'xos'
  | 'coverage'
  | 'covers'
  | 'table'
  | 'set'
  | 'brackets'
  | 'columns'
  | 'attributes'
  | 'actions'
  | 'terms'
  | 'search'
  | 'scenario'
  | 'shares';

export interface Place {
  /** The innermost open bracket. */
  list: List;
  /** The tokens of that list on both sides of the cursor, without those of lists inside it or the word being typed. */
  siblings: Token[];
  /** The tokens of the instance before the word being typed. */
  before: Token[];
  word?: Token;
}

const isWord = (token: Token) => /^[\p{L}_"“]/u.test(token.image);

export function placeAt(tokens: Token[], offset: number): Place {
  const word = tokens.find((token) => isWord(token) && token.startOffset < offset && offset <= token.endOffset + 1);
  const cursor = tokens.findLastIndex((token) => token !== word && token.startOffset < offset) + 1;
  const start = Math.max(
    0,
    tokens.findLastIndex(
      (token, k) =>
        k + 2 < cursor && token.image === 'instance' && tokens[k + headerLength(tokens, k) - 1].image === '{',
    ),
  );
  const open: { list: List; at: number }[] = [];
  for (let k = start; k < cursor; k++) {
    const { image } = tokens[k];
    if (image === '{') open.push({ list: listOpenedAt(tokens, k, open.at(-1)?.list ?? 'file'), at: k });
    else if (image === '(' || image === '[') open.push({ list: 'brackets', at: k });
    else if (/^[}\])]$/.test(image)) open.pop();
  }
  const { list, at } = open.at(-1) ?? { list: 'file', at: tokens.length };
  const siblings: Token[] = [];
  for (let k = at + 1, depth = 0; k < tokens.length && depth >= 0; k++) {
    if (tokens[k].image === '}') depth--;
    if (depth === 0 && tokens[k] !== word) siblings.push(tokens[k]);
    if (tokens[k].image === '{') depth++;
  }
  return { list, siblings, before: tokens.slice(start, cursor), word };
}

function listOpenedAt(tokens: Token[], k: number, around: List): List {
  const [previous, earlier] = [tokens[k - 1]?.image, tokens[k - 2]?.image];
  if (around === 'file') return earlier === 'search' ? 'search' : 'instance';
  if (around === 'xos') return 'entries';
  if (around === 'coverage' && previous === 'covers') return 'covers';
  if (around === 'actions' && previous === 'with') return 'attributes';
  if (around !== 'instance') return 'set';
  if (
    tokens.slice(Math.max(0, k - 30), k).findLast(({ image }) => /^(scenario|[{}])$/.test(image))?.tokenType.name ===
    'scenario'
  )
    return 'scenario';
  if (opensTerms(tokens, k)) return 'terms';
  if (earlier === 'offer') return 'shares';
  if (earlier === 'one' && previous === 'of' && isAgentLine(tokens, k)) return 'actions';
  const opening =
    previous === ']'
      ? tokens.slice(Math.max(0, k - 30), k).findLastIndex(({ image }) => image === '[') + Math.max(0, k - 30)
      : k;
  if (tokens[opening - 2]?.tokenType.name === 'agent') return 'actions';
  if (previous === 'columns' || previous === 'with') return previous === 'with' ? 'attributes' : 'columns';
  if (earlier === 'reward' && previous === 'additive') return 'entries';
  return earlier === 'reward' && (previous === 'xos' || previous === 'coverage' || previous === 'table')
    ? previous
    : 'set';
}

/** The first brace on a line of `terms of` that follows a whole expression. */
const opensTerms = (tokens: Token[], k: number) =>
  !/^(of|in|[-&|])$/.test(tokens[k - 1]?.image) &&
  tokens
    .slice(Math.max(0, k - 60), k)
    .some(
      ({ image, startLine }, at, before) =>
        image === 'terms' && before[at + 1]?.image === 'of' && startLine === tokens[k - 1].startLine,
    );

/** Whether the nearest of `agent` and `hire` before a token is `agent`. Either may be followed by `one of {`. */
const isAgentLine = (tokens: Token[], k: number) =>
  tokens.slice(Math.max(0, k - 40), k).findLast(({ image }) => image === 'agent' || image === 'hire')?.image ===
  'agent';

const BEFORE_VALUE =
  /^([-+*/^:=<>&|([]|[=!<>]=|\.\.|cost|weight|budget|margin|salary|outside|retain|minimize|expect|most|least|exactly|of|where|if|then|else|and|or|not|in)$/;

export function expectsValue({ list, before }: Place): boolean {
  const previous = before.at(-1);
  const isName =
    previous?.tokenType.name === 'ID' ||
    (BEFORE_VALUE.test(before.at(-2)?.image ?? '') &&
      /^(cost|weight|budget|margin|salary|outside|retain|where)$/.test(previous?.image ?? ''));
  const opensLevels = previous?.image === 'of' && before.at(-2)?.image === 'one' && isAgentLine(before, before.length);
  return (
    previous !== undefined &&
    !opensLevels &&
    !isName &&
    (BEFORE_VALUE.test(previous.image) || (previous.image === ',' && list === 'brackets'))
  );
}
