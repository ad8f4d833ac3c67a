import { globSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { createInstance, findEquilibria, solve } from '@contract-lab/solver';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../solver/test/arbitraries.js';
import { fraction } from '../../solver/test/reference.js';
import { shareText } from '../src/base/shares.js';
import { teamLatex } from '../src/export/latex.js';
import { teamCsv } from '../src/export/tables.js';
import { contract } from './command.js';
import { connect, eventually } from './lsp-client.js';
import { analyseText, inFolder, inInstance, meaningOf, problemsOf, solveText } from './support.js';

const STUDIO = 'agent ana cost 1 agent ben cost 1/2 agent cleo cost 1.5 reward additive { ana: 10, ben: 6, cleo: 4 }';
const AND = 'agent a cost 1 agent b cost 1\nreward formula(S) = 24 * 3^size(S) / 16\nclaim not normalized';
const amountOf = (text) => (text.endsWith('%') ? fraction(text.slice(0, -1)).div(100) : fraction(text));

test.each([
  ['margin 10%', '958/75'],
  ['pay in steps of 1%', '324/25'],
  ['param m = 1/10 margin m pay in steps of 1%', '316/25'],
  ['pay at most 9%', '11/2'],
  ['pay at least 9% pay equal guarantee', '64/5'],
])('the studio with %s keeps %s', (items, utilityExact) => {
  expect(solveText(inInstance(`${STUDIO} ${items}`)).utilityExact).toBe(utilityExact);
});

test('a variant replaces only the rule of the same kind, and the new words are still names', () => {
  const text = `instance A { ${STUDIO} param margin = 1 param steps = 1% pay in steps of steps pay at most 9% team guarantee = {} }
    instance B extends A { pay at most 50% margin margin / 10 }`;
  expect(solve(analyseText(text).instances[1].meaning.instance).utilityExact).toBe('316/25');
});

test.each([
  ['pay in steps of 0', 'out-of-range', '0'],
  ['margin -1', 'negative', '-1'],
  ['pay at least 5% pay at most 4%', 'out-of-range', '4%'],
  ['pay at most 150%', 'out-of-range', '150%'],
  ['margin 1% margin 2%', 'duplicate', 'margin'],
  ['agent x { action y cost 1 action z cost 1 } guarantee', 'unsupported-combination', 'guarantee'],
  ['offer o { ana: 60%, ben: 50% }', 'over-offered', 'o'],
])('%s is told of at its place', (items, code, marked) => {
  expect(problemsOf(inInstance(`${STUDIO} ${items}`))).toContainEqual(expect.objectContaining({ code, marked }));
});

test('a share is never shown below itself, or above its interval', () => {
  const whole = fc.integer({ min: 1, max: 1e9 });
  const property = (top, more, power, room) => {
    const share = fraction(top)
      .div(top + more)
      .div(10 ** power);
    const [alpha, most] = [share.valueOf(), share.mul(1 + 10 ** -room)];
    for (const alphaExact of [share.toFraction(), null]) {
      const shown = amountOf(shareText({ alpha, alphaExact, alphaMax: most.valueOf() }));
      expect([shown.gte(share), shown.lte(most), shown.lte(share.mul(1.002))]).toEqual([true, true, true]);
    }
  };
  return fc.assert(fc.property(whole, whole, fc.nat(12), fc.nat(7), property), runs(300));
});

test('no export rounds a share down', () => {
  const solution = solve(
    createInstance({ costs: { a: '1.000001' }, reward: { kind: 'additive', values: { a: '3.0000001' } } }),
  );
  const [{ alphaExact }] = solution.team;
  expect(fraction(teamCsv(solution).split('\n')[1].split(',')[3]).gte(alphaExact)).toBe(true);
  expect(teamLatex(solution)).toContain('$33.34\\%$');
});

test.each(globSync('examples/**/*.contract'))(
  'the shares that the terminal shows for %s hold their teams',
  async (path) => {
    const text = readFileSync(path, 'utf8');
    const { instances } = analyseText(text, await inFolder(dirname(path), text));
    const blocks = contract(['solve', path]).stdout.split(/\n\n(?! )/);
    for (const [k, { meaning }] of instances.entries()) {
      const rows = blocks[k].split('\n').map((line) => line.trim().split(/ {2,}/));
      const header = rows.findIndex(([first]) => first === 'agent');
      const size = Number(/(\d+) of [\d,]+ agents? work/.exec(blocks[k])[1]);
      const members = size > 0 ? rows.slice(header + 1, header + 1 + size) : [];
      const shares = members.map((row) => [row[0], row[rows[header].indexOf('α')]]);
      const { scenarios, owners } = meaning.instance;
      // Where members may rest, the shares need not hold them all.
      if (scenarios?.allowsShirking) continue;
      const cases = scenarios?.list.map(({ costs, reward }) => ({
        ...meaning.instance,
        costs,
        reward,
        scenarios: undefined,
      })) ?? [meaning.instance];
      const found = cases.map((instance) => findEquilibria(instance, shares, { timeLimit: owners ? 5 : 0.05 }));
      const [{ equilibria }] = found;
      expect([shares.length, found.flatMap(({ shirkers }) => shirkers)]).toEqual([size, []]);
      const actions = members.flatMap((row) => row.at(-1).split(', '));
      if (meaning.instance.owners) expect(equilibria.map(({ team }) => team.toSorted())).toContainEqual(actions.sort());
    }
  },
);

test('an offer says who would shirk, and by how much they fall short', () => {
  const { shirkers } = findEquilibria(meaningOf(inInstance(STUDIO)).instance, { ana: '10%', ben: '8%' });
  expect(shirkers).toEqual([{ agent: 'ben', shortfall: 0.02, alphaNeeded: 1 / 12, alphaNeededExact: '1/12' }]);
});

test('the warning about a worse equilibrium has a quick fix, after which a hint says who starts', async () => {
  const client = await connect();
  const document = client.open(inInstance(AND));
  await document.click('Solve');
  await eventually(document.diagnostics).toContainEqual(expect.objectContaining({ code: 'worse-equilibrium' }));
  const [{ range }] = document.diagnostics();
  const [fix] = await document.request('codeAction', { range, context: { diagnostics: [] } });
  const [{ newText }] = Object.values((fix.edit ?? fix.arguments[0]).changes)[0];
  document.replace('not normalized', `not normalized${newText}`);
  await eventually(document.hints).toContainEqual(expect.stringMatching(/^[ab] → [ab]$/));
  expect(document.diagnostics()).toEqual([]);
});
