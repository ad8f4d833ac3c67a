import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { unzipSync } from 'fflate';
import { writeStorage } from '../../../compatibility/playground.mjs';
import { actionsIn, fillUp, linkTo, nextDownload } from './actions.mjs';
import { leave, openSite } from './site.mjs';

const SMALL = 'instance Small {\n  param v = 10\n  agent ana cost 1\n  reward additive { ana: v }\n}\n';

describe('the playground on a static server', () => {
  let site;
  let tab;
  before(async () => {
    site = await openSite();
  });
  after(() => site?.close());
  afterEach(function () {
    return leave(tab, this.currentTest);
  });

  const visit = async (fragment) => {
    tab = await site.visit(fragment);
    return tab;
  };
  const lens = (title) => tab.page.locator('.codelens-decoration > *', { hasText: title }).first();
  const { sees, press, proved, typeAtEnd, drop, shared } = actionsIn(() => tab);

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
    await lens(/Solving… \d.*at most/).waitFor();
    const seen = Number(/[\d.]+/.exec(await lens('Solving…').innerText())[0]);
    await press('Stop');
    await lens(/Stopped, not proved: \d+ agents .* at most/).waitFor();
    await panel.locator('#agents').waitFor();
    assert.ok(Number(/([\d.]+) · at most/.exec(await lens('Stopped').innerText())[1]) >= seen);

    const known = async () =>
      /at most ([\d,.]+) .* after (.*?) of/.exec(await panel.locator('#provenance').innerText());
    const [, bound, improvedAt] = await known();
    const before = await panel.locator('dl').innerText();
    await panel.locator('#run-searchLonger').click();
    await panel.locator('#run-stop').click();
    await panel.locator('#run-searchLonger').waitFor();
    const [, laterBound, laterImprovedAt] = await known();
    assert.ok(Number(laterBound.replaceAll(',', '')) <= Number(bound.replaceAll(',', '')));
    if ((await panel.locator('dl').innerText()) === before) assert.equal(laterImprovedAt, improvedAt);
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
    const held = 'It holds the text and all of hr/public-salaries.csv and 2026/reach #1.csv.';
    const lacking = 'It lacks big.csv, too large for a link, so send that too.';
    assert.deepEqual(await shared(`${held} ${lacking} ${unread}`), ['hr/public-salaries.csv', '2026/reach #1.csv']);

    // An edit counts at once.
    await tab.page.locator('.view-line').first().click();
    await tab.page.keyboard.press('Control+a');
    await tab.page.keyboard.insertText('instance B { agents from "old.csv" }');
    const others = 'salaries.csv, notes.csv, hr/public-salaries.csv, 2026/reach #1.csv and big.csv';
    assert.deepEqual(
      await shared(`It holds the text and all of old.csv. It leaves out ${others}, which the model does not read.`),
      ['old.csv'],
    );
  });

  it('solves an example from its workbook, and exports the team and a chart', async () => {
    const { page, panel } = await visit();
    await proved('329/4');
    await page.locator('#projects').selectOption('example lab/lab.contract');
    await proved('725.24');
    for (const [id, content] of [
      ['csv', /agent,cost.*\nana,3/],
      ['split', /<svg/],
    ]) {
      const [file] = await Promise.all([nextDownload(page), panel.locator(`#export-${id}`).click()]);
      assert.match(file.bytes.toString(), content);
    }
  });

  it('keeps work across a reload, an example, a link and a damaged link', async () => {
    const { page } = await visit(linkTo(SMALL));
    await proved('9');
    await typeAtEnd('// mine');
    await page.locator('option', { hasText: 'yours' }).waitFor({ state: 'attached' });
    await page.reload();
    await sees('.view-line', 'mine');
    await page.locator('#projects').selectOption('A small studio');
    await proved('196/15');
    await page.goto(site.address + linkTo(SMALL.replace('10', '50')));
    await proved('49');
    await page.goto(`${site.address}#p1=H4sIAAAA`);
    await sees('#notice', 'This link is damaged');
    await page
      .locator('#projects')
      .selectOption(await page.locator('option', { hasText: 'yours' }).getAttribute('value'));
    await sees('.view-line', 'mine');
    const [file] = await Promise.all([nextDownload(page), press('Download')]);
    assert.equal(file.bytes.toString(), `${SMALL}// mine`);
  });

  describe('with several tabs', () => {
    const text = async (page) => {
      const [file] = await Promise.all([nextDownload(page), page.locator('#download').click()]);
      return file.bytes.toString();
    };
    const reloaded = async (page) => {
      await page.reload();
      await page.locator('.view-line').first().waitFor();
      return text(page);
    };
    async function write(page, words) {
      await typeAtEnd(words, page);
      await sees('#saved', 'Saved', page);
    }
    async function first(prepare) {
      const { page } = await visit('icon.svg');
      if (prepare) await page.context().addInitScript(prepare);
      await page.goto(site.address + linkTo(SMALL));
      await write(page, '// one');
      return page;
    }
    /** Like Duplicate, `open` copies the tab's session storage. */
    async function duplicate(page) {
      const [twin] = await Promise.all([page.waitForEvent('popup'), page.evaluate(() => void open(location.href))]);
      await sees('.view-line', 'one', twin);
      return twin;
    }
    async function remove(page) {
      await page.locator('#delete').click();
      await page.getByRole('button', { name: 'OK' }).click();
    }

    it('keeps each on its own project over a reload, and deletes only that', async () => {
      const one = await first();
      const two = await one.context().newPage();
      await two.goto(site.address + linkTo(SMALL));
      await write(two, '// two');
      assert.equal(await reloaded(one), `${SMALL}// one`);
      await remove(one);
      await proved('329/4');
      assert.equal(await reloaded(two), `${SMALL}// two`);
      assert.match(await reloaded(one), /instance ProductTeam/);
      await sees('option', 'studio', one, 'attached');
      assert.equal(await one.locator('option', { hasText: 'yours' }).count(), 1);
    });

    it('saves a change as a copy while a duplicate has the project open', async () => {
      const one = await first();
      const two = await duplicate(one);
      await write(one, ' more');
      await write(one, ' still');
      await sees('#pinned', 'saved as “shared copy”');
      assert.equal(await reloaded(two), `${SMALL}// one`);
      await write(two, ' two');
      assert.ok(await two.locator('#pinned').isHidden());
      assert.equal(await reloaded(one), `${SMALL}// one more still`);
      assert.equal(await reloaded(two), `${SMALL}// one two`);
    });

    it('deletes a project only when no other tab has it open', async () => {
      const one = await first();
      await press('Delete');
      const two = await duplicate(one);
      await one.getByRole('button', { name: 'OK' }).click();
      await sees('#pinned', 'another tab has it open');
      await two.locator('#delete').click();
      await sees('#pinned', 'another tab has it open', two);
      await two.locator('#projects').selectOption('A small studio');
      await two.locator('#delete').waitFor({ state: 'hidden' });
      await remove(one);
      await proved('329/4');
    });

    it('tells a tab that was away of a change, and of a deletion', async () => {
      const one = await first();
      const two = await duplicate(one);
      for (const [act, news] of [
        [() => write(one, ' more'), 'Another tab has changed shared'],
        [() => remove(one).then(() => proved('329/4')), 'cannot be found'],
      ]) {
        await two.goto(`${site.address}icon.svg`);
        await act();
        await two.goto(site.address);
        await sees('#pinned', news, two);
      }
    });

    it('keeps both versions where there are no locks, as on plain HTTP', async () => {
      const one = await first(() => delete Navigator.prototype.locks);
      const two = await duplicate(one);
      await write(one, ' more');
      await two.locator('#delete').click();
      await sees('#question', 'If another tab has it open', two);
      await two.getByRole('button', { name: 'OK' }).click();
      await sees('#pinned', 'another tab has changed it', two);
      await write(two, ' two');
      assert.equal(await reloaded(one), `${SMALL}// one more`);
      assert.equal(await reloaded(two), `${SMALL}// one two`);
    });

    it('goes back from a link to the work of that tab', async () => {
      const one = await first();
      await one.goto(site.address + linkTo(SMALL.replace('10', '50')));
      await proved('49');
      await one.goBack();
      await sees('.view-line', 'one');
    });
  });

  describe('while saving', () => {
    /** Keeps the store busy, as a slow disk would, until `self.isSlow` is false. */
    const slowDown = () =>
      new Promise((resolve) => {
        self.isSlow = true;
        indexedDB.open('contract-lab').onsuccess = ({ target }) => {
          const store = target.result.transaction('projects', 'readwrite').objectStore('projects');
          const spin = () => self.isSlow && store.get('').addEventListener('success', spin);
          spin();
          resolve();
        };
      });
    async function expectWarning() {
      const [dialog] = await Promise.all([tab.page.waitForEvent('dialog'), tab.page.close({ runBeforeUnload: true })]);
      assert.equal(dialog.type(), 'beforeunload');
      await dialog.dismiss();
    }
    beforeEach(async () => {
      await visit(linkTo(SMALL));
      await proved('9');
      await sees('option', 'studio', tab.page, 'attached');
    });

    it('warns of closing until the file is written, and not after', async () => {
      const { page } = tab;
      await press('Stop');
      await page.evaluate(slowDown);
      await drop('big.csv', 'agent,cost\nana,1\n');
      await sees('#data', 'big.csv');
      await sees('#saved', 'Saving…');
      await expectWarning();
      await page.evaluate('self.isSlow = false');
      await sees('#saved', 'Saved');
      page.on('dialog', (dialog) => {
        tab.faults.push(dialog.type());
        return dialog.accept();
      });
      await page.reload();
      await sees('#data', 'big.csv');
    });

    it('warns of closing while a dropped file is read', async () => {
      await press('Stop');
      await tab.page.evaluate('File.prototype.arrayBuffer = () => new Promise(() => {}); 0');
      await drop('big.csv', 'agent,cost\n');
      await expectWarning();
    });

    for (const isLate of [false, true]) {
      it(`downloads text and data if a write fails ${isLate ? 'after' : 'before'} another project opens`, async () => {
        const { page } = tab;
        await page.evaluate(fillUp);
        if (isLate) await page.evaluate(slowDown);
        await typeAtEnd('// mine');
        await drop('a.csv', 'agent,cost\n');
        await sees('#data', 'a.csv');
        if (!isLate) {
          await sees('#saved', 'Not saved');
          await sees('#pinned', 'Download it before you leave');
          await expectWarning();
        }
        const file = nextDownload(page);
        await page.locator('#projects').selectOption('A small studio');
        await proved('196/15');
        await page.evaluate('self.isSlow = false');
        const files = unzipSync(new Uint8Array((await file).bytes));
        assert.deepEqual(Object.keys(files), ['a.csv', 'shared.contract']);
        assert.equal(Buffer.from(files['shared.contract']).toString(), `${SMALL}// mine`);
        await sees('#pinned', 'goes to your downloads');
      });
    }

    it('asks once for persistent storage, and promises nothing', async () => {
      await tab.page.evaluate('self.asked = 0; navigator.storage.persist = async () => ++self.asked > 0; 0');
      for (const words of ['// a', 'b']) {
        await typeAtEnd(words);
        await sees('#saved', 'Saved');
      }
      assert.equal(await tab.page.evaluate('self.asked'), 1);
      await sees('body > footer', 'It may clear saved work');
    });
  });

  it('says what to do when opened from disk', async () => {
    const page = await site.blank();
    tab = { page, faults: [] };
    await page.goto(pathToFileURL('packages/playground/dist/index.html').href);
    await sees('#from-disk', 'npm run playground');
    assert.ok(await page.locator('#solve').isHidden());
  });

  it('says so when a script is missing', async () => {
    const { page } = await visit();
    await proved('329/4');
    assert.equal(await page.locator('body > article:visible').count(), 0);
    await page.route('**/page.js', (route) => route.fulfill({ status: 404 }));
    await page.reload();
    await sees('#not-started', 'could not start');
    // Firefox counts the missing script as an error of the page.
    tab.faults = tab.faults.filter((fault) => !fault.includes('page.js'));
  });

  it('gives the licences of code that comes inside other packages', async () => {
    const { page } = await visit('THIRD-PARTY.txt');
    const everywhere = ['delaunator', 'internmap', 'isoformat', 'jStat', 'path-browserify', 'base64-js'];
    const shown = await page.locator('body').innerText();
    for (const [notices, names] of [
      [shown, [...everywhere, 'marked', 'dompurify', '@vscode/diff', 'Codicons']],
      [readFileSync('dist/THIRD-PARTY.txt', 'utf8'), everywhere],
    ]) {
      const sections = notices.split(/^-{80}\n\n(?=\S+ \d+\.|.*, (?:in|the) )/m);
      for (const name of names)
        assert.match(sections.find((section) => section.startsWith(name)) ?? '', /permission/i, name);
    }
    for (const words of ['© Microsoft', 'Attribution 4.0 International', 'Christopher Jeffrey', 'nodejs path library'])
      assert.ok(shown.includes(words), words);
  });

  for (const format of readdirSync('compatibility')) {
    const folder = `compatibility/${format}`;
    if (!existsSync(`${folder}/playground.json`)) continue;
    const { utility, link, storage } = JSON.parse(readFileSync(`${folder}/playground.json`, 'utf8'));

    async function expectLab() {
      await proved(utility);
      const [file] = await Promise.all([nextDownload(tab.page), press('Download')]);
      const saved = readdirSync(`${folder}/files/lab`).map((name) => [
        name,
        new Uint8Array(readFileSync(`${folder}/files/lab/${name}`)),
      ]);
      assert.deepEqual({ ...unzipSync(new Uint8Array(file.bytes)) }, Object.fromEntries(saved));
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

  it('searches for a counterexample, and writes the witness into the text', async () => {
    await visit(linkTo(`${SMALL}search Rich {\n  vary whole v in 1..9\n  expect Small.utility < 5\n}\n`));
    await lens(/^Search$/).click();
    await lens(/^Write.the.witness$/).click();
    await sees('.view-line', /param.v.=.6/);
  });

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
