// Each number is read from the text that is shown, and put back into the model.

import { explain, findEquilibria, hasTeam, priceTeam, solve } from '@contract-lab/solver';
import { clearOf, fullText, parseReal, real, rounded, showReal } from '@contract-lab/solver/numbers';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../solver/test/arbitraries.js';
import { intervalText, neededText, shareText } from '../src/base/shares.js';
import { teamCsv } from '../src/export/tables.js';
import { decisionText } from '../src/presentation/decision.js';
import { shirkersText } from '../src/presentation/equilibria.js';
import { explanationTables } from '../src/presentation/explanation.js';
import { teamPriceText } from '../src/presentation/results.js';
import { changeText, transitionPlace } from '../src/presentation/sweep.js';
import { entryText } from '../src/presentation/thresholds.js';
import { gridOf } from '../src/runs/sweep/range.js';
import { sweep } from '../src/runs/sweep/sweep.js';
import { inInstance, meaningOf } from './support.js';

const RULES = [
  'hire at most 2',
  'hire at least 2',
  'pay at least 3%',
  'pay at most 10%',
  'pay in steps of 5%',
  'pay equal',
  'budget 20%',
  'margin 25%',
  'maximize welfare',
  'maximize reward',
  'guarantee',
];
const REWARDS = ['sum(i in S: #)', 'min(200, sum(i in S: #))', 'sum(i in S: #) * size(S)', 'sum(i in S: #) * sqrt(2)'];

/** Round numbers, which tie. */
const models = fc.record({
  costs: fc.array(fc.constantFrom(0, 1, 2, 4, 5, 8, 10, 20), { minLength: 2, maxLength: 4 }),
  values: fc.array(fc.constantFrom(0, 50, 60, 100, 100), { minLength: 4, maxLength: 4 }),
  scale: fc.constantFrom('1', '1', '100000', '0.001'),
  reward: fc.constantFrom(...REWARDS),
  rules: fc
    .subarray(RULES, { maxLength: 2 })
    .filter((rules) => !rules.every((rule) => /max/.test(rule)) || rules.length < 2),
});

function instanceOf({ costs, values, scale, reward, rules }, changed = {}) {
  const agents = costs.map((cost, k) => `agent a${k} cost ${changed[`a${k}`] ?? `${cost} * ${scale}`}`);
  const total = costs.map((_, k) => `(if a${k} in S then ${values[k]} else 0)`).join(' + ');
  const formula = `reward formula(S) = ${scale} * ${reward.replace('sum(i in S: #)', `(${total})`)}`;
  return meaningOf(inInstance([...agents, formula, ...rules].join('\n'))).instance;
}

const namesOf = ({ team }) => team.map(({ agent }) => agent);
const number = (text) => real.toNumber(parseReal(text));

test('an outsider is in at the cost that is shown, and out at no cost where it says never', async () => {
  const seen = { entries: 0, never: 0 };
  const property = (model) => {
    const explanation = explain(instanceOf(model));
    if (!hasTeam(explanation)) return;
    for (const [agent, ...cells] of explanationTables(explanation).find(({ id }) => id === 'outsiders')?.rows ?? []) {
      const shown = cells[3].replace('*', '');
      const after = solve(instanceOf(model, { [agent]: shown === 'never' ? 0 : shown }));
      seen[shown === 'never' ? 'never' : 'entries']++;
      if (shown === 'never') expect(after.value).toBeLessThanOrEqual(explanation.value * (1 + 1e-9));
      else expect(namesOf(after)).toContain(agent);
      const hinted = /cost were (.*)/.exec(entryText(explanation.agents.find((each) => each.agent === agent)) ?? '');
      if (hinted) expect(hinted[1]).toBe(shown);
    }
  };
  await fc.assert(fc.property(models, property), runs(150));
  expect(Math.min(seen.entries, seen.never)).toBeGreaterThan(20);
});

test('no team beats the best at either end of a proved range', async () => {
  let ends = 0;
  const property = (model) => {
    const explanation = explain(instanceOf(model));
    if (!hasTeam(explanation)) return;
    for (const [agent, ...cells] of explanationTables(explanation).find(({ id }) => id === 'members')?.rows ?? []) {
      if (cells[3].endsWith('*')) continue;
      for (const end of cells[3].split(' to ').filter((end) => end !== 'above 0')) {
        const moved = instanceOf(model, { [agent]: end });
        const kept = priceTeam(moved, namesOf(explanation));
        expect(kept.withinBudget, `${agent} at ${end}`).toBe(true);
        expect(kept.value * (1 + 1e-9), `${agent} at ${end}`).toBeGreaterThanOrEqual(solve(moved).value);
        ends++;
      }
    }
  };
  await fc.assert(fc.property(models, property), runs(150));
  expect(ends).toBeGreaterThan(200);
});

test('the shares that are shown hold the team, and their total is a budget that allows it', async () => {
  const property = (model) => {
    const instance = instanceOf(model);
    const solution = solve(instance);
    if (!hasTeam(solution) || solution.team.length === 0) return;
    const [, total] = /(\S+%) of the reward/.exec(decisionText(solution, 4, []));
    for (const form of ['shortest', 'percent'] as const) {
      const shares = Object.fromEntries(solution.team.map((member) => [member.agent, shareText(member, form)]));
      if (solution.team.length === 1) shares[solution.team[0].agent] = total;
      if (Object.values(shares).every((share) => number(share) <= 1))
        expect(findEquilibria(instance, shares).shirkers).toEqual([]);
      for (const member of solution.team)
        expect(number(neededText(member, form))).toBeLessThanOrEqual(number(shareText(member, form)));
    }
    const priceWithin = (budget) => priceTeam({ ...instance, budget: showReal(parseReal(budget)) }, namesOf(solution));
    expect(priceWithin(total).withinBudget).toBe(true);
    const asked = /needs (\S+%)/.exec(teamPriceText(priceWithin('0')));
    if (solution.share > 0) expect(priceWithin(asked[1]).withinBudget).toBe(true);
  };
  await fc.assert(fc.property(models, property), runs(150));
});

test('the shares in the CSV hold the team, and a shirker works at the share that they are said to need', async () => {
  let needs = 0;
  const property = (model) => {
    const instance = instanceOf(model);
    const solution = solve(instance);
    if (!hasTeam(solution) || solution.team.length === 0) return;
    const rows = teamCsv(solution).trim().split('\n').slice(1);
    const shares = Object.fromEntries(rows.map((row) => row.split(',')).map((cells) => [cells[0], cells[3]]));
    if (Object.values(shares).some((share) => number(share) > 1)) return;
    expect(findEquilibria(instance, shares).shirkers).toEqual([]);
    const stingy = Object.fromEntries(namesOf(solution).map((name) => [name, '0.1%']));
    const text = shirkersText({ ...findEquilibria(instance, stingy), total: 0 }, 'agent');
    for (const [, agent, needed] of text.matchAll(/(a\d) would shirk \([^)]* needs ([^)]+)\)/g)) {
      if (number(needed) > 1) continue;
      const { shirkers } = findEquilibria(instance, { ...stingy, [agent]: needed });
      expect(
        shirkers.map((each) => each.agent),
        text,
      ).not.toContain(agent);
      needs++;
    }
  };
  await fc.assert(fc.property(models, property), runs(100));
  expect(needs).toBeGreaterThan(20);
});

/** The same, with the first two agents as the effort levels of one. */
function levelsOf({ costs, values, scale, reward }, changed = {}) {
  const cost = (k) => `a${k} cost ${changed[`a${k}`] ?? `${costs[k]} * ${scale}`}`;
  const others = costs.slice(2).map((_, k) => `agent ${cost(k + 2)}`);
  const total = costs.map((_, k) => `(if a${k} in S then ${values[k] + 7 * k} else 0)`).join(' + ');
  const formula = `reward formula(S) = ${scale} * ${reward.replace('sum(i in S: #)', `(${total})`)}`;
  const levels = `agent ana one of { action ${cost(0)} action ${cost(1)} }`;
  return meaningOf(inInstance([levels, ...others, formula].join('\n'))).instance;
}
const actionsOf = ({ team }) => team.flatMap(({ actions }) => actions).sort();

test('an effort level holds at both ends of its interval, and is taken at the cost that is shown', async () => {
  const seen = { ends: 0, entries: 0 };
  const property = (model) => {
    const instance = levelsOf(model);
    const explanation = explain(instance);
    if (!hasTeam(explanation)) return;
    const shares = Object.fromEntries(explanation.team.map((member) => [member.agent, shareText(member)]));
    for (const member of explanation.team)
      for (const end of intervalText(member).slice(1, -1).split(', ')) {
        if (end === '∞' || number(end) > 1) continue;
        const { equilibria } = findEquilibria(instance, { ...shares, [member.agent]: end });
        expect(
          equilibria.map(({ team }) => team.toSorted()),
          end,
        ).toContainEqual(actionsOf(explanation));
        seen.ends++;
      }
    for (const [action, ...cells] of explanationTables(explanation).find(({ id }) => id === 'outsiders')?.rows ?? []) {
      const shown = cells[3].replace('*', '');
      if (shown === 'never') continue;
      expect(actionsOf(solve(levelsOf(model, { [action]: shown }))), `${action} at ${shown}`).toContain(action);
      seen.entries++;
    }
  };
  await fc.assert(fc.property(models, property), runs(100));
  expect(Math.min(seen.ends, seen.entries)).toBeGreaterThan(10);
});

test('a sweep has the new team at the value that it names', async () => {
  let changes = 0;
  const property = (model) => {
    const at = (cost) => instanceOf(model, { a0: `${cost} * ${model.scale}` });
    const { transitions } = sweep({
      grid: gridOf('1..41', '20'),
      timeLimit: 100,
      elaborate: (cost) => at(fullText(cost)),
      shouldStop: () => false,
      report() {},
    });
    for (const change of transitions) {
      const line = `${transitionPlace(change)}: ${changeText(change, 'agent')}`;
      const [, shown] = /from (\S+) on$/.exec(line) ?? /(\S+):/.exec(line);
      const after = solve(at(shown));
      const old = priceTeam(at(shown), change.from);
      if (change.noTeam === 'to') expect(after.status).toBe('infeasible');
      else expect(priceTeam(at(shown), change.to).value, line).toBeCloseTo(after.value, 6);
      if (old.withinBudget && old.value !== priceTeam(at(shown), change.to).value)
        expect(namesOf(after), line).not.toEqual(change.from);
      changes++;
    }
  };
  await fc.assert(fc.property(models, property), runs(40));
  expect(changes).toBeGreaterThan(10);
});

test('a number is rounded clear of a tie, and never past its limit', () => {
  expect([clearOf(8, 0, 3), clearOf(8, 9, 3), clearOf(8, 8.001, 3), clearOf(8, 8, 3)]).toEqual([7.99, 8.01, 8.001, 8]);
  expect([clearOf(2e6, 0, 3), clearOf(-8, Infinity, 3)]).toEqual([1999999, -7.99]);
  expect([rounded(1 / 12, '1/12', 4), rounded(-1 / 12, '-1/12', 4)]).toEqual([0.08334, -0.08333]);
});
