import { OBJECTIVES } from '@contract-lab/solver/model';
import type { IParserErrorMessageProvider } from 'chevrotain';
import type { Fix, Problem } from '../base/problems.js';
import { halfWidth } from '../base/text.js';
import { clipped, describeCharacter, nearest } from '../base/words.js';
import { foreignIdiom } from './idioms.js';
import { ITEM_FORMS } from './item-forms.js';
import { type Token, tokenSpan } from './lexer.js';
import { OPERATOR_WORDS, quote, readText } from './names.js';

/** The token that the parser could not take, and what it wanted there, in words. */
export interface Stumble {
  index: number;
  expected: string;
}

export const ITEM_KEYWORDS = Object.keys(ITEM_FORMS);
export const TERM_KEYWORDS = ['salary', 'outside', 'margin', 'pay'];
export const SEARCH_KEYWORDS = ['vary', 'maximize', 'minimize', 'expect', 'where'];
export const REWARD_KINDS = ['additive', 'xos', 'coverage', 'table', 'formula'];

const oneOf = (words: readonly string[]) =>
  `${words
    .slice(0, -1)
    .map((word) => `'${word}'`)
    .join(', ')} or '${words.at(-1)}'`;
const VALUE = 'a number or an expression';
const NAME = 'a name';
const BODY = "'{', or 'from' and a data file";
const HIRING = "'at most', 'at least', 'exactly', 'all of', 'none of' or 'S where'";
const WHERE = "'where' and a condition on the team";
const SHOWN_TEAM = "')', since a show takes only the team";
const ITEM = oneOf([...ITEM_KEYWORDS, '}']);
const ENTRY = "an entry such as ana: 10, or '}'";

/** By rule, then by the token that it wanted; `*` is a choice that nothing fitted. */
const EXPECTED: Record<string, Record<string, string>> = {
  InstanceDeclaration: { '}': ITEM, '{': "'{'" },
  AgentDeclaration: {
    '*': "'cost' and the agent's cost",
    of: "'of' and the actions in braces",
    '{': "'{' and the actions",
    '}': "'action' or '}'",
  },
  Cost: { cost: "'cost' and the action's cost", '}': "an attribute such as skill: 7, or '}'" },
  AgentImport: { from: "'from' and a data file (one agent is declared with 'agent')" },
  OfferDeclaration: { '}': "a share such as ana: 20%, or '}'" },
  ObjectiveDeclaration: { ID: oneOf(OBJECTIVES) },
  RewardBody: { '*': `the kind of reward (${oneOf(REWARD_KINDS)})` },
  AdditiveBody: { '*': BODY, '}': ENTRY },
  XosBody: { '*': BODY, '}': "'clause' or '}'" },
  Clause: { '}': ENTRY, '{': "'{' and the clause's entries" },
  Entry: { ':': "':' and a value" },
  CoverageBody: { '*': BODY, '}': "'element', a line such as ana covers { teens }, or '}'" },
  CoversLine: { '}': "an element's name or '}'" },
  TableBody: { '}': "a row such as {ana, ben}: 4, or '}'" },
  TableRow: { ':': "':' and the set's value" },
  FormulaBody: { '(': "'(S)', which names the team" },
  ClaimDeclaration: { ID: 'a class, such as submodular or xos' },
  PayDeclaration: {
    '*': "'equal', 'fair', 'in steps of', 'at least' or 'at most'",
    steps: "'steps of' and a share",
    of: "'of' and a share",
  },
  ScenarioDeclaration: { '{': "'weight', or '{' and the params that it sets", '}': "'param' or '}'" },
  SearchDeclaration: { '}': oneOf([...SEARCH_KEYWORDS, '}']), '{': "'{'" },
  VaryDeclaration: { in: "'in' and a range, as in vary v in 0..1", '..': "'..' and the end of the range" },
  PayrollDeclaration: { at: "'at most' and an amount", most: "'most' and an amount" },
  TermsDeclaration: {
    of: "'of' and an agent or a set, as in terms of ben { salary 5 }",
    '{': "'{' and the terms, as in terms of ben { salary 5 }",
    '}': oneOf(TERM_KEYWORDS.concat('}')),
  },
  HireDeclaration: { '*': HIRING, of: "'of' and a set of agents", where: WHERE },
  FunctionDeclaration: { '(': "'(' and the function's parameters" },
  ShowDeclaration: {
    '=': "'=' and a value, as in show total = 12 or show hires(S) = size(S)",
    ')': SHOWN_TEAM,
  },
  DataDeclaration: { from: "'from' and a data file" },
  AttributeValue: { ':': "':' and a value" },
  FileOption: { STRING: "the sheet's name in double quotes", '}': 'a column such as agent: "Employee", or \'}\'' },
  ColumnRole: { '*': "the column's header in double quotes, or its position" },
  Operand: { '*': VALUE, LET_IN: "'in' and the expression that uses the name", '}': "an agent's name or '}'" },
  Name: { '*': NAME },
};

const inRule = (rule: string) => EXPECTED[rule.replace('\u200b', '')] ?? {};
const TERMINALS: Record<string, string> = { ID: NAME, STRING: 'a file name in double quotes', NUMBER: 'a number' };

/** Says only what was expected. `describeSyntaxError` makes the sentence, since it sees the tokens around. */
export const expectations: IParserErrorMessageProvider = {
  buildMismatchTokenMessage: ({ expected: { name }, ruleName }) =>
    inRule(ruleName)[name] ?? TERMINALS[name] ?? `'${name}'`,
  buildNotAllInputParsedMessage: () => "'instance', as in instance Studio { … }",
  buildNoViableAltMessage: ({ ruleName }) => inRule(ruleName)['*'] ?? VALUE,
  buildEarlyExitMessage: () => VALUE,
};

const REPLACEMENTS: Record<string, string> = {
  '−': '-',
  '–': '-',
  '—': '-',
  '‐': '-',
  '‑': '-',
  '×': '*',
  '·': '*',
  '÷': '/',
  '⁄': '/',
  '≤': '<=',
  '≥': '>=',
  '≠': '!=',
  '…': '..',
  '∈': 'in',
  '∩': '&',
  '∪': '|',
  ';': ',',
  '#': '//',
  '½': '1/2',
  '²': '^2',
  '\u200b': '',
  '\u00ad': '',
};

/** `anchor` is the token that the problem is placed on. */
export function describeSyntaxError(
  tokens: Token[],
  { index, expected }: Stumble,
): { problem: Problem; anchor: number } {
  const [previous, found] = [tokens[index - 1], tokens[index]] as (Token | undefined)[];
  // Any word after `hire` is taken for the team's name, but one in lower case is rather a slip.
  if (expected === WHERE && /^\p{Ll}{2}/u.test(previous?.image ?? ''))
    return describeSyntaxError(tokens, { index: index - 1, expected: HIRING });
  const at = (anchor: number, message: string, fix?: { title: string; text: string }) => {
    const span = tokenSpan(tokens[anchor]);
    if (tokens[anchor].image.startsWith('/*')) span.end = span.offset + 2;
    const fixes = (): Fix[] => (fix ? [{ title: fix.title, edits: [{ ...span, text: fix.text }] }] : []);
    return { problem: { code: 'syntax', message, span, fixes } satisfies Problem, anchor };
  };
  const quoting = (anchor: number) => {
    const { image } = tokens[anchor];
    const message = `'${image}' is a keyword here. To use it as a name, quote it: ${quote(image)}.`;
    return at(anchor, message, { title: `Write ${quote(image)}`, text: quote(image) });
  };
  const closesList = expected.endsWith("'}'");

  if (expected === SHOWN_TEAM && found?.image !== ',')
    return at(index, 'A show starts with a name of its own, as in show skill(S) = mean(x.skill for x in S).');
  if (found?.image === '.' && tokens[index - 2]?.image === '.')
    return at(index, 'An attribute has no attributes. Join the rows, as in: for y in agents if y == x.manager');
  if (found?.tokenType.name === 'TEXT' && tokens[index - 2]?.image === 'in' && previous?.image === '{')
    return at(index, `A set holds only agents. Text goes in a list, as in x.dept in ['Sales', 'Research'].`);
  if (found?.tokenType.name === 'INVALID' || found?.image === '.') return at(index, ...describeInvalid(found.image));
  if (found?.tokenType.name === 'TEXT') {
    const text = quote(readText(found.image));
    return at(
      index,
      `Expected ${expected === ITEM ? 'an item' : expected}, but found the text ${clipped(found.image)}. A name takes double quotes: ${clipped(text)}.`,
      { title: `Write ${text}`, text },
    );
  }
  if (closesList && (!found || ITEM_KEYWORDS.includes(found.tokenType.name))) {
    const open = unclosedBrace(tokens, index);
    return at(
      open,
      `This '{' is never closed. Add '}' ${found ? `before '${found.image}' on line ${found.startLine}` : 'at its end'}.`,
    );
  }
  if (!found) return at(index - 1, `Expected ${expected} after ${shown(previous)}.`);
  if (previous && found.image === 'clause' && expected === ENTRY) {
    return at(unclosedBrace(tokens, index), `This '{' is never closed. Add '}' before the next clause.`);
  }
  if (expected === VALUE && OPERATOR_WORDS.has(found.image) && found.image !== 'for') {
    if (/^(in|[,})]|[a-z]{4,})$/.test(tokens[index + 1]?.image ?? '}')) return quoting(index);
  }
  if (
    tokens[index - 2]?.image === 'for' &&
    expected === "'in'" &&
    /^[,}]$/.test(found.image) &&
    tokens[index - 3]?.image !== ')'
  ) {
    return at(index, `Expected 'in' and a range after ${shown(previous)}. To use 'for' as a name, quote it: "for".`);
  }
  if (found.tokenType.name === 'NUMBER' && isNamePlace(tokens, index, expected)) {
    const text = quote(found.image);
    const message = `Expected ${expected}, but found ${shown(found)}. A name with a digit first needs double quotes: ${text}.`;
    return at(index, message, { title: `Write ${text}`, text });
  }
  const idiom = foreignIdiom(tokens, index, expected);
  if (idiom) return at(index, idiom);
  const isSeparate = previous !== undefined && previous.endLine < found.startLine;
  const opensList = closesList || expected.startsWith("'instance'");
  if (isSeparate && !opensList) return at(index - 1, `Expected ${expected} after ${shown(previous)}.`);

  const keywords = [...expected.matchAll(/'([a-z]+)'/g)].map((match) => match[1]);
  const meant = found.tokenType.name === 'ID' ? nearest(found.image, keywords) : undefined;
  const message =
    expected === ITEM ? strayWord(tokens, index, meant) : `Expected ${expected}, but found ${shown(found)}.`;
  if (meant) return at(index, `${message} Did you mean '${meant}'?`, { title: `Change to '${meant}'`, text: meant });
  return at(index, message + advice(tokens, index, expected));
}

/** A word that no item takes: the form of the item on its line, or else what an item is. */
function strayWord(tokens: Token[], index: number, meant?: string): string {
  const found = tokens[index];
  let begun: Token | undefined;
  for (let k = index - 1; tokens[k]?.startLine === found.startLine && !meant; k--) {
    const opens = tokens[k - 1]?.startLine !== found.startLine || /^[{},]$/.test(tokens[k - 1].image);
    if (Object.hasOwn(ITEM_FORMS, tokens[k].tokenType.name) && (opens || !begun)) begun = tokens[k];
    if (begun && opens) break;
  }
  return begun
    ? `${shown(found)} does not fit in this '${begun.image}'. Write it as in ${ITEM_FORMS[begun.image]}.`
    : `Expected an item, such as 'agent', 'param', 'reward' or 'hire', but found ${shown(found)}.`;
}

/** Whether a list wants a name here, rather than the rest of a number such as 1,200. */
function isNamePlace(tokens: Token[], index: number, expected: string): boolean {
  const [earlier, previous, next] = [tokens[index - 2], tokens[index - 1], tokens[index + 1]];
  if (/name or '}'$/.test(expected))
    return !(earlier?.tokenType.name === 'NUMBER' && previous.endOffset + 1 === tokens[index].startOffset);
  return expected.endsWith("'}'") && (next?.image === ':' || next?.image === 'covers');
}

function advice(tokens: Token[], index: number, expected: string): string {
  const [previous, found] = [tokens[index - 1], tokens[index]];
  if (expected.startsWith("'clause'"))
    return ' An XOS reward is a list of clauses, such as clause { ana: 10, ben: 6 }.';
  if (found.tokenType.name === 'NUMBER' && previous?.image === ',' && previous.endOffset + 1 === found.startOffset) {
    return ' Write numbers with a decimal point and without separators, such as 1234.5.';
  }
  if (found.image === 'for' && /^'(cost|:)'/.test(expected))
    return ' The loop goes last, as in agent a[i] cost 1 for i in 1..n.';
  if (expected === NAME || expected.startsWith("'cost'")) {
    const isMissing =
      expected === NAME ? found.image === '{' : ['NUMBER', ...ITEM_KEYWORDS].includes(found.tokenType.name);
    return isMissing ? '' : ' A name with spaces or symbols, or a digit first, needs double quotes.';
  }
  if (found.image === '=' && expected === "'then'") return " To compare, write '=='.";
  return '';
}

function describeInvalid(image: string): [string, { title: string; text: string }?] {
  if (image.startsWith('/*')) return ["This comment is never closed. Add '*/' at its end."];
  if (image[0] === '"' || image[0] === '“') {
    const curly = /[“”]/.exec(image.slice(1));
    return [
      `This name has no closing quote.${curly ? ` Replace ${describeCharacter(curly[0])} with a plain ".` : ' Add " at its end.'}`,
    ];
  }
  const plain = halfWidth(image);
  if (plain !== image)
    return [
      `${image} is written in full-width characters. Write '${plain}' instead.`,
      { title: `Change to '${plain}'`, text: plain },
    ];
  const character = `The character ${describeCharacter(image)} has no meaning here.`;
  if (image === "'")
    return [`This text has no closing quote. Add ' at its end, or put a name in double quotes, such as "O'Neil".`];
  if (/[‘’`”„«»]/.test(image))
    return [`${character} Put names in plain double quotes, such as "Chloé Roy", and text in plain single ones.`];
  if (image === '.') return [`${character} A number needs digits after its point, and a range is written 1..n.`];
  if (image === '%')
    return [`${character} Write it directly after a number, such as 30%. For a remainder, write mod(a, b).`];
  const text = REPLACEMENTS[image];
  if (text === undefined) return [`${character} Remove it, or put the name that holds it in double quotes.`];
  return text
    ? [`${character} Write '${text}' instead.`, { title: `Change to '${text}'`, text }]
    : [`${character} Remove it.`, { title: 'Remove it', text }];
}

function unclosedBrace(tokens: Token[], before: number): number {
  const open: number[] = [];
  for (let k = 0; k < before; k++) {
    if (tokens[k].image === '{') open.push(k);
    else if (tokens[k].image === '}') open.pop();
  }
  return open.at(-1) ?? before - 1;
}

function shown(token: Token | undefined): string {
  const image = token?.image ?? '';
  return `'${image.length > 40 ? `${image.slice(0, 40)}…` : image}'`;
}
