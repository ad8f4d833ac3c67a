import type { Team } from '../../model/instance.js';
import type { Formula } from '../../rewards/formula.js';
import { hopefulMarginal } from '../core/count-scorer.js';
import type { Listing, Proof } from '../core/proof.js';
import type { Search } from '../core/search.js';
import { EnclosedTeam } from './enclosed-team.js';

/** A listing takes nearly all the steps, so it must be sure to end within the default limit. */
const MAX_STEPS = 2.5e8;

/** Lists the teams that a cap on hiring leaves, where the agents are too many to list them all. */
export function smallTeamListing(search: Search, f: Formula): Listing | undefined {
  const agents = search.twinsOf(f).flat();
  const largest = largestTeam(search, agents);
  let teams = 1;
  for (let [size, ofSize] = [1, 1]; size <= largest; size++) {
    ofSize = (ofSize * (agents.length - size + 1)) / size;
    teams += ofSize;
    if (teams > MAX_STEPS) return undefined;
  }
  const teamSteps = EnclosedTeam.stepsFor(f) + 2 * largest;
  if (teams * teamSteps > MAX_STEPS) return undefined;
  return { teams, steps: teams * teamSteps, start: () => listSmallTeams(search, f, agents, largest, teamSteps) };
}

/** Under each rule, the largest team takes the lightest agents. */
function largestTeam({ rules }: Search, agents: Team): number {
  return rules.list.reduce((largest, { most }, row) => {
    let [size, total] = [0, 0];
    for (const weight of Float64Array.from(agents, (agent) => rules.weightOf(agent, row)).sort()) {
      total += weight;
      if (total > most && weight > 0) break;
      size++;
    }
    return Math.min(largest, size);
  }, agents.length);
}

/**
 * A team is its members' positions in rising order, and later positions are tried first. So each team comes after all that are
 * one member short of it, whose rewards are kept by size, at their rank in the combinatorial number system.
 */
function* listSmallTeams(search: Search, f: Formula, agents: Team, largest: number, teamSteps: number): Proof {
  const { meter, rules, goal } = search;
  const choose = binomials(agents.length, largest);
  const lows = choose.slice(0, largest).map((row) => new Float64Array(row[agents.length]));
  const team = new EnclosedTeam(f);
  const positions: number[] = [];
  const totals = rules.tally([]);
  const marginals = new Float64Array(largest);

  const visit = () => {
    const size = positions.length;
    team.measure();
    let rank = 0;
    for (let k = 0; k < size; k++) rank += choose[k + 1][positions[k]];
    if (size < largest) lows[size][rank] = team.low;
    if (!rules.admits(totals) || goal.score(goal.gain(team.high, 0), 0) <= search.cutoff) return;
    for (let k = size - 1; k >= 0; k--) {
      rank -= choose[k + 1][positions[k]];
      marginals[k] = hopefulMarginal(team.high, lows[size - 1][rank]);
      rank += choose[k][positions[k]];
    }
    if (!search.settles(search.estimate(team.members, team.high, marginals, team.low))) search.offer([...team.members]);
  };

  visit();
  for (let next = agents.length - 1; ; ) {
    const size = positions.length;
    if (size < largest && next > (size > 0 ? positions[size - 1] : -1)) {
      positions.push(next);
      team.add(agents[next]);
      rules.count(totals, agents[next], 1);
      visit();
      next = agents.length - 1;
      meter.spend(teamSteps);
      if (meter.isPauseDue) yield Infinity;
    } else {
      const last = positions.pop();
      if (last === undefined) return -Infinity;
      team.remove(agents[last]);
      rules.count(totals, agents[last], -1);
      next = last - 1;
    }
  }
}

/** n choose k, by k and then by n. */
function binomials(mostN: number, mostK: number): Float64Array[] {
  const rows = [new Float64Array(mostN + 1).fill(1)];
  for (let k = 1; k <= mostK; k++) {
    rows.push(new Float64Array(mostN + 1));
    for (let n = 1; n <= mostN; n++) rows[k][n] = rows[k][n - 1] + rows[k - 1][n - 1];
  }
  return rows;
}
