import { isCap } from '../../model/hiring.js';
import type { AdditiveReward, Team } from '../../model/instance.js';
import type { Proof } from '../core/proof.js';
import type { Search } from '../core/search.js';

/*
 * An additive reward under caps on groups that share no agent, however many. At any rate of exchange between reward and share,
 * each group's best members are found apart, which gives a line that no team is above. A dynamic program then goes through the
 * agents, and keeps the partial teams that no other beats and that this line leaves a chance. Other rules are left out, so the
 * bound holds under them too.
 */

interface Item {
  agent: number;
  gain: number;
  share: number;
}

interface Group {
  items: Item[];
  most: number;
}

/** A partial team: its last member, and the team before them. */
interface State extends Item {
  earlier?: State;
}

/** The first pass only looks for a good team. The second gives up where it would keep more than this. */
const [BEAM, MAX_STATES] = [40, 200_000];
/** More than sums of doubles lose. */
const ROUNDING = 1e-12;

export function* searchCapped(search: Search, reward: AdditiveReward): Proof {
  const groups = groupsOf(search, reward);
  const profitAt = (rate: number) => (item: Item) => item.gain - rate * item.share;
  const bestAt = (rate: number) => {
    const profit = profitAt(rate);
    search.meter.spend(10 * search.costs.length);
    for (const { items } of groups) items.sort((a, b) => profit(b) - profit(a));
    return groups.flatMap(({ items, most }) => items.slice(0, most).filter((item) => profit(item) > 0));
  };
  // At the best rate, the team that it picks has gain / (1 − share) = rate, or just fills the budget.
  let [low, rate] = [1e-200, 1e200];
  while (rate > low * (1 + 1e-9)) {
    const middle = Math.sqrt(low) * Math.sqrt(rate);
    const picked = bestAt(middle);
    const [gain, share] = [total(picked, (item) => item.gain), total(picked, (item) => item.share)];
    if (share > search.goal.room || gain > middle * (1 - share)) low = middle;
    else rate = middle;
    if (search.meter.isPauseDue) yield Infinity;
  }
  search.offer(teamOf(bestAt(rate)));
  const profit = profitAt(rate);
  const doubt = ({ items, most }: Group) =>
    items.reduce(
      (least, item) => Math.min(least, Math.abs(profit(item))),
      items[most] ? profit(items[most - 1]) - profit(items[most]) : Infinity,
    );
  // While the groups are clear cases, there is only one state.
  const ordered = groups
    .map((group) => ({ group, key: Math.min(1e300, doubt(group)) }))
    .sort((a, b) => b.key - a.key)
    .map(({ group }) => group);
  const line = yield* extend(search, ordered, rate, BEAM);
  // Other rules keep the best team far below this line, and then nothing would be pruned.
  if (search.instance.hiring?.length && search.value < 0.999 * line) return line;
  return yield* extend(search, ordered, rate, Infinity);
}

const total = (items: Item[], of: (item: Item) => number) => items.reduce((sum, item) => sum + of(item), 0);
const teamOf = (items: Item[]): Team => items.map(({ agent }) => agent).sort((a, b) => a - b);

/** Whoever is under no cap is a group of one. */
function groupsOf({ instance, goal, costs }: Search, { values }: AdditiveReward): Group[] {
  const caps = [
    ...(instance.hiring ?? []),
    ...(instance.conditions ?? []).flatMap(({ rule, payees }) => (payees ? [] : (rule ?? []))),
  ]
    .filter(isCap)
    .sort((a, b) => a.most - b.most);
  const isPlaced = new Uint8Array(costs.length);
  return [...caps, ...Array.from(costs, (_, agent) => ({ agents: [agent], most: 1 }))].flatMap(
    ({ agents = [], most }) => {
      // A cap holds for any part of its group too.
      const own = agents.filter((agent) => !isPlaced[agent]);
      if (own.length === 0 || (agents.length > 1 && own.length <= most)) return [];
      for (const agent of own) isPlaced[agent] = 1;
      const items = own
        .map((agent) => ({
          agent,
          gain: values.floats[agent],
          share: goal.shareOf(costs[agent], values.floats[agent]),
        }))
        .filter(({ gain, share }) => gain > 0 && share <= goal.room);
      return most > 0 && items.length > 0 ? { items, most } : [];
    },
  );
}

/** Each group's items come by falling profit at the rate. With a finite `width`, it proves no more than the line does. */
function* extend(search: Search, groups: Group[], rate: number, width: number): Proof {
  const { room } = search.goal;
  const surplus = ({ gain, share }: Item) => Math.max(0, gain * (1 + ROUNDING) - rate * share);
  const after = new Float64Array(groups.length + 1);
  for (let g = groups.length - 1; g >= 0; g--)
    after[g] = after[g + 1] + total(groups[g].items.slice(0, groups[g].most), surplus);
  /** The most utility on the line that starts `rest` above a state. */
  const boundOf = ({ gain, share }: Item, rest: number) => {
    const left = 1 - share * (1 - ROUNDING);
    const more = Math.max(0, Math.min(room - share * (1 - ROUNDING), (left - (gain + rest) / rate) / 2));
    return (left - more) * (gain + rest + rate * more) * (1 + ROUNDING);
  };
  let states: State[] = [{ agent: -1, gain: 0, share: 0 }];
  const whole = boundOf(states[0], after[0]);
  for (const [g, { items, most }] of groups.entries()) {
    let byCount = [states];
    for (const [k, item] of items.entries()) {
      const grown = [[], ...byCount].map((some: State[]) =>
        some.map((earlier) => ({
          agent: item.agent,
          gain: earlier.gain + item.gain,
          share: earlier.share + item.share,
          earlier,
        })),
      );
      byCount = grown.slice(0, most + 1).map((taken, count) => {
        const rest = after[g + 1] + total(items.slice(k + 1, k + 1 + most - count), surplus);
        search.meter.spend(most + 30 * (1 + taken.length + (byCount[count]?.length ?? 0)));
        const open = unbeaten([...(byCount[count] ?? []), ...taken]).filter(
          (state) => state.share <= room && boundOf(state, rest) > search.cutoff,
        );
        return open.length > width ? open.sort((a, b) => boundOf(b, rest) - boundOf(a, rest)).slice(0, width) : open;
      });
      if (byCount.reduce((sum, { length }) => sum + length, 0) > MAX_STATES) return whole;
      if (search.meter.isPauseDue) yield whole;
    }
    states = unbeaten(byCount.flat());
  }
  const utilityOf = ({ gain, share }: Item) => (1 - share * (1 - ROUNDING)) * gain * (1 + ROUNDING);
  states.sort((a, b) => utilityOf(b) - utilityOf(a));
  for (const state of states.slice(0, BEAM)) {
    if (utilityOf(state) <= search.cutoff) break;
    const members: Item[] = [];
    for (let each = state; each.earlier; each = each.earlier) members.push(each);
    search.offer(teamOf(members));
    yield whole;
  }
  return width < Infinity ? whole : states.length > 0 ? utilityOf(states[0]) : -Infinity;
}

function unbeaten(states: State[]): State[] {
  let most = -1;
  return states
    .sort((a, b) => a.share - b.share || b.gain - a.gain)
    .filter(({ gain }) => {
      if (gain <= most) return false;
      most = gain;
      return true;
    });
}
