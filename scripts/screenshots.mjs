// Retakes the screenshots in the docs. Run `npm run package` first.
import { Workbench } from '../packages/extension/test/workbench.mjs';

const code = await Workbench.start({}, { 'editor.fontSize': 14, 'breadcrumbs.enabled': false });
const save = (name, clip) => code.page.screenshot({ path: `packages/extension/media/${name}.png`, clip });
try {
  await code.open('product-team.contract');
  await code.command('View: Toggle Primary Side Bar Visibility');
  await code.click('Solve', 'Optimal');
  await code.shows(/α =/);
  await code.page.mouse.move(1300, 800);
  await save('solve', { x: 48, y: 35, width: 1200, height: 470 });
} finally {
  await code.end();
}
