import { execSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { copyExamples, forBrowser } from './browser-bundles.mjs';
import { fingerprint } from './fingerprint.mjs';
import { linkChecker } from './link-checker.mjs';
import { buildNodeBundles, forNode } from './node-bundles.mjs';
import { notices } from './notices.mjs';

function run(command) {
  try {
    execSync(command, { encoding: 'utf8' });
  } catch (error) {
    console.error(error.stdout);
    process.exit(1);
  }
}

const EXTENSION = 'packages/extension/dist';
// Every command builds first, so a run of several would build the same thing again and again.
const STAMP = '.cache/built';
const inputs = fingerprint();
if (
  [STAMP, 'dist', EXTENSION, 'packages/language/src/generated'].every(existsSync) &&
  readFileSync(STAMP, 'utf8') === inputs
)
  process.exit();
for (const folder of [STAMP, 'dist', EXTENSION]) rmSync(folder, { recursive: true, force: true });

run('langium generate');
run('tsc -p packages/checker');
run('tsc -p packages/solver');
linkChecker('dist');

const bundles = await Promise.all([
  buildNodeBundles(),
  build({
    entryPoints: ['packages/checker/src/main.ts'],
    outfile: 'dist/verify.mjs',
    bundle: true,
    platform: 'node',
    format: 'esm',
    metafile: true,
  }),
  build({
    ...forNode,
    entryPoints: ['packages/extension/src/extension.ts'],
    outfile: `${EXTENSION}/extension.cjs`,
    external: ['vscode'],
  }),
  build({
    ...forNode,
    entryPoints: ['packages/language/src/library/load.ts'],
    outfile: 'dist/load.js',
    format: 'esm',
    define: {},
    external: ['highs'],
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
  }),
  build({
    ...forBrowser,
    entryPoints: ['packages/extension/src/web/extension.ts'],
    outfile: `${EXTENSION}/web-extension.cjs`,
    format: 'cjs',
    external: ['vscode'],
  }),
  build({
    ...forBrowser,
    entryPoints: {
      'web-server': 'packages/extension/src/web/server.ts',
      'web-worker': 'packages/language/src/browser/worker.ts',
    },
    outdir: EXTENSION,
  }),
  build({
    entryPoints: ['packages/extension/src/webview/panel.ts', 'packages/extension/src/webview/panel.css'],
    external: ['highs'],
    outdir: EXTENSION,
    bundle: true,
    minify: true,
    metafile: true,
    logLevel: 'warning',
  }),
]);
cpSync('packages/language/bin/contract.cjs', 'dist/contract.cjs');
chmodSync('dist/contract.cjs', 0o755);
const loadTypes = readFileSync('packages/language/src/library/api.ts', 'utf8').replace(
  '@contract-lab/solver',
  './solver/index.js',
);
const loadExports = ['loadContract: LoadContract', 'searchContract: SearchContract', 'shownValues: ShownValues'].map(
  (each) => `export declare const ${each};\n`,
);
writeFileSync('dist/load.d.ts', `${loadTypes}\n${loadExports.join('')}`);

cpSync('node_modules/highs/build/highs.wasm', 'dist/highs.wasm');
writeFileSync('dist/THIRD-PARTY.txt', notices(bundles));
for (const file of readdirSync('dist').filter((name) => /\.(cjs|wasm|txt)$/.test(name)))
  cpSync(`dist/${file}`, `${EXTENSION}/${file}`);
copyExamples(`${EXTENSION}/examples`);
mkdirSync('.cache', { recursive: true });
writeFileSync(STAMP, inputs);
