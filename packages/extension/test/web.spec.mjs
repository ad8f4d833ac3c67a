import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { Workbench } from './workbench.mjs';

describe('the same package in the web worker host', () => {
  let code;
  before(async () => {
    const settings = {
      'remote.extensionKind': { 'contract-lab.contract-lab-vscode': ['web'] },
      'contract.timeLimit': 600,
    };
    code = await Workbench.start(
      { 'hard.contract': readFileSync('packages/language/test/hard.contract', 'utf8') },
      settings,
    );
  });
  after(() => code?.end());
  afterEach(async function () {
    if (this.currentTest.state === 'failed')
      await code.page.screenshot({ path: `.cache/failed/${this.currentTest.title}.png` });
  });

  it('solves from a workbook and a CSV file, with the server in a browser worker', async () => {
    await code.open('lab/lab.contract');
    await code.click('Solve', 'Optimal');
    assert.match(await code.lens('Optimal').innerText(), /8 agents · utility ≈ 725\.24/);
    const { targetInfos } = await (await code.page.context().browser().newBrowserCDPSession()).send(
      'Target.getTargets',
    );
    assert.ok(
      targetInfos.some(({ type, title }) => type === 'worker' && title.includes('Contract Lab')),
      targetInfos.map(({ title }) => title).join(),
    );
    await code.details();
  });

  it('stops a long search and keeps its team', async () => {
    await code.closeAll();
    await code.open('hard.contract');
    await code.click('Solve', /Solving… \d/);
    await code.click('Stop', /Stopped, not proved: \d+ agents .* at most/);
  });

  it('opens a bundled example with its data', async () => {
    await code.closeAll();
    await code.command('Contract: Open Example');
    await code.page.locator('.quick-input-box input').fill('from a workbook');
    await code.page.locator('.quick-input-list .monaco-list-row', { hasText: 'from a workbook' }).first().click();
    await code.click('Solve', 'Optimal');
  });
});
