import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { IS_FIREFOX, takeDownload } from './firefox.mjs';

/** Call it before what starts the download. */
export async function nextDownload(page) {
  if (IS_FIREFOX) return takeDownload();
  const file = await page.waitForEvent('download');
  return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
}

export const linkTo = (text) => `#code=${encodeURIComponent(text)}`;

export function fragmentOf(name, text, files) {
  const data = Object.entries(files).map(([path, content]) => [path, btoa(content)]);
  return `#p1=${gzipSync(JSON.stringify({ name, text, data })).toString('base64url')}`;
}

/** Runs in the page. A full disk aborts the transaction. */
export const fillUp = () => {
  IDBObjectStore.prototype.put = function () {
    this.get('').onsuccess = () => this.transaction.abort();
  };
};

/** What a user does and sees, in the tab that `current` gives. */
export function actionsIn(current) {
  const sees = (selector, text, where = current().page, state = 'visible') =>
    where.locator(selector, { hasText: text }).first().waitFor({ state });
  const press = (name) => current().page.locator('body > header').getByRole('button', { name, exact: true }).click();
  async function dropAll(files) {
    const { page } = current();
    const dataTransfer = await page.evaluateHandle(
      (entries) => {
        const transfer = new DataTransfer();
        for (const [name, bytes] of entries) transfer.items.add(new File([new Uint8Array(bytes)], name));
        return transfer;
      },
      Object.entries(files).map(([name, content]) => [name, [...Buffer.from(content)]]),
    );
    await page.dispatchEvent('#editor', 'drop', { dataTransfer });
  }
  return {
    sees,
    press,
    dropAll,
    drop: (name, content) => dropAll({ [name]: content }),
    proved: (utility) => sees('dl', utility, current().panel),
    async typeAtEnd(text, page = current().page) {
      await page.locator('.view-line').first().click();
      await page.keyboard.press('Control+End');
      await page.keyboard.insertText(text);
    },
    /** Presses Share, and returns the names of the files in the link. */
    async shared(notice) {
      const { page } = current();
      await press('Share');
      await sees('#notice', 'The link is copied.');
      assert.equal(await page.locator('#notice').innerText(), `The link is copied. ${notice}`);
      const [, packed] = (await page.evaluate(() => navigator.clipboard.readText())).split('#p1=');
      return JSON.parse(gunzipSync(Buffer.from(packed, 'base64url'))).data.map(([name]) => name);
    },
    async downloaded() {
      const [file] = await Promise.all([nextDownload(current().page), press('Download')]);
      return file;
    },
  };
}
