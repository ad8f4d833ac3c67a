import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { unzipSync } from 'fflate';
import { writeStorage } from '../../../compatibility/playground.mjs';
import { openSite } from './site.mjs';

const linkTo = (text) => `#code=${encodeURIComponent(text)}`;
const SMALL = 'instance Small {\n  param v = 10\n  agent ana cost 1\n  reward additive { ana: v }\n}\n';

describe('the playground on a static server', () => {
  let site;
  let tab;
  before(async () => {
    site = await openSite();
  });
  after(() => site?.close());
  afterEach(async function () {
    if (this.currentTest.state === 'failed')
      await tab.page.screenshot({ path: `.cache/failed/${this.currentTest.title}.png` });
    await tab.page.context().close();
    assert.deepEqual(tab.faults, []);
  });

  const visit = async (fragment) => {
    tab = await site.visit(fragment);
    return tab;
  };
  const lens = (title) => tab.page.locator('.codelens-decoration > *', { hasText: title }).first();
  const sees = (selector, text, where = tab.page) => where.locator(selector, { hasText: text }).first().waitFor();
  const press = (name) => tab.page.locator('body > header').getByRole('button', { name, exact: true }).click();
  const proved = (utility) => sees('dl', utility, tab.panel);
  async function typeAtEnd(text) {
    await tab.page.locator('.view-line').first().click();
    await tab.page.keyboard.press('Control+End');
    await tab.page.keyboard.insertText(text);
  }
  async function drop(name, content) {
    const dataTransfer = await tab.page.evaluateHandle(
      ([file, bytes]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([new Uint8Array(bytes)], file));
        return transfer;
      },
      [name, [...Buffer.from(content)]],
    );
    await tab.page.dispatchEvent('#editor', 'drop', { dataTransfer });
  }
  /** Presses Share, and returns the names of the files in the link. */
  async function shared(notice) {
    await press('Share');
    await sees('#notice', 'The link is copied.');
    assert.equal(await tab.page.locator('#notice').innerText(), `The link is copied. ${notice}`);
    const [, packed] = (await tab.page.evaluate(() => navigator.clipboard.readText())).split('#p1=');
    return JSON.parse(gunzipSync(Buffer.from(packed, 'base64url'))).data.map(([name]) => name);
  }

  it('opens on a solved example, within 2 MB', async () => {
    await visit();
    await proved('329/4');
    await lens('Optimal').waitFor();
    await sees('.view-line', /α.=.1\/12/);
    assert.ok(site.gzippedBytes() < 2e6, `${site.gzippedBytes()} bytes`);
    assert.ok(!site.served.has('highs.wasm'));
    assert.equal(await tab.page.evaluate(() => typeof SharedArrayBuffer), 'undefined');
  });

  it('shows a malformed XOS, and mends a name by a quick fix', async () => {
    const { page } = await visit(
      linkTo('instance A {\n  agent ana cost 1\n  reward xos { clause { ana: -3 } clause { anna: 9 } }\n}'),
    );
    await sees('#problems', 'cannot be negative');
    await page.locator('.squiggly-error').first().waitFor();
    await page.locator('#problems button', { hasText: 'no agent anna' }).click();
    await page.keyboard.press('Control+.');
    await sees('.action-widget', 'Change to ana');
    await page.keyboard.press('Enter');
    await page.locator('#problems button', { hasText: 'no agent anna' }).waitFor({ state: 'detached' });
  });

  it('stops a long search, and keeps its team and its bound', async () => {
    const { panel } = await visit(linkTo(readFileSync('packages/language/test/hard.contract', 'utf8')));
    await lens(/Solving… \d.*within/).waitFor();
    const seen = Number(/[\d.]+/.exec(await lens('Solving…').innerText())[0]);
    await press('Stop');
    await lens(/Stopped, not proved: \d+ agents .* within/).waitFor();
    await panel.locator('#agents').waitFor();
    assert.ok(Number(/([\d.]+) · within/.exec(await lens('Stopped').innerText())[1]) >= seen);
  });

  it('decides an XOS claim with HiGHS', async () => {
    const formula = 'if size(S) == 0 then 0 else if size(S) < 3 then 1 else 2';
    await visit(
      linkTo(`instance A {\n  agent a[i] cost 1/10 for i in 1..3\n  reward formula(S) = ${formula}\n  claim xos\n}`),
    );
    await sees('#problems', 'Not XOS');
    assert.ok(site.served.has('highs.wasm'));
  });

  it('reads a dropped CSV, and shares it in a link that opens elsewhere', async () => {
    const { page } = await visit(linkTo('instance A { agents from "p é.csv" reward additive from "p é.csv" }'));
    await sees('#problems', 'Drop it on the page');
    await drop('p é.csv', 'agent;cost;value\n<b>ana</b>;1,5;40\n');
    await proved('77/2');
    await press('Share');
    await sees('#notice', 'The link is copied. It holds the text and all of p é.csv.');
    const link = await page.evaluate(() => navigator.clipboard.readText());
    await page.context().close();
    await visit(link.slice(site.address.length));
    await proved('77/2');
    await sees('#agents', '<b>ana</b>', tab.panel);
  });

  it('shares only the files that the model reads, and lists them', async () => {
    await visit(
      linkTo(String.raw`// agents from "old.csv"
instance A {
  agents from "hr\\public-salaries.csv"
  agent "notes.csv" cost 1 with { source: 'notes.csv' }
  reward coverage from "2026/reach #1.csv" weights "big.csv"
}
`),
    );
    for (const name of ['salaries.csv', 'old.csv', 'notes.csv']) {
      await drop(name, 'agent,cost\nboss,900\n');
      await sees('#notice', `${name} is here now`);
    }
    const unread = 'It leaves out salaries.csv, old.csv and notes.csv, which the model does not read.';
    assert.deepEqual(await shared(`It holds only the text. ${unread}`), []);

    await drop('public-salaries.csv', 'agent,cost\nana,1\n');
    await drop('reach #1.csv', 'agent,element\nana,north\n');
    await drop('big.csv', `element,weight,note\nnorth,41,${randomBytes(40_000).toString('hex')}\n`);
    await proved('40');
    const held = 'It holds the text and all of public-salaries.csv and reach #1.csv.';
    const lacking = 'It lacks big.csv, too large for a link, so send that too.';
    assert.deepEqual(await shared(`${held} ${lacking} ${unread}`), ['public-salaries.csv', 'reach #1.csv']);

    // An edit counts at once.
    await tab.page.locator('.view-line').first().click();
    await tab.page.keyboard.press('Control+a');
    await tab.page.keyboard.insertText('instance B { agents from "old.csv" }');
    const others = 'salaries.csv, notes.csv, public-salaries.csv, reach #1.csv and big.csv';
    assert.deepEqual(
      await shared(`It holds the text and all of old.csv. It leaves out ${others}, which the model does not read.`),
      ['old.csv'],
    );
  });

  it('solves an example from its workbook, and exports the team and a chart', async () => {
    const { page, panel } = await visit();
    await proved('329/4');
    await page.locator('#projects').selectOption('lab/lab');
    await proved('725.24');
    for (const [id, content] of [
      ['csv', /agent,cost.*\nana,3/],
      ['split', /<svg/],
    ]) {
      const [file] = await Promise.all([page.waitForEvent('download'), panel.locator(`#export-${id}`).click()]);
      assert.match(readFileSync(await file.path(), 'utf8'), content);
    }
  });

  it('keeps work across a reload, an example, a link and a damaged link', async () => {
    const { page } = await visit(linkTo(SMALL));
    await proved('9');
    await typeAtEnd('// mine');
    await page.locator('option', { hasText: 'yours' }).waitFor({ state: 'attached' });
    await page.reload();
    await sees('.view-line', 'mine');
    await page.locator('#projects').selectOption('studio');
    await proved('196/15');
    await page.goto(site.address + linkTo(SMALL.replace('10', '50')));
    await proved('49');
    await page.goto(`${site.address}#p1=H4sIAAAA`);
    await sees('#notice', 'This link is damaged');
    await page
      .locator('#projects')
      .selectOption(await page.locator('option', { hasText: 'yours' }).getAttribute('value'));
    await sees('.view-line', 'mine');
    const [file] = await Promise.all([page.waitForEvent('download'), press('Download')]);
    assert.equal(readFileSync(await file.path(), 'utf8'), `${SMALL}// mine`);
  });

  for (const format of readdirSync('compatibility')) {
    const folder = `compatibility/${format}`;
    if (!existsSync(`${folder}/playground.json`)) continue;
    const { utility, link, storage } = JSON.parse(readFileSync(`${folder}/playground.json`, 'utf8'));

    async function expectLab() {
      await proved(utility);
      const [file] = await Promise.all([tab.page.waitForEvent('download'), press('Download')]);
      const saved = readdirSync(`${folder}/files/lab`).map((name) => [
        name,
        new Uint8Array(readFileSync(`${folder}/files/lab/${name}`)),
      ]);
      assert.deepEqual({ ...unzipSync(new Uint8Array(readFileSync(await file.path()))) }, Object.fromEntries(saved));
    }

    it(`opens a link of ${format}`, async () => {
      await visit(link);
      await expectLab();
    });

    it(`opens a project that ${format} stored`, async () => {
      const { page } = await visit('icon.svg');
      await page.evaluate(writeStorage, storage);
      await page.goto(site.address);
      await expectLab();
      await page.locator('option', { hasText: 'lab (yours' }).waitFor({ state: 'attached' });
      assert.equal(await page.locator('html').getAttribute('data-theme'), 'dark');
    });
  }

  it('sweeps, hovers, completes and formats, and lets the keyboard out', async () => {
    const { page, panel } = await visit(linkTo(SMALL.replace('cost 1', 'cost    1')));
    await lens(/^Sweep$/).click();
    await page.locator('#answer').fill('0..4');
    await page.keyboard.press('Enter');
    await panel.locator('#sweep svg').waitFor();
    await press('Format');
    await sees('.view-line', /cost.1/);
    await page.locator('.view-line span span', { hasText: /^additive$/ }).click();
    await page.keyboard.press('Control+k');
    await page.keyboard.press('Control+i');
    await sees('.monaco-hover', 'It holds here');
    await typeAtEnd('instance B { maximize ');
    await page.keyboard.press('Control+Space');
    await sees('.suggest-widget', 'welfare');
    await page.keyboard.press('Escape');
    await page.keyboard.press('Escape');
    assert.equal(await page.evaluate(() => document.activeElement.id), 'solve');
  });
});
