import { BOUND_ERROR } from '../../numbers/rounding.js';
import { tighter } from '../../pricing/goal.js';
import type { CoverageArrays, CoverageStack } from '../../rewards/coverage-arrays.js';
import type { MemberTotals } from '../core/member-totals.js';
import type { Search } from '../core/search.js';
import type { Subtree } from '../core/subtree.js';
import { InactiveSet, positive } from './inactive-set.js';
import { LEAST_ESTIMATE, OverlapGraph } from './overlap-graph.js';
import { RuleCharges } from './rule-charges.js';
import { ShareLines } from './share-lines.js';

/*
 * A Lagrangian bound for coverage that sees the overlap among undecided agents.
 *
 * For any rate λ, a team beats the cutoff only if f − λΣα passes `Goal.threshold`. At any estimate m₀ of a marginal,
 * c/m ≥ 2c/m₀ − cm/m₀², so with the slope t = λc/m₀², agent j's term −λαⱼ is at most tⱼmⱼ − 2tⱼm₀. An open element of
 * weight w is then worth 0 to no agent, w(1 + tⱼ) to j alone, and w to several. Give it a price μ ≥ 0, and let each
 * agent who covers it earn max(w(1 + tⱼ) − μ, −sⱼ(μ − w)⁺), where the parts sⱼ sum to 1. The price and those earnings
 * cover its worth in all three cases. That leaves a sum over agents, whose best value takes every positive profit.
 *
 * With probabilities the same holds in expectation, if an agent earns this for each hit. But that sees no overlap until
 * a whole hit is expected. So on a sparse element an agent counts as uncontested what even the least likely rival would
 * leave them, pays the whole price for the rest, and w becomes κ = w·P(several hit) in the second term.
 *
 * The prices μ are the Lagrange multipliers, and an agent's profit is their reduced cost with the sign turned.
 * The hiring rules have prices too. Every choice of λ, m₀, s and μ gives a valid bound. They are tuned by a few gradient steps on a smoothed version of
 * it at each node, starting from the parent's values.
 */

/** Profits are smoothed over this part of what an average member brings. */
const SMOOTHING = 0.02;
const [STEP, MOMENTUM, DAMPING] = [0.3, 0.7, 0.35];
const TYPICAL_DEGREE = 12;
/** No price moves by more than this part of its element's weight in one step. */
const MAX_MOVE = 0.4;
const [MIN_STEPS, MAX_STEPS] = [10, 24];
/** Tuning goes on while this many more steps like the last would prune the node. */
const HORIZON = 20;
const [MIN_ROOT_ROUNDS, MAX_ROOT_ROUNDS] = [8, 60];
/** In units of the smoothing: an agent this far from a profit is as good as out. */
const NEGLIGIBLE = -6;
/** An agent turns inactive below this likelihood, and active again at this profit, in units of the smoothing. */
const [INACTIVE, ACTIVATE] = [0.01, -3];
/** Likelihoods, estimates and the rate go only this part of the way to each new value, or they would swing. */
const [LIKELIHOOD_GAIN, ESTIMATE_GAIN, RATE_GAIN] = [0.12, 0.3, 0.12];

export class OverlapBound {
  /** By agent: how likely the relaxation is to hire them. */
  readonly likelihoods: Float64Array;
  /** Edges visited so far, as a measure of effort that does not depend on the machine. */
  work = 0;
  private readonly lines: ShareLines;
  private readonly graph: OverlapGraph;
  private readonly inactive: InactiveSet;
  private readonly charges: RuleCharges;
  private rate = 0;
  /** By agent: m₀. */
  private readonly estimates: Float64Array;
  /** By element of the instance: μ as it was last left. */
  private readonly lastPrices: Float64Array;
  // By agent or contested element of the graph.
  private readonly profits: Float64Array;
  private readonly prices: Float64Array;
  private readonly velocities: Float64Array;
  private readonly penalties: Float64Array;
  private readonly loads: Float64Array;
  private readonly curvatures: Float64Array;
  private expectedShare = 0;

  /** `marginals` holds, by agent, the ceilings that the caller keeps up to date. */
  constructor(
    private readonly search: Search,
    private readonly arrays: CoverageArrays,
    team: CoverageStack,
    private readonly marginals: Float64Array,
  ) {
    this.lines = new ShareLines(search.goal, search.costs, marginals);
    this.graph = new OverlapGraph(arrays, team, search.costs, this.lines);
    this.charges = new RuleCharges(search.rules);
    this.inactive = new InactiveSet(search, arrays, team, marginals, this.lines, this.charges);
    this.likelihoods = new Float64Array(marginals.length).fill(0.5);
    this.estimates = new Float64Array(marginals.length).fill(Infinity);
    this.profits = new Float64Array(marginals.length);
    [this.lastPrices, this.prices, this.velocities, this.penalties, this.loads, this.curvatures] = Array.from(
      { length: 6 },
      () => new Float64Array(arrays.weights.length),
    );
  }

  /** Also rules out the agents whose loss is more than the bound has to spare. */
  bound(subtree: Subtree, totals: MemberTotals): number {
    const { goal, value, best, clock, levels } = this.search;
    this.lines.ceiling = levels.most;
    this.lines.floor = levels.most < Infinity ? totals.level : 0;
    const smoothing = (SMOOTHING * value) / (best.team.length + 1);
    if (this.rate > 0) return this.tune(subtree, totals, smoothing, MAX_STEPS);

    // The first call starts from nothing, so it takes many rounds, each less smoothed than the last.
    this.rate = goal.isUtility ? value / 0.3 : (this.elasticity() * value) / Math.max(goal.room, 1e-9);
    let bound = Infinity;
    const rounds = Math.max(MIN_ROOT_ROUNDS, Math.min(MAX_ROOT_ROUNDS, subtree.count >> 4));
    for (let left = rounds; left > 0 && bound > this.search.cutoff && !clock.expired(); left--) {
      bound = tighter(bound, this.tune(subtree, totals, smoothing * (0.7 + 8 * (left / rounds) ** 2), MIN_STEPS));
    }
    return bound;
  }

  /** An agent who is in doubt and ties up high prices changes the bound most, whether taken or left out. */
  choose(subtree: Subtree): number {
    const { agents, agentCount, edgeStarts, edgeSlots, memberCharges } = this.graph;
    let [chosen, most] = [subtree.undecided[0], 0];
    for (let k = 0; k < agentCount; k++) {
      const likelihood = this.likelihoods[agents[k]];
      if ((likelihood < 0.1 && most > 0) || !subtree.isUndecided(agents[k])) continue;
      let contest = 2 * memberCharges[k];
      for (let edge = edgeStarts[k]; edge < edgeStarts[k + 1]; edge++) contest += this.prices[edgeSlots[edge]];
      const merit = likelihood * (1.05 - likelihood) * contest ** 2;
      if (merit > most) [chosen, most] = [agents[k], merit];
    }
    return chosen;
  }

  /** The prices, estimates and likelihoods as the last call left them, packed. */
  tuning({ undecided, count }: Subtree): Float64Array {
    const { slotCount, elements, ends } = this.graph;
    const agents: number[] = [];
    for (let k = 0; k < count; k++) if (this.likelihoods[undecided[k]] >= INACTIVE) agents.push(undecided[k]);
    const packed = new Float64Array(this.charges.prices.length + 2 + 3 * slotCount + 3 * agents.length);
    packed.set(this.charges.prices);
    let top = this.charges.prices.length;
    packed[top++] = this.rate;
    packed[top++] = slotCount;
    for (let slot = 0; slot < slotCount; slot++) {
      packed[top++] = this.prices[slot];
      packed[top++] = elements[slot];
      packed[top++] = ends[slot];
    }
    for (const agent of agents) {
      packed[top++] = agent;
      packed[top++] = this.estimates[agent];
      packed[top++] = this.likelihoods[agent];
    }
    return packed;
  }

  retune({ undecided, count }: Subtree, packed: Float64Array): void {
    for (let k = 0; k < count; k++) this.likelihoods[undecided[k]] = 0;
    const { prices } = this.charges;
    for (let row = 0; row < prices.length; row++) prices[row] = packed[row];
    this.rate = packed[prices.length];
    const firstAgent = prices.length + 2 + 3 * packed[prices.length + 1];
    for (let at = prices.length + 2; at < firstAgent; at += 3)
      this.graph.spread(packed[at], packed[at + 1] | 0, packed[at + 2] | 0, this.lastPrices);
    for (let at = firstAgent; at < packed.length; at += 3) {
      this.estimates[packed[at] | 0] = packed[at + 1];
      this.likelihoods[packed[at] | 0] = packed[at + 2];
    }
  }

  /** A guess at the part by which the best score grows with the budget. It is small once little is left to cover. */
  private elasticity(): number {
    const left = 1 - this.search.value / this.arrays.weights.reduce((a, b) => a + b);
    return Math.max(0.08, Math.min(0.6, 1.2 * left));
  }

  private tune(subtree: Subtree, totals: MemberTotals, smoothing: number, maxSteps: number): number {
    const { graph, inactive, prices, lastPrices, estimates, rate } = this;
    const { goal, cutoff } = this.search;
    this.separate(subtree);
    this.charges.begin(subtree.members);
    this.search.meter.spend((subtree.count * this.arrays.elements.length) / this.marginals.length);
    graph.build(subtree.members, this.marginals, this.likelihoods, rate);
    const { slotCount, agentCount, agents, elements, ends } = graph;
    for (let slot = 0; slot < slotCount; slot++) {
      prices[slot] = 0;
      for (let element = elements[slot]; element < ends[slot]; element++) prices[slot] += lastPrices[element];
      this.velocities[slot] = this.curvatures[slot] = 0;
      this.loads[slot] = 1;
    }
    for (let k = 0; k < agentCount; k++)
      estimates[agents[k]] = Math.min(estimates[agents[k]], this.marginals[agents[k]]);

    const threshold = goal.threshold(cutoff, rate);
    const base = totals.gain + graph.memberTerm + BOUND_ERROR * (totals.reward + graph.memberMagnitude);
    let linear = Infinity;
    for (let step = 1, activeBound = Infinity, isLast = false; !isLast; step++) {
      const previous = activeBound;
      activeBound = base + this.movePrices(smoothing) + this.charges.move(smoothing) + this.respond(smoothing);
      this.work += graph.edgeStarts[agentCount] + agentCount;
      this.search.meter.spend(
        0.7 * graph.edgeStarts[agentCount] + (4 + this.charges.prices.length) * agentCount + slotCount,
      );
      isLast = step >= maxSteps || (step >= MIN_STEPS && (previous - activeBound) * HORIZON < activeBound - threshold);
      if (!isLast && activeBound > threshold) continue;
      linear = activeBound + inactive.respond(graph, prices, rate, ACTIVATE * smoothing);
      if (linear <= threshold) return -Infinity;
    }

    for (let k = 0; k < inactive.count; k++) {
      const [agent, profit] = [inactive.agents[k], inactive.profits[k]];
      if (linear + profit < threshold) subtree.decide(agent);
      else if (profit > ACTIVATE * smoothing) {
        this.likelihoods[agent] = 0.5 / (1 + Math.exp(-profit / smoothing)) + INACTIVE;
        estimates[agent] = Infinity;
      }
    }
    for (let k = 0; k < agentCount; k++) if (linear + this.profits[k] < threshold) subtree.decide(agents[k]);
    for (let slot = 0; slot < slotCount; slot++) graph.spread(prices[slot], elements[slot], ends[slot], lastPrices);
    // The bound is lowest at the rate where the relaxation spends just the share that the threshold assumes.
    const wanted = goal.bestShare(cutoff, rate);
    const excess = (this.expectedShare - wanted) / (Math.max(wanted, 0.05 * goal.room) + 1e-300);
    this.rate = Math.max(1e-200, rate * Math.exp(Math.max(-0.1, Math.min(0.1, RATE_GAIN * excess))));
    return Number.isFinite(linear) ? goal.ceiling(linear, rate) : Infinity;
  }

  private separate({ undecided, count }: Subtree): void {
    const { graph, inactive } = this;
    graph.agentCount = inactive.count = 0;
    for (let k = 0; k < count; k++) {
      if (this.likelihoods[undecided[k]] < INACTIVE) inactive.agents[inactive.count++] = undecided[k];
      else graph.agents[graph.agentCount++] = undecided[k];
    }
  }

  /** Raises the price of an element that is wanted more than once, and lowers the others. Returns their sum. */
  private movePrices(smoothing: number): number {
    const { prices, velocities, penalties, loads, curvatures } = this;
    const { open, sharedWorth, normalizers, slotCount } = this.graph;
    let total = 0;
    for (let slot = 0; slot < slotCount; slot++) {
      const push = MOMENTUM * velocities[slot] + (STEP * smoothing * (loads[slot] - 1)) / (DAMPING + curvatures[slot]);
      const limit = MAX_MOVE * open[slot];
      velocities[slot] = positive(push + limit) - positive(push - limit) - limit;
      const price = positive(prices[slot] + velocities[slot]);
      prices[slot] = price;
      penalties[slot] = positive(price - sharedWorth[slot]) * normalizers[slot];
      loads[slot] = curvatures[slot] = 0;
      total += price;
    }
    return total * (1 + BOUND_ERROR);
  }

  /** Works out each agent's profit at these prices, and how much they want each element. Returns the sum of the profits. */
  private respond(smoothing: number): number {
    const { prices, penalties, loads, curvatures, profits, estimates, likelihoods, marginals, rate, lines } = this;
    const {
      agents,
      agentCount,
      splitWeights,
      uncontested,
      memberCharges,
      edgeStarts,
      edgeSlots,
      edgeValues,
      edgeParts,
      normalizers,
    } = this.graph;
    const { charges } = this;
    let total = 0;
    let share = this.graph.memberShare;
    for (let k = 0; k < agentCount; k++) {
      const agent = agents[k];
      const estimate = estimates[agent];
      lines.draw(agent, estimate, rate);
      const factor = 1 + lines.slope;
      const splitWeight = splitWeights[k];
      const end = edgeStarts[k + 1];
      let earnings = uncontested[k] * factor;
      for (let edge = edgeStarts[k]; edge < end; edge++) {
        const slot = edgeSlots[edge];
        const penalty = penalties[slot] * splitWeight;
        earnings +=
          positive(edgeValues[edge] * factor - edgeParts[edge] * (prices[slot] - penalty)) - edgeParts[edge] * penalty;
      }
      const rounding = BOUND_ERROR * (3 * factor * marginals[agent] + memberCharges[k]);
      const profit =
        earnings - lines.due - memberCharges[k] + rounding - this.search.chargeOf(agent) - charges.chargeOf(agent);
      profits[k] = profit;
      total += positive(profit);

      const hired = profit < NEGLIGIBLE * smoothing ? 0 : 1 / (1 + Math.exp(-profit / smoothing));
      likelihoods[agent] += LIKELIHOOD_GAIN * (hired - likelihoods[agent]);
      if (hired === 0) continue;
      charges.expect(agent, hired);
      // All of an agent's prices move together, so the more there are, the less each may move.
      const curvature = (hired * (1.05 - hired) * (end - edgeStarts[k])) / TYPICAL_DEGREE;
      let marginal = uncontested[k];
      for (let edge = edgeStarts[k]; edge < end; edge++) {
        const slot = edgeSlots[edge];
        const claims = Number(
          edgeValues[edge] * factor > edgeParts[edge] * (prices[slot] - penalties[slot] * splitWeight),
        );
        marginal += claims * edgeValues[edge];
        loads[slot] += edgeParts[edge] * hired * (claims + (1 - claims) * splitWeight * normalizers[slot]);
        curvatures[slot] += curvature;
      }
      estimates[agent] += ESTIMATE_GAIN * (Math.max(marginal, LEAST_ESTIMATE * marginals[agent]) - estimate);
      lines.adapt(agent, marginal, hired);
      share += hired * lines.share;
    }
    this.expectedShare = share;
    return total;
  }
}
