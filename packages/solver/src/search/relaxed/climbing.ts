import type { Team } from '../../model/instance.js';
import { toNumber } from '../../numbers/real.js';
import { isPricing, price } from '../../pricing/price.js';
import type { Proof } from '../core/proof.js';
import type { Search } from '../core/search.js';
import { mended } from './mending.js';

/** A large team is cut back by this part of its size at a time. */
const BATCH = 1 / 16;
const MAX_SWAPS = 2000;

/**
 * The heuristic for a model whose teams only exact pricing can judge. It cuts back the best team of the `usual` search, which is
 * without the feature, and then adds, drops and swaps single agents. It proves nothing.
 */
export function* climb(search: Search, usual: Search, isUsualOver: () => boolean): Proof {
  const everybody = search.twinsOf().flat();
  search.offerNamedTeams();
  const tried = new Set<string>();
  function* offer(team: Team): Generator<number, void> {
    const key = team.toSorted((a, b) => a - b).join();
    if (tried.has(key)) return;
    tried.add(key);
    search.offer(team);
    yield Infinity;
  }

  function* peel(start: Team): Generator<number, void> {
    for (let team = start; team.length > 0; ) {
      yield* offer(team);
      const pricing = price(usual.instance, team);
      const burdens = isPricing(pricing)
        ? pricing.needs.map((need, k) => toNumber(need) / toNumber(pricing.marginals[k]) || 0)
        : [];
      const order = [...team.keys()].sort((a, b) => burdens[a] - burdens[b]);
      const kept = order.slice(0, -Math.ceil(BATCH * team.length)).map((k) => team[k]);
      team = isPricing(pricing) ? kept.sort((a, b) => a - b) : team.filter((agent) => agent !== pricing.agent);
    }
  }

  function* neighbours(team: Team): Generator<Team> {
    const members = new Set(team);
    const outsiders = everybody
      .filter((agent) => !members.has(agent))
      .sort((a, b) => search.costs[a] - search.costs[b]);
    for (const agent of outsiders) yield [...team, agent];
    for (const k of team.keys()) yield team.toSpliced(k, 1);
    for (const agent of outsiders.slice(0, MAX_SWAPS / (team.length + 1)))
      for (const k of team.keys()) yield team.with(k, agent);
  }

  let [peeled, climbed]: (Team | undefined)[] = [];
  while (!isUsualOver() || peeled !== usual.best.team || climbed !== search.best.team) {
    if (peeled !== usual.best.team) {
      peeled = usual.best.team;
      if (search.instance.conditions) yield* offer(yield* mended(search, peeled));
      yield* peel(peeled);
    } else if (climbed !== search.best.team) {
      climbed = search.best.team;
      for (const team of neighbours(climbed)) {
        yield* offer(team);
        if (climbed !== search.best.team || peeled !== usual.best.team) break;
      }
    } else {
      search.meter.spend(1e5);
      yield Infinity;
    }
  }
  return Infinity;
}
