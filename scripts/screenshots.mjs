// Retakes the screenshots in the docs, and renders the icon. Run `npm run package` first.

import { readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { Workbench } from '../packages/extension/test/workbench.mjs';
import { openSite } from '../packages/playground/test/site.mjs';

const MEDIA = 'packages/extension/media';
const code = await Workbench.start(
  {},
  { 'breadcrumbs.enabled': false, 'editor.lightbulb.enabled': 'off', 'editor.occurrencesHighlight': 'off' },
);
const { page } = code;

async function save(name, width, height) {
  await page.mouse.move(700, 890);
  await setTimeout(1000);
  await page.screenshot({ path: `${MEDIA}/${name}.png`, clip: { x: 52, y: 35, width, height } });
}

try {
  await code.open('product-team.contract');
  await code.command('View: Toggle Primary Side Bar Visibility');
  await code.click('Solve', 'Optimal');
  await code.shows(/α =/);
  await save('solve', 1200, 460);
  await code.details();
  await save('panel', 1348, 835);
  await code.command('View: Close All Editors');

  await code.open('technologies.contract');
  await code.click('Solve', 'Optimal');
  await code.lens(/^Sweep$/).click();
  await page.locator('.quick-input-box input').fill('1..16 step 1/2');
  await page.keyboard.press('Enter');
  await code.panel.locator('#sweep svg').waitFor();
  await save('sweep', 1348, 560);
  await code.command('View: Close All Editors');

  await code.open('classes.contract');
  await code.replace('claim not submodular', 'claim submodular');
  await page.locator('.squiggly-error').waitFor();
  await setTimeout(1500);
  await page.keyboard.press('Escape');
  await page.keyboard.press('F8');
  await page.locator('.marker-widget').waitFor();
  await page.mouse.wheel(0, -2000);
  await save('claim', 1000, 440);

  await code.command('Contract: New Instance');
  await code.lens('Solve').waitFor();
  await code.select('additive { ana: 10, ben: 6, cleo: 4 }');
  await page.keyboard.press('Delete');
  await page.keyboard.press('Control+Space');
  await page.locator('.suggest-widget.visible', { hasText: 'coverage' }).waitFor();
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Control+Space');
  await save('completion', 1100, 340);

  await page.setViewportSize({ width: 256, height: 256 });
  await page.goto(`data:image/svg+xml;base64,${readFileSync(`${MEDIA}/icon.svg`, 'base64')}`);
  await page.screenshot({ path: `${MEDIA}/icon.png`, omitBackground: true });
} finally {
  await code.end();
}

await import('./playground.mjs');
const site = await openSite();
try {
  const { page, panel } = await site.visit('', { viewport: { width: 1400, height: 620 } });
  await panel.locator('#agents').waitFor();
  await page.locator('.view-line', { hasText: 'paid' }).first().waitFor();
  await page.locator('.codelens-decoration', { hasText: 'Optimal' }).waitFor();
  await page.screenshot({ path: 'docs/playground.png' });
} finally {
  await site.close();
}
