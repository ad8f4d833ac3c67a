import { readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

export const forNode = {
  bundle: true,
  metafile: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  // For packages that build a `require` of their own.
  define: { 'import.meta.url': '__filename' },
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  logLevel: 'warning',
};

/** Node reads all of a bundle before it runs any, so what few calls need is in files of its own, by how it is imported. */
const APART = {
  '@observablehq/plot': 'plot',
  linkedom: 'dom',
  numfmt: 'number-formats',
  fflate: 'zip',
  highs: 'highs',
  tinyglobby: 'glob',
  './lsp.js': 'server',
};
const SOURCES = {
  './lsp.js': 'packages/language/src/cli/lsp.ts',
  // Its CommonJS build looks for highs.wasm beside the bundle.
  highs: 'node_modules/highs/build/highs.js',
};

const keepApart = {
  name: 'keep-apart',
  setup({ onResolve }) {
    onResolve({ filter: /./ }, ({ path, importer }) =>
      path in APART && /[\\/]packages[\\/]\w+[\\/]src[\\/]/.test(importer)
        ? { path: `./${APART[path]}.cjs`, external: true }
        : undefined,
    );
  },
};

/** Commander loads it for subcommands that are programs of their own, which ours are not. */
const withoutChildProcess = {
  name: 'without-child-process',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      /[\\/]commander[\\/]/.test(importer) ? { path, namespace: 'empty' } : undefined,
    );
    onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: '' }));
  },
};

/** The command's loader reads it as bytes, which is much sooner than decoding it. esbuild escapes all but patterns. */
function makeAscii(path) {
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(path, readFileSync(path, 'utf8').replace(/[\u0080-\uffff]/g, escaped));
}

/** The command, the server, their worker, and the libraries that they load on demand. */
export async function buildNodeBundles() {
  const entryPoints = {
    command: 'packages/language/src/main.ts',
    worker: 'packages/language/src/node/worker.ts',
    ...Object.fromEntries(Object.entries(APART).map(([path, name]) => [name, SOURCES[path] ?? path])),
  };
  const bundles = await build({
    ...forNode,
    entryPoints,
    outdir: 'dist',
    outExtension: { '.js': '.cjs' },
    external: ['canvas'],
    // Langium uses a few functions of large packages, which only their ES modules let go of.
    mainFields: ['module', 'main'],
    supported: { 'dynamic-import': false },
    // A default import of a CommonJS file gets all its exports.
    footer: { js: 'module.exports = module.exports.default ?? module.exports;' },
    plugins: [keepApart, withoutChildProcess],
  });
  makeAscii('dist/command.cjs');
  return bundles;
}
