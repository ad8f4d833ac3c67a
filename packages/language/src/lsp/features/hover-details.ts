import { actionsOf, Clock, type Owners, takesOne } from '@contract-lab/solver/model';
import { exactText, type Real, real, realAt, showReal } from '@contract-lab/solver/numbers';
import { isPricing, price } from '@contract-lab/solver/pricing';
import { RewardError, rewardFunction } from '@contract-lab/solver/rewards';
import type { AnalysedInstance, SoundInstance } from '../../analysis/analyse.js';
import { sourceName } from '../../analysis/provenance.js';
import { PRICING_SECONDS } from '../../analysis/team-prices.js';
import { both, decimal } from '../../base/numbers.js';
import { intervalText, shareText } from '../../base/shares.js';
import { braced, count, listed, markdownText, nameText } from '../../base/words.js';
import { label } from '../../data/layout.js';
import { cellAt } from '../../data/table.js';
import { paidText } from '../../presentation/pay.js';
import { UNPRICED } from '../../presentation/results.js';
import { setByText } from '../../presentation/scenarios.js';
import type { Solved } from '../state/solved.js';

// What a hover says about one agent, action, element or attribute.

/** The whole fraction however long, since a hint may have rounded it. */
export function inFull(value: Real): string {
  const [exact, float] = [exactText(value), real.toNumber(value)];
  return exact && exact.length > 11 && exact.includes('/')
    ? `${exact} ≈ ${decimal(float)}`
    : exact
      ? both(float, exact)
      : showReal(value);
}

export function aboutAttribute({ context }: AnalysedInstance, name: string): string[] {
  const inFiles = context.links.flatMap(({ node, sheet }) => {
    if (!sheet?.cells) return [];
    const { table, roles } = sheet.cells;
    const column = roles.get(name.toLowerCase()) ?? table.header.findIndex((title) => label(title) === label(name));
    const first = Array.from(table.lines.subarray(0, 4), (_, row) => cellAt(table, row, column));
    return column < 0
      ? []
      : markdownText(
          `The column "${table.header[column]}" of ${sourceName(node)}: ${listed(first, 4, table.lines.length)}`,
        );
  });
  const given = context.occurrences.filter(
    ({ kind, declares, node }) => kind === 'attribute' && declares && node.name.toLowerCase() === name.toLowerCase(),
  );
  return [...inFiles, ...(given.length > 0 ? [`Given by ${count(given.length, 'declaration')}.`] : [])];
}

export function aboutAgent({ meaning: { instance } }: SoundInstance, agent: number, solved?: Solved): string[] {
  const cost = realAt(instance.costs, agent);
  const worked = (team: readonly number[], where: string) => {
    const pricing = new Clock({ timeLimit: PRICING_SECONDS }).attempt(() => price(instance, team));
    if (!pricing) return `${where}: ${UNPRICED}.`;
    if (!isPricing(pricing)) return `${where}: ${markdownText(pricing.reason ?? 'no share is enough')}.`;
    const [marginal, need, alpha] = [pricing.marginals, pricing.needs, pricing.alphas].map(
      (list) => list[pricing.team.indexOf(agent)],
    );
    const operand = (value: Real) => (/^\d+$/.test(showReal(value)) ? showReal(value) : `(${showReal(value)})`);
    const [shown, exact] = [shareText({ alpha: real.toNumber(alpha), alphaExact: exactText(alpha) }), exactText(alpha)];
    const share = exact && exact !== shown ? `${exact}, or ${shown} rounded up` : shown;
    const hasRules = instance.pay ?? instance.ownPay ?? instance.bands ?? instance.fairPay;
    if ((hasRules || instance.guarantee) && real.compare(alpha, need) > 0)
      return `${where}: cost / marginal = ${operand(cost)} / ${operand(marginal)}, which the ${hasRules ? 'rules raise' : 'guarantee raises'} to α = **${share}**`;
    const how =
      instance.equalPay && team.length > 1
        ? 'the largest cost / marginal in the team'
        : real.sign(cost) === 0
          ? 'no cost to cover'
          : `cost / marginal = ${operand(cost)} / ${operand(marginal)}`;
    return `${where}: α = ${how} = **${share}**`;
  };
  try {
    const facts = `Cost ${inFull(cost)} · value alone ${inFull(rewardFunction(instance).value([agent]))}`;
    const own = solved?.members.get(agent);
    if (instance.scenarios)
      return [
        `${facts}, at the declared numbers`,
        ...(own ? [markdownText(`α = ${shareText(own)}${setByText(own)}`)] : []),
      ];
    if (!solved) return [facts, worked([agent], 'Alone')];
    const team = [...solved.members.keys()];
    if (own) return [facts, worked(team, 'In the team'), ...(own.binds ? [`They are ${paidText(own)}.`] : [])];
    return [facts, markdownText(solved.whyOut(agent)), worked([...team, agent], 'If added')];
  } catch (error) {
    if (error instanceof RewardError) return [markdownText(error.message)];
    throw error;
  }
}

export function aboutElement({ meaning: { instance } }: SoundInstance, element: number): string[] {
  const { reward, agents } = instance;
  if (reward.kind !== 'coverage') return [];
  const { starts, columns } = reward.reach;
  const coverers = agents.filter((_, agent) => columns.subarray(starts[agent], starts[agent + 1]).includes(element));
  return [
    `Weight ${inFull(realAt(reward.weights, element))} · covered by ${markdownText(listed(coverers, 8)) || 'nobody'}`,
  ];
}

export function aboutActions(
  { meaning: { instance } }: SoundInstance,
  target: number,
  isOwner: boolean,
  solved?: Solved,
): string[] {
  const owners = instance.owners as Owners;
  const owner = isOwner ? target : owners.of[target];
  const own = actionsOf(owners)[owner].map((action) => instance.agents[action]);
  const member = solved?.solution.team.find(({ agent }) => agent === owners.names[owner]);
  const facts = isOwner
    ? `${takesOne(owners, owner) ? 'Takes at most one of' : 'Chooses among'} ${listed(own, 8)}`
    : `Cost ${inFull(realAt(instance.costs, target))} · an action of ${owners.names[owner]}`;
  const standing = member
    ? `${nameText(member.agent)} takes ${braced(member.actions ?? [])} at any α in ${intervalText(member)}.`
    : `${nameText(owners.names[owner])} is out.`;
  return [facts, ...(solved ? [standing] : [])].map(markdownText);
}
