import assert from 'node:assert/strict';
import { Workbench } from './workbench.mjs';

describe('the packaged extension in VS Code', () => {
  let code;
  before(async () => {
    code = await Workbench.start();
  });
  after(() => code?.end());
  afterEach(async function () {
    if (this.currentTest.state === 'failed')
      await code.page.screenshot({ path: `.cache/failed/${this.currentTest.title}.png` });
    await code.page.keyboard.press('Escape');
    await code.command('View: Revert and Close Editor');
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
    await code.page.keyboard.press('F8');
    const message = await code.page.locator('.marker-widget .message').innerText();
    assert.match(message, /Not XOS: \{ana, ben, cleo\} is worth 2, but its fractional cover 1\/2 × .* only 3\/2/);
  });

  it('solves from the command palette', async () => {
    await code.open('influencer-campaign.contract');
    await code.lens('Solve').waitFor();
    await code.command('Contract: Solve Instance');
    await code.lens('gamer, chef, runner').waitFor();
  });
});
