import { classify, solve } from '@contract-lab/solver';
import { showReal } from '@contract-lab/solver/numbers';
import { rewardFunction } from '@contract-lab/solver/rewards';
import { describe, expect, test } from 'vitest';
import { loadContract, shownValues } from '../src/library/load.js';
import { applyEdits, formatEdits } from '../src/syntax/format.js';
import { contract } from './command.js';
import { inInstance, meaningOf, problemsOf, syntax } from './support.js';

const STAFF = `agent ana cost 1 with { q: 9, dept: 'Sales' }
  agent ben cost 1 with { q: 6, dept: 'Ops' }
  agent cleo cost 2 with { q: 4, dept: 'Ops' }
  param depts = ['Sales', 'Ops'] param w = [1/2, 6, 9]`;
const withStaff = (body) => inInstance(`${STAFF}\n${body}`);
const faultsOf = (text) => problemsOf(text).filter(({ code }) => !/unused|idle-agent|costly-agent/.test(code));
const TEAMS = [[], [0], [1, 2], [0, 1, 2]];
const WRITTEN = ['{}', '{ ana }', '{ ben, cleo }', 'agents'];

test.each([
  ['mean(x.q for x in S)', '0 9 5 19/3'],
  ['mean(2, x.q for x in S if x.q > 4)', '2 11/2 4 17/3'],
  ['count(x.q > 5 for x in S)', '0 1 1 2'],
  ['count(ana in S, ben not in S, 1 < 2)', '2 3 1 2'],
  ['distinct(x.dept for x in S)', '0 1 1 2'],
  ['distinct(x.cost for x in S, 2)', '1 2 2 2'],
  ['distinct(x for x in S)', '0 1 2 3'],
  ['distinct(sqrt(2)^2, 2, 1/3, 2/6)', '2 2 2 2'],
  ['top(2, x.q for x in S)', '0 9 10 15'],
  ['top(2, 5, x.cost for x in S)', '5 6 7 7'],
  ['20 + top(2, -x.q for x in S)', '20 11 10 10'],
  ['top(max(0, size(S) - 1), x.q for x in S) + top(0, 4)', '0 0 6 15'],
  ['chance_at_least(2, x.q / 10 for x in S)', '0 0 6/25 177/250'],
  ['chance_at_least(size(S) / 2, x.q / 10 for x in S)', '1 9/10 19/25 177/250'],
  ['chance_at_least(3, 1/2, if x in S then 1 else 1/2 for x in agents)', '5/16 1/2 3/4 1'],
  ['round(1e6 * normcdf(size(S) - 1))', '158655 500000 841345 977250'],
  ['floor(100 * pi * size(S))', '≈ 0 ≈ 314 ≈ 628 ≈ 942'],
  ['size({ x for x in agents if x not in S })', '3 2 1 0'],
  ['if not ana not in S and ben not in S - { ben } then 1 else 0', '0 1 0 1'],
  ['sum(max(x.q for x in S if x.dept == d, 0) for d in depts)', '0 9 6 15'],
  ['sum(v for v in w if v < 7 * size(S))', '0 13/2 31/2 31/2'],
  ['count(x.q in w for x in S) + size(w)', '3 4 4 5'],
  ["count(x.dept not in ['Sales'] for x in S)", '0 0 2 2'],
  ['count(x.dept == depts[2] for x in S)', '0 0 2 2'],
  ['count(size(S) in [1, 3])', '0 1 0 1'],
  ['sum(k for k in [2, 3] if k <= size(S))', '0 0 2 5'],
])('%s is right in a formula and on plain sets', (expression, expected) => {
  const f = rewardFunction(meaningOf(withStaff(`reward formula(S) = ${expression}`)).instance);
  const { shows } = meaningOf(
    withStaff(
      `reward additive {} function f(S) = ${expression} ${WRITTEN.map((set, k) => `show v${k} = f(${set})`).join(' ')}`,
    ),
  );
  const bare = (text) => text.replace(/≈ ?/g, '');
  expect(bare(TEAMS.map((team) => showReal(f.value(team))).join(' '))).toBe(bare(expected));
  expect(bare(shows.once.map(({ value }) => showReal(value)).join(' '))).toBe(bare(expected));
});

test('distinct is coverage by its shape', async () => {
  const { instance } = meaningOf(
    inInstance(
      'agent a[i] cost 1 with { d: mod(i, 7) } for i in 1..60 reward formula(S) = 9 * distinct(x.d for x in S)',
    ),
  );
  expect((await classify(instance, { classes: ['coverage'] })).classes.coverage.verdict).toBe('holds');
});

test('top is gross substitutes by its shape, and chance_at_least is monotone', async () => {
  const verdictOf = async (formula, name) => {
    const { instance } = meaningOf(
      inInstance(`agent a[i] cost 1 with { p: i / 61 } for i in 1..60 reward formula(S) = 9 * ${formula}`),
    );
    return (await classify(instance, { classes: [name] })).classes[name].verdict;
  };
  expect(await verdictOf('top(3, x.p for x in S)', 'gross_substitutes')).toBe('holds');
  expect(await verdictOf('chance_at_least(3, x.p for x in S)', 'monotone')).toBe('holds');
  expect(await verdictOf('chance_at_least(3, x.p for x in S)', 'submodular')).toBe('fails');
});

test('an attribute may be a condition', () => {
  const { teams } = meaningOf(
    inInstance(
      'agent a[i] cost 1 with { old: i > 2 } for i in 1..4 team T = { x for x in agents if x.old } reward additive {}',
    ),
  );
  expect(teams[0].members).toEqual([2, 3]);
});

test('with actions, the CSV has the attributes of the action that is taken', () => {
  const input = inInstance(`agent ana cost 1 with { q: 9 }
    agent dev one of { action lo cost 1 with { q: 10 } action hi cost 2 with { q: 30 } }
    reward additive { x: x.q for x in agents }`);
  const rows = contract(['solve', '-', '--csv'], { input }).stdout.trim().split(/\r?\n/);
  expect(rows.map((row) => row.split(',').slice(-2).join())).toEqual(['actions,q', 'ana,9', 'hi,30']);
});

test('a sweep takes the k of top whole, and gives no regret where a shirker breaks a rule', () => {
  const pointsOf = (body, ...args) =>
    contract(['sweep', '-', '--json', ...args], { input: inInstance(body) }).json.results[0].points;
  const tops = 'param k = 2 agent a[i] cost 1 for i in 1..3 reward formula(S) = 100 * top(k, 1 for x in S)';
  expect(pointsOf(tops, '--param', 'k=1..2').map(({ at }) => at)).toEqual([1, 2]);
  const ruled =
    'param v = 10 agent ana cost 1 agent ben cost 1 reward additive { ana: 100, ben: v } hire all of { ben }';
  expect(pointsOf(ruled, '--param', 'v=2..10', '--step', '8').map(({ declared }) => declared.regret)).toEqual([
    null,
    0,
  ]);
});

test('lists of text name things, pass to functions, and label hiring rules', () => {
  const { instance, shows } = meaningOf(
    withStaff(`param rest = [d for d in depts if d != 'Sales'] param bonus[d] = 3 for d in depts
      function among(L) = count(x.dept in L for x in agents) function idle(L) = count(k in L for k in 1..2)
      reward coverage { element m[d] weight bonus[d] for d in depts  x covers { m[d] for d in depts if x.dept == d } for x in agents }
      hire at most 1 of { x for x in agents if x.dept == d } for d in rest show n = among(rest)`),
  );
  expect([instance.reward.elements, instance.hiring[0].agents, shows.once[0].value]).toEqual([
    ['m[Sales]', 'm[Ops]'],
    [1, 2],
    2,
  ]);
  expect(instance.hiring[0].text).toMatch(/\(d = 'Ops'\)$/);
});

test('names that look like the new words keep their meaning', () => {
  const { teams, shows } = meaningOf(
    inInstance(`agent not cost 1 agent in cost 1 agent pi cost 7 agent in[1] cost 1 agent a[i] cost 1 for i in 1..2
      team A = { pi not in a[1] } team B = { a[i] for i in 1..2 if i > 1 not in pi }
      team C = { a[i] for i in 1..1 in [1] } team D = { a[1] for not in 1..1 } team E = { x for x in A if (x not in B) }
      param show = 2 reward additive { pi: show not: 1 in[1]: 3 } claim not supermodular show show = show * pi.cost`),
  );
  expect(teams.map(({ members }) => members)).toEqual([[0, 1, 2, 4], [0, 1, 2, 5], [3, 4], [4], [4]]);
  expect(shows.once[0].value).toBe(14);
});

test('the new forms are formatted', () => {
  const text = "instance A {\nshow f (S)=count(x  not  in S for x in T if x.d in  ['a','b']) show t=pi\n}\n";
  expect(applyEdits(text, formatEdits(text, syntax.LangiumParser.parseFile(text), syntax.Lexer))).toBe(
    "instance A {\n  show f(S) = count(x not in S for x in T if x.d in ['a', 'b'])\n  show t = pi\n}\n",
  );
});

describe('messages', () => {
  const formula = (text) => `reward formula(S) = ${text}`;
  test.each([
    [formula('prod(2 for x in S)'), 'prod', 'called product.'],
    [formula('ln(2)'), 'ln', 'called log.'],
    [formula('AVG(2)'), 'AVG', 'called mean.'],
    [formula('median(2)'), 'median', 'None is built in'],
    [formula('sin(2)'), 'sin', 'Define it'],
    [formula('maen(2)'), 'maen', 'Did you mean mean?'],
    [formula('y where y = 2'), 'where', 'let k = size(S) in'],
    [formula('sum(1 for x in S where x.q > 1)'), 'where', "starts with 'if'"],
    [`let y = 2\n${formula('1')}`, 'let', 'param n = 3'],
    [`print(w)\n${formula('1')}`, 'print', 'show total'],
    [formula('size({ x.q for x in S })'), 'x.q', 'distinct(x.q for x in S)'],
    [`agent z cost 1 with { d: "Sales" } ${formula('1')}`, '"Sales"', "single quotes: 'Sales'"],
    [`param l = ["Sales"] ${formula('1')}`, '"Sales"', "single quotes: 'Sales'"],
    [formula('size(S) - 1'), 'size(S) - 1', 'max(0, …)'],
    [formula('1 / size(S)'), 'size(S)', 'if size(S) == 0 then 0'],
    [formula('sqrt(1 - size(S))'), 'sqrt(1 - size(S))', 'sqrt(max(0, …))'],
    [formula('log(size(S))'), 'log(size(S))', 'log(1 + …)'],
    [formula('(1 - size(S))^0.7'), '(1 - size(S))^0.7', 'max(0, …)^0.5'],
    [formula('top(1.5, x.q for x in S)'), '1.5', 'must be a whole number'],
    [formula('top(size(S) / 2, x.q for x in S)'), 'size(S) / 2', 'must be a whole number'],
    [formula('top(size(S) - 1, x.q for x in S)'), 'size(S) - 1', 'max(0, …)'],
    [formula('top(-1, x.q for x in S)'), '-1', 'cannot be -1'],
    [formula('chance_at_least(50%, 1/2 for x in S)'), '50%', '50% * size(S)'],
    [formula("count(x.dept in['Ops'] for x in S)"), 'in', 'Put a space'],
    [formula("count(x.dept not in['Ops'] for x in S)"), 'in', 'Put a space'],
    [formula("count(x.dept in ('Ops', 'Sales') for x in S)"), ',', 'square brackets'],
    [formula('count(x.q in 1..5 for x in S)'), '..', 'compare it twice'],
    [formula('pi()'), ')', 'without brackets'],
    [formula('e^2'), 'e', 'exp(…)'],
    [formula("count(d in { x.dept for x in S } for d in ['Ops'])"), 'x.dept', 'any(x.dept == d'],
    [`param l = [x.dept for x in agents] ${formula('size(l)')}`, 'x.dept', 'only numbers from attributes'],
    [`param l = [Red] ${formula('size(l)')}`, 'Red', "single quotes: 'Red'"],
    [`param l = 'Ops' ${formula('1')}`, "'Ops'", "Write ['Ops']"],
    [`agent z cost 1 with { old: true } ${formula('1')}`, 'true', "1 or 'yes'"],
    [`${formula('1')} show mean(x.q for x in S)`, '.', 'a name of its own'],
    [`${formula('1')} show first = 1 show second = first + 1`, 'first', 'only displays'],
    [`${formula('1')} margin 10`, '10', 'such as 10%'],
    [formula('top(x.q for x in S)'), 'for x in S', 'as in top(3, x.skill'],
    [formula('chance_at_least(2, x.q for x in S)'), 'x.q', 'from 0 to 1, but this is 9'],
    [formula('chance_at_least(2, size(S) / 2, 1/2)'), 'chance_at_least(2, size(S) / 2, 1/2)', 'from 0 to 1'],
    [formula('count(S)'), 'S', 'size(…)'],
    [formula('distinct(size(S))'), 'size(S)', 'do not depend on the team'],
    [formula('sum(w)'), 'w', 'for v in w'],
    [formula('count(1 in depts)'), '1', 'cannot be in a list of text'],
    [formula('count(9 in [x.q for x in S])'), 'x.q for x in S', 'cannot depend on the team'],
    [`param m = [[1, 2], [3, 4]] ${formula('size(m)')}`, 'm', 'several indices'],
    [`param l = ['a', 1] ${formula('1')}`, '1', 'This one holds text'],
    [formula("count(x.dept in ['Slaes', 'Ops'] for x in S)"), "'Slaes'", "Did you mean 'Sales'?"],
    [formula("count(x.dept == d for d in ['Ops', 'Slaes'] for x in S)"), "'Slaes'", "Did you mean 'Sales'?"],
    [formula("distinct(x.dept for x in S, 'ops')"), "distinct(x.dept for x in S, 'ops')", 'does not count as'],
    [`${formula('1')} show n = size(S)`, 'S', 'show n(S)'],
    [`${formula('1')} show n = 1 show n = 2`, 'n', 'already shown'],
    [`${formula('1')} show n(S) = sum(x.qq for x in S)`, 'qq', 'no attribute qq'],
    [`${formula('1')} show n = 1 / 0`, '0', 'n cannot be shown. Division by zero'],
  ])('%s', (body, marked, words) => {
    expect(faultsOf(withStaff(body))).toMatchObject([{ marked, message: expect.stringContaining(words) }]);
  });

  test('a term below an else is doubted, and each fix settles it', () => {
    const text = withStaff(formula('if ana in S then 1 else 0\n + 2'));
    const [doubt] = faultsOf(text);
    expect(doubt).toMatchObject({ code: 'open-else', marked: '2' });
    const fixed = doubt.fixes().map(({ edits }) => applyEdits(text, edits));
    expect(fixed.flatMap(faultsOf).filter(({ code }) => code !== 'shared-baseline')).toEqual([]);
    expect(fixed.map((each) => rewardFunction(meaningOf(each).instance).value([0]))).toEqual([3, 1]);
    expect(faultsOf(withStaff(formula('if ana in S then 1 else\n 0\n + 2'))).map(({ code }) => code)).not.toContain(
      'open-else',
    );
  });
});

describe('show', () => {
  const input = withStaff(`team ops = { ben, cleo } reward additive { ana: 10, ben: 9, cleo: 1 }
    show q(S) = mean(x.q for x in S) show led(S) = ana in S show out(S) = agents - S show first = depts[1]
    show odd(S) = 1 / count(cleo in S)`);

  test('is in the JSON by name, and a fault at the solved team keeps the result', () => {
    const { status, json } = contract(['solve', '-', '--json'], { input });
    expect([status, json.results[0].reward]).toEqual([0, 19]);
    expect(json.results[0].shown).toEqual({ q: 7.5, led: true, out: '{cleo}', first: 'Sales' });
    expect(json.results[0].teams[0].shown).toEqual({ q: 5, led: false, out: '{ana}', odd: 1 });
    expect(json.diagnostics.filter(({ severity }) => severity !== 'hint')).toMatchObject([
      {
        code: 'failed-show',
        message: expect.stringContaining('odd cannot be shown for the team {ana, ben}. Division'),
      },
    ]);
  });

  test('is in the library', async () => {
    const [instance] = (await loadContract(input)).instances;
    expect(shownValues(instance)).toEqual({ first: 'Sales' });
    expect(shownValues(instance, solve(instance))).toEqual({ q: 7.5, led: true, out: '{cleo}', first: 'Sales' });
  });

  test('is in the terminal and in the report', () => {
    for (const command of ['solve', 'explain'])
      expect(contract([command, '-'], { input }).stdout).toContain('  show q: 15/2 = 7.5 · for ops: 5\n');
    expect(contract(['report', '-'], { input }).stdout).toMatch(
      /The shares.*Values from the model.*>q<\/td><td[^>]*>15\/2 = 7.5/s,
    );
  });

  test('of a variant replaces the inherited one, and sees the actions taken', () => {
    const text = `instance A { agent ana { action x cost 1 action y cost 9 } reward additive { x: 10, y: 1 } show v(S) = S }
      instance B extends A { show v = 2 }`;
    expect(contract(['solve', '-', '--json'], { input: text }).json.results.map(({ shown }) => shown)).toEqual([
      { v: '{x}' },
      { v: 2 },
    ]);
  });
});
