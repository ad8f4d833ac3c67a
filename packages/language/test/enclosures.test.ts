import { Clock } from '@contract-lab/solver/model';
import { rewardFunction } from '@contract-lab/solver/rewards';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Elasticities } from '../../solver/src/formula/elasticity.js';
import { Enclosure } from '../../solver/src/formula/enclosure.js';
import { Envelope } from '../../solver/src/formula/envelope.js';
import { Random } from '../../solver/src/model/random.js';
import { Search } from '../../solver/src/search/core/search.js';
import { Surrogate } from '../../solver/src/search/marginals/surrogate.js';
import { Narrowing } from '../../solver/src/search/sums/narrowing.js';
import { SharePlanes } from '../../solver/src/search/sums/share-planes.js';
import { runs } from '../../solver/test/arbitraries.js';
import { subtract } from './wild/ball.js';
import { forProblems } from './wild/problems.js';

// A wrong rule seldom cuts off the very best team, so each is held here against every team, and the formula as written.

const SLACK = 1 + 2e-9;

/** Calls `check` on some boxes of each drawn formula, with the teams in the box and a point among them. */
function forBoxes(count, check) {
  const random = new Random(1);
  return forProblems([4, 6], count, (instance, { teams, rewards }) => {
    const { reading } = rewardFunction(instance);
    const enclosure = reading && new Enclosure(reading.program);
    for (let round = 0; enclosure && round < 6; round++) {
      const open = random.below(teams.length);
      const sure = random.below(teams.length) & ~open;
      const box = enclosure.boxOf(teams[sure], teams[open]);
      const point = box.low.map((low, k) => low + random.next() * (box.high[k] - low));
      const inside = [...teams.keys()]
        .filter((mask) => (mask & ~open) === sure)
        .map((mask) => ({
          team: teams[mask],
          reward: rewards[mask],
          totals: enclosure.boxOf(teams[mask]).high,
          marginalOf: (agent) => subtract(rewards[mask | (1 << agent)], rewards[mask & ~(1 << agent)]),
        }));
      enclosure.setBox(box);
      check({ instance, reading, enclosure, box, point, inside });
    }
  });
}

const [lowest, highest] = [({ x, radius }) => x - 10 * radius, ({ x, radius }) => x + 10 * radius];

/** A plane's height, raised by what rounding may do to the totals. */
const heightAt = (totals, height, slopes) =>
  totals.reduce((sum, total, k) => sum + slopes[k] * total + 1e-13 * Math.abs(slopes[k] * total), height);

test("a box encloses each team's reward, and what any agent adds to it", () =>
  forBoxes(200, ({ instance, enclosure, inside }) => {
    for (const { team, reward, marginalOf } of inside) {
      expect(enclosure.low <= highest(reward) && enclosure.high >= lowest(reward)).toBe(true);
      for (const agent of instance.agents.keys()) {
        const holds = () =>
          enclosure.stepLow <= highest(marginalOf(agent)) && enclosure.stepHigh >= lowest(marginalOf(agent));
        enclosure.step(agent, !team.includes(agent));
        expect(holds()).toBe(true);
        if (!team.includes(agent)) continue;
        const { sums, weights } = enclosure.routeOf(agent);
        const amounts = weights.flatMap((weight) => [
          weight - 1e-14 * Math.abs(weight),
          weight + 1e-14 * Math.abs(weight),
        ]);
        enclosure.change(
          sums,
          amounts.map((amount, k) => (enclosure.program.layout.sums[sums[k >> 1]].isWhole ? weights[k >> 1] : amount)),
          2,
        );
        expect(holds()).toBe(true);
      }
    }
  }));

test('a plane lies above every team in its box', () =>
  forBoxes(200, ({ reading, enclosure, point, inside }) => {
    const envelope = new Envelope(reading.program);
    envelope.point.set(point);
    if (envelope.planeAt(enclosure.ranges) === Infinity) return;
    for (const { reward, totals } of inside)
      expect(heightAt(totals, envelope.height, envelope.slopes)).toBeGreaterThanOrEqual(lowest(reward));
  }));

test('so does a plane above the reward and a multiple of the marginals', () =>
  forBoxes(100, ({ reading, box, point, inside }) => {
    const surrogate = new Surrogate(reading);
    const weight = surrogate.mostMarginals < Infinity ? 0.7 : 0;
    surrogate.enclosure.setBox(box);
    surrogate.prepare(weight, box);
    surrogate.planeAt(point);
    for (const { team, reward, totals, marginalOf } of inside) {
      const marginals = team.reduce((sum, member) => sum + Math.max(0, lowest(marginalOf(member))), 0);
      const height = heightAt(totals, surrogate.height, surrogate.slopes);
      expect(height < lowest(reward) + weight * marginals - 1e-14 * marginals).toBe(false);
    }
  }));

test("a plane under a member's share lies under it in every team of its box", () =>
  forBoxes(200, ({ instance, enclosure, box, point, inside }) => {
    const search = new Search(instance, new Clock());
    const planes = new SharePlanes(search, enclosure);
    for (const [agent, cost] of search.costs.entries()) {
      const shares = new Float64Array(search.costs.length);
      planes.clear();
      planes.fit(agent, box, point, shares);
      for (const { team, totals, marginalOf } of inside) {
        const least = lowest(marginalOf(agent));
        const floor = -heightAt(
          totals,
          -shares[agent] - planes.start,
          planes.slopes.map((slope) => -slope),
        );
        if (team.includes(agent) && least > 0) expect(floor).toBeLessThanOrEqual((SLACK * cost) / least);
      }
    }
  }));

test('totals of any sizes narrow each other without losing a team', async () => {
  const weights = fc.array(fc.constantFrom(0, 0, 1, 2, 7, 999999, 7e15, 1e-12, 1e30, 0.1, -3), {
    minLength: 5,
    maxLength: 5,
  });
  const part = fc.integer({ min: 0, max: 1000 }).map((k) => k / 1000);
  const property = (sums, mask, widths) => {
    const totals = [...sums, [1, 1, 1, 1, 1]].map((each) => ({
      weights: Float64Array.from(each),
      isWhole: each.every((weight) => Number.isInteger(weight) && weight < 1e9),
    }));
    const reached = totals.map(({ weights }) =>
      weights.reduce((sum, weight, k) => sum + ((mask >> k) & 1) * weight, 0),
    );
    const [low, high] = [-1, 1].map((side) =>
      Float64Array.from(reached, (total, k) => {
        const end = total + side * widths[2 * k + (side + 1) / 2] * (Math.abs(total) + 3);
        return totals[k].isWhole ? Math.round(end) : end + side * 1e-14 * (Math.abs(total) + 9);
      }),
    );
    const cell = { members: [], undecided: Int32Array.of(0, 1, 2, 3, 4), low, high };
    expect(new Narrowing(totals).narrow(cell)).toBe(true);
    for (const [k, total] of reached.entries())
      expect(Math.max(low[k] - total, total - high[k])).toBeLessThanOrEqual(1e-14 * (Math.abs(total) + 9));
  };
  const drawn = [
    fc.array(weights, { minLength: 1, maxLength: 3 }),
    fc.nat(31),
    fc.array(part, { minLength: 8, maxLength: 8 }),
  ];
  await fc.assert(fc.property(...drawn, property), runs(20_000));
});

test("what the members add never sums to more than the formula's elasticity allows", async () => {
  let bounded = 0;
  await forProblems([4, 6], 400, (instance, { teams, rewards }) => {
    const { reading } = rewardFunction(instance);
    if (!reading) return;
    const enclosure = new Enclosure(reading.program);
    enclosure.setBox(enclosure.boxOf([], reading.layout.places.keys()));
    const { factor, rest } = new Elasticities(reading.rules, enclosure).ofPart({
      coefficient: 1,
      shape: reading.shape,
    });
    bounded += Number(rest < Infinity);
    for (const [mask, team] of teams.entries()) {
      const marginals = team.map((agent) => subtract(rewards[mask], rewards[mask ^ (1 << agent)]));
      const total = marginals.reduce((sum, { x, radius }) => sum + Math.max(0, x - 10 * radius), 0);
      const most = factor * (rewards[mask].x + 10 * rewards[mask].radius);
      expect(most + rest + 1e-13 * most).toBeGreaterThanOrEqual(total);
    }
  });
  expect(bounded).toBeGreaterThan(150);
});

test("the secants of several sums together enclose a member's marginal", async () => {
  let bounded = 0;
  await forProblems([4, 6], 300, (instance, { teams, rewards }) => {
    const { reading } = rewardFunction(instance);
    const enclosure = reading && new Enclosure(reading.program);
    for (const [mask, team] of enclosure ? teams.entries() : []) {
      enclosure.setBox(enclosure.boxOf(team));
      for (const agent of team) {
        const { sums, weights } = enclosure.routeOf(agent);
        const reach = weights.flatMap((weight) => [Math.min(0, weight * SLACK), Math.max(0, weight * SLACK)]);
        let [least, most, size] = [0, 0, 0];
        for (const [k, weight] of weights.entries()) {
          enclosure.secant(sums, reach, sums[k]);
          const ends = [enclosure.stepLow * weight, enclosure.stepHigh * weight];
          least += Math.min(...ends);
          most += Math.max(...ends);
          size += Math.max(...ends.map(Math.abs));
        }
        if (!(size < Infinity)) continue;
        bounded += Number(sums.length > 1);
        const { x, radius } = subtract(rewards[mask], rewards[mask ^ (1 << agent)]);
        expect(Math.max(least - x, x - most)).toBeLessThanOrEqual(10 * radius + 1e-13 * size);
      }
    }
  });
  expect(bounded).toBeGreaterThan(1000);
});
