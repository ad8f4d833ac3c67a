import { execSync } from 'node:child_process';
import { chmodSync, cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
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
for (const folder of ['dist', EXTENSION]) rmSync(folder, { recursive: true, force: true });

run('langium generate');
run('tsc -p packages/solver');

const forNode = {
  bundle: true,
  metafile: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  // For packages that build a `require` of their own.
  define: { 'import.meta.url': '__filename' },
  minifyWhitespace: true,
  lineLimit: 200,
  logLevel: 'warning',
};
const bundles = await Promise.all([
  build({
    ...forNode,
    entryPoints: ['packages/language/src/main.ts'],
    outfile: 'dist/contract.cjs',
    external: ['canvas'],
    // Its CommonJS build looks for highs.wasm beside the bundle.
    alias: { highs: './node_modules/highs/build/highs.js' },
    banner: { js: '#!/usr/bin/env node' },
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
    entryPoints: ['packages/extension/src/webview/panel.ts', 'packages/extension/src/webview/panel.css'],
    external: ['highs'],
    outdir: EXTENSION,
    bundle: true,
    minify: true,
    metafile: true,
    logLevel: 'warning',
  }),
]);
chmodSync('dist/contract.cjs', 0o755);
const loadTypes = readFileSync('packages/language/src/library/api.ts', 'utf8').replace(
  '@contract-lab/solver',
  './solver/index.js',
);
writeFileSync('dist/load.d.ts', `${loadTypes}\nexport declare const loadContract: LoadContract;\n`);

cpSync('node_modules/highs/build/highs.wasm', 'dist/highs.wasm');
writeFileSync('dist/THIRD-PARTY.txt', notices(bundles));
for (const file of ['contract.cjs', 'highs.wasm', 'THIRD-PARTY.txt']) cpSync(`dist/${file}`, `${EXTENSION}/${file}`);
cpSync('examples', `${EXTENSION}/examples`, { recursive: true });
