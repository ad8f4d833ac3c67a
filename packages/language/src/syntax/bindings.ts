import type { IToken } from 'chevrotain';

/** Finds each `let` that names a value, the `in` that ends that value, and the keys of tables. Elsewhere `let` is a name. */
export function markBindings(tokens: IToken[]): Map<number, 'LET' | 'LET_IN' | 'KEY'> {
  const marks = new Map<number, 'LET' | 'LET_IN' | 'KEY'>();
  const open: ('bracket' | 'table' | 'let' | 'if')[] = [];
  for (let k = 0; k < tokens.length; k++) {
    const { image, tokenType } = tokens[k];
    const [previous, inner] = [tokens[k - 1]?.image, open.at(-1)];
    if (image === '(' || image === '[' || image === '{')
      open.push(image === '{' && previous === '=' ? 'table' : 'bracket');
    else if (image === ')' || image === ']' || image === '}') {
      while (open.at(-1) === 'let' || open.at(-1) === 'if') open.pop();
      open.pop();
    } else if (image === 'let' && tokens[k + 2]?.image === '=' && /^[\p{L}_"]/u.test(tokens[k + 1].image)) {
      marks.set(k, 'LET');
      open.push('let');
    } else if (inner === 'table' && tokenType.name === 'TEXT' && tokens[k + 1]?.image === ':') marks.set(k, 'KEY');
    else if (previous === '.' || (inner !== 'let' && inner !== 'if')) continue;
    else if (image === 'if') open.push('if');
    else if (image === 'else' && inner === 'if') open.pop();
    else if (image === 'in' && inner === 'let' && previous !== 'not') {
      marks.set(k, 'LET_IN');
      open.pop();
    }
  }
  return marks;
}
