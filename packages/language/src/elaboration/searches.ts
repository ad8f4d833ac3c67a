import { type Real, real } from '@contract-lab/solver/numbers';
import { AstUtils } from 'langium';
import { fail, spanOf } from '../base/problems.js';
import { listed, nearest } from '../base/words.js';
import {
  type AimDeclaration,
  type Attribute,
  type Expression,
  type InstanceDeclaration,
  isAimDeclaration,
  isParamDeclaration,
  isShowDeclaration,
  isUse,
  isVaryDeclaration,
  type SearchDeclaration,
  type Use,
  type VaryDeclaration,
} from '../generated/ast.js';
import { keywordSpan, nameSpan, shownName } from '../syntax/names.js';
import { structure } from '../syntax/precedence.js';
import { compile, compileNumber, infer } from './compiler/compile.js';
import type { Context } from './context.js';
import { replaceFix } from './fixes.js';
import { isCell, valueCell } from './scope/cell.js';
import type { DataRows } from './tables/data-rows.js';
import { List } from './values/lists.js';
import { type Binders, conform, type Variables } from './values/types.js';

/** What a search can read of an instance's optimum, beside its shows. */
export const FIGURES = ['utility', 'reward', 'welfare', 'payroll', 'share', 'size', 'approximation'] as const;

export interface Varied {
  node: VaryDeclaration;
  low: Real;
  high: Real;
  /** Of a list: the indices of its entries. */
  keys?: string[];
}

export interface SearchPlan {
  node: SearchDeclaration;
  aim: AimDeclaration;
  varied: Varied[];
  /** The instances that it reads. Its expressions also see the params and functions of the first. */
  instances: InstanceDeclaration[];
  /** Those whose `approximation` it reads. */
  approximated: Set<InstanceDeclaration>;
}

/** Where a search names an instance, as in `Free.utility`. */
export function readingsIn(
  node: SearchDeclaration,
): { use: Use; attribute: Attribute; instance: InstanceDeclaration }[] {
  const { instances } = node.$container;
  return [...AstUtils.streamAllContents(node).filter(isUse)].flatMap((use) => {
    const instance = instances.find(({ name }) => name === use.name);
    return instance && use.attribute && !use.called && use.indices.length === 0
      ? { use, attribute: use.attribute, instance }
      : [];
  });
}

/** Throws a `Fault`. `contextOf` gives an instance that has no errors. */
export function planSearch(node: SearchDeclaration, contextOf: (instance: InstanceDeclaration) => Context): SearchPlan {
  const [aim, another] = node.items.filter(isAimDeclaration).filter(({ kind }) => kind !== 'where');
  if (!aim) fail('no-aim', nameSpan(node), "A search needs one 'maximize', 'minimize' or 'expect'.");
  if (another) fail('duplicate', keywordSpan(another), "A search has only one 'maximize', 'minimize' or 'expect'.");
  const readings = readingsIn(node);
  requireInstance(node, aim, readings.length > 0);
  const varies = node.items.filter(isVaryDeclaration);
  if (varies.length === 0) fail('no-aim', nameSpan(node), 'A search needs something to vary, as in: vary v in 0..1');
  const known = (instance: InstanceDeclaration) =>
    varies.filter(({ name }) => contextOf(instance).definitions.byName.has(name)).length;
  const instances = [...new Set(readings.map(({ instance }) => instance))].sort((a, b) => known(b) - known(a));
  const contexts = instances.map(contextOf);
  const isShown = (instance: InstanceDeclaration, name: string) => showsOf(contextOf(instance)).includes(name);

  for (const { use, attribute, instance } of readings) {
    const { occurrences } = contextOf(instance);
    occurrences.push({ kind: 'instance', node: use, declares: false });
    if (isShown(instance, attribute.name)) occurrences.push({ kind: 'show', node: attribute, declares: false });
    else if (!FIGURES.some((figure) => figure === attribute.name)) unknownFigure(contextOf(instance), attribute);
  }
  const varied = varies.map((each, k) => {
    if (varies.findIndex(({ name }) => name === each.name) < k)
      fail('duplicate', nameSpan(each), `${shownName(each.name)} is varied twice.`);
    return variedOf(each, contexts);
  });
  const approximated = readings.filter(
    ({ attribute: { name }, instance }) => name === 'approximation' && !isShown(instance, name),
  );
  const plan = { node, aim, varied, instances, approximated: new Set(approximated.map(({ instance }) => instance)) };
  // The compiler takes an instance for a variable, which would hide it from a rename.
  const { occurrences } = contexts[0];
  const before = occurrences.length;
  compileSearch(contexts[0], plan);
  const own = new Set<object>(readings.flatMap(({ use, attribute }) => [use, attribute]));
  occurrences.push(...occurrences.splice(before).filter((each) => !own.has(each.node)));
  return plan;
}

const showsOf = ({ items }: Context) => items.filter(isShowDeclaration).map(({ name }) => name);

function requireInstance(node: SearchDeclaration, aim: AimDeclaration, readsAny: boolean): void {
  const names = node.$container.instances.map(({ name }) => name);
  for (const use of AstUtils.streamAllContents(node).filter(isUse)) {
    const isFigure = FIGURES.some((figure) => figure === use.attribute?.name);
    const meant = isFigure && !names.includes(use.name) && nearest(use.name, names);
    if (meant)
      fail(
        'unknown-name',
        nameSpan(use),
        `There is no instance ${shownName(use.name)}. Did you mean ${shownName(meant)}?`,
        {
          fixes: () => [replaceFix(use, meant)],
        },
      );
  }
  if (!readsAny)
    fail(
      'unknown-name',
      aim.value,
      `A search reads some instance of this file, as in ${shownName(names[0] ?? 'Studio')}.utility.`,
    );
}

function unknownFigure(context: Context, attribute: Attribute): never {
  const names = [...FIGURES, ...showsOf(context)];
  const meant = nearest(attribute.name, names);
  const advice = meant ? `Did you mean ${shownName(meant)}?` : `It gives ${listed(names, 12)}.`;
  return fail(
    'unknown-name',
    nameSpan(attribute),
    `${shownName(context.node.name)} gives no ${shownName(attribute.name)}. ${advice}`,
    {
      fixes: () => (meant ? [replaceFix(attribute, meant)] : []),
    },
  );
}

function variedOf(node: VaryDeclaration, contexts: Context[]): Varied {
  const name = shownName(node.name);
  const shapes = contexts.flatMap((context) => {
    const param = context.definitions.byName.get(node.name);
    if (!isParamDeclaration(param)) return [];
    context.occurrences.push({ kind: 'param', node, declares: false });
    const value = context.values.get(param);
    if (!(value instanceof List)) return [undefined];
    const keys = [...value.entries.keys()];
    if (typeof value.values[0] === 'string' || isCell(value.values[0]) || !isNested(keys))
      fail(
        'type-mismatch',
        nameSpan(node),
        `Only a list of numbers that counts from 1 can vary, as in param ${name} = [1, 2].`,
      );
    return [keys];
  });
  if (shapes.length === 0) {
    const params = contexts.flatMap(({ items }) => items.filter(isParamDeclaration).map((param) => param.name));
    const meant = nearest(node.name, params);
    fail(
      'unknown-name',
      nameSpan(node),
      `No instance that this search reads has a param ${name}.${meant ? ` Did you mean ${shownName(meant)}?` : ''}`,
      {
        fixes: () => (meant ? [replaceFix(node, meant)] : []),
      },
    );
  }
  if (shapes.some((keys) => String(keys) !== String(shapes[0])))
    fail(
      'type-mismatch',
      nameSpan(node),
      `${name} must have the same entries in every instance that this search reads.`,
    );
  const [low, high] = [node.low, node.high].map((end) => {
    const value = compileNumber(contexts[0], end, [])([]);
    if (node.isWhole && typeof value !== 'number')
      fail('out-of-range', end, 'The ends of a whole range must be whole numbers.');
    return real.isExact(value) && Math.abs(real.toNumber(value)) <= 1e100
      ? value
      : fail('out-of-range', end, 'An end of a range must be an exact number, of at most 1e100.');
  });
  if (real.compare(low, high) > 0)
    fail(
      'out-of-range',
      { offset: spanOf(node.low).offset, end: spanOf(node.high).end },
      'This range ends before it starts.',
    );
  return { node, low, high, keys: shapes[0] };
}

/** Whether these are the indices of a list that brackets can write. */
const isNested = (keys: string[]) =>
  keys.every((key, k) => {
    const [own, before] = [key.split(','), keys[k - 1]?.split(',') ?? []];
    const at = own.findIndex((index, level) => index !== before[level]);
    return Number(own[at]) === Number(before[at] ?? 0) + 1 && own.slice(at + 1).every((index) => index === '1');
  });

/** A figure or a shown value of one instance's optimum. */
export type Reader = (instance: InstanceDeclaration, name: string) => Real | string;

/** The search's expressions in one elaboration of its first instance. */
export function compileSearch(context: Context, { node, aim, instances }: SearchPlan, read: Reader = () => 0) {
  // An instance is read as a row is, by the names of its cells.
  const binders: Binders = instances.map((instance) => ({ node: instance, name: instance.name, type: 'row' }));
  const cell = (row: number, attribute: Attribute) =>
    valueCell(read(instances[row], attribute.name), attribute.$container);
  const variables = (): Variables => instances.map((_, row) => ({ row, rows: { cell } as unknown as DataRows }));
  const test = (condition: Expression) => {
    const code = compile(context, condition, binders, 'condition');
    return () => code(variables()) === true;
  };
  const conditions = node.items.flatMap((item) =>
    isAimDeclaration(item) && item.kind === 'where' ? test(item.value) : [],
  );
  const isAllowed = () => conditions.every((holds) => holds());
  if (aim.kind !== 'expect') {
    const code = compileNumber(context, aim.value, binders);
    return { isAllowed, value: () => code(variables()) };
  }
  const tree = structure(aim.value);
  const operator = 'operators' in tree && tree.operators.length === 1 ? tree.operators[0] : '';
  const holds = test(aim.value);
  if (!('operators' in tree) || !/^[<>]=?$/.test(operator)) return { isAllowed, holds };
  const sides = tree.operands.map((side) => conform(infer(context, side, binders), side, 'number'));
  const [small, large] = operator[0] === '<' ? sides : sides.toReversed();
  /** The side that should be the smaller, and the other. */
  const compared = () => [small, large].map((side) => side(variables()) as Real);
  return { isAllowed, holds, compared };
}
