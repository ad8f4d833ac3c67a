import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { launchChromium } from '../../extension/test/launch.mjs';
import { IS_FIREFOX, launchFirefox } from './firefox.mjs';

const PATH = '/some/course/';
/** Monaco's cancellations, and Firefox's word on Plot's style sheet, which the charts remove. */
const HARMLESS = /^Canceled$|blocked an inline style \(style-src-elem\)/;
const TYPES = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.txt': 'text/plain',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

/** Closes a test's tab, which must have had no fault. */
export async function leave({ page, faults }, test) {
  if (test.state === 'failed') await page.screenshot({ path: `.cache/failed/${test.title}.png` }).catch(() => {});
  await page.context().close();
  assert.deepEqual(faults, []);
}

/** The built playground on a plain static server, under a sub-path and with no special header, and a browser to visit it. */
export async function openSite() {
  const served = new Map();
  const server = createServer(async ({ url }, response) => {
    const name = new URL(url, 'http://127.0.0.1').pathname.slice(PATH.length) || 'index.html';
    const bytes =
      url.startsWith(PATH) && (await readFile(join('packages/playground/dist', name)).catch(() => undefined));
    if (bytes) served.set(name, bytes);
    response
      .writeHead(bytes ? 200 : 404, { 'Content-Type': TYPES[extname(name)] ?? 'application/octet-stream' })
      .end(bytes || '');
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const address = `http://127.0.0.1:${server.address().port}${PATH}`;
  const browser = await (IS_FIREFOX ? launchFirefox() : launchChromium());
  return {
    address,
    served,
    gzippedBytes: () => [...served.values()].reduce((size, bytes) => size + gzipSync(bytes).length, 0),
    /** A page in a profile of its own. `faults` collects its errors, and its requests to any other origin. */
    async visit(fragment = '', options = {}) {
      const permissions = IS_FIREFOX ? [] : ['clipboard-read', 'clipboard-write'];
      const context = await browser.newContext({ viewport: { width: 1400, height: 860 }, permissions, ...options });
      const [page, faults] = [await context.newPage(), []];
      context.on(
        'request',
        (request) =>
          request.url().startsWith(address) || /^(blob|data):/.test(request.url()) || faults.push(request.url()),
      );
      page.on('pageerror', (error) => HARMLESS.test(error.message) || faults.push(error.stack || error.message));
      page.setDefaultTimeout(Number(process.env.PATIENCE_MS ?? 30_000));
      await page.goto(address + fragment);
      return { page, faults, panel: page.frameLocator('#results') };
    },
    /** With no server behind it. */
    blank: async () => (await browser.newContext({ viewport: { width: 1400, height: 860 } })).newPage(),
    async close() {
      await browser.close();
      server.close();
    },
  };
}
