// Builds the playground. With --serve, it also serves it on loopback.
import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { build, context } from 'esbuild';
import { copyExamples, forBrowser } from './browser-bundles.mjs';
import { notices } from './notices.mjs';

const [ROOT, DIST] = ['packages/playground', 'packages/playground/dist'];
rmSync(DIST, { recursive: true, force: true });
const bundle = await build({
  ...forBrowser,
  entryPoints: {
    page: `${ROOT}/src/page.ts`,
    server: `${ROOT}/src/server.ts`,
    results: `${ROOT}/src/results-frame.ts`,
    panel: 'packages/extension/src/webview/panel.css',
    worker: 'packages/language/src/browser/worker.ts',
    'editor-worker': 'monaco-editor/editor/editor.worker.js',
  },
  outdir: DIST,
  format: 'esm',
  splitting: true,
  chunkNames: 'chunks/[name]-[hash]',
  loader: { '.ttf': 'file' },
});
await build({ ...forBrowser, entryPoints: [`${ROOT}/src/boot.ts`], outdir: DIST, format: 'iife' });
cpSync(`${ROOT}/public`, DIST, { recursive: true });
cpSync('node_modules/highs/build/highs.wasm', `${DIST}/highs.wasm`);
cpSync('packages/extension/media/icon.svg', `${DIST}/icon.svg`);
copyExamples(`${DIST}/examples`);
writeFileSync(`${DIST}/THIRD-PARTY.txt`, notices([bundle]));

if (process.argv.includes('--serve')) {
  const { port } = await (await context({})).serve({ servedir: DIST, host: '127.0.0.1' });
  console.log(`The playground is at http://127.0.0.1:${port}/ until you press Ctrl-C.`);
} else console.log(`Built ${DIST}`);
