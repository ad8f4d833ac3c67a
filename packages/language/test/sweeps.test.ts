import { createInstance, priceTeam, solve } from '@contract-lab/solver';
import { real, showReal } from '@contract-lab/solver/numbers';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { definitions, runs, varied } from '../../solver/test/arbitraries.js';
import { fraction } from '../../solver/test/reference.js';
import { gridOf } from '../src/runs/sweep/range.js';
import { sweep } from '../src/runs/sweep/sweep.js';
import { contract } from './command.js';
import { inInstance } from './support.js';

const args = ['sweep', '-', '--param', 'v=1..4', '--time-limit', '0.001'];
const input = inInstance(`param v = 1
  agent a[i] cost v * (0.2 + random(1, i)) / 10 for i in 0..199
  reward coverage {
    element e[j] weight 1 + 9 * random(2, j) for j in 0..199
    a[i] covers { e[25 * k + floor(25 * random(3, i, k))] for k in 0..7 } for i in 0..199
  }`);

test('a sweep reports no change between teams that are not proved', () => {
  const [{ points, transitions, unlocated }] = contract([...args, '--json'], { input }).json.results;
  expect(points.map(({ status }) => status)).toEqual(Array(4).fill('feasible'));
  expect({ transitions, unlocated }).toEqual({ transitions: [], unlocated: [{ low: 1, high: 4 }] });
  expect(contract(args, { input }).stdout).toMatch(/^Test {2}the best team is not proved from 1 to 4\n/);
});

test('the changes of a sweep form a chain of teams, each optimal on its side', async () => {
  let changes = 0;
  const property = (definition, budget) => {
    const at = (v) =>
      createInstance({
        ...definition,
        budget,
        costs: Object.fromEntries(
          Object.entries(definition.costs).map(([agent, cost]) => [agent, fraction(cost).mul(v).toFraction()]),
        ),
      });
    const { points, transitions, unlocated } = sweep({
      grid: gridOf('1..9', '8'),
      timeLimit: 100,
      elaborate: (v) => at(showReal(real.divide(v, 3))),
      shouldStop: () => false,
      report() {},
    });
    expect(unlocated).toEqual([]);
    const [first, last] = points.map(({ team }) => team.map(({ agent }) => agent));
    expect([first, ...transitions.map(({ to }) => to)]).toEqual([...transitions.map(({ from }) => from), last]);
    for (const { at: place, from, to } of transitions) {
      changes++;
      for (const [team, v] of [
        [from, place * (1 - 2e-7)],
        [to, place * (1 + 2e-7)],
      ]) {
        const instance = at((v / 3).toFixed(12));
        expect(priceTeam(instance, team).value).toBeCloseTo(solve(instance).value, 3);
      }
    }
  };
  const drawn = fc.oneof(definitions('additive', varied, 6), definitions('table', varied, 4));
  await fc.assert(fc.property(drawn, fc.constantFrom(undefined, '1/4'), property), runs(40));
  expect(changes).toBeGreaterThan(20);
});

test('a long range of whole numbers gets a default step', () => {
  const { values } = gridOf('200000..500000');
  expect([values.length, values[1], values.at(-1)]).toEqual([21, '215000', '500000']);
  expect(gridOf('1..10000').values).toHaveLength(10_000);
});
