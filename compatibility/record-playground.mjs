// Records a link and the storage of a release's playground: node compatibility/record-playground.mjs format-2 path/to/checkout 725.24
import { readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { openSite } from '../packages/playground/test/site.mjs';
import { readStorage } from './playground.mjs';

const [format, checkout, utility] = process.argv.slice(2);
const folder = resolve('compatibility', format);
const lab = join(folder, 'files/lab');
process.chdir(checkout);

const site = await openSite();
try {
  const { page, panel } = await site.visit();
  const shown = (text) => panel.locator('dl', { hasText: text }).first().waitFor();
  await shown('329/4');
  await page.locator('#files').setInputFiles(readdirSync(lab).map((name) => join(lab, name)));
  await shown(utility);
  await page.locator('#theme').click();
  await page.locator('#share').click();
  await page.locator('#notice', { hasText: 'copied' }).waitFor();
  const link = (await page.evaluate(() => navigator.clipboard.readText())).slice(site.address.length);
  const storage = await page.evaluate(readStorage);
  writeFileSync(join(folder, 'playground.json'), `${JSON.stringify({ utility, link, storage })}\n`);
} finally {
  await site.close();
}
