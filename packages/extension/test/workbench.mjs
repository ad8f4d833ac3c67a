import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { launch } from './launch.mjs';

const PATIENCE_MS = 30_000;

/** VS Code as a user sees it: everything is done by keyboard and mouse, and read from the screen. */
export class Workbench {
  /** Opens a copy of the examples, with these files added. */
  static async start(files = {}, settings = {}) {
    const home = mkdtempSync(join(tmpdir(), 'contract-editor-'));
    const folder = join(home, 'examples');
    cpSync('examples', folder, { recursive: true });
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    const workbench = Object.assign(new Workbench(), await launch(home, folder, settings), { home, folder });
    workbench.page.setDefaultTimeout(PATIENCE_MS);
    await workbench.page.locator('.explorer-folders-view .monaco-list-row').first().waitFor({ timeout: 120_000 });
    return workbench;
  }

  async end() {
    await this.close();
    rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  /** Types into the quick input and takes the row that shows `label`. */
  async pick(query, label) {
    const row = this.page.locator('.quick-input-list .monaco-list-row', { hasText: label }).first();
    await this.until(`"${label}" in the quick input`, async () => {
      await this.page.keyboard.press('F1');
      await this.page.locator('.quick-input-box input').fill(query, { timeout: 3000 });
      await row.waitFor({ timeout: 3000 });
      await setTimeout(200);
      await row.click({ timeout: 3000 });
      return true;
    });
  }

  command(title) {
    return this.pick(`>${title}`, title);
  }

  async open(path) {
    const name = path.split('/').at(-1);
    await this.pick(path, name);
    await this.page.locator('.tab.active', { hasText: name }).first().waitFor();
  }

  async closeAll() {
    await this.until('every editor to close', async () => {
      await this.page
        .locator('.tab')
        .last()
        .click({ timeout: 1000 })
        .catch(() => {});
      await this.command('View: Revert and Close Editor');
      return (await this.page.locator('.tab').count()) === 0;
    });
  }

  lens(title) {
    return this.page.locator('.codelens-decoration:visible > *', { hasText: title }).first();
  }

  /** A redraw may swallow a click, so this clicks until `expected` shows. */
  async click(title, expected) {
    await this.lens(title).waitFor();
    await this.until(`${expected} after clicking ${title}`, async () => {
      if (await this.lens(expected).isVisible()) return true;
      await this.lens(title).click({ timeout: 2000 });
      await this.lens(expected).waitFor({ timeout: 5000 });
      return true;
    });
  }

  /** The visible lines with their hints, top to bottom. */
  async text() {
    const lines = await this.page
      .locator('.editor-instance .view-line')
      .evaluateAll((nodes) => nodes.map((node) => [Number.parseFloat(node.style.top), node.textContent]));
    return lines
      .sort(([a], [b]) => a - b)
      .map(([, line]) => line.replace(/[\u00a0\u200a]/g, ' '))
      .join('\n');
  }

  shows(pattern) {
    return this.until(`the editor to show ${pattern}`, async () => pattern.test(await this.text()));
  }

  lacks(pattern) {
    return this.until(`the editor not to show ${pattern}`, async () => !pattern.test(await this.text()));
  }

  /** The page inside the results panel. */
  get panel() {
    return this.page.frameLocator('iframe.webview.ready').frameLocator('#active-frame');
  }

  /** Opens the results panel from a solved instance's lens. */
  async details() {
    await this.until('the results panel', async () => {
      await this.lens('Details').click({ timeout: 2000 });
      await this.panel.locator('#agents').waitFor({ timeout: 10_000 });
      return true;
    });
  }

  /** Saves one of the panel's exports under the name that is offered, and waits for that file to hold `part`. */
  async exports(format, name, part) {
    await this.panel.locator(`#export-${format}`).click();
    await this.until(`${name} to be saved`, async () => {
      await this.page
        .locator('.quick-input-widget .monaco-button:visible', { hasText: /OK|Export/ })
        .click({ timeout: 1000 })
        .catch(() => {});
      return readFileSync(join(this.folder, name), 'utf8').includes(part);
    });
  }

  /** Selects the first occurrence of some text. */
  async select(text) {
    await this.command('View: Focus First Editor Group');
    await this.page.keyboard.press('ControlOrMeta+Home');
    await this.page.keyboard.press('ControlOrMeta+f');
    await this.page.locator('.find-widget.visible .find-part textarea').fill(text);
    await this.page.locator('.find-widget.visible .matchesCount', { hasText: /^1 of/ }).waitFor();
    await this.page.keyboard.press('Escape');
  }

  async replace(text, replacement) {
    await this.select(text);
    await this.page.keyboard.insertText(replacement);
  }

  async until(what, holds) {
    let failure;
    for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await setTimeout(100)) {
      try {
        if (await holds()) return;
      } catch (error) {
        failure = error;
      }
    }
    throw new Error(`Gave up waiting for ${what}. The editor shows:\n${await this.text()}`, { cause: failure });
  }
}
