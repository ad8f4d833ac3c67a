import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { FIRM, NAMES } from '../../extension/test/firm.mjs';
import { nextDownload } from './actions.mjs';
import { openSite } from './site.mjs';

/** A4 less the report's margins, in pixels. */
const A4_WIDTH = 673;
/** What the explorer and the editor leave of 1280 px. */
const BESIDE_EXPLORER = '461px';

/** Runs in the page. Lists the cells and chart labels that are cut off, and the words that a table breaks. */
function flawsIn(body) {
  const flaws = [];
  for (const node of body.querySelectorAll('th, td, svg text')) {
    const [box, frame] = [node, node.closest('.scroller, svg, section')].map((each) => each.getBoundingClientRect());
    if (box.width === 0) continue;
    const right = Math.min(frame.right, body.parentElement.clientWidth);
    if (
      box.left < frame.left - 1 ||
      box.right > right + 1 ||
      (!node.ownerSVGElement && node.scrollWidth > box.width + 1)
    )
      flaws.push(`cut off: ${node.textContent}`);
    const text = node.querySelector('button, span')?.firstChild ?? node.firstChild;
    for (const { 0: word, index } of text?.data?.matchAll(/[\p{sc=Latin}\p{sc=Cyrillic}]+|\d[\d,.]*/gu) ?? []) {
      const range = new Range();
      range.setStart(text, index);
      range.setEnd(text, index + word.length);
      const lines = [...range.getClientRects()];
      if (lines.some(({ top }) => top > lines[0].top + 5)) flaws.push(`broken: ${word}`);
    }
  }
  return flaws;
}

describe('30 full names and sums in the millions', () => {
  let site;
  let page;
  let panel;
  const open = async (name, text) => {
    await page
      .locator('#files')
      .setInputFiles({ name: `${name}.contract`, mimeType: 'text/plain', buffer: Buffer.from(text) });
    await panel.locator('h1', { hasText: name }).waitFor();
  };
  const exported = async (format) => {
    const [file] = await Promise.all([nextDownload(page), panel.locator(`#export-${format}`).click()]);
    return file.bytes.toString();
  };
  before(async () => {
    site = await openSite();
    ({ page, panel } = await site.visit('', { viewport: { width: 1280, height: 800 } }));
    await panel.locator('#agents').waitFor();
    await open('Firm', FIRM);
  });
  after(() => site?.close());

  it('solves the variants from their table, and exports it', async () => {
    await panel.locator('#variants td', { hasText: 'not solved' }).first().waitFor();
    await panel.locator('#run-solveVariants').click();
    await panel.locator('#variants tr', { hasText: /^Lean.*utility 34,634,952/ }).waitFor();
    assert.match(await exported('variants-csv'), /\nLean,Firm,optimal,utility,34634952\.1/);
  });

  it('sweeps a long range without a step, and forgets the error before it', async () => {
    const sweep = async (range) => {
      await page
        .locator('.codelens-decoration > *', { hasText: /^Sweep$/ })
        .first()
        .click();
      await page.locator('#answer').fill(range);
      await page.keyboard.press('Enter');
    };
    await sweep('9..1');
    await page.locator('#notice', { hasText: 'ends before it starts' }).waitFor();
    await sweep('100000..900000');
    await panel.locator('#sweep svg').waitFor();
    assert.equal(await page.locator('#notice').textContent(), '');
  });

  it('fits the panel at 1280 px beside the editor', async () => {
    await panel.locator('#run-explain').click();
    await panel.locator('#export-report').waitFor();
    assert.deepEqual(await panel.locator('body').evaluate(flawsIn), []);
    assert.match(await panel.locator('dl').innerText(), /58,150,788/);
    assert.match(await panel.locator('#members td:has(.comma)').first().textContent(), /^0 to \d{5,}$/);
    const labels = await panel.locator('#ranges [aria-label="y-axis tick label"] text').allTextContents();
    assert.deepEqual([labels.length, new Set(labels).size], [28, 28]);
  });

  it('fits the panel as VS Code sizes it at 1280 px, with every share in one form and on one line', async () => {
    await page.locator('#results').evaluate((frame, width) => Object.assign(frame.style, { width }), BESIDE_EXPLORER);
    await panel.locator('#agents .stacked').waitFor();
    assert.deepEqual(await panel.locator('body').evaluate(flawsIn), []);
    assert.doesNotMatch(await panel.locator('#agents tbody').innerText(), /\d\/\d/);
    const tops = await panel
      .locator('#agents tbody tr:first-child .number')
      .evaluateAll((cells) => cells.map((cell) => cell.offsetTop));
    assert.deepEqual([tops.length, new Set(tops).size], [5, 1]);
  });

  for (const [view, width, media] of [
    ['on A4', A4_WIDTH, 'print'],
    ['at 390 px', 390, 'screen'],
  ])
    it(`fits the report ${view}`, async () => {
      const sheet = await site.blank();
      await sheet.setViewportSize({ width, height: 800 });
      await sheet.emulateMedia({ media });
      await sheet.setContent(await exported('report'));
      assert.deepEqual(await sheet.locator('body').evaluate(flawsIn), []);
      const cells = await sheet.locator('td').allTextContents();
      assert.deepEqual(
        NAMES.filter((name) => !cells.includes(name)),
        [],
      );
      await sheet.close();
    });

  it('stops an explanation from the panel', async () => {
    await open('Hard', readFileSync('packages/language/test/hard.contract', 'utf8'));
    await panel.locator('[role=status]', { hasText: 'so far' }).waitFor();
    await panel.locator('#run-stop').click();
    await panel.locator('#run-explain').click();
    await panel.locator('#stop-explaining').click();
    await panel.locator('#stop-explaining').waitFor({ state: 'detached' });
  });
});
