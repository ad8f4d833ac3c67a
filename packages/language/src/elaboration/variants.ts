import { LIMITS } from '../base/limits.js';
import { fail } from '../base/problems.js';
import { nearest } from '../base/words.js';
import type { InstanceDeclaration, Item } from '../generated/ast.js';
import { shownName } from '../syntax/names.js';
import { replaceFix } from './fixes.js';

const ONLY_ONE: Item['$type'][] = [
  'RewardDeclaration',
  'BudgetDeclaration',
  'ObjectiveDeclaration',
  'MarginDeclaration',
  'GuaranteeDeclaration',
  'SalaryDeclaration',
  'OutsideDeclaration',
  'PayrollDeclaration',
  'ShirkingDeclaration',
];

const instancesByName = new WeakMap<object, Map<string, InstanceDeclaration>>();

/** The first instance of that name. */
export function parentOf({ parent, $container: { instances } }: InstanceDeclaration): InstanceDeclaration | undefined {
  if (!parent) return undefined;
  const byName =
    instancesByName.get(instances) ?? new Map(instances.map((node) => [node.name, node] as const).reverse());
  instancesByName.set(instances, byName);
  return byName.get(parent.name);
}

/** The instances that one extends, the nearest first, as far as they can be followed. */
export function ancestorsOf(node: InstanceDeclaration): InstanceDeclaration[] {
  const line = new Set([node]);
  for (const each of line) if (line.size <= LIMITS.nesting + 1) line.add(parentOf(each) ?? each);
  return [...line].slice(1);
}

/** An instance's items, with those that it inherits and does not replace before them. */
export function itemsOf(node: InstanceDeclaration): Item[] {
  if (!node.parent) return node.items;
  const line = [node, ...ancestorsOf(node)];
  const root = line[line.length - 1];
  if (line.length > LIMITS.nesting)
    fail('limit-nesting', node.parent, `This passes the limit of ${LIMITS.nesting} instances that extend one another.`);
  if (root.parent && parentOf(root))
    fail(
      'cycle',
      node.parent,
      `${shownName(root.parent.name)} extends itself. Let one of these instances stand alone.`,
    );
  if (root.parent) {
    const { name } = root.parent;
    const meant = nearest(
      name,
      node.$container.instances.map((other) => other.name).filter((other) => other !== node.name),
    );
    const { parent } = root;
    fail(
      'unknown-name',
      node.parent,
      `There is no instance ${shownName(name)} in this file.${meant ? ` Did you mean ${shownName(meant)}?` : ''}`,
      {
        fixes: () => (meant ? [replaceFix(parent, meant)] : []),
      },
    );
  }
  return line.reduceRight((inherited: Item[], { items }) => {
    const replaced = new Set(items.map(keyOf).filter(Boolean));
    return [...inherited.filter((item) => !replaced.has(keyOf(item))), ...items];
  }, []);
}

/** Items with the same key replace one another. */
function keyOf(item: Item): string {
  if (item.$type === 'ParamDeclaration' || item.$type === 'ShowDeclaration') return `${item.$type} ${item.name}`;
  if (item.$type === 'PayDeclaration') return `pay ${item.rule === 'fair' ? 'equal' : item.rule}`;
  return ONLY_ONE.includes(item.$type) ? item.$type : '';
}
