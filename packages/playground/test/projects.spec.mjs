import assert from 'node:assert/strict';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { writeStorage } from '../../../compatibility/playground.mjs';
import { actionsIn, fillUp, fragmentOf, linkTo } from './actions.mjs';
import { leave, openSite } from './site.mjs';

const reading = (name, path) => `instance ${name} {\n  agents from "${path}"\n  reward additive from "${path}"\n}\n`;
/** Its best contract leaves `utility`. */
const people = (utility) => `agent,cost,value\nana,1,${utility + 1}\n`;
const YEARS = reading('Old', '2025/people.csv') + reading('Next', '2026/people.csv');

describe('a project in the playground', () => {
  let site;
  let tab;
  before(async () => {
    site = await openSite();
  });
  after(() => site?.close());
  afterEach(function () {
    return leave(tab, this.currentTest);
  });

  const { sees, press, proved, typeAtEnd, drop, dropAll, shared, downloaded } = actionsIn(() => tab);
  const visit = async (fragment) => {
    tab = await site.visit(fragment);
    return tab;
  };
  const click = (name) => tab.page.getByRole('button', { name, exact: true }).click();
  const files = () => tab.page.locator('#data button:first-child').allInnerTexts();
  const chosen = (label) => sees('#projects option:checked', label, tab.page, 'attached');
  const saved = () => sees('#saved', 'Saved');
  async function named(action, name) {
    await press(action);
    await tab.page.locator('#answer').fill(name);
    await click('OK');
  }
  async function showLast() {
    await typeAtEnd('');
    await tab.page.keyboard.press('ArrowUp');
    await press('Solve');
  }
  async function visitFirm() {
    const data = { 'people.csv': people(111), 'salaries.csv': 'name,pay\nana,900\n' };
    await visit(fragmentOf('firm', reading('Firm', 'people.csv'), data));
    await proved('111');
  }

  it('has none of the files of the project that was open before it (core)', async () => {
    await visitFirm();
    await drop('b.contract', reading('B', 'clientB/people.csv'));
    await sees('#problems', 'Drop it on the page');
    assert.deepEqual(await files(), []);
    assert.deepEqual(await shared('It holds only the text.'), []);
    assert.equal((await downloaded()).name, 'b.contract');
    await drop('people.csv', people(222));
    await proved('222');
    assert.deepEqual(await files(), ['clientB/people.csv']);
  });

  it('takes only its own of the files that come with several models', async () => {
    await visitFirm();
    await dropAll({
      'a.contract': reading('A', 'a.csv'),
      'b.contract': reading('B', 'b.csv'),
      'a.csv': people(222),
      'b.csv': people(333),
      'notes.csv': 'a,b\n',
    });
    await proved('333');
    assert.deepEqual(await files(), ['b.csv', 'notes.csv']);
    const option = tab.page.locator('option', { hasText: /^a \(yours/ });
    await tab.page.locator('#projects').selectOption(await option.getAttribute('value'));
    await proved('222');
    assert.deepEqual(await files(), ['a.csv']);
  });

  it('keeps two files of one name apart, stays on its instance, and opens from its own zip (core)', async () => {
    await visit(fragmentOf('years', YEARS, { 'people.csv': people(999) }));
    await sees('#problems', '2025/people.csv and 2026/people.csv cannot be the same people.csv');
    await drop('people.csv', people(111));
    await click('2025/people.csv');
    await proved('111');
    await sees('#problems', 'cannot be the same');
    const give = async (utility) => {
      await drop('people.csv', people(utility));
      await tab.page.locator('#choices button', { hasText: '2026/' }).click();
      await saved();
    };
    await give(222);
    await showLast();
    await proved('222');
    await give(333);
    await proved('333');
    await click('Undo');
    await proved('222');

    const { name, bytes } = await downloaded();
    const paths = ['people.csv', '2025/people.csv', '2026/people.csv'];
    assert.deepEqual(Object.keys(unzipSync(bytes)), [...paths, 'years.contract']);
    await drop(name, bytes);
    await chosen('years (2) (yours');
    await proved('111');
    assert.deepEqual(await files(), paths);
    await showLast();
    await proved('222');
  });

  it('opens a flat zip of an earlier release, and refuses a damaged one', async () => {
    await visitFirm();
    const zip = zipSync(
      { 'p.csv': strToU8(people(222)), 'old.contract': strToU8(reading('A', '../data/p.csv')) },
      { level: 0 },
    );
    await drop('old.zip', Buffer.from(Buffer.from(zip).toString('latin1').replace('223', '224'), 'latin1'));
    await sees('#notice', 'old.zip cannot be read: it is damaged');
    assert.deepEqual(await files(), ['people.csv', 'salaries.csv']);
    await drop('old.zip', zip);
    await proved('222');
    await drop('again.zip', (await downloaded()).bytes);
    await chosen('old (2)');
    await proved('222');
    assert.deepEqual(await files(), ['../data/p.csv']);
  });

  it('gets back a removed file, and comes back itself, also after a reload (core)', async () => {
    await visitFirm();
    const { page } = tab;
    await click('Remove people.csv');
    await sees('#problems', 'Drop it on the page');
    await click('Undo');
    await proved('111');
    await click('Remove salaries.csv');
    await sees('#pinned', 'salaries.csv is removed.');
    await saved();
    await press('Delete');
    await click('OK');
    await sees('#pinned', 'firm is deleted.');
    await page.reload();
    await proved('329/4');
    await press('Restore…');
    await click('Restore the project firm');
    await proved('111');
    await page.locator('#projects').selectOption('A small studio');
    await proved('196/15');
    await press('Restore…');
    await click('Restore salaries.csv of firm');
    await sees('#data', 'salaries.csv');
    await chosen('firm (yours');
    await page.locator('#deleted').waitFor({ state: 'hidden' });
    assert.match(Buffer.from(unzipSync((await downloaded()).bytes)['salaries.csv']).toString(), /ana,900/);
  });

  it('asks before it loses a file for good', async () => {
    await visitFirm();
    await click('Remove salaries.csv');
    await press('Restore…');
    await click('Erase salaries.csv of firm');
    await click('OK');
    await tab.page.locator('#deleted').waitFor({ state: 'hidden' });
    await tab.page.evaluate(fillUp);
    await click('Remove people.csv');
    await sees('#question', 'cannot keep people.csv');
    await click('Cancel');
    assert.deepEqual(await files(), ['people.csv']);
  });

  it('shares its data while its text has a syntax error', async () => {
    await visit(fragmentOf('x', reading('A', 'p.csv').replace('}', ''), { 'p.csv': people(111) }));
    await sees('#problems', 'Line');
    assert.deepEqual(await shared('It holds the text and all of p.csv.'), ['p.csv']);
  });

  it('starts from nothing, and has a name of its own (core)', async () => {
    await visitFirm();
    await named('New', 'plan');
    await chosen('plan (yours');
    await sees('#agents', 'second', tab.panel);
    assert.deepEqual(await files(), []);
    await named('New', 'plan');
    await chosen('plan (2) (yours');
    await named('Rename', 'Zoë’s 50% a/b #1');
    await chosen('Zoë’s 50% a/b #1 (yours');
    await typeAtEnd('instance B { agents from "p.csv" reward additive from "p.csv" }\n');
    await sees('#problems', 'Drop it on the page');
    await drop('p.csv', people(222));
    await sees('#data', 'p.csv');
    await showLast();
    await proved('222');
    await saved();
    await tab.page.reload();
    await chosen('Zoë’s 50% a/b #1 (yours');
    // Firefox replaces a percent sign.
    assert.match((await downloaded()).name, /^Zoë’s 50[%_] a-b #1\.zip$/);
    assert.equal(await tab.page.locator('option', { hasText: 'yours' }).count(), 2);
  });

  it('is told from its namesake of an earlier release, and finds a file that has no folder', async () => {
    const { page } = await visit('icon.svg');
    const projects = ['a', 'b'].flatMap((id, savedAt) => [
      [`text ${id}`, { id, name: 'firm', text: reading('A', 'hr/p.csv'), writer: id, savedAt }],
      [`data ${id}`, { files: [['p.csv', btoa(people(111))]] }],
    ]);
    await page.evaluate(writeStorage, { version: 1, local: { 'contract-lab open': 'work a' }, projects });
    await page.goto(site.address);
    await proved('111');
    await chosen('firm (2) (yours');
  });

  it('opens from a link at the end of a sentence', async () => {
    const { page } = await visit(`${fragmentOf('x', reading('A', 'p.csv'), { 'p.csv': people(111) })}).`);
    await proved('111');
    await page.goto(`${site.address}${linkTo('instance A { agent a cost 1 reward additive { a: 223 } }')}.`);
    await proved('222');
  });

  it('stays open, and in the menu, when an example does not load', async () => {
    await visitFirm();
    const { page } = tab;
    await page.route('**/examples/**', (route) => route.abort());
    await page.locator('#projects').selectOption('A small studio');
    await sees('#notice', 'The example “A small studio” could not be loaded.');
    await chosen('firm');
    await page.goto(site.address);
    await sees('#notice', 'could not be loaded');
    await chosen('untitled');
    await sees('#agents', 'second', tab.panel);
  });
});
