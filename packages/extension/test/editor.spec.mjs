import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { FIRM } from './firm.mjs';
import { Workbench } from './workbench.mjs';

const FILES = {
  'firm.contract': FIRM,
  'totals.csv': 'agent,cost,value,note\nana,1,10,new\nben,3,6,\nAll,4,16,\n',
  'totals.contract': 'instance Totals {\n  agents from "totals.csv"\n  reward additive from "totals.csv"\n}\n',
  'hard.contract': readFileSync('packages/language/test/hard.contract', 'utf8'),
  'messy.contract':
    'instance Messy{agent   ana cost 1\r\n  agent ben cost 1/2 // cheap\r\nreward additive{ana:10,ben:6}}\r\n',
  'odd-names.contract':
    'instance Odd {\n  agent "<b>x</b>" cost 1\n  agent "=cmd" cost 2\n  reward additive { "<b>x</b>": 20, "=cmd": 30 }\n}\n',
};

describe('the packaged extension in VS Code', () => {
  let code;
  before(async () => {
    code = await Workbench.start(FILES, { 'contract.timeLimit': 600, 'files.simpleDialog.enable': true });
  });
  after(() => code?.end());
  afterEach(async function () {
    if (this.currentTest.state === 'failed')
      await code.page.screenshot({ path: `.cache/failed/${this.currentTest.title}.png` });
    await code.page.keyboard.press('Escape');
    await code.closeAll();
  });

  it('solves an XOS example, and drops the result when a weight turns negative', async () => {
    await code.open('product-team.contract');
    await code.click('Solve', 'Optimal');
    assert.match(await code.lens('Optimal').innerText(), /backend, analyst · utility 329\/4 = 82\.25/);
    await code.shows(/agent backend cost 5 ?α = 1\/12 · paid 8\.75/);
    await code.shows(/agent analyst cost 6 ?α = 2\/15 · paid 14/);

    await code.replace('backend: 60', 'backend: -60');
    await code.page.locator('.squiggly-error').waitFor();
    await code.lens('Optimal').waitFor({ state: 'hidden' });
    await code.lacks(/α =/);
  });

  it('shows the fractional cover when a subadditive table is claimed XOS', async () => {
    await code.open('classes.contract');
    await code.lens('subadditive · not XOS').waitFor();
    await code.replace('claim not xos', 'claim xos');
    await code.page.locator('.squiggly-error').waitFor();
    await code.until('the counterexample', async () => {
      await code.page.keyboard.press('F8');
      const message = await code.page.locator('.marker-widget .message').innerText({ timeout: 1000 });
      return /Not XOS: \{ana, ben, cleo\} is worth 2, but its fractional cover 1\/2 × .* only 3\/2/.test(message);
    });
  });

  it('stops a run and keeps the best so far, and ends a run on an edit', async () => {
    await code.open('hard.contract');
    await code.click('Solve', /Solving… \d/);
    await code.click(/^Stop$/, 'Stopped, not proved');
    await code.shows(/\d+ of 900 in/);
    await code.click('Search longer', 'Solving…');
    await code.replace('n = 900', 'n = 901');
    await code.lens(/^Solve$/).waitFor();
    await code.lacks(/of 90\d in/);
  });

  it('applies a quick fix, and solves again as the user types', async () => {
    await code.open('studio.contract');
    await code.click('Solve', '196/15');
    await code.replace('ben: 6', 'bne: 8');
    await code.page.locator('.squiggly-error').waitFor();
    await code.select('bne');
    await code.until('the quick fix', async () => {
      await code.page.keyboard.press('ControlOrMeta+.');
      await code.page.locator('.action-widget', { hasText: 'Change to ben' }).waitFor({ timeout: 2000 });
      return true;
    });
    await code.page.keyboard.press('Enter');
    await code.shows(/agent ben cost 1\/2 ?α = 1\/16/);
  });

  it('renames an agent everywhere', async () => {
    await code.open('studio.contract');
    await code.lens('Solve').waitFor();
    await code.select('ana');
    await code.page.keyboard.press('F2');
    await code.page.locator('.rename-box input').fill('Ana María');
    await code.page.keyboard.press('Enter');
    await code.shows(/agent "Ana María" cost.*\{ "Ana María": 10.*solo = \{ "Ana María" \}/s);
  });

  it('formats a CRLF file, and puts its hints in place', async () => {
    await code.open('messy.contract');
    await code.lens('Solve').waitFor();
    await code.command('Format Document');
    await code.shows(
      /^instance Messy \{\n {2}agent ana cost 1\n {2}agent ben cost 1\/2 \/\/ cheap\n {2}reward additive \{ ana: 10, ben: 6 \}\n\}/,
    );
    await code.click('Solve', 'Optimal');
    await code.shows(/cost 1\/2 ?α = 1\/12 · paid 1\.33 \/\/ cheap/);
  });

  it('shows results in the panel, which sorts, jumps to the source, exports and follows edits', async () => {
    const violations = [];
    code.page.on(
      'console',
      (message) =>
        /Content Security Policy/.test(message.text()) &&
        /panel\.js/.test(message.location().url) &&
        violations.push(message.text()),
    );
    await code.open('odd-names.contract');
    await code.click('Solve', 'Optimal');
    await code.details();
    const { panel } = code;
    const names = () => panel.locator('#agents button.link').allInnerTexts();
    assert.deepEqual(await names(), ['<b>x</b>', '=cmd']);
    assert.equal(await panel.locator('#split svg rect').count(), 3);
    await panel.locator('#sort-cost').press('Enter');
    assert.deepEqual(await names(), ['=cmd', '<b>x</b>']);

    await panel.locator('#run-compare').click();
    await panel.locator('#algorithms td', { hasText: 'FPTAS' }).waitFor();

    await code.exports('csv', 'Odd.csv', "\n'=cmd,2,30,");

    await panel.locator('#agent-0').click();
    await code.page.locator('.statusbar', { hasText: 'Ln 3' }).waitFor();
    await code.replace('cost 2', 'cost -2');
    await panel.locator('[role=status]', { hasText: 'has errors' }).waitFor();
    assert.equal(await panel.locator('svg').count(), 0);
    assert.deepEqual(violations, []);
  });

  it('saves each export of the panel as a file', async () => {
    const { panel } = code;
    await code.open('firm.contract');
    await code.click('Solve', 'Optimal');
    await code.details();
    await panel.locator('#run-explain').click();
    await panel.locator('#export-report').waitFor();
    for (const [format, name, part] of [
      ['latex', 'Firm.tex', 'lualatex'],
      ['json', 'Firm.json', '"alternatives"'],
      ['split', 'Firm-split.svg', '</svg>'],
      ['variants-csv', 'Firm-variants.csv', 'Lean,Firm,'],
      ['report', 'Firm-report.html', 'The model: firm.contract'],
    ])
      await code.exports(format, name, part);
  });

  it('shows the equilibria of an offer, and sweeps a parameter into the panel', async () => {
    await code.open('technologies.contract');
    await code.shows(/2 pure equilibria · best: ana, ben/);
    await code.click('Solve', 'worse equilibrium');
    await code.until('the range prompt', async () => {
      await code.lens(/^Sweep$/).click({ timeout: 2000 });
      await code.page.locator('.quick-input-box input').fill('1..20', { timeout: 2000 });
      return true;
    });
    await code.page.keyboard.press('Enter');
    await code.lens('the team changes at 6').waitFor();
    await code.panel.locator('#sweep td', { hasText: 'nobody → ana, ben' }).waitFor();
    await code.panel.locator('#baselines td', { hasText: 'first best' }).waitFor();
  });

  it('starts a newcomer with an untitled instance or an example', async () => {
    await code.command('Contract: New Instance');
    await code.click('Solve', 'Optimal: ana, ben');
    await code.closeAll();
    await code.command('Contract: Open Example');
    await code.page.locator('.quick-input-title', { hasText: 'Open Example' }).waitFor();
    await code.page.keyboard.type('health');
    await code.page.locator('.quick-input-list .focused', { hasText: 'Health outreach' }).waitFor();
    await code.page.keyboard.press('Enter');
    await code.click('Solve', 'Optimal: Clinic North');
  });

  it('says what it read from a data file, and warns beside the result', async () => {
    await code.open('totals.contract');
    await code.lens('Read 3 rows of totals.csv').waitFor();
    await code.click('Solve', '1 input warning');
    await code.details();
    await code.panel.locator('#provenance', { hasText: /"All" looks like the sum.*ignored note/s }).waitFor();
  });

  it('has a server again after a restart that the old one was too busy for', async () => {
    await code.open('studio.contract');
    await code.lens('Solve').waitFor();
    await code.replace('cost 1', 'cost sum(i / (i + 1) - i / (i + 1) for i in 1..6000000)');
    await code.command('Contract: Restart Language Server');
    await code.replace('6000000', '2');
    await code.click('Solve', 'Optimal');
  });

  it('ticks each step of the walkthrough when it is done as told', async () => {
    await code.command('Welcome: Open Walkthrough');
    await code.page.locator('.quick-input-list .monaco-list-row', { hasText: 'Contract Lab' }).first().click();
    await code.page.locator('.getting-started-step').first().waitFor();
    await code.command('View: Keep Editor');
    await code.open('classes.contract');
    await code.click('Solve', 'Optimal');
    await code.details();
    await code.replace('claim not xos', 'claim xos');
    await code.page.locator('.squiggly-error').waitFor();
    await code.command('Contract: New Instance');
    await code.shows(/instance Project/);
    await code.page.locator('.tab', { hasText: /Welcome|Walkthrough/ }).click();
    await code.until(
      'four ticks',
      async () => (await code.page.locator('.getting-started-step .complete').count()) === 4,
    );
  });

  it('solves a variant from a workbook, and shows what its hiring rules cost', async () => {
    await code.open('lab/lab.contract');
    await code.select('instance Lean');
    await code.lens('Solve').waitFor();
    await code.command('Contract: Solve Instance');
    await code.lens('Optimal: ana, cleo, dev, eli, zoe').waitFor();
    await code.shows(/hire at most 5 ?5 hired/);
    await code.details();
    await code.panel.locator('#baselines', { hasText: 'against no hiring rules' }).waitFor();
  });

  it("draws one agent's critical values", async () => {
    await code.open('actions/one-agent.contract');
    await code.click('Solve', 'Optimal');
    await code.shows(/holds in \[1\/3, 1\/2\]/);
    await code.details();
    await code.panel.locator('#critical svg', { hasText: '{rebuild}' }).waitFor();
  });

  it('finds a counterexample, and writes the witness as a variant', async () => {
    await code.open('search/prefix.contract');
    await code.click(/^Search$/, 'counterexample');
    await code.lens('Write the witness').click();
    await code.shows(/extends Ranked/);
  });

  it('solves from the command palette', async () => {
    await code.open('influencer-campaign.contract');
    await code.lens('Solve').waitFor();
    await code.command('Contract: Solve Instance');
    await code.lens('gamer, chef, runner').waitFor();
  });
});
