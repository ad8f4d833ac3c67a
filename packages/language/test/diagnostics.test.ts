import { describe, expect, test } from 'vitest';
import { analyseText, inInstance, problemsOf } from './support.js';

const AGENTS = 'agent ana cost 1\nagent ben cost 1\n';
const REWARD = '\nreward additive { ana: 5, ben: 5 }';
const xos = (clauses) => `${AGENTS}reward xos {\n${clauses}\n}`;
const coverage = (lines) => `${AGENTS}reward coverage {\nelement e\nben covers { e }\n${lines}\n}`;
const item = (line) => AGENTS + line + REWARD;

describe('one mistake gives one diagnostic, on the text at fault', () => {
  test.each([
    [
      xos('clause { ana: -3, ben: 1 }'),
      'negative',
      '-3',
      'The weight of ana in clause 1 is -3, but cannot be negative',
    ],
    [xos('clause { ana: 1, bne: 1 }'), 'unknown-name', 'bne', 'Did you mean ben?'],
    [xos('clause d { ana: 1, ben: 1, "ana": 2 }'), 'duplicate', '"ana"', 'ana appears twice in clause d'],
    [xos(''), 'no-clause', 'xos', 'at least one clause'],
    [xos('clause { ana: 1, ben: 1 }\nclause {}'), 'empty-clause', 'clause', 'is empty'],
    [
      xos('clause big { ana: 2, ben: 1 }\nclause small { ana: 2 }'),
      'dominated-clause',
      'small',
      'clause big gives every agent',
    ],
    [
      xos('clause { ana: 2 }\nclause { ben: 2 }\nclause mid { ana: 1, ben: 1 }'),
      'dominated-clause',
      'mid',
      'another clause',
    ],
    [xos('ana: 1'), 'syntax', 'ana', 'An XOS reward is a list of clauses'],
    [xos('clause { ana 1, ben: 1 }'), 'syntax', '1', "Expected ':' and a value, but found '1'"],
    [xos('clause { ana: , ben: 1 }'), 'syntax', ',', 'Expected a number'],
    [xos('clause { ana: 1\nclause { ben: 1 }'), 'syntax', '{', "Add '}' before the next clause"],
    [xos('cluase { ana: 1, ben: 1 }'), 'syntax', 'cluase', "Did you mean 'clause'?"],
    [xos('clause { ana: 1,5, ben: 1 }'), 'syntax', '5', 'decimal point'],
    [xos('clause { ana: {ben}, ben: 1 }'), 'type-mismatch', '{ben}', 'Expected a number, but this is a set'],
    [xos('clause { ana: ben, ben: 1 }'), 'type-mismatch', 'ben', 'ben is an agent'],
    [coverage('ana covers { e: 30 }'), 'out-of-range', '30', 'write 30%'],
    [coverage('ana covers { f }'), 'unknown-name', 'f', 'There is no element f'],
    [coverage('ana covers { e }\nana covers { e }'), 'duplicate', 'e', 'e appears twice in what ana covers'],
    [coverage('ana covers { e }\nelement e'), 'duplicate', 'e', 'declared twice'],
    [coverage('ana covers { e }\nelement g weight -1'), 'negative', '-1', 'The weight of g'],
    [coverage('ana covers { e }\nelement g'), 'unused', 'g', 'No agent covers g'],
    [item('agent x[i] for i in 1..2 cost 1'), 'syntax', 'for', 'The loop goes last'],
    [item('param p = 7 % 2'), 'syntax', '%', 'For a remainder'],
    [item('agent ana cost 2'), 'duplicate', 'ana', 'declared twice'],
    [item('agent x cost 1 for i in 1..2'), 'duplicate', 'x', 'Give it an index'],
    [item('agent x cost 1'), 'idle-agent', 'x', 'adds nothing'],
    [item('agent x cost'), 'syntax', 'cost', "Expected a number or an expression after 'cost'"],
    [item('agent x 4'), 'syntax', '4', "Expected 'cost'"],
    [item('agent Jo Ann cost 4'), 'syntax', 'Ann', 'needs double quotes'],
    [item('agent "Jo cost 4'), 'syntax', '"Jo cost 4', 'no closing quote'],
    [item('agnet x cost 4'), 'syntax', 'agnet', "Did you mean 'agent'?"],
    [item('agent x cost 1 / (2 - 2)'), 'division-by-zero', '(2 - 2)', 'Division by zero'],
    [item('agent x cost sqrt(-1)'), 'non-finite', 'sqrt(-1)', 'not negative'],
    [item('agent x cost exp(1000)'), 'non-finite', 'exp(1000)', 'too large'],
    [item('agent x cost sqtr(4)'), 'unknown-name', 'sqtr', 'Did you mean sqrt?'],
    [item('agent x[i] cost 1 for i in 1..5/2'), 'invalid-number', '5/2', 'whole number'],
    [item('agent x[i] cost 3 - i for i in 1..9'), 'negative', '3 - i', 'The cost of x[4] is -1'],
    [item('agent x[i] cost 1 for i in 1..3\nteam T = { x[4] }'), 'unknown-name', 'x[4]', 'runs from x[1] to x[3]'],
    [item('agent x[i] cost 1 for i in 1..m\nteam T = { x[1], x[m] }'), 'unknown-name', 'm', 'no parameter'],
    [item('param p = q\nparam q = p + 1\nagent x cost q'), 'cycle', 'p', 'p depends on itself through q'],
    [item('team T = { ana }\nagent x[i] cost 1 for i in 1..size(T)'), 'cycle', 'ana', 'cannot depend on ana'],
    [item('param p = 1'), 'unused', 'p', 'never used'],
    [item('param in = 1\nparam p = in'), 'syntax', 'in', 'quote it'],
    [item('param p = if 1 < 2 < 3 then 1 else 0'), 'type-mismatch', '1 < 2 < 3', "Join them with 'and'"],
    [item('param p = 2 − 1'), 'syntax', '−', 'U+2212, minus sign'],
    [item('/* open'), 'syntax', '/*', 'never closed'],
    [item('reward additive { ana: 1 }'), 'duplicate', 'reward', 'only one reward'],
    [item('claim submodulr'), 'unknown-name', 'submodulr', 'Did you mean submodular?'],
    [`${AGENTS}reward table { {ana}: 1 {ben}: 1 }`, 'missing-rows', 'table', 'lacks 1 row: {ana, ben}'],
    [
      `${AGENTS}reward table { {ana}: 1 {ben}: 1 {ben, ana}: 2 {ana, ben}: 2 }`,
      'duplicate',
      '{ana, ben}',
      'two rows for {ana, ben}',
    ],
    [`${AGENTS}reward table { {ana}: 1 {ben}: -1 {ana, ben}: 2 }`, 'negative', '-1', 'The value of {ben}'],
    [`${AGENTS}reward table { {ana}: 1 {bem}: 1 {ana, ben}: 2 }`, 'unknown-name', 'bem', 'Did you mean ben?'],
    [`${AGENTS}reward table { {ana}: 1 }`, 'idle-agent', 'ben', 'adds nothing'],
    [
      'agent a[i] cost 1 for i in 1..21 reward table { {a[i]}: 1 for i in 1..21 }',
      'limit-table',
      '{a[i]}',
      '20 agents',
    ],
    [`${AGENTS}reward formula(S) = 4 / (size(S) - 1)^2`, 'division-by-zero', '(size(S) - 1)^2', 'for the team {ana}'],
    [`${AGENTS}reward formula(S) = 1 - size(S)`, 'negative', '1 - size(S)', 'for the team {ana, ben}'],
    [`${AGENTS}reward formula(S) = S`, 'type-mismatch', 'S', 'write size'],
    [`${AGENTS}reward formula(S) = if ana in S then 3 else 0`, 'idle-agent', 'ben', 'adds nothing'],
    [`${AGENTS}reward formula(S) = size(S)**2`, 'syntax', '*', "Write '^' instead of '**'"],
    [`${AGENTS}reward formula(S) = if ana in S && ben in S then 1 else 0`, 'syntax', '&', "Write 'and'"],
    [`${AGENTS}reward formula(S) = 3 * |S|`, 'syntax', '|', 'Write size(S)'],
    [`${AGENTS}reward formula(S) = sum(1 for i in 3)`, 'type-mismatch', '3', 'A loop runs over a range'],
    [item('claim gross substitutes'), 'syntax', 'substitutes', 'Write gross_substitutes'],
    [item('team T = { ana }\noffer o { T: 1% }'), 'unknown-name', 'T', 'T is a team'],
    [item('budget 40'), 'out-of-range', '40', 'write 40%'],
    [item('budget 1/2 budget 1/3'), 'duplicate', 'budget', 'only one budget'],
    [item('maximize profit'), 'unknown-name', 'profit', 'utility, reward or welfare'],
    [item('pay equally'), 'syntax', 'equally', "Did you mean 'equal'?"],
    [item('offer o { ana: 120% }'), 'out-of-range', '120%', 'The share of ana'],
    [item('offer o { ana: 1%, ana: 2% }'), 'duplicate', 'ana', 'twice in the offer o'],
    [AGENTS, 'no-reward', 'Test', 'has no reward'],
    [`${AGENTS}reward additive { ana: 5, ben: 1/2 }`, 'costly-agent', 'ben', 'costs 1 but adds at most 0.5'],
    [`${AGENTS}reward linear { ana: 5 }`, 'syntax', 'linear', 'the kind of reward'],
    [`${AGENTS}reward additive { ana: 5\nteam T = { ana }`, 'syntax', '{', "before 'team'"],
  ])('%s', (body, code, marked, message) => {
    expect(problemsOf(inInstance(body))).toMatchObject([{ code, marked, message: expect.stringContaining(message) }]);
  });
});

test.each(['agent x reward additive { x: 1 }', item('offer { ana: 10% }')])(
  'a part left out brings no advice on quotes: %s',
  (body) => {
    expect(problemsOf(inInstance(body))).toMatchObject([
      { code: 'syntax', message: expect.not.stringContaining('quotes') },
    ]);
  },
);

test('a family named without an index does not hide a wrong index', () => {
  const text = inInstance('agent a[i] cost 1 for i in 1..3\nteam T = { a }\nreward additive { a[0]: 10 }');
  expect(problemsOf(text).map(({ marked }) => marked)).toEqual(['a', 'a[0]']);
});

test('two separate typos give two errors', () => {
  const text = inInstance('agent a cost *\nagent b cost 1\nagent c 1\nreward additive { a: 1, b: 2, c: 1 }');
  expect(problemsOf(text).map(({ marked }) => marked)).toEqual(['*', '1']);
});

test.each([
  'instance A { agent a cost 1 reward additive { a: 2 }',
  'instance A { agent a cost 1 reward additive { a: 2 } } }',
  'instance A { agent a cost "1 }',
  'instance { }',
  'instanse A { }',
  'instance A { agent a cost -1 reward additive { a: 2 } }',
])('an error leaves the next instance whole: %s', (broken) => {
  const { instances, problems } = analyseText(`${broken}\ninstance B { agent b cost 1 reward additive { b: 2 } }`);
  expect(problems).toHaveLength(1);
  expect(instances.filter(({ meaning }) => meaning).map(({ name }) => name)).toEqual(['B']);
});
