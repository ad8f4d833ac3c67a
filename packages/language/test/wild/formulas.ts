// Random formulas over every operator. Each is its text and a function that evaluates it as written.
import * as fc from 'fast-check';
import * as ball from './ball.js';

const { add, divide, multiply, negate, of, sign, subtract } = ball;
const term = (text, at) => ({ text, at });
const number = (amount) => term(`(${amount})`, () => of(amount));
const call =
  (write, apply) =>
  (...parts) =>
    term(`(${write(...parts.map(({ text }) => text))})`, (team) => apply(...parts.map(({ at }) => at(team))));
const folding = (write, apply) =>
  call(
    (...texts) => write(texts),
    (...values) => values.reduce(apply),
  );

const plus = folding((texts) => texts.join(' + '), add);
const times = folding((texts) => texts.join(' * '), multiply);
const least = (...parts) => (parts.length === 1 ? parts[0] : folding((texts) => `min(${texts})`, ball.min)(...parts));
const most = (...parts) => (parts.length === 1 ? parts[0] : folding((texts) => `max(${texts})`, ball.max)(...parts));
const minus = call((a, b) => `${a} - ${b}`, subtract);
const over = call((a, b) => `${a} / ${b}`, divide);
const raise = call((a, b) => `${a} ^ ${b}`, ball.power);
const root = call(
  (a) => `sqrt(${a})`,
  (a) => ball.power(a, of('1/2')),
);
const log = call((a) => `log(${a})`, ball.log);
const exp = call((a) => `exp(${a})`, ball.exp);
const floor = call((a) => `floor(${a})`, ball.floor);
const ceil = call(
  (a) => `ceil(${a})`,
  (a) => negate(ball.floor(negate(a))),
);
const abs = call(
  (a) => `abs(${a})`,
  (a) => ball.max(a, negate(a)),
);
const ORDERS = { '<': [-1], '<=': [-1, 0], '>': [1], '>=': [0, 1], '==': [0], '!=': [-1, 1] };
const compare = (operator) =>
  call(
    (a, b) => `${a} ${operator} ${b}`,
    (a, b) => ORDERS[operator].includes(sign(subtract(a, b))),
  );
const choose = (condition, yes, no) =>
  term(`(if ${condition.text} then ${yes.text} else ${no.text})`, (team) => (condition.at(team) ? yes : no).at(team));
const works = (agent) => term(`(a[${agent + 1}] in S)`, (team) => team.includes(agent));
const [ZERO, ONE] = [number(0), number(1)];
const isPositive = (part) => compare('>')(part, ZERO);
const zeroWithout = (part, result) => choose(compare('==')(part, ZERO), ZERO, result);

const normcdf = call((a) => `normcdf(${a})`, ball.normcdf);

/** Each from the definition: the best choice of k values, and the sum over all outcomes. */
const RANKED = {
  top(k, values) {
    if (k === 0 || values.length === 0) return of(0);
    const [taken, rest] = [
      () => add(values[0], RANKED.top(k - 1, values.slice(1))),
      () => RANKED.top(k, values.slice(1)),
    ];
    return values.length <= k ? taken() : ball.max(taken(), rest());
  },
  chance_at_least(k, [first, ...rest]) {
    if (k <= 0 || k > rest.length + 1 || !first) return of(Number(k <= 0));
    const [hit, miss] = [k - 1, k].map((needed) => RANKED.chance_at_least(needed, rest));
    return add(multiply(first, hit), multiply(subtract(of(1), first), miss));
  },
};

/** Each step is an agent who must work for it to count, or undefined, and a value. */
const ranked = (name, k, steps) =>
  term(
    `${name}(${k.text}, ${steps.map(([agent, { text }]) => (agent === undefined ? text : `${text} for x in S & { a[${agent + 1}] }`))})`,
    (team) =>
      RANKED[name](
        Math.ceil(k.at(team).x),
        steps.flatMap(([agent, value]) => (agent === undefined || team.includes(agent) ? value.at(team) : [])),
      ),
  );

/** `max(… for … if …)` and its like, which skip the agents who are out. */
function aggregate(name, agents, amounts, step = (amount) => amount) {
  const amountOf = agents.reduceRight((rest, agent, k) => `if i == ${agent + 1} then ${amounts[k]} else ${rest}`, '0');
  const among = `{ ${agents.map((agent) => `a[${agent + 1}]`).join(', ')} }`;
  const apply = { sum: add, mean: add, product: multiply, min: ball.min, max: ball.max }[name];
  return term(`${name}(${step(term(`(${amountOf})`)).text} for i in 1..n if a[i] in S & ${among})`, (team) => {
    const values = agents.flatMap((agent, k) => (team.includes(agent) ? step(number(amounts[k])).at(team) : []));
    if (values.length === 0) return of(Number(name === 'product'));
    return name === 'mean' ? divide(values.reduce(apply), of(values.length)) : values.reduce(apply);
  });
}

const TAME = [1, 1, 2, 2, 3, 5, 7, 12, '1/2', '7/3', '0.1', 0];
const WIDE = ['1e-30', '1e-12', '3e-6', '1', '2', '999999', '1e12', '7e15', '1e30', 0];
const CHANCES = ['0.1', '0.3', '0.5', '0.5', '0.9', '0.99', '1e-9', 1, 0];

/** Rewards on `count` agents. None is negative, and most have a value for every team. */
export function wildFormulas(count) {
  const everybody = Array.from({ length: count }, (_, agent) => agent);
  const each = (amounts) => fc.array(fc.constantFrom(...amounts), { minLength: count, maxLength: count });
  const weights = fc.oneof({ weight: 5, arbitrary: each(TAME) }, each(WIDE), each([1]));
  const amount = fc
    .oneof({ weight: 5, arbitrary: fc.constantFrom(...TAME.filter(Boolean)) }, fc.constantFrom(...WIDE.filter(Boolean)))
    .map(number);
  const form = (build, ...parts) => fc.tuple(...parts).map((drawn) => build(...drawn));
  const some = (part, maxLength = 3) => fc.array(part, { minLength: 2, maxLength });
  const exponent = fc.constantFrom('0.3', '1/2', '0.8', '1.5', 2, 3).map(number);
  const ORDER = fc.constantFrom(...Object.keys(ORDERS));

  // Past a few agents, the definitions above take too long.
  const few = (agents) => agents.slice(0, 8);
  const places = fc.constantFrom(1, 2, 2, 2, 3, 3, 4, 0).map(number);
  const fixed = (amounts) =>
    fc.array(fc.constantFrom(...amounts), { maxLength: 2 }).map((drawn) => drawn.map((x) => [undefined, number(x)]));
  const stepsOf = (agents, amounts) => few(agents).map((agent) => [agent, number(amounts[agent])]);
  const tops = (group) =>
    form(
      (k, agents, w, more) => ranked('top', k, [...stepsOf(agents, w), ...more]),
      places,
      group,
      weights,
      fixed(TAME),
    );
  const chances = (group, k = places) =>
    form(
      (needed, agents, p, idle, more) =>
        ranked('chance_at_least', needed, [
          ...(idle
            ? few(agents).map((agent) => [undefined, choose(works(agent), number(p[agent]), number(idle))])
            : stepsOf(agents, p)),
          ...more,
        ]),
      k,
      group,
      fc.oneof(each(CHANCES), each(['0.55', '0.6', '0.6', '0.75', '0.8', '0.9', '0.97'])),
      fc.constantFrom(0, 0, 0, '0.05', '0.5'),
      fixed(CHANCES),
    );
  const half = over(
    aggregate(
      'sum',
      everybody,
      everybody.map(() => 1),
    ),
    number(2),
  );

  const leaves = (group) =>
    fc.oneof(
      tops(group),
      chances(group, fc.oneof(places, fc.constant(half))),
      form((k, agents, w) => abs(ranked('top', k, stepsOf(agents, w))), places, group, each([-3, -1, 0, 2, 2, 5])),
      { weight: 6, arbitrary: form((agents, w) => aggregate('sum', agents, w), group, weights) },
      form(aggregate, fc.constantFrom('min', 'max', 'max', 'mean', 'mean'), group, weights),
      form(
        (above, below, v, w) =>
          zeroWithout(aggregate('sum', below, w), over(aggregate('sum', above, v), aggregate('sum', below, w))),
        group,
        group,
        weights,
        weights,
      ),
      form(
        (agents, v, w, floor) => over(aggregate('sum', agents, v), most(floor, aggregate('sum', agents, w))),
        group,
        weights,
        weights,
        amount,
      ),
      form(
        (agents, p) =>
          minus(
            ONE,
            aggregate('product', agents, p, (chance) => minus(ONE, chance)),
          ),
        group,
        each(CHANCES),
      ),
      form(
        (agents, high, low) => times(...agents.map((k) => choose(works(k), number(high[k]), number(low[k])))),
        group,
        each(['0.9', '0.99', 1, 2]),
        each(['1e-9', '1e-3', '0.4', '0.5', 0]),
      ),
      form(
        (name, agents, w, total) => aggregate(name, agents, w, (own) => plus(own, aggregate('sum', everybody, total))),
        fc.constantFrom('min', 'max'),
        group,
        weights,
        weights,
      ),
    );
  const curves = (inner) =>
    fc.oneof(
      form(root, inner),
      form(raise, inner, exponent),
      form(times, amount, inner),
      form(plus, amount, inner),
      form(least, amount, inner),
      form((x) => log(plus(ONE, x)), inner),
      form((x, k) => minus(ONE, exp(minus(ZERO, over(least(x, number(200)), plus(ONE, k))))), inner, amount),
      form((x, k) => over(x, plus(k, x)), inner, amount),
      form((x, k, p) => over(raise(x, p), plus(k, raise(x, p))), inner, amount, exponent),
      form((x, k) => over(ONE, plus(ONE, exp(minus(least(k, number(30)), least(x, number(60)))))), inner, amount),
      form((x, k) => normcdf(minus(least(x, number(3)), least(k, number(3)))), inner, amount),
      form((x, k) => over(k, plus(ONE, x)), inner, amount),
      form((x, k) => most(ZERO, minus(x, k)), inner, amount),
      form((x, k) => abs(minus(x, k)), inner, amount),
      form((x, k, round) => round(over(x, k)), inner, amount, fc.constantFrom(floor, ceil)),
      form((x) => raise(number('1.5'), least(x, number(90))), inner),
      form((x, k, order, y) => choose(compare(order)(x, k), y, ZERO), inner, amount, ORDER, amount),
      form((x, k) => choose(compare('>')(x, k), root(minus(x, k)), ZERO), inner, amount),
      form((x, k) => abs(times(minus(least(x, number('1e40')), over(x, number(2))), minus(x, k))), inner, amount),
      form((x) => times(minus(least(x, number('1e40')), over(x, number(2))), x), inner),
    );
  const joins = (parts) =>
    fc.oneof(
      ...[plus, plus, times, times, least, most].map((join) => parts.map((drawn) => join(...drawn))),
      parts.map((drawn) =>
        ranked(
          'top',
          number(2),
          drawn.map((x) => [undefined, x]),
        ),
      ),
      parts.map((drawn) =>
        ranked(
          'chance_at_least',
          number(2),
          drawn.map((x) => [undefined, over(x, plus(ONE, x))]),
        ),
      ),
      parts.map(([x, y]) => over(x, plus(ONE, y))),
      parts.map(([x, y]) => choose(isPositive(y), over(x, y), ZERO)),
      parts.map(([x, y]) => zeroWithout(y, x)),
      parts.map(([x, y]) => most(ZERO, minus(x, times(number('0.1'), y, y)))),
      parts.map(([x, y]) => raise(plus(ONE, x), over(y, plus(ONE, y)))),
      parts.map(([x, y]) => choose(isPositive(x), abs(times(over(x, plus(x, y)), log(over(x, plus(x, y))))), ZERO)),
      parts.map((drawn) => minus(ONE, times(...drawn.map((x) => over(ONE, plus(ONE, x)))))),
      form(([x, y, z = ONE], order) => choose(compare(order)(x, y), z, x), parts, ORDER),
    );

  const group = fc.oneof(fc.constant(everybody), fc.subarray(everybody, { minLength: 1 }));
  const member = fc.nat(count - 1).map(works);
  const logic = fc.oneof(
    form(
      call(
        (a, b) => `${a} and ${b}`,
        (a, b) => a && b,
      ),
      member,
      member,
    ),
    form(
      call(
        (a, b) => `${a} or not ${b}`,
        (a, b) => a || !b,
      ),
      member,
      member,
    ),
    member,
  );
  const { tangled } = fc.letrec((tie) => ({
    tangled: fc.oneof(
      { maxDepth: 3, depthSize: 'medium' },
      leaves(group),
      curves(tie('tangled')),
      joins(some(tie('tangled'))),
      form((condition, x) => choose(condition, x, ZERO), logic, tie('tangled')),
    ),
  }));
  const curved = (inner) => fc.oneof(inner, curves(inner), curves(curves(inner)));
  const departments = fc
    .integer({ min: 2, max: 3 })
    .chain((size) =>
      fc.tuple(
        ...everybody
          .slice(0, size)
          .map((k) => curved(leaves(fc.constant(everybody.filter((agent) => agent % size === k))))),
      ),
    );
  const total = form((agents, w) => aggregate('sum', agents, w), group, weights);
  const pairs = some(
    form((x, y, k) => choose(x, choose(y, k, ZERO), ZERO), member, member, amount),
    6,
  );
  const peers = some(
    form((x, own, y) => choose(x, plus(own, y), ZERO), member, amount, leaves(group)),
    5,
  );
  const body = fc.oneof(
    peers.map((parts) => plus(...parts)),
    { weight: 4, arbitrary: tangled },
    { weight: 3, arbitrary: curved(joins(departments)) },
    { weight: 2, arbitrary: curved(some(curves(total), 5).map((parts) => plus(...parts))) },
    some(leaves(group), 4).map((parts) => plus(...parts)),
    {
      weight: 2,
      arbitrary: fc.oneof(
        chances(group),
        tops(group),
        some(fc.oneof(tops(group), tops(group), total)).map((parts) => plus(...parts)),
      ),
    },
    fc.oneof(
      total,
      some(total).map((parts) => most(...parts)),
      pairs.map((parts) => plus(...parts)),
    ),
  );
  return form(times, fc.constantFrom(1, 10, 10, 100, 1000, '1e6', '1e20').map(number), body);
}
