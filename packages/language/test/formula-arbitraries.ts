import * as fc from 'fast-check';

// Formulas over the agents a[1] to a[5] and a team T.

/** From the whole grammar. */
export const { number: formulas } = fc.letrec((tie) => {
  const pick = (leaves, ...branches) =>
    fc.oneof({ maxDepth: 3, depthIdentifier: 'term' }, fc.constantFrom(...leaves), ...branches);
  const form = (write, ...kinds) =>
    fc
      .tuple(...kinds.map((kind) => (Array.isArray(kind) ? fc.constantFrom(...kind) : tie(kind))))
      .map((parts) => write(...parts));
  const infix = (a, operator, b) => `(${a} ${operator} ${b})`;
  const choice = (condition, a, b) => `(if ${condition} then ${a} else ${b})`;
  return {
    set: pick(
      ['S', 'S', 'T', '(S & T)', '(T - S)', '(S - T)', '{ a[2] }'],
      form(infix, 'set', ['&', '|', '-'], 'set'),
      form(
        infix,
        'set',
        ['&', '|', '-'],
        [
          'S',
          '{ a[i] for i in 1..size(S) }',
          '{ a[i] for i in 2..5 if a[i - 1] in S }',
          '(if a[1] in S then T else S)',
        ],
      ),
    ),
    condition: pick(
      ['S == T', 'a[5] in S', 'size(S) >= 2'],
      form(infix, 'number', ['<', '<=', '>', '>=', '==', '!='], 'number'),
      form(infix, 'condition', ['and', 'or', '=='], 'condition'),
      form(infix, 'set', ['==', '!='], 'set'),
      form((condition) => `(not (${condition}))`, 'condition'),
    ).map((text) => `(${text})`),
    number: pick(
      ['size(S)', 'size(S & T)', '(1/10)', '3', '(-2)'],
      form((set) => `size(${set})`, 'set'),
      form(infix, 'number', ['+', '-', '*'], 'number'),
      form((a, b) => `(${a} / (1 + abs(${b})))`, 'number', 'number'),
      form((name, a, b) => `${name}(${a}, ${b})`, ['min', 'max'], 'number', 'number'),
      form((name, a) => `${name}(${a} / 3)`, ['floor', 'ceil', 'abs'], 'number'),
      form((a, exponent) => `(${a} ^ ${exponent})`, 'number', ['2', '3']),
      form(
        (wrap, set) => wrap.replace('#', `size(${set})`),
        ['sqrt(#)', 'log(1 + #)', 'exp(-#)', '((1/2) ^ #)', '(# ^ 0.3)'],
        'set',
      ),
      form(choice, 'condition', 'number', 'number'),
      form((name, set) => `${name}(j - 2 for j in 1..5 if a[j] in ${set})`, ['sum', 'product', 'min', 'max'], 'set'),
      form((condition) => `sum(j for j in 1..5 if a[j] in S and ${condition})`, 'condition'),
      form((set, total) => `(if size(${set}) > 0 then 2 + size(${total}) else 0)`, 'set', 'set'),
      form((set) => `sum(1/k for k in 1..size(${set}))`, 'set'),
    ),
  };
});

const weights = fc.array(fc.constantFrom(0, 1, 1, 2, 3, 7, 0.5, 12), { minLength: 5, maxLength: 5 });
const each = (values, write, joint) => `(${values.map((value, k) => write(value, `a[${k + 1}] in S`)).join(joint)})`;
const sums = weights.map((values) => each(values, (value, works) => `(if ${works} then ${value} else 0)`, ' + '));
const agent = fc.integer({ min: 1, max: 5 }).map((k) => `a[${k}] in S`);
const fill = (templates, ...holes) =>
  fc
    .tuple(fc.constantFrom(...templates), ...holes)
    .map(([template, ...parts]) => template.replace(/[XY]/g, (hole) => parts[hole === 'X' ? 0 : 1]));
const CURVES = ['sqrt(X)', 'X^0.3', 'log(1 + X)', '(1 - exp(-X / 4))', 'min(4, X)', '(X / (2 + X))', '(1 - 0.5^X)'];
const OTHER_CURVES = [
  'X^2',
  '(exp(min(X, 99) / 9) - 1)',
  'max(0, X - 3)',
  '(if X >= 4 then 9 else 0)',
  'floor(X / 3)',
  '(X^2 / (9 + X^2))',
  '(1 + X)',
  'abs(X - 5)',
  '(1 / (1 + X))',
  '(3 * X)',
];
const several = (part) => fc.array(part, { minLength: 1, maxLength: 4 }).map((parts) => `(${parts.join(' + ')})`);
const chances = fc.array(fc.constantFrom(0, 0.1, 0.5, 0.5, 1), { minLength: 5, maxLength: 5 });

/** The shapes that modellers write, by the search that they are meant for. */
export const shapes = {
  additive: sums,
  xos: fill(['max(X, Y)', '(size(S) + 2 * max(X, Y))'], sums, sums),
  coverage: several(
    fc.oneof(
      weights.map((values) => `max${each(values, (value, works) => `if ${works} then ${value} else 0`, ', ')}`),
      chances.map(
        (values) => `8 * (1 - ${each(values, (chance, works) => `(if ${works} then 1 - ${chance} else 1)`, ' * ')})`,
      ),
      fill(['(if X or Y then 5 else 0)'], agent, agent),
    ),
  ),
  parts: fill(
    ['(X + Y)'],
    fill([...CURVES, ...OTHER_CURVES], fc.constant('size(S & T)')),
    fill([...CURVES, ...OTHER_CURVES], fc.constant('sum(i for i in 4..5 if a[i] in S)')),
  ),
  synergy: several(
    fc.oneof(sums, fill(['(if X and Y then 6 else 0)', '(if X and Y and a[1] in S then 9 else 0)'], agent, agent)),
  ),
  submodular: several(
    fill(
      CURVES.map((curve) => `9 * ${curve}`),
      fc.oneof(sums, fill(CURVES, sums)),
    ),
  ),
};

/** Sums of the curves that the search of totals knows in closed form. */
export const curves = several(
  fill(
    [
      '9 * sqrt(X)',
      '7 * (2 + X)^0.3',
      '9 * X^0.7',
      '9 * log(1 + X)',
      '20 * (1 - exp(-X / 4))',
      '20 * (X / (2 + X))',
      'X',
    ],
    sums,
  ),
);

/** Those shapes, and the traps made by combining them. */
export const { nested } = fc.letrec((tie) => ({
  nested: fc.oneof(
    { maxDepth: 2 },
    fc.oneof(...Object.values(shapes)),
    fill(
      [...CURVES, ...OTHER_CURVES].map((curve) => `(${curve})`),
      tie('nested'),
    ),
    fill(
      ['(X + Y)', '(X * Y)', 'min(X, Y)', 'max(X, Y)', 'max(0, 30 + X - Y)', '(X^0.5 * Y^0.5)'],
      tie('nested'),
      tie('nested'),
    ),
  ),
}));
