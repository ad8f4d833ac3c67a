import { fail } from '../../base/problems.js';
import { nearest } from '../../base/words.js';
import { isFunctionDeclaration, type Use } from '../../generated/ast.js';
import { nameSpan, shownName } from '../../syntax/names.js';
import { replaceFix } from '../fixes.js';
import { type Definitions, isFamily } from '../scope/definitions.js';
import { FUNCTIONS, type FunctionName } from './index.js';

/** What other languages and spreadsheets call the built-in functions. */
const SYNONYMS = new Map<string, FunctionName>(
  Object.entries({
    prod: 'product',
    ln: 'log',
    avg: 'mean',
    average: 'mean',
    len: 'size',
    length: 'size',
    card: 'size',
    countif: 'count',
    unique: 'distinct',
    nunique: 'distinct',
    ceiling: 'ceil',
    minimum: 'min',
    maximum: 'max',
    choose: 'binomial',
    comb: 'binomial',
    rand: 'random',
    topk: 'top',
    nlargest: 'top',
    pnorm: 'normcdf',
    normsdist: 'normcdf',
    norm_cdf: 'normcdf',
    at_least: 'chance_at_least',
    atleast: 'chance_at_least',
  } as const),
);

/** Well-known functions that are missing, and how to write each. Some are a letter away from one with another meaning. */
const SPELLED_OUT = new Map(
  Object.entries({
    median: 'None is built in. Where the values are known, put their median in a param.',
    mode: 'None is built in. Where the values are known, put the commonest in a param.',
    pow: 'For a power, write x^y.',
    power: 'For a power, write x^y.',
    sqr: 'For a square, write x^2. The square root is sqrt.',
    log2: 'Write log(x) / log(2).',
    log10: 'Write log(x) / log(10).',
    log1p: 'Write log(1 + x).',
    exp2: 'Write 2^x.',
    expm1: 'Write exp(x) - 1.',
    sumif: 'Filter the loop, as in sum(x.skill for x in S if x.senior).',
    sumsq: 'Write sum(x^2 for …).',
    roundup: 'Write ceil(x), for an x that is not negative.',
    erf: 'Write 2 * normcdf(sqrt(2) * x) - 1.',
    pi: 'Write pi, without brackets.',
  }),
);

export function unknownFunction({ byName }: Definitions, node: Use): never {
  const refuse = (advice: string, meant?: string) =>
    fail('unknown-name', nameSpan(node), `There is no function ${shownName(node.name)}. ${advice}`, {
      fixes: () => (meant ? [replaceFix(node, meant)] : []),
    });
  const namesake = byName.get(node.name);
  if (namesake && isFamily(namesake)) return refuse(`To read the list, write ${shownName(node.name)}[…].`);
  const word = node.name.toLowerCase();
  const [synonym, spelledOut] = [SYNONYMS.get(word), SPELLED_OUT.get(word)];
  if (synonym) return refuse(`Here it is called ${synonym}.`, synonym);
  if (spelledOut) return refuse(spelledOut);
  const own = [...byName.values()].filter(isFunctionDeclaration).map(({ name }) => name);
  // A slip seldom hits the first letter, and sin is not min.
  const meant = nearest(node.name, [...own, ...[...FUNCTIONS.keys()].filter((name) => name[0] === word[0])]);
  return meant
    ? refuse(`Did you mean ${meant}?`, meant)
    : refuse(
        `Define it, as in function ${shownName(node.name)}(x) = …, or use one of ${[...FUNCTIONS.keys()].join(', ')}.`,
      );
}
