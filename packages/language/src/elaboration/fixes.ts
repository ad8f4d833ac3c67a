import { fullText, type Real } from '@contract-lab/solver/numbers';
import { type AstNode, AstUtils } from 'langium';
import { type Edit, type Fix, spanOf } from '../base/problems.js';
import { lineEnding } from '../base/text.js';
import { isCoverageBody, isInstanceDeclaration } from '../generated/ast.js';
import { nameSpan, writeName, writeReference } from '../syntax/names.js';

export const sourceOf = (node: AstNode): string => node.$cstNode?.root.fullText ?? '';

function lineStart(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && text[start - 1] !== '\n' && text[start - 1] !== '\r') start--;
  return start;
}

/** The leading space of the line on which a node starts. */
export function indentOf(node: AstNode): string {
  const [text, { offset }] = [sourceOf(node), spanOf(node)];
  return /^[ \t]*/.exec(text.slice(lineStart(text, offset), offset))?.[0] ?? '';
}

function matchAt(pattern: RegExp, text: string, offset: number): string | undefined {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0];
}

export function replaceFix(node: AstNode & { indices?: unknown[] }, name: string): Fix {
  const isBare = node.indices?.length === 0;
  const text = isBare ? writeReference(name) : writeName(name);
  return { title: `Change to ${text}`, edits: [{ ...nameSpan(node), text }] };
}

/** Removes a node with its comma, and its line if nothing else is on it. */
export function removeFix(node: AstNode, title: string): Fix {
  const text = sourceOf(node);
  let { offset, end } = spanOf(node);
  const after = matchAt(/[ \t]*,?[ \t]*/y, text, end) as string;
  const start = lineStart(text, offset);
  const lineBreak = matchAt(/\r\n?|\n/y, text, end + after.length);
  const before = text.slice(start, offset);
  if (lineBreak && before.trim() === '') [offset, end] = [start, end + after.length + lineBreak.length];
  else if (after.includes(',') || before.trim() === '') end += after.length;
  else offset -= before.length - before.trimEnd().replace(/,$/, '').length;
  return { title, edits: [{ offset, end, text: '' }] };
}

/** Adds lines after a node, below any comment that ends its line. */
export function insertAfter(node: AstNode, lines: string[]): Edit {
  const text = sourceOf(node);
  const { end } = spanOf(node);
  const offset = end + (matchAt(/[ \t]*,?[ \t]*(\/\/[^\r\n]*)?(?=[\r\n])/y, text, end) ?? '').length;
  return { offset, end: offset, text: lines.map((line) => lineEnding(text) + indentOf(node) + line).join('') };
}

export function insertBefore(node: AstNode, line: string): Edit {
  const { offset } = spanOf(node);
  return { offset, end: offset, text: line + lineEnding(sourceOf(node)) + indentOf(node) };
}

/** Declares a name after the `last` of its kind. */
export function declareFix(
  kind: 'agent' | 'element',
  last: AstNode | undefined,
  use: AstNode,
  name: string,
  declaration: string,
): Fix {
  const first =
    kind === 'agent'
      ? AstUtils.getContainerOfType(use, isInstanceDeclaration)?.items[0]
      : AstUtils.getContainerOfType(use, isCoverageBody)?.lines[0];
  const edit = last ? insertAfter(last, [declaration]) : insertBefore(first ?? use, declaration);
  return { title: `Declare the ${kind} ${writeReference(name)}`, edits: [edit] };
}

export const writeSet = (names: readonly string[]): string =>
  names.length === 0 ? '{}' : `{ ${names.map(writeReference).join(', ')} }`;

export const writeReal = (value: Real): string => fullText(value);
