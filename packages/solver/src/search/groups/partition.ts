import type { Layout } from '../../formula/layout.js';
import { childrenOf, nodesOf, type Shape, type Sum, sumsOf } from '../../formula/shape.js';
import type { Team } from '../../model/instance.js';

export const MAX_LISTED = 2 ** 15;
const MAX_OPTIONS = 2 ** 18;
const MAX_BOXED_SUMS = 4;

/** Agents who are decided together. Each of its units is a set of twins, or the actions of one agent. */
export interface GroupPlan {
  units: Team[];
  /** For a group that is too large to list: the one sum through which the formula reads it. */
  sum?: Sum;
  /** Or it is read through one part, of a few sums. */
  isBoxed?: boolean;
}

/**
 * Gathers the units into groups: those whom a part of the formula reads together, from the smallest part up, for as long as
 * a group's teams can be listed. A larger set that is read through one sum alone is a group too. Past `fewListed` teams, a
 * group is rather sliced or left in pieces, unless it is a module.
 */
export function partition(
  layout: Layout,
  units: Team[],
  optionsOf: (unit: Team) => number,
  maySlice: boolean,
  fewListed: number,
): GroupPlan[] {
  const unitOf: number[] = [];
  for (const [unit, agents] of units.entries()) for (const agent of agents) unitOf[agent] = unit;
  const groupOf = units.map((unit) => ({ units: [unit], options: optionsOf(unit), sum: undefined as Sum | undefined }));
  let total = groupOf.reduce((count, { options }) => count + options, 0);

  const join = (agents: Iterable<number>, isWorthMany: () => boolean, sum?: Sum) => {
    const groups = [...new Set(Array.from(agents, (agent) => groupOf[unitOf[agent]]))];
    const options = groups.reduce((product, group) => product * group.options, 1);
    const joined = { units: groups.flatMap((group) => group.units), options, sum };
    const added = options - groups.reduce((count, group) => count + group.options, 0);
    const fits = sum ? options > fewListed : options <= MAX_LISTED && total + added <= MAX_OPTIONS;
    if (!fits || groups.length === 1 || groups.some((group) => group.sum) || joined.units.length === units.length)
      return;
    if (options > fewListed && !isWorthMany()) return;
    if (!sum) total += added;
    for (const unit of joined.units) groupOf[unitOf[unit[0]]] = joined;
  };

  for (const sum of maySlice ? layout.sums : [])
    if (sum.isPositive && sum.agents.every((agent) => layout.places[agent].length === 1))
      join(sum.agents, () => true, sum);
  for (const { part, agents } of smallParts(layout.shape))
    join(agents, () => part.kind === 'linear' || part.kind === 'threshold' || isModule(layout.shape, part, agents));
  return [...new Set(groupOf)];
}

/** Makes one group of each smallest module that reads a few sums and has more than `fewListed` teams. Undefined unless there are several. */
export function boxedPartition(layout: Layout, units: Team[], fewListed: number): GroupPlan[] | undefined {
  const plans: GroupPlan[] = [];
  let left = units;
  for (const { part, agents } of smallParts(layout.shape)) {
    const { length } = sumsOf(part);
    if (length < 2 || length > MAX_BOXED_SUMS) continue;
    const own = left.filter((unit) => agents.has(unit[0]));
    const teams = own.reduce((product, unit) => product * (unit.length + 1), 1);
    if (teams <= fewListed || own.flat().length < agents.size || !isModule(layout.shape, part, agents)) continue;
    plans.push({ units: own, isBoxed: true });
    left = left.filter((unit) => !agents.has(unit[0]));
  }
  return plans.length > 1 ? [...plans, ...left.map((unit) => ({ units: [unit] }))] : undefined;
}

/** No larger part could be listed, unless nearly all its agents are twins. */
const MAX_AGENTS_READ = 256;

/** The agents of each part that is no mere sum of others, from the smallest up. */
function smallParts(root: Shape): { part: Shape; agents: Set<number> }[] {
  const known = new Map<Shape, Set<number> | undefined>();
  const agentsOf = (shape: Shape): Set<number> | undefined => {
    if (known.has(shape)) return known.get(shape);
    const lists = 'sum' in shape && shape.sum ? [shape.sum.agents] : childrenOf(shape).map(agentsOf);
    const agents = lists.every((list) => list !== undefined) ? new Set(lists.flatMap((list) => [...list])) : undefined;
    known.set(shape, agents && agents.size <= MAX_AGENTS_READ ? agents : undefined);
    return known.get(shape);
  };
  const joint = [...nodesOf(root)].flatMap((shape) =>
    shape.kind === 'operation' ? [shape, ...shape.operands] : shape.kind === 'threshold' ? shape : [],
  );
  return joint
    .map((part) => ({ part, agents: agentsOf(part) ?? new Set<number>() }))
    .filter(({ agents }) => agents.size > 1)
    .sort((a, b) => a.agents.size - b.agents.size);
}

/** Whether the formula reads these agents through this part alone, or else only adds them up. */
function isModule(root: Shape, part: Shape, agents: Set<number>): boolean {
  const reached = new Set([root]);
  for (const node of reached) {
    const isAdded = root.kind === 'combination' && node === root.linear;
    if (!isAdded && 'sum' in node && node.sum?.agents.some((agent) => agents.has(agent))) return false;
    for (const child of childrenOf(node)) if (child !== part) reached.add(child);
  }
  return true;
}
