import type { CoverageArrays, CoverageStack } from '../../rewards/coverage-arrays.js';
import { Collisions } from './collisions.js';
import { nestedElements } from './nesting.js';
import type { ShareLines } from './share-lines.js';

/** A tangent is never taken below this part of a marginal's ceiling, where it would be uselessly steep. */
export const LEAST_ESTIMATE = 0.3;
/** With this many hits expected on an element, pricing it hit by hit is the tighter of the two ways. */
const DENSE = 2;
/** In place of a slot: no two agents vie for the element, or it is part of an earlier one's slot. */
const [UNCONTESTED, MERGED] = [-1, -2];

/**
 * One subtree in the form that `OverlapBound` iterates over: the undecided agents, the open elements that two or more
 * of them contest, and the edges between the two. A slot is a run of nested elements that the same agents contest, or else
 * one element. Agents and slots are numbered from 0 here.
 */
export class OverlapGraph {
  agentCount = 0;
  readonly agents: Int32Array;
  /** An agent's part sⱼ of an element's overlap charge is this weight times the element's normalizer. */
  readonly splitWeights: Float64Array;
  /** What the agent gains whichever other undecided agents are hired. */
  readonly uncontested: Float64Array;
  /** What the agent pays for cutting into the members' marginals. */
  readonly memberCharges: Float64Array;

  readonly edgeStarts: Int32Array;
  readonly edgeSlots: Int32Array;
  /** What the agent stands to lose to the others on this element, and the part of the element's price that they pay. */
  readonly edgeValues: Float64Array;
  readonly edgeParts: Float64Array;

  slotCount = 0;
  /** A slot's first element, and the one after its last. */
  readonly elements: Int32Array;
  readonly ends: Int32Array;
  /** Its weight times the chance that the members all miss it. */
  readonly open: Float64Array;
  /** κ: the most that the element is worth to several agents, beyond what they count as uncontested. */
  readonly sharedWorth: Float64Array;
  /** 1 if an agent pays the price for each hit, and 0 if once for all that they stand to lose. */
  readonly isPricedByHit: Uint8Array;
  /** One over the sum of the split weights on the element. */
  readonly normalizers: Float64Array;

  /** The members' part of −rate·Σα by their tangents, the size of its terms, and the Σα that they are expected to need. */
  memberTerm = 0;
  memberMagnitude = 0;
  memberShare = 0;

  // By element of the instance. Only the first `touchedCount` of `touched` are not blank.
  private readonly touched: Int32Array;
  private touchedCount = 0;
  private readonly degrees: Int32Array;
  private readonly slots: Int32Array;
  private readonly totalSplitWeights: Float64Array;
  private readonly expectedHits: Float64Array;
  private readonly chargeRates: Float64Array;
  private readonly collisions: Collisions | undefined;
  private readonly isNested: Uint8Array;

  constructor(
    private readonly arrays: CoverageArrays,
    private readonly team: CoverageStack,
    private readonly costs: Float64Array,
    private readonly lines: ShareLines,
  ) {
    this.collisions = arrays.certain ? undefined : new Collisions(arrays);
    this.isNested = nestedElements(arrays);
    const [agents, elements, edges] = [costs.length, arrays.weights.length, arrays.elements.length];
    [this.agents, this.edgeStarts, this.edgeSlots] = [agents, agents + 1, edges].map(
      (length) => new Int32Array(length),
    );
    [this.splitWeights, this.uncontested, this.memberCharges, this.edgeValues, this.edgeParts] = [
      agents,
      agents,
      agents,
      edges,
      edges,
    ].map((length) => new Float64Array(length));
    this.isPricedByHit = new Uint8Array(elements);
    [this.elements, this.ends, this.touched, this.degrees, this.slots] = Array.from(
      { length: 5 },
      () => new Int32Array(elements),
    );
    [this.open, this.sharedWorth, this.normalizers, this.totalSplitWeights, this.expectedHits, this.chargeRates] =
      Array.from({ length: 6 }, () => new Float64Array(elements));
  }

  /**
   * Links the `agents`, which the caller fills in. `likelihoods` guesses how likely each agent is to be hired. It steers
   * the charges, but any guess is valid.
   */
  build(members: number[], marginals: Float64Array, likelihoods: Float64Array, rate: number): void {
    this.spreadWeights(likelihoods);
    this.chargeForMembers(members, marginals, rate);
    this.numberSlots();
    this.linkContested();
  }

  /** Divides a slot's price among its elements, by their weights. */
  spread(price: number, first: number, end: number, byElement: Float64Array): void {
    const { weights } = this.arrays;
    let total = 0;
    for (let element = first; element < end; element++) total += weights[element];
    for (let element = first; element < end; element++) byElement[element] = price * (weights[element] / total);
  }

  private spreadWeights(likelihoods: Float64Array): void {
    const { starts, elements, chances } = this.arrays;
    const { touched, degrees, totalSplitWeights, expectedHits, chargeRates, collisions } = this;
    for (let k = 0; k < this.touchedCount; k++) {
      const element = touched[k];
      degrees[element] = totalSplitWeights[element] = expectedHits[element] = chargeRates[element] = 0;
    }
    let touchedCount = 0;
    for (let k = 0; k < this.agentCount; k++) {
      const agent = this.agents[k];
      const splitWeight = likelihoods[agent] + 1e-6;
      const weightedLikelihood = splitWeight * likelihoods[agent];
      this.splitWeights[k] = splitWeight;
      for (let entry = starts[agent], end = starts[agent + 1]; entry < end; entry++) {
        const element = elements[entry];
        if (degrees[element]++ === 0) {
          touched[touchedCount++] = element;
          collisions?.reset(element);
        }
        collisions?.add(entry, likelihoods[agent]);
        totalSplitWeights[element] += splitWeight;
        expectedHits[element] += weightedLikelihood * chances[entry];
      }
    }
    this.touchedCount = touchedCount;
  }

  /** What a member loses when anyone else covers one of its elements is split among all who might, so it is charged once at most. */
  private chargeForMembers(members: number[], marginals: Float64Array, rate: number): void {
    const { starts, elements } = this.arrays;
    const { team, costs, lines, degrees, totalSplitWeights, expectedHits, chargeRates } = this;
    this.memberTerm = this.memberMagnitude = this.memberShare = 0;
    for (const member of members) {
      if (costs[member] === 0 && lines.floor === 0) continue;
      let expected = marginals[member];
      for (let entry = starts[member]; entry < starts[member + 1]; entry++) {
        const element = elements[entry];
        if (degrees[element] > 0)
          expected -= (team.contribution(entry) * expectedHits[element]) / totalSplitWeights[element];
      }
      const estimate = Math.max(expected, LEAST_ESTIMATE * marginals[member]);
      lines.adapt(member, expected, 2);
      lines.draw(member, estimate, rate);
      const { slope } = lines;
      this.memberTerm += slope * marginals[member] - lines.due;
      this.memberMagnitude += 3 * slope * marginals[member];
      this.memberShare += lines.share;
      for (let entry = starts[member]; entry < starts[member + 1]; entry++) {
        const element = elements[entry];
        if (degrees[element] > 0)
          chargeRates[element] += (slope * team.contribution(entry)) / totalSplitWeights[element];
      }
    }
  }

  private numberSlots(): void {
    const { touched, degrees, slots, totalSplitWeights, collisions, isNested } = this;
    const { open } = this.team;
    const joinsPrevious = (element: number) =>
      isNested[element] === 1 &&
      degrees[element] === degrees[element - 1] &&
      open[element] > 0 &&
      open[element - 1] > 0;
    let slotCount = 0;
    for (let k = 0; k < this.touchedCount; k++) {
      const element = touched[k];
      slots[element] =
        degrees[element] < 2 || open[element] === 0 ? UNCONTESTED : joinsPrevious(element) ? MERGED : slotCount;
      if (slots[element] < 0) continue;
      let end = element + 1;
      let worth = open[element];
      while (joinsPrevious(end)) worth += open[end++];
      this.elements[slotCount] = element;
      this.ends[slotCount] = end;
      this.open[slotCount] = worth;
      const isSparse = collisions !== undefined && collisions.expected[element] < DENSE;
      this.isPricedByHit[slotCount] = Number(!isSparse);
      this.sharedWorth[slotCount] = worth * (isSparse ? collisions.several[element] : 1);
      this.normalizers[slotCount++] = 1 / totalSplitWeights[element];
    }
    this.slotCount = slotCount;
  }

  private linkContested(): void {
    const { starts, elements, chances } = this.arrays;
    const { slots, chargeRates, totalSplitWeights, edgeStarts, edgeSlots, edgeValues, edgeParts, collisions } = this;
    const { open } = this.team;
    let edges = 0;
    for (let k = 0; k < this.agentCount; k++) {
      const splitWeight = this.splitWeights[k];
      let uncontested = 0;
      let memberCharge = 0;
      edgeStarts[k] = edges;
      for (let entry = starts[this.agents[k]], end = starts[this.agents[k] + 1]; entry < end; entry++) {
        const element = elements[entry];
        // Whoever is not first in line for a member's element still takes it when all the others miss.
        const turn = collisions
          ? splitWeight + (totalSplitWeights[element] - splitWeight) * collisions.othersMiss(entry)
          : splitWeight;
        memberCharge += chargeRates[element] * chances[entry] * turn;
        if (slots[element] === UNCONTESTED) uncontested += open[element] * chances[entry];
        if (slots[element] < 0) continue;
        const reach = this.open[slots[element]] * chances[entry];
        const isSparse = collisions !== undefined && collisions.expected[element] < DENSE;
        edgeValues[edges] = isSparse ? reach * collisions.leastOther(entry) : reach;
        edgeParts[edges] = isSparse ? 1 : chances[entry];
        uncontested += reach - edgeValues[edges];
        edgeSlots[edges++] = slots[element];
      }
      this.uncontested[k] = uncontested;
      this.memberCharges[k] = memberCharge;
    }
    edgeStarts[this.agentCount] = edges;
  }
}
