import type { Token } from './lexer.js';

const DOUBLED = new Map([
  ['*', '^'],
  ['&', 'and'],
  ['|', 'or'],
]);

/** Where the parser stopped at something from mathematics or another language, how to write it here. */
export function foreignIdiom(tokens: Token[], index: number, expected: string): string | undefined {
  const image = (offset: number) => tokens[index + offset]?.image;
  const found = image(0);
  if (found === image(-1) && DOUBLED.has(found)) return `Write '${DOUBLED.get(found)}' instead of '${found}${found}'.`;
  if (found === '|' && image(2) === '|') return `Write size(${image(1)}) for the number of members.`;
  if (found === 'not' && image(1) === 'in') return "'not' goes first, as in not ana in S.";
  if (found === 'substitutes' && image(-1) === 'gross') return 'Write gross_substitutes, as one word.';
  if (expected.startsWith("'..'") && image(-2) === 'in' && tokens[index - 1].tokenType.name === 'ID')
    return `Expected '..' after '${image(-1)}'. A loop runs over a range; to visit a set, write for i in 1..n if a[i] in S.`;
  return undefined;
}
