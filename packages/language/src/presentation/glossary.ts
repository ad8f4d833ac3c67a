import type { ClassName } from '@contract-lab/solver';
import { mapCurves } from '@contract-lab/solver/numbers';
import type { FunctionName } from '../elaboration/built-ins/index.js';

// Markdown, for hovers and completions.

export const CLASS_DEFINITIONS: Record<ClassName, string> = {
  normalized: 'f(∅) = 0.',
  monotone: 'Adding an agent never lowers f.',
  additive: "f(S) is the sum of its members' values.",
  gross_substitutes:
    'Raising the prices of some agents never pushes another out of demand. It lies between additive and submodular.',
  coverage: 'f(S) is the expected weight of the elements that S reaches. It is submodular.',
  submodular: 'Marginals never rise as the team grows: f(i | S) ≥ f(i | T) for S ⊆ T.',
  xos: 'f(S) is the best of several additive clauses. It lies between submodular and subadditive.',
  subadditive: 'Two teams are never worth more together than apart: f(S ∪ T) ≤ f(S) + f(T).',
  supermodular: 'Marginals never fall as the team grows, so agents complement each other.',
};

export const KEYWORD_DEFINITIONS = new Map(
  Object.entries({
    instance: 'One problem: agents with costs, and one reward.',
    agent: 'Someone who works at a cost, or shirks for free. They work if α × their marginal covers the cost.',
    agents:
      'Reads agents from a data file with the columns `agent` and `cost`. In an expression, the set of all agents.',
    cost: 'What working costs the agent, in the units of the reward.',
    param: "A named number, which `--set` can replace; or a list, as in `param w = [3, 5, 9]` or `['Sales', 'Ops']`.",
    team: 'A named set of agents, priced in place.',
    reward: "The function f from a team to the project's expected reward.",
    clause: 'One additive way to value a team. An XOS reward takes the best of its clauses.',
    element: 'Something to reach. It counts once, however many agents reach it.',
    weight: 'What reaching an element is worth, or how likely a scenario is. It defaults to 1.',
    weights: 'A data file with the columns `element` and `weight`.',
    covers: 'The elements that an agent reaches, surely or with an independent probability.',
    table: 'A reward that lists f for every non-empty set, of up to 20 agents.',
    formula:
      'A reward computed from the team S. Its shape gives its classes and its search; hover over a part to see its class.',
    claim: 'States that the reward is, or with `not` that it is not, in a class. It is proved or refuted.',
    offer: 'Given shares, analysed in place: their pure Nash equilibria, and the best and the worst for the principal.',
    budget: 'The most that the shares may sum to. It defaults to 100%.',
    maximize: 'The objective: `utility`, `reward` or `welfare`. In a search, any expression.',
    utility: 'What the principal keeps: f(S) less all pay.',
    welfare: "The reward less the members' costs, and the outside options of all who are employed.",
    pay: 'A rule for the shares: `equal`, `fair`, `in steps of`, `at least` or `at most`. The best team is found under it.',
    steps: 'Every share is rounded up to a multiple of this.',
    margin: 'Members still work if their costs are higher by this part, as in `margin 10%`.',
    guarantee: 'The shares must leave the team as the only equilibrium, so that nobody waits for the others.',
    equal: 'Every member gets the largest share that any of them needs.',
    fair: 'Shares are raised until no member would swap theirs with another. It needs a submodular reward.',
    salary: 'The least fixed pay of whoever is employed. A negative salary is a fee that they can afford.',
    outside: 'What an agent would have elsewhere, after the cost of effort. Fixed pay rises until the job matches it.',
    retain: 'These agents are employed and paid, whether or not they work.',
    payroll: "`payroll at most 2500` limits all expected pay, fixed and shared, in the reward's unit.",
    terms:
      'The own `salary`, `outside`, `margin` and `pay` rules of an agent or a set. With `pay equal` they are a band.',
    scenario: 'One way in which the numbers may turn out. It sets params, and one contract must serve all scenarios.',
    worst: 'The objective is its least value among the scenarios, and not its expectation.',
    allow: 'With `allow shirking`, a member may work in some scenarios only, which can take a smaller share.',
    search:
      'Varies params, and looks for the extreme of an expression or for a counterexample. It runs only when asked.',
    vary: 'A param, or each entry of a list, takes any value in a range. With `whole`, only whole numbers.',
    minimize: 'The search looks for the least value of this, as in `minimize Equal.utility / Free.utility`.',
    expect: 'A conjecture. The search looks for a point at which it fails.',
    approximation: "The utility that the paper's algorithm for the reward's class gets.",
    from: 'Reads a CSV file or an `.xlsx` workbook. The path is relative to this file.',
    for: 'Repeats what stands before it for each whole number in a range such as `1..n`, each member of a set, each entry of a list, or each row of a table.',
    action:
      'Something that an agent may do, at a cost. The agent takes whichever subset of their actions pays best, or under `one of` whichever one.',
    one: 'After `one of`, the actions are levels of effort. The agent takes at most one, and cannot deviate to two.',
    with: "An agent's attributes, as in `with { skill: 7, dept: 'Sales' }`. Read them as `x.skill`.",
    data: 'A table of rows from a data file, to loop over: `sum(r.weight for r in links)`.',
    function: 'A named expression of numbers, sets, agents or rows. It may not call itself.',
    show: 'A value to display: `show hires(S) = size(S)` for the solved team and each named one, or `show total = …` once.',
    extends:
      "Starts from another instance's items. Its own params, shows, reward, budget, objective and terms of pay replace those.",
    hire: 'Limits the teams that the principal may choose: `at most`, `at least`, `exactly`, `all of`, `none of`, or `S where` and a condition.',
    where:
      'A condition that the team must meet: a comparison of weighted sums, as in `sum(x.salary for x in S) <= 500`, an `or` of memberships, or an `and` of those.',
    sheet: 'The sheet of a workbook to read.',
    columns: 'Says which column plays which part: by header, or by position in a file without one.',
    wide: 'Reads a matrix: a row for each agent, and a column for each clause or element.',
    if: 'Chooses between values, or after `for` keeps only some steps.',
    in: 'Whether an agent is in a set, or a value in a list. After `for`, it gives the range.',
    not: 'The opposite of a condition or a claim. `x not in S` means `not x in S`.',
    pi: 'The number π ≈ 3.14159, in floating point.',
  }),
);

export const FUNCTION_DEFINITIONS = new Map(
  Object.entries({
    size: 'The number of agents in a set, entries in a list, or rows in a table.',
    sum: 'The sum of its arguments, as in `sum(i^2 for i in 1..n if a[i] in S)`.',
    product: 'The product of its arguments, which may have loops.',
    min: 'The least of its arguments, which may have loops.',
    max: 'The greatest of its arguments, which may have loops.',
    mean: 'The average, as in `mean(x.skill for x in S)`. It is 0 for nothing.',
    count: 'How many of the conditions hold, as in `count(x.skill > 6 for x in S)`.',
    distinct: 'How many different numbers or texts there are, as in `distinct(x.dept for x in S)`.',
    top: '`top(3, x.skill for x in S)` is the sum of the three largest, or of all if there are fewer.',
    chance_at_least:
      '`chance_at_least(k, x.p for x in S)` is the chance that at least k of these independent events happen.',
    ...mapCurves(({ summary }) => summary),
    abs: 'The absolute value.',
    floor: 'Rounds down to a whole number.',
    ceil: 'Rounds up to a whole number.',
    round: 'Rounds to the nearest whole number, and halves away from zero.',
    mod: '`mod(a, b)` is the remainder of a / b, with the sign of b.',
    binomial: '`binomial(n, k)` is the number of ways to choose k of n.',
    any: 'Whether some condition holds, as in `any(x.skill > 5 for x in S)`.',
    all: 'Whether every condition holds, as in `all(x in S for x in sales)`.',
    random: '`random(seed, i, …)` is a number in [0, 1) that depends on its arguments alone.',
    normal: '`normal(seed, i, …)` is a standard normal draw that depends on its arguments alone.',
    unique: 'The list of different values, in order of first appearance, as in `unique(x.dept for x in agents)`.',
    split: "The list of a text's parts, as in `'C' in split(x.position, '/')`.",
    present: "Whether a cell has a value. It is false for an empty one, NA or a spreadsheet's error.",
  } satisfies Record<FunctionName, string>),
);
