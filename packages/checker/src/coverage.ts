import {
  divideDown,
  divideUp,
  down,
  type Fraction,
  max,
  minus,
  ONE,
  over,
  sum,
  times,
  timesDown,
  timesUp,
  total,
  UNIT,
  up,
} from './numbers.js';
import { list, reject, whole } from './read.js';
import { type Node, planeOf, type Reward, type Scale } from './reward.js';

/** Hints are whole numbers of millionths. */
export const MILLION = 1_000_000;
/** An element that is reached by chance has prices only up to this many open agents. */
export const MAX_PRICED = 6;

/** An agent's chance of reaching an element, exactly and in fixed point. */
interface Link {
  agent: number;
  chance: Fraction;
  high: bigint;
  low: bigint;
}

/** The chance that all of them miss, rounded up and rounded down. */
const missHigh = (links: Link[]) => links.reduce((miss, { low }) => timesUp(miss, UNIT - low), UNIT);
const missLow = (links: Link[]) => links.reduce((miss, { high }) => timesDown(miss, UNIT - high), UNIT);
const miss = (links: Link[]) => links.map(({ chance }) => minus(ONE, chance)).reduce(times, ONE);
/** The chance that one agent reaches an element and the others of these do not, rounded up. */
const aloneHigh = (link: Link, among: Link[]) => timesUp(link.high, missHigh(among.filter((other) => other !== link)));

interface Offer {
  link: Link;
  price: bigint;
}

const allSets = (offers: Offer[]) =>
  offers.reduce((sets: Offer[][], offer) => sets.concat(sets.map((set) => [...set, offer])), [[]]);

/** Any two who are sure to reach an element are worth the same. So of such sets, only the cheapest can be the best. */
function bestSets(offers: Offer[], members: number): Offer[][] {
  const cheapest = offers
    .toSorted((a, b) => (a.price < b.price ? -1 : 1))
    .filter(({ price }, k) => price < 0n || members + k < 2);
  return [[], ...offers.map((offer) => [offer]), cheapest];
}

/** The expected weight of the elements that the team reaches. */
export class Coverage implements Reward {
  private readonly elements: { weight: Fraction; high: bigint; links: Link[] }[];

  constructor(
    weights: Fraction[],
    covers: Map<number, Fraction>[],
    private readonly scale: Scale,
  ) {
    this.elements = weights.map((weight) => ({ weight, high: up(over(weight, scale.unit)), links: [] }));
    for (const [agent, chances] of covers.entries())
      for (const [element, chance] of chances)
        this.elements[element].links.push({ agent, chance, high: up(chance), low: down(chance) });
  }

  value(team: readonly number[]): Fraction {
    return total(this.reached(team).map(({ weight, links }) => times(weight, minus(ONE, miss(links)))));
  }

  marginals(team: readonly number[]): Fraction[] {
    const terms = new Map(team.map((agent): [number, Fraction[]] => [agent, []]));
    for (const { weight, links } of this.reached(team))
      for (const link of links)
        terms.get(link.agent)?.push(times(times(weight, link.chance), miss(links.filter((other) => other !== link))));
    return [...terms.values()].map(total);
  }

  /**
   * A share c/m lies above its tangent at any point p, which is 2c/p − c·m/p². With that, reward less shares is a sum over
   * elements. Each element then takes its best set of open agents at a price for each, and an agent's profit is their prices.
   */
  plane(node: Node, rate: bigint, hints: Record<string, unknown>) {
    const [members, open] = [new Set(node.members), new Set(node.open)];
    const elements = this.elements.map(({ high, links }) => ({
      weight: high,
      inside: links.filter(({ agent }) => members.has(agent)),
      free: links.filter(({ agent }) => open.has(agent)),
    }));
    const agents = [...node.members, ...node.open];
    const ceilings = new Map(agents.map((agent) => [agent, 0n]));
    for (const { weight, inside, free } of elements)
      for (const link of [...inside, ...free]) raise(ceilings, link.agent, timesUp(weight, aloneHigh(link, inside)));

    const millionths = (name: string, least: number, most: number, length?: number) =>
      hints[name] === undefined
        ? undefined
        : list(hints[name], name, (each) => BigInt(whole(each, name, least, most)), length);
    const [tangents, prices] = [millionths('tangents', 1, MILLION, agents.length), millionths('prices', -1e15, 1e15)];
    const [slopes, profits] = [new Map<number, bigint>(), new Map<number, bigint>()];
    for (const [k, agent] of agents.entries()) {
      const ceiling = ceilings.get(agent) as bigint;
      if (ceiling === 0n && !this.scale.isFree[agent]) continue;
      const point = max(1n, tangents ? (ceiling * tangents[k]) / BigInt(MILLION) : ceiling);
      const spent = rate * this.scale.costs[agent];
      slopes.set(agent, divideUp(spent * UNIT, point * point));
      profits.set(agent, -divideDown(2n * spent, point));
    }

    /** At most what an element adds, if these reach for it. */
    const worth = (weight: bigint, links: Link[]) => {
      const saved = links.reduce(
        (all, link) => all + timesUp(slopes.get(link.agent) ?? 0n, aloneHigh(link, links)),
        0n,
      );
      return timesUp(weight, UNIT - missLow(links) + saved);
    };
    let [base, next] = [0n, 0];
    for (const { weight, inside, free } of elements) {
      const isSure = [...inside, ...free].every(({ low }) => low === UNIT);
      if (prices && (isSure ? inside.length < 2 : free.length <= MAX_PRICED)) {
        const offers = free.map((link) => {
          const price = (weight * (prices[next++] ?? reject('there are too few prices'))) / BigInt(MILLION);
          raise(profits, link.agent, price);
          return { link, price };
        });
        const sets = isSure ? bestSets(offers, inside.length) : allSets(offers);
        const net = (set: Offer[]) =>
          worth(weight, [...inside, ...set.map(({ link }) => link)]) - sum(set.map(({ price }) => price));
        base += sets.map(net).reduce(max);
      } else {
        // Nobody adds more than they would to the members alone, and nobody makes another's marginal larger.
        base += worth(weight, inside);
        for (const link of free)
          raise(
            profits,
            link.agent,
            timesUp(timesUp(weight, aloneHigh(link, inside)), UNIT + (slopes.get(link.agent) ?? 0n)),
          );
      }
    }
    if (prices && next < prices.length) reject('there are too many prices');
    return planeOf(node, base, (agent) => profits.get(agent));
  }

  private reached(team: readonly number[]) {
    const members = new Set(team);
    return this.elements
      .map(({ weight, links }) => ({ weight, links: links.filter(({ agent }) => members.has(agent)) }))
      .filter(({ links }) => links.length > 0);
  }
}

/** Those who are not in the map stay out of it. */
function raise(amounts: Map<number, bigint>, agent: number, more: bigint): void {
  const before = amounts.get(agent);
  if (before !== undefined) amounts.set(agent, before + more);
}
