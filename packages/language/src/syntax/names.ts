import { type AstNode, type CstNode, DefaultValueConverter, GrammarUtils, isCompositeCstNode } from 'langium';
import { type Span, spanOf } from '../base/problems.js';
import { normalName } from '../base/text.js';
import { clipped } from '../base/words.js';
import { ContractTerminals } from '../generated/ast.js';

/** Keywords that can continue an expression, and so cannot be bare names inside one. */
export const OPERATOR_WORDS = new Set(['if', 'then', 'else', 'and', 'or', 'not', 'in', 'for']);

const IDENTIFIER = new RegExp(`^(?:${ContractTerminals.ID.source})$`, 'u');
const INDEXED = /^(.+)(\[-?\d+(?:,-?\d+)*\])$/s;

/** The name that a bare or quoted token stands for. Only a quote and a backslash need escaping. */
export const readName = (token: string): string => normalName(unquote(token));

function unquote(token: string): string {
  if (token[0] === '"') return token.slice(1, -1).replace(/\\(["\\])/g, '$1');
  return token[0] === '“' ? token.slice(1, -1) : token;
}

/** A file system tells apart what names do not, and the two backslashes of `\\server\share` are no escape. */
export const readPath = (token: string): string =>
  /^"\\\\[^\\]+\\[^\\]/.test(token) ? token.slice(1, -1) : unquote(token);

export const quote = (name: string): string => `"${name.replace(/["\\]/g, '\\$&')}"`;

export const readText = (token: string): string => normalName(token.slice(1, -1).replaceAll("''", "'"));

export const writeText = (text: string): string => `'${text.replaceAll("'", "''")}'`;

/** A name as a single token. */
export const writeName = (name: string): string =>
  IDENTIFIER.test(name) && !OPERATOR_WORDS.has(name) ? name : quote(name);

/** A name as it is written where an index may follow: `ana`, `a[3]` or `"Chloé Roy"`. */
export function writeReference(name: string): string {
  const indexed = splitIndex(name);
  return indexed ? writeName(indexed.base) + indexed.index : writeName(name);
}

/** A name for a message. */
export const shownName = (name: string): string => writeReference(clipped(name));

export function splitIndex(name: string): { base: string; index: string } | undefined {
  const match = INDEXED.exec(name);
  const isCanonical = match?.[2]
    .slice(1, -1)
    .split(',')
    .every((index) => String(Number(index)) === index);
  return match && isCanonical ? { base: match[1], index: match[2] } : undefined;
}

/** The token that holds a node's `name`. */
export function nameSpan(node: AstNode): Span {
  // A reference starts with its name, and a large file has too many of them to search each.
  if (node.$type === 'Reference' || node.$type === 'Use') return keywordSpan(node);
  return spanOf(GrammarUtils.findNodeForProperty(node.$cstNode, 'name') ?? node);
}

/** The first token of a node. */
export function keywordSpan(node: AstNode): Span {
  let first: CstNode | undefined = node.$cstNode;
  while (isCompositeCstNode(first)) first = first.content[0];
  return spanOf(first ?? node);
}

/** Numbers stay text, so that they can be read exactly. */
export class ContractValueConverter extends DefaultValueConverter {
  override convert(input: string): string {
    return input[0] === "'" ? readText(input) : readName(input);
  }
}
