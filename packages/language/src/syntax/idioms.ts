import type { Token } from './lexer.js';

const DOUBLED = new Map([
  ['*', '^'],
  ['&', 'and'],
  ['|', 'or'],
]);

const NAMING = new Set(['let', 'where', 'var', 'const', 'def']);
const PRINTING = new Set(['print', 'echo', 'display', 'output']);

/** Where the parser stopped at something from mathematics or another language, how to write it here. */
export function foreignIdiom(tokens: Token[], index: number, expected: string): string | undefined {
  const image = (offset: number) => tokens[index + offset]?.image;
  const found = image(0);
  if (found === image(-1) && DOUBLED.has(found)) return `Write '${DOUBLED.get(found)}' instead of '${found}${found}'.`;
  if (found === '|' && image(2) === '|') return `Write size(${image(1)}) for the number of members.`;
  if (found === 'substitutes' && image(-1) === 'gross') return 'Write gross_substitutes, as one word.';
  if (found === '=' && expected === "')'") return "To compare, write '=='.";
  if (found === 'in' && image(1) === '[') return "Put a space between 'in' and the list.";
  if (found === ',' && image(-2) === '(' && image(-3) === 'in')
    return "A list takes square brackets, as in x.dept in ['Sales', 'Ops'].";
  if (found === '..' && image(-2) === 'in' && image(-4) !== 'for')
    return 'A range belongs in a loop. To test a number, compare it twice, as in 1 <= x and x <= 5.';
  if (found === ')' && image(-1) === '(' && image(-2) === 'pi') return 'Write pi, without brackets.';
  if (found === '[' && image(-1) === ']') return 'Put all the indices in one pair of brackets, as in m[2, 1].';
  if (found === '[' && image(-2) === 'team')
    return 'A team takes no index. For a family of sets, write a function, as in function dept(k) = { x for x in agents if x.dept == k }.';
  if (found === 'from' && tokens.slice(Math.max(0, index - 4), index).some((token) => token.image === 'hire'))
    return "Write 'of' before the set, as in hire at most 2 of sales.";
  if (found === 'where' && image(-1) === 'hire') return 'Name the team first, as in hire S where size(S) <= 5.';
  const isItemPlace = expected.startsWith("'agent'");
  if (
    found === 'where' &&
    isItemPlace &&
    tokens.some(({ image, startLine }) => image === 'hire' && startLine === tokens[index].startLine)
  )
    return 'A condition is a rule of its own, as in hire S where sum(x.salary for x in S) <= 500.';
  if (NAMING.has(found) && (isItemPlace || (found === 'where' && image(2) === '=')))
    return 'Name a value with param n = 3, or a part of an expression with let k = size(S) in k / (1 + k).';
  if (isItemPlace && PRINTING.has(found))
    return `There is no '${found}'. To see a value, write show total = …, or show hires(S) = size(S) for the solved team.`;
  if (found === 'where' && expected === "')'")
    return "A loop's filter starts with 'if', as in sum(x.skill for x in S if x.senior).";
  if (isItemPlace && found === 'action')
    return 'An action goes inside its agent, as in agent ana { action design cost 1 }.';
  if (isItemPlace && ((found === '{' && image(1) === 'action') || (found === 'one' && image(1) === 'of')))
    return "An agent has a cost or a list of actions, not both. Remove the agent's own cost.";
  if (found === 'with' && (expected.startsWith("'cost'") || (isItemPlace && image(-1) === '}')))
    return "'with' and its attributes go after a cost. If the agent has actions, give them to each action.";
  if (found === 'with' && expected.endsWith("'}'"))
    return "'with' and its attributes go after the cost, before any 'for'.";
  return undefined;
}
