import type { Instance, Member, Solution } from '@contract-lab/solver';
import { Neighbourhood, reduced } from '@contract-lab/solver/pricing';
import { RewardError, rewardFunction, Xos } from '@contract-lab/solver/rewards';
import { decimal } from '../../base/numbers.js';
import { totalShareText } from '../../base/shares.js';
import { clipped } from '../../base/words.js';
import type { Namespace } from '../../elaboration/scope/namespace.js';

/** A solution by agent number, with what the editor says about it. */
export class Solved {
  /** Where agents have several actions, each that is taken leads to its agent. */
  readonly members: Map<number, Member>;
  /** For an XOS reward, the clause that gives the team its value. */
  readonly supportingClause: number | undefined;
  private retainers: Map<string, number> | undefined;
  private neighbourhood: Neighbourhood | undefined;

  constructor(
    private readonly instance: Instance,
    agents: Namespace,
    readonly solution: Solution,
  ) {
    this.members = new Map(
      solution.team.flatMap((member) =>
        (member.actions ?? [member.agent]).map((name) => [agents.find(name) as number, member]),
      ),
    );
    const f = rewardFunction(instance);
    this.supportingClause =
      f instanceof Xos && !instance.scenarios && this.members.size > 0
        ? f.supportingClause([...this.members.keys()])
        : undefined;
  }

  retainerOf(agent: number): number | undefined {
    this.retainers ??= new Map(this.solution.retained.map((each) => [each.agent, each.fixed]));
    return this.retainers.get(this.instance.agents[agent]);
  }

  /** `out · adding them gives 8.83`. */
  whyOut(agent: number): string {
    if (this.instance.scenarios?.allowsShirking) return 'out';
    try {
      this.neighbourhood ??= new Neighbourhood(reduced(this.instance), [...this.members.keys()]);
      const { obstacle, isTooDear, value, share, withinBudget, passesPayroll, brokenRule } =
        this.neighbourhood.adding(agent);
      if (brokenRule) return `out · adding them breaks "${brokenRule}"`;
      if (isTooDear)
        return `out · with them, no contract ${this.instance.scenarios ? 'holds in every scenario' : 'meets the rules'}`;
      if (obstacle !== undefined && this.instance.owners) return 'out · no shares induce the team with it';
      if (obstacle === agent) return 'out · adds nothing to the team';
      if (obstacle !== undefined) return `out · would leave ${clipped(this.instance.agents[obstacle])} nothing to add`;
      if (!withinBudget && passesPayroll) return 'out · adding them passes the payroll';
      return withinBudget
        ? `out · adding them gives ${decimal(value)}`
        : `out · adding them takes Σα to ${totalShareText({ share })}`;
    } catch (error) {
      if (error instanceof RewardError) return 'out';
      throw error;
    }
  }
}
